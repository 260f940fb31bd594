/* The certified strategy on the standard streams, with default options: a window of 2,000 rows
 * slides over the whole file. */
#include <math.h>

#include "support/kinds.h"
#include "support/size.h"
#include "support/slide.h"

static const double LEAST_SHARE_PROVED = 0.99;

static void slide_over(const char *name, int32_t objective, double most_mean_cost) {
  stream rows;
  assert_true(stream_open((stream_recipe){.name = name}, &rows));
  const dc_options options = stream_options(&rows, objective);
  stream_batch fill = stream_batch_from(&rows, 0);
  slide window = slide_start(&rows, &options, &fill, false);
  slide_run(&window, test_size(rows.updates));
  const slide_sums sums = window.sums;
  slide_end(&window);
  stream_batch_free(&fill);
  stream_close(&rows);

  assert_at_most(LEAST_SHARE_PROVED, sums.exact / sums.updates);
  if (!checks_at_full_size("the mean recourse and cost")) return;
  assert_at_most(sums.recourse / sums.updates, objective == DC_K_CENTER ? 0.008 : 0.002);
  assert_at_most(sums.cost / sums.updates, most_mean_cost);
}

static void letter_is_served_cheaply_with_a_proof_and_few_changes(void **state) {
  const double most_cost[] = {
      [DC_K_CENTER] = 12.3, [DC_K_MEDIAN] = 14300, [DC_FACILITY_LOCATION] = 14600};
  const int32_t objective = options_of_kind(state, 1, 1).objective;
  slide_over("letter", objective, most_cost[objective]);
}

static void quakes_is_served_with_a_proof_and_few_changes(void **state) {
  slide_over("quakes", options_of_kind(state, 1, 1).objective, INFINITY);
}

int main(void) {
  if (!data_is_present()) return EXIT_SKIPPED;
  const struct CMUnitTest tests[] = {
      for_each_objective(letter_is_served_cheaply_with_a_proof_and_few_changes, DC_CERTIFIED),
      for_each_objective(quakes_is_served_with_a_proof_and_few_changes, DC_CERTIFIED),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
