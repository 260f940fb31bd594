/* Updates: batches, moves, ids and weights, and the sparse states that are no error. */
#include "support/kinds.h"
#include "support/observe.h"

static void assert_serves_exactly(const dc_engine *engine, const double *positions, size_t count) {
  for (size_t i = 0; i < count; ++i) assert_near(distance_to_centers(engine, &positions[i]), 0, 0);
  assert_int_equal(stats_of(engine).proof, DC_PROOF_EXACT);
}

static void a_batch_is_one_step_and_costs_only_its_net_change(void **state) {
  dc_engine *engine = engine_on_a_line(state, 2, DC_SITES_SEEN);
  insert_points(engine, 0, VALUES(0, 1, 2, 500, 501, 502), NULL, 6);
  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.steps, 1);
  assert_int_equal(stats.points, 6);
  assert_int_equal(stats.recourse, stats.centers);
  dc_destroy(engine);
}

static void an_id_in_both_lists_moves(void **state) {
  dc_engine *engine = engine_on_a_line(state, 2, DC_SITES_SEEN);
  insert_points(engine, 0, VALUES(0, 500), NULL, 2);
  assert_ok(engine, dc_update(engine, IDS(1), 1, IDS(1), VALUES(9000), NULL, 1));
  assert_int_equal(stats_of(engine).points, 2);
  assert_int_equal(stats_of(engine).steps, 2);
  assert_serves_exactly(engine, VALUES(0, 9000), 2);
  dc_destroy(engine);
}

static void replacing_points_by_their_twins_moves_no_center(void **state) {
  dc_engine *engine = engine_on_a_line(state, 2, DC_SITES_SEEN);
  insert_points(engine, 0, VALUES(0, 500), NULL, 2);
  assert_ok(engine, dc_update(engine, IDS(0, 1), 2, IDS(0, 7), VALUES(500, 0), NULL, 2));
  assert_int_equal(dc_recourse(engine), 2);
  assert_serves_exactly(engine, VALUES(0, 500), 2);
  dc_destroy(engine);
}

static void any_value_is_an_id_and_may_be_used_again(void **state) {
  dc_engine *engine = engine_on_a_line(state, 4, DC_SITES_SEEN);
  const uint64_t ids[] = {0, UINT32_MAX, (uint64_t)1 << 32, UINT64_MAX};
  for (int round = 1; round <= 2; ++round) {
    for (size_t i = 0; i < COUNT_OF(ids); ++i) {
      assert_ok(engine, dc_insert(engine, ids[i], VALUES(round * 1e4 + i * 1e3)));
      assert_true(label_at(engine, ids[i]));
    }
    for (size_t i = 0; i < COUNT_OF(ids); ++i) assert_ok(engine, dc_delete(engine, ids[i]));
    assert_int_equal(stats_of(engine).points, 0);
  }
  dc_destroy(engine);
}

static void the_callers_arrays_are_copied(void **state) {
  dc_engine *engine = engine_on_a_line(state, 2, DC_SITES_SEEN);
  double position = 5;
  assert_ok(engine, dc_insert(engine, 0, &position));
  position = 700;
  assert_ok(engine, dc_insert(engine, 1, &position));
  assert_serves_exactly(engine, VALUES(5, 700), 2);
  dc_destroy(engine);
}

static void up_to_k_points_each_get_a_center_at_once(void **state) {
  const double positions[] = {0, 1000, 3000, 7000};
  dc_engine *engine = engine_on_a_line(state, COUNT_OF(positions), DC_SITES_SEEN);
  for (size_t i = 0; i < COUNT_OF(positions); ++i) {
    assert_ok(engine, dc_insert(engine, i, &positions[i]));
    assert_int_equal(stats_of(engine).centers, i + 1);
    assert_serves_exactly(engine, positions, i + 1);
  }
  dc_destroy(engine);
}

static void the_largest_k_costs_nothing_until_it_is_used(void **state) {
  dc_engine *engine = engine_on_a_line(state, DC_MAX_K, DC_SITES_SEEN);
  insert_points(engine, 0, VALUES(0, 1000, 3000), NULL, 3);
  assert_serves_exactly(engine, VALUES(0, 1000, 3000), 3);
  dc_destroy(engine);
}

static void hundreds_of_points_at_two_positions_get_two_centers(void **state) {
  enum { POINTS = 300 };
  double positions[POINTS];
  for (int i = 0; i < POINTS; ++i) positions[i] = i % 2 * 1000;
  dc_engine *engine = engine_on_a_line(state, 5, DC_SITES_SEEN);
  insert_points(engine, 0, positions, NULL, POINTS / 2);
  for (int i = POINTS / 2; i < POINTS; ++i) assert_ok(engine, dc_insert(engine, i, &positions[i]));
  for (int i = 0; i < POINTS - 2; ++i) assert_ok(engine, dc_delete(engine, i));
  assert_int_equal(dc_recourse(engine), 2);
  assert_serves_exactly(engine, positions, 2);
  dc_destroy(engine);
}

/* Even when opening is free, and the sites are declared twice over. */
static void no_two_centers_share_a_position(void **state) {
  dc_options options = options_of_kind(state, 1, 4);
  options.sites = DC_SITES_DECLARED;
  options.opening_cost = 0;
  dc_engine *engine = make_engine(&options);
  declare_sites(engine, 0, VALUES(0, 1000, -0.0, 1000), NULL, 4);
  insert_points(engine, 0, VALUES(-1, 1, 999, 1001, 1002), NULL, 5);
  const center_list centers = centers_of(engine);
  assert_int_equal(centers.count, 2);
  assert_near(centers.positions[0] + centers.positions[1], 1000, 0);
  dc_destroy(engine);
}

static void no_points_cost_nothing(void **state) {
  dc_engine *engine = engine_on_a_line(state, 1, DC_SITES_SEEN);
  insert_points(engine, 0, VALUES(0, 10), NULL, 2);
  assert_ok(engine, dc_update(engine, IDS(1, 0), 2, NULL, NULL, NULL, 0));
  assert_near(stats_of(engine).cost, 0, 0);
  assert_near(stats_of(engine).lower_bound, 0, 0);
  assert_ok(engine, dc_insert(engine, 0, VALUES(500)));
  assert_serves_exactly(engine, VALUES(500), 1);
  dc_destroy(engine);
}

static void points_that_weigh_nothing_still_have_a_center(void **state) {
  dc_engine *engine = engine_on_a_line(state, 1, DC_SITES_SEEN);
  insert_points(engine, 0, VALUES(0, 10), VALUES(0, 0), 2);
  assert_int_equal(stats_of(engine).centers, 1);
  /* k-center ignores weights, and facility location pays 1 to open. */
  const double costs[] = {[DC_K_CENTER] = 10, [DC_K_MEDIAN] = 0, [DC_FACILITY_LOCATION] = 1};
  assert_near(stats_of(engine).cost, costs[options_of_kind(state, 1, 1).objective], 0);
  assert_int_equal(stats_of(engine).proof, DC_PROOF_EXACT);
  dc_destroy(engine);
}

static void a_weight_stands_for_repeated_points(void **state) {
  dc_options options = options_of_kind(state, 1, 1);
  options.opening_cost = 30;
  options.beta = 1;
  dc_engine *weighted = make_engine(&options);
  dc_engine *repeated = make_engine(&options);
  insert_points(weighted, 0, VALUES(0, 1, 10, 1e6), VALUES(1, 1, 5, 0), 4);
  insert_points(repeated, 0, VALUES(0, 1, 10, 10, 10, 10, 10), NULL, 7);
  const double opening = options.objective == DC_FACILITY_LOCATION ? 30 : 0;
  assert_near(stats_of(weighted).cost, 10 + 9 + opening, 0);
  assert_near(stats_of(repeated).cost, 10 + 9 + opening, 0);
  dc_destroy(weighted);
  dc_destroy(repeated);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_kind(a_batch_is_one_step_and_costs_only_its_net_change),
      for_each_kind(an_id_in_both_lists_moves),
      for_each_kind(replacing_points_by_their_twins_moves_no_center),
      for_each_kind(any_value_is_an_id_and_may_be_used_again),
      for_each_kind(the_callers_arrays_are_copied),
      for_each_kind(up_to_k_points_each_get_a_center_at_once),
      for_each_kind(the_largest_k_costs_nothing_until_it_is_used),
      for_each_kind(hundreds_of_points_at_two_positions_get_two_centers),
      for_each_kind(no_two_centers_share_a_position),
      for_each_kind(no_points_cost_nothing),
      for_each_kind(points_that_weigh_nothing_still_have_a_center),
      KIND_TEST(a_weight_stands_for_repeated_points, DC_CERTIFIED, DC_K_MEDIAN),
      KIND_TEST(a_weight_stands_for_repeated_points, DC_CERTIFIED, DC_FACILITY_LOCATION),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
