/* A build without GLPK: the certified strategy is all there, and the rest says what it lacks. */
#include <math.h>
#include <stdlib.h>

#include "support/kinds.h"
#include "support/observe.h"

static void the_bound_is_proved(void **state) {
  const dc_options options = options_of_kind(state, 2, 3);
  dc_engine *engine = make_engine(&options);
  for (uint64_t id = 0; id < 60; ++id) {
    const double cluster = 100 * (double)(id % 3);
    insert_points(engine, id, VALUES(cluster + sin((double)id), cos((double)(id * id))), NULL, 1);
    if (id >= 30) assert_ok(engine, dc_delete(engine, id - 30));
  }
  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.proof, DC_PROOF_EXACT);
  assert_true(stats.lower_bound > 0);
  assert_at_most(stats.cost, options.beta * stats.lower_bound);
  dc_destroy(engine);
}

static void the_competitive_strategy_is_refused(void **state) {
  const dc_options options = options_of_kind(state, 2, 3);
  dc_engine *engine = NULL;
  assert_status(NULL, dc_create(&options, &engine), DC_ERR_UNSUPPORTED);
  assert_contains(dc_options_problem(&options), "GLPK");
}

static void a_history_is_refused(void **state) {
  (void)state;
  const dc_options options = make_options(DC_K_MEDIAN, 2, 3);
  dc_history *history = NULL;
  assert_status(NULL, dc_history_create(&options, &history), DC_ERR_UNSUPPORTED);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_objective(the_bound_is_proved, DC_CERTIFIED),
      for_each_objective(the_competitive_strategy_is_refused, DC_COMPETITIVE),
      for_each_objective(the_competitive_strategy_is_refused, DC_HYBRID),
      cmocka_unit_test(a_history_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
