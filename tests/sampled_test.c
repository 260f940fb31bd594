/* Past proof_limit: the centers that a sample chose, against a bound over all the points. */
#include <math.h>
#include <stdlib.h>

#include "support/kinds.h"
#include "support/size.h"
#include "support/slide.h"

enum { WINDOW = 4000, PROOF_LIMIT = 1000 };
static const double AUDIT_BETA = 1.05;
static const double MOST_GAP = 1.12;

static double cost_of_window(const slide *window, const dc_options *options) {
  stream_batch points = stream_batch_from(window->rows, window->oldest);
  double distances[WINDOW];
  assert_ok(NULL, dc_assign(window->engine, points.positions, WINDOW, NULL, distances));
  double cost = options->opening_cost * (double)window->stats.centers;
  for (size_t i = 0; i < WINDOW; ++i) {
    cost = options->objective == DC_K_CENTER ? fmax(cost, distances[i])
                                             : cost + points.weights[i] * distances[i];
  }
  stream_batch_free(&points);
  return cost;
}

static void check_stream(const char *name, void **state) {
  stream rows;
  assert_true(stream_open((stream_recipe){.name = name, .window = WINDOW}, &rows));
  dc_options options = stream_options(&rows, options_of_kind(state, 1, 1).objective);
  options.proof_limit = PROOF_LIMIT;
  /* With the scores of centers that heavy points would open, a sample saves too little to be drawn.
   */
  if (rows.kind == STREAM_SKEWED) options.opening_cost *= 4;
  stream_batch fill = stream_batch_from(&rows, 0);
  slide window = slide_start(&rows, &options, &fill, true);
  slide_run(&window, test_size(WINDOW));
  assert_near(window.stats.cost, cost_of_window(&window, &options), 1e-12);
  if (options.objective == DC_K_CENTER) {
    assert_near(window.sums.estimated, 0, 0);
    assert_near(window.sums.exact, window.sums.updates, 0.01);
  } else {
    assert_at_most(window.stats.cost / slide_exact_bound(&window, AUDIT_BETA), MOST_GAP);
    assert_near(window.sums.estimated, window.sums.updates, 0);
  }
  slide_end(&window);
  stream_batch_free(&fill);
  stream_close(&rows);
}

static void drifting_clusters_are_followed(void **state) { check_stream("drift", state); }
static void heavy_tails_are_not_missed(void **state) { check_stream("heavy", state); }
static void skewed_weights_are_not_missed(void **state) { check_stream("skewed", state); }
static void a_small_far_cluster_is_not_missed(void **state) { check_stream("far", state); }

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_objective(drifting_clusters_are_followed, DC_CERTIFIED),
      for_each_objective(heavy_tails_are_not_missed, DC_CERTIFIED),
      for_each_objective(skewed_weights_are_not_missed, DC_CERTIFIED),
      for_each_objective(a_small_far_cluster_is_not_missed, DC_CERTIFIED),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
