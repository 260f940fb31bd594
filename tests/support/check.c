#include "support/check.h"

#include <math.h>
#include <string.h>

dc_options make_options(int32_t objective, uint32_t dimension, uint32_t k) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = objective;
  options.dimension = dimension;
  options.k = k;
  return options;
}

dc_engine *make_engine(const dc_options *options) {
  const char *problem = dc_options_problem(options);
  if (problem) fail_msg("the options were refused: %s", problem);
  dc_engine *engine = NULL;
  assert_ok(NULL, dc_create(options, &engine));
  return engine;
}

dc_stats stats_of(const dc_engine *engine) {
  dc_stats stats;
  assert_ok(NULL, dc_get_stats(engine, &stats, sizeof stats));
  return stats;
}

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line) {
  if (actual == expected || fabs(actual - expected) <= tolerance * fabs(expected)) return;
  print_error("%s is %.17g, not %.17g to within %g of it\n", what, actual, expected, tolerance);
  _fail(file, line);
}

void check_at_most(double actual, double limit, const char *what, const char *file, int line) {
  if (actual <= limit) return;
  print_error("%s is %.17g, above %.17g\n", what, actual, limit);
  _fail(file, line);
}

void check_status(const dc_engine *engine, dc_status actual, dc_status expected, const char *call,
                  const char *file, int line) {
  if (actual == expected) return;
  print_error("%s gave \"%s\", not \"%s\"\n", call, dc_status_string(actual),
              dc_status_string(expected));
  if (engine) print_error("last error: %s\n", dc_last_error(engine));
  _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
  if (text && strstr(text, part)) return;
  print_error("\"%s\" does not mention \"%s\"\n", text ? text : "(NULL)", part);
  _fail(file, line);
}
