/* Where centers may open: at points seen, at live points, at declared sites, and at pins. */
#include "support/kinds.h"
#include "support/observe.h"

/* Sites 0 to 3 at 0, 100, 200 and 1e6, and two points by each of the first two. */
static dc_engine *two_towns(void **state, uint32_t k) {
  dc_engine *engine = engine_on_a_line(state, k, DC_SITES_DECLARED);
  declare_sites(engine, 0, VALUES(0, 100, 200, 1e6), NULL, 4);
  insert_points(engine, 0, VALUES(-1, 1, 99, 101), NULL, 4);
  return engine;
}

static dc_engine *with_center_at_point_1(void **state, int32_t sites) {
  dc_options options = options_of_kind(state, 1, 1);
  options.sites = sites;
  options.opening_cost = 100;
  options.beta = 1;
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, VALUES(-1, 0, 1), NULL, 3);
  assert_int_equal(label_at(engine, 1), 1);
  return engine;
}

static void a_center_may_outlive_its_point(void **state) {
  dc_engine *engine = with_center_at_point_1(state, DC_SITES_SEEN);
  assert_ok(engine, dc_delete(engine, 1));
  assert_int_equal(label_at(engine, 1), 1);
  assert_int_equal(dc_recourse(engine), 1);
  assert_int_equal(stats_of(engine).sites, 3);
  dc_destroy(engine);
}

static void a_live_center_closes_with_its_point(void **state) {
  dc_engine *engine = with_center_at_point_1(state, DC_SITES_LIVE);
  assert_ok(engine, dc_delete(engine, 1));
  assert_int_equal(closed_by(engine).labels[0], 1);
  assert_int_equal(label_at(engine, 0) + label_at(engine, 2), 2);
  assert_int_equal(stats_of(engine).sites, 2);
  assert_ok(engine, dc_update(engine, IDS(0, 2), 2, NULL, NULL, NULL, 0));
  assert_int_equal(stats_of(engine).centers, 0);
  assert_int_equal(dc_recourse(engine), 4);
  dc_destroy(engine);
}

static void a_live_center_is_not_left_behind_by_a_move(void **state) {
  dc_engine *engine = with_center_at_point_1(state, DC_SITES_LIVE);
  assert_ok(engine, dc_update(engine, IDS(1), 1, IDS(1), VALUES(0.01), NULL, 1));
  assert_int_equal(closed_by(engine).labels[0], 1);
  assert_near(centers_of(engine).positions[0], 0.01, 0);
  dc_destroy(engine);
}

static void sites_are_declared_only_in_that_mode(void **state) {
  dc_engine *engine = engine_on_a_line(state, 1, DC_SITES_SEEN);
  insert_points(engine, 5, VALUES(0), NULL, 1);
  const dc_status invalid = DC_ERR_INVALID_ARGUMENT;
  assert_refused(engine, dc_add_sites(engine, IDS(6), VALUES(0), NULL, 1), invalid,
                 "DC_SITES_DECLARED");
  assert_refused(engine, dc_remove_sites(engine, IDS(5), 1), invalid, "DC_SITES_DECLARED");
  assert_refused(engine, dc_pin_site(engine, 5, 1), invalid, "DC_SITES_DECLARED");
  dc_destroy(engine);
}

static void centers_open_only_at_declared_sites(void **state) {
  dc_engine *engine = two_towns(state, 2);
  assert_near(distance_to_centers(engine, VALUES(-1)), 1, 0);
  assert_near(distance_to_centers(engine, VALUES(99)), 1, 0);
  assert_true(label_at(engine, 0) && label_at(engine, 1));
  assert_int_equal(stats_of(engine).sites, 4);
  dc_destroy(engine);
}

static void points_always_have_a_site(void **state) {
  dc_engine *engine = engine_on_a_line(state, 1, DC_SITES_DECLARED);
  assert_refused(engine, dc_insert(engine, 77, VALUES(0)), DC_ERR_INFEASIBLE, "point id 77");
  declare_sites(engine, 5, VALUES(3), NULL, 1);
  assert_ok(engine, dc_insert(engine, 77, VALUES(0)));
  assert_refused(engine, dc_remove_sites(engine, IDS(5), 1), DC_ERR_INFEASIBLE, "site id 5");
  assert_ok(engine, dc_delete(engine, 77));
  assert_ok(engine, dc_remove_sites(engine, IDS(5), 1));
  assert_int_equal(stats_of(engine).centers + stats_of(engine).sites, 0);
  dc_destroy(engine);
}

static void a_removed_site_closes_and_its_id_is_free(void **state) {
  dc_engine *engine = two_towns(state, 2);
  const uint64_t label = label_at(engine, 1);
  assert_ok(engine, dc_remove_sites(engine, IDS(1), 1));
  assert_int_equal(label_at(engine, 1), 0);
  assert_near(distance_to_centers(engine, VALUES(100)), 100, 0);

  declare_sites(engine, 1, VALUES(100.5), NULL, 1);
  assert_true(label_at(engine, 1) > label);
  assert_near(distance_to_centers(engine, VALUES(100)), 0.5, 0);
  dc_destroy(engine);
}

static void only_facility_location_pays_a_sites_own_cost(void **state) {
  const int pays = options_of_kind(state, 1, 1).objective == DC_FACILITY_LOCATION;
  dc_engine *engine = engine_on_a_line(state, 1, DC_SITES_DECLARED);
  declare_sites(engine, 0, VALUES(0, 3), VALUES(1000, 2), 2);
  insert_points(engine, 0, VALUES(0), NULL, 1);
  assert_true(label_at(engine, pays ? 1 : 0));
  assert_near(stats_of(engine).cost, pays ? 3 + 2 : 0, 0);
  dc_destroy(engine);
}

static void a_pinned_site_stays_open_though_it_serves_nobody(void **state) {
  dc_engine *engine = two_towns(state, 3);
  assert_ok(engine, dc_pin_site(engine, 3, 1));
  const uint64_t label = label_at(engine, 3);
  assert_true(label);
  insert_points(engine, 4, VALUES(200, 200, 200), NULL, 3);
  assert_int_equal(label_at(engine, 3), label);
  assert_int_equal(stats_of(engine).proof, DC_PROOF_EXACT);
  assert_ok(engine, dc_update(engine, IDS(0, 1, 2, 3, 4, 5, 6), 7, NULL, NULL, NULL, 0));
  assert_int_equal(label_at(engine, 3), label);
  dc_destroy(engine);
}

static void an_unpinned_site_may_close(void **state) {
  dc_engine *engine = two_towns(state, 2);
  const double best = stats_of(engine).cost;
  assert_ok(engine, dc_pin_site(engine, 3, 1));
  assert_true(stats_of(engine).cost > best);
  assert_ok(engine, dc_pin_site(engine, 3, 0));
  assert_int_equal(label_at(engine, 3), 0);
  assert_near(stats_of(engine).cost, best, 0);
  dc_destroy(engine);
}

static void pins_count_toward_k(void **state) {
  dc_engine *engine = two_towns(state, 2);
  assert_ok(engine, dc_pin_site(engine, 2, 1));
  assert_ok(engine, dc_pin_site(engine, 3, -1));
  assert_int_equal(stats_of(engine).centers, 2);
  assert_true(label_at(engine, 2) && label_at(engine, 3));
  assert_refused(engine, dc_pin_site(engine, 0, 1), DC_ERR_INFEASIBLE, "site id 0");
  assert_ok(engine, dc_remove_sites(engine, IDS(3), 1));
  assert_int_equal(label_at(engine, 3), 0);
  assert_ok(engine, dc_pin_site(engine, 0, 1));
  dc_destroy(engine);
}

static void pinning_an_open_center_moves_nothing(void **state) {
  dc_engine *engine = two_towns(state, 2);
  const dc_stats before = stats_of(engine);
  assert_ok(engine, dc_pin_site(engine, 1, 1));
  assert_ok(engine, dc_pin_site(engine, 1, 1));
  assert_ok(engine, dc_pin_site(engine, 2, 0));
  assert_int_equal(stats_of(engine).recourse, before.recourse);
  assert_int_equal(stats_of(engine).steps, before.steps + 1);
  assert_refused(engine, dc_pin_site(engine, 77, 1), DC_ERR_UNKNOWN_ID, "site id 77");
  dc_destroy(engine);
}

static void a_pin_takes_over_from_a_center_at_its_position(void **state) {
  dc_engine *engine = two_towns(state, 3);
  declare_sites(engine, 4, VALUES(100), NULL, 1);
  assert_ok(engine, dc_pin_site(engine, 4, 1));
  assert_true(label_at(engine, 4) && !label_at(engine, 1));
  dc_destroy(engine);
}

static void the_competitive_strategy_refuses_pins(void **state) {
  dc_engine *engine = two_towns(state, 2);
  assert_refused(engine, dc_pin_site(engine, 1, 1), DC_ERR_INVALID_ARGUMENT, "DC_CERTIFIED");
  dc_destroy(engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_objective(a_center_may_outlive_its_point, DC_CERTIFIED),
      for_each_objective(a_live_center_closes_with_its_point, DC_CERTIFIED),
      for_each_objective(a_live_center_is_not_left_behind_by_a_move, DC_CERTIFIED),
      for_each_kind(sites_are_declared_only_in_that_mode),
      for_each_kind(centers_open_only_at_declared_sites),
      for_each_kind(points_always_have_a_site),
      for_each_kind(a_removed_site_closes_and_its_id_is_free),
      for_each_kind(only_facility_location_pays_a_sites_own_cost),
      for_each_objective(a_pinned_site_stays_open_though_it_serves_nobody, DC_CERTIFIED),
      for_each_objective(an_unpinned_site_may_close, DC_CERTIFIED),
      KIND_TEST(pins_count_toward_k, DC_CERTIFIED, DC_K_CENTER),
      KIND_TEST(pins_count_toward_k, DC_CERTIFIED, DC_K_MEDIAN),
      for_each_objective(pinning_an_open_center_moves_nothing, DC_CERTIFIED),
      for_each_objective(a_pin_takes_over_from_a_center_at_its_position, DC_CERTIFIED),
      for_each_objective(the_competitive_strategy_refuses_pins, DC_COMPETITIVE),
      for_each_objective(the_competitive_strategy_refuses_pins, DC_HYBRID),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
