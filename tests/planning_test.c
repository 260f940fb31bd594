/* Deferred repair, plans and views, on three towns. */
#include <math.h>

#include "support/kinds.h"
#include "support/observe.h"

static const dc_status INVALID = DC_ERR_INVALID_ARGUMENT;

/* With ids 0 to 8. The best center of each town is its middle point. */
static const double TOWNS[] = {-1, 0, 1, 99, 100, 101, 999, 1000, 1001};
static const uint64_t TOWN_IDS[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};

static dc_engine *with_towns(void **state, int32_t sites, int32_t deferred) {
  dc_options options = options_of_kind(state, 1, 3);
  options.sites = sites;
  options.opening_cost = 10;
  options.beta = 1.01;
  options.deferred = deferred;
  dc_engine *engine = make_engine(&options);
  if (sites == DC_SITES_DECLARED) declare_sites(engine, 0, TOWNS, NULL, 9);
  assert_ok(engine, dc_update(engine, NULL, 0, TOWN_IDS, TOWNS, NULL, 9));
  return engine;
}

static dc_plan *run_plan(const dc_engine *engine, uint32_t k) {
  dc_plan *plan = NULL;
  assert_ok(NULL, dc_plan_create(engine, k, 0, &plan, NULL, 0));
  assert_ok(NULL, dc_plan_run(plan));
  return plan;
}

static void assert_stale(dc_engine *engine, dc_plan *plan, const char *reason) {
  assert_refused(engine, dc_apply(engine, plan), DC_ERR_STALE, reason);
  dc_plan_destroy(plan);
  dc_destroy(engine);
}

static void slices_of_work_lead_to_the_optimum(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_SEEN, 1);
  assert_int_equal(stats_of(engine).centers, 1);
  assert_int_equal(stats_of(engine).pending, 1);
  int slices = 0;
  for (int32_t done = 0; !done; ++slices) assert_ok(engine, dc_improve(engine, 10, &done));
  assert_true(slices > 1);
  assert_memory_equal(centers_of(engine).origins, IDS(1, 4, 7), 3 * sizeof(uint64_t));
  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.pending, 0);
  assert_int_equal(stats.proof, DC_PROOF_EXACT);
  assert_int_equal(stats.steps, 2);
  assert_int_equal(stats.repairs, 1);
  assert_int_equal(stats.last_move, DC_MOVE_FIRST);
  dc_destroy(engine);
}

static void a_plan_says_what_it_will_do(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_SEEN, 1);
  const double cost = stats_of(engine).cost;
  dc_plan *plan = run_plan(engine, 0);
  uint64_t names[3];
  double positions[3];
  size_t count = 0;
  assert_ok(NULL, dc_plan_opening(plan, names, positions, 3, &count));
  assert_memory_equal(names, IDS(1, 4, 7), sizeof names);
  assert_near(positions[2], 1000, 0);
  assert_ok(NULL, dc_plan_closing(plan, names, positions, 3, &count));
  assert_true(count == 1 && names[0] == 1 && positions[0] == -1);
  double before = 0;
  double after = 0;
  assert_ok(NULL, dc_plan_costs(plan, &before, &after, NULL));
  assert_near(before, cost, 0);
  assert_near(stats_of(engine).cost, cost, 0);

  assert_ok(engine, dc_apply(engine, plan));
  const dc_stats stats = stats_of(engine);
  assert_near(stats.cost, after, 0);
  assert_true(stats.proof == DC_PROOF_EXACT && !stats.pending && stats.last_move == DC_MOVE_PLAN);
  assert_stale(engine, plan, "applied already");
}

static void a_plan_for_another_k_sets_it(void **state) {
  for (int32_t deferred = 0; deferred <= 1; ++deferred) {
    dc_engine *engine = with_towns(state, DC_SITES_DECLARED, deferred);
    assert_ok(engine, dc_improve(engine, UINT64_MAX, NULL));
    dc_plan *plan = run_plan(engine, 2);
    assert_int_equal(stats_of(engine).centers, 3);
    assert_ok(engine, dc_apply(engine, plan));
    dc_options options;
    assert_ok(engine, dc_get_options(engine, &options, sizeof options));
    assert_true(options.k == 2 && stats_of(engine).centers == 2);
    assert_int_equal(stats_of(engine).proof, DC_PROOF_EXACT);
    dc_plan_destroy(plan);
    dc_destroy(engine);
  }
}

static void a_stale_plan_is_refused(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_DECLARED, 1);
  dc_plan *plan = run_plan(engine, 0);
  assert_ok(engine, dc_remove_sites(engine, IDS(4), 1));
  assert_stale(engine, plan, "site id 4, which has been removed");

  engine = with_towns(state, DC_SITES_DECLARED, 1);
  plan = run_plan(engine, 0);
  assert_ok(engine, dc_pin_site(engine, 0, 1));
  assert_stale(engine, plan, "site id 0, which has been pinned");

  engine = with_towns(state, DC_SITES_SEEN, 1);
  plan = run_plan(engine, 0);
  assert_ok(engine, dc_update(engine, TOWN_IDS + 1, 8, NULL, NULL, NULL, 0));
  assert_stale(engine, plan, "no longer helps");
}

static void a_plan_does_not_lower_k_twice(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_SEEN, 0);
  dc_plan *plan = run_plan(engine, 2);
  /* The far town is now the one to give up. */
  assert_ok(engine, dc_update(engine, TOWN_IDS + 6, 3, NULL, NULL, NULL, 0));
  assert_ok(engine, dc_reconfigure(engine, 2, 1.01, 0));
  assert_stale(engine, plan, "no longer helps");
}

static void a_plan_closes_no_label_that_it_does_not_list(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_DECLARED, 1);
  dc_plan *plan = run_plan(engine, 0);
  assert_ok(engine, dc_reconfigure(engine, 1, 1.01, 0));
  /* The one center closes, and opens again. */
  for (size_t n = 0; n < 2; ++n) {
    assert_ok(engine, dc_pin_site(engine, 1 - n, 1));
    assert_ok(engine, dc_pin_site(engine, 1 - n, 0));
  }
  assert_ok(engine, dc_reconfigure(engine, 3, 1.01, 0));
  assert_stale(engine, plan, "4 centers, which is more than k = 3");
}

static void an_empty_plan_leaves_a_newer_proof_alone(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_SEEN, 1);
  assert_ok(engine, dc_improve(engine, UINT64_MAX, NULL));
  dc_plan *plan = run_plan(engine, 0);
  assert_ok(engine, dc_insert(engine, 9, TOWNS + 4));
  assert_ok(engine, dc_improve(engine, UINT64_MAX, NULL));
  assert_ok(engine, dc_apply(engine, plan));
  assert_int_equal(stats_of(engine).proof, DC_PROOF_EXACT);
  assert_int_equal(stats_of(engine).steps, 3);
  dc_plan_destroy(plan);
  dc_destroy(engine);
}

static void a_plan_for_facilities_takes_no_k(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_SEEN, 0);
  dc_plan *plan = NULL;
  char message[100];
  assert_status(NULL, dc_plan_create(engine, 2, 0, &plan, message, sizeof message), INVALID);
  assert_contains(message, "takes no k");
  dc_destroy(engine);
}

static void misuse_is_refused(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_SEEN, 1);
  dc_engine *other = with_towns(state, DC_SITES_SEEN, 1);
  dc_plan *plan = NULL;
  char message[100];
  assert_status(NULL, dc_plan_create(engine, 0, NAN, &plan, message, sizeof message), INVALID);
  assert_contains(message, "beta");
  assert_ok(NULL, dc_plan_create(engine, 0, 0, &plan, message, sizeof message));
  assert_status(NULL, dc_plan_costs(plan, NULL, NULL, NULL), INVALID);
  assert_refused(engine, dc_apply(engine, plan), INVALID, "has not run");
  assert_refused(engine, dc_apply(engine, NULL), INVALID, "plan is NULL");
  assert_refused(engine, dc_reserve(engine, SIZE_MAX), DC_ERR_LIMIT, "limit");
  dc_destroy(engine);
  assert_ok(NULL, dc_plan_run(plan));
  assert_refused(other, dc_apply(other, plan), INVALID, "another engine");
  dc_plan_destroy(plan);
  dc_destroy(other);
}

static void the_other_strategies_have_no_plans(void **state) {
  dc_options options = options_of_kind(state, 1, 3);
  dc_engine *engine = make_engine(&options);
  dc_plan *plan = NULL;
  char message[100];
  assert_status(NULL, dc_plan_create(engine, 0, 0, &plan, message, sizeof message), INVALID);
  assert_contains(message, "DC_CERTIFIED");
  options.deferred = 1;
  assert_contains(dc_options_problem(&options), "deferred needs the strategy DC_CERTIFIED");
  dc_destroy(engine);
}

static void a_view_outlives_its_step_and_its_engine(void **state) {
  dc_options options = options_of_kind(state, 1, 1);
  dc_engine *engine = make_engine(&options);
  const dc_view *empty = NULL;
  const dc_view *view = NULL;
  assert_ok(NULL, dc_get_view(engine, &empty));
  assert_ok(engine, dc_insert(engine, 7, TOWNS + 4));
  assert_ok(NULL, dc_get_view(engine, &view));
  assert_ok(engine, dc_update(engine, IDS(7), 1, IDS(8), TOWNS + 7, NULL, 1));
  dc_destroy(engine);
  dc_view_retain(view);
  dc_view_release(view);

  uint64_t label = 0;
  double distance = 0;
  char message[100];
  assert_ok(NULL, dc_view_assign(view, TOWNS, 1, &label, &distance, NULL, 0));
  assert_true(label == 1 && distance == 101);
  assert_status(NULL, dc_view_assign(empty, TOWNS, 1, NULL, NULL, NULL, 0), DC_ERR_INFEASIBLE);
  const double nowhere = NAN;
  assert_status(NULL, dc_view_assign(view, &nowhere, 1, NULL, NULL, message, sizeof message),
                INVALID);
  assert_contains(message, "not finite");
  dc_view_release(view);
  dc_view_release(empty);
}

static void the_stats_say_why_centers_moved(void **state) {
  dc_engine *engine = with_towns(state, DC_SITES_DECLARED, 0);
  assert_int_equal(stats_of(engine).last_move, DC_MOVE_FIRST);
  assert_ok(engine, dc_remove_sites(engine, IDS(4), 1));
  assert_int_equal(stats_of(engine).last_move, DC_MOVE_REMOVAL);
  assert_ok(engine, dc_pin_site(engine, 8, 1));
  assert_int_equal(stats_of(engine).last_move, DC_MOVE_CALLER);
  assert_ok(engine, dc_update(engine, TOWN_IDS + 1, 8, NULL, NULL, NULL, 0));
  assert_int_equal(stats_of(engine).last_move, DC_MOVE_GUARANTEE);
  dc_destroy(engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_objective(slices_of_work_lead_to_the_optimum, DC_CERTIFIED),
      for_each_objective(a_plan_says_what_it_will_do, DC_CERTIFIED),
      KIND_TEST(a_plan_for_another_k_sets_it, DC_CERTIFIED, DC_K_CENTER),
      KIND_TEST(a_plan_for_another_k_sets_it, DC_CERTIFIED, DC_K_MEDIAN),
      for_each_objective(a_stale_plan_is_refused, DC_CERTIFIED),
      KIND_TEST(a_plan_does_not_lower_k_twice, DC_CERTIFIED, DC_K_MEDIAN),
      KIND_TEST(a_plan_closes_no_label_that_it_does_not_list, DC_CERTIFIED, DC_K_MEDIAN),
      for_each_objective(an_empty_plan_leaves_a_newer_proof_alone, DC_CERTIFIED),
      KIND_TEST(a_plan_for_facilities_takes_no_k, DC_CERTIFIED, DC_FACILITY_LOCATION),
      for_each_objective(misuse_is_refused, DC_CERTIFIED),
      for_each_objective(the_other_strategies_have_no_plans, DC_COMPETITIVE),
      for_each_objective(the_other_strategies_have_no_plans, DC_HYBRID),
      for_each_kind(a_view_outlives_its_step_and_its_engine),
      for_each_objective(the_stats_say_why_centers_moved, DC_CERTIFIED),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
