/* What every test starts from: cmocka, the library, and the assertions that cmocka lacks. */
#ifndef DYNCLUSTER_TESTS_CHECK_H
#define DYNCLUSTER_TESTS_CHECK_H

#include <dyncluster.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <cmocka.h>

/* A program that returns this from main shows as skipped in CTest. */
enum { EXIT_SKIPPED = 77 };

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The two differ by at most `tolerance` times the size of `expected`, so 0 must be met exactly. */
#define assert_near(actual, expected, tolerance) \
  check_near((actual), (expected), (tolerance), #actual, __FILE__, __LINE__)
/* Compares doubles, and shows both when it fails. NaN fails. */
#define assert_at_most(actual, limit) check_at_most((actual), (limit), #actual, __FILE__, __LINE__)
/* On failure these show the status and dc_last_error(engine). `engine` may be NULL. */
#define assert_status(engine, call, expected) \
  check_status((engine), (call), (expected), #call, __FILE__, __LINE__)
#define assert_ok(engine, call) assert_status(engine, call, DC_OK)
#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)

/* The defaults, with the three fields that have none. */
dc_options make_options(int32_t objective, uint32_t dimension, uint32_t k);
/* Fails the test, with the reason, if the options are refused. The caller destroys the engine. */
dc_engine *make_engine(const dc_options *options);
dc_stats stats_of(const dc_engine *engine);

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);
void check_at_most(double actual, double limit, const char *what, const char *file, int line);
void check_status(const dc_engine *engine, dc_status actual, dc_status expected, const char *call,
                  const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_TESTS_CHECK_H */
