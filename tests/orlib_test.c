/* The certified strategy on instances that are each loaded as one batch: OR-Library's, against
 * their published optima, and larger ones drawn in their manner. */
#include "support/orlib.h"

#include <math.h>
#include <stdio.h>

#include "support/check.h"

enum { MOST_CENTERS = 256 };
static const double SUM_BETA = 1.02;
static const double RADIUS_BETA = 1.1;
/* The optima of the cap files are published to three decimals. */
static const double LAST_DIGIT = 1e-3;

static double cost_of_centers(const instance *problem, int32_t objective, const dc_engine *engine) {
  double sites[MOST_CENTERS];
  size_t count = 0;
  assert_ok(engine, dc_centers(engine, NULL, sites, COUNT_OF(sites), &count));
  double cost = 0;
  if (objective == DC_FACILITY_LOCATION) {
    for (size_t i = 0; i < count; ++i) cost += problem->opening_costs[(size_t)sites[i]];
  } else {
    assert_in_range(count, 1, problem->k);
  }
  for (size_t point = 0; point < problem->points; ++point) {
    const double *row = problem->costs + point * problem->sites;
    double nearest = INFINITY;
    for (size_t i = 0; i < count; ++i) nearest = fmin(nearest, row[(size_t)sites[i]]);
    cost = objective == DC_K_CENTER ? fmax(cost, nearest) : cost + nearest;
  }
  return cost;
}

static dc_stats solve(const instance *problem, int32_t objective, double beta) {
  dc_engine *engine = instance_solve(problem, objective, beta);
  const dc_stats stats = stats_of(engine);
  assert_near(stats.cost, cost_of_centers(problem, objective, engine), 1e-12);
  dc_destroy(engine);
  return stats;
}

static void check_against(double optimum, const instance *problem, int32_t objective, double beta) {
  const dc_stats stats = solve(problem, objective, beta);
  assert_at_most(stats.cost, beta * optimum);
  assert_at_most(optimum - LAST_DIGIT, stats.cost);
  assert_at_most(stats.lower_bound, optimum + LAST_DIGIT);
}

static void k_median_and_k_center_come_near_the_optima_of_pmed(void **state) {
  (void)state;
  for (size_t index = 0; index < PMED_INSTANCES; ++index) {
    instance problem;
    assert_true(instance_load_pmed(index, &problem));
    check_against(problem.optimum, &problem, DC_K_MEDIAN, SUM_BETA);
    check_against(problem.radius, &problem, DC_K_CENTER, RADIUS_BETA);
    instance_free(&problem);
  }
}

static void facility_location_comes_near_the_optima_of_cap(void **state) {
  (void)state;
  for (size_t index = 0; index < CAP_INSTANCES; ++index) {
    instance problem;
    assert_true(instance_load_cap(index, &problem));
    check_against(problem.optimum, &problem, DC_FACILITY_LOCATION, SUM_BETA);
    instance_free(&problem);
  }
}

static void check_proved(const instance *problem, int32_t objective, double beta) {
  const dc_stats stats = solve(problem, objective, beta);
  assert_at_most(stats.cost, beta * stats.lower_bound);
  assert_at_most(stats.lower_bound, stats.cost);
}

static void a_graph_of_900_nodes_is_solved_with_a_proof(void **state) {
  (void)state;
  instance problem = instance_draw_graph(900, 90, 1);
  check_proved(&problem, DC_K_MEDIAN, SUM_BETA);
  check_proved(&problem, DC_K_CENTER, RADIUS_BETA);
  instance_free(&problem);
}

static void a_table_of_100_sites_by_1000_points_is_solved_with_a_proof(void **state) {
  (void)state;
  instance problem = instance_draw_warehouses(100, 1000, 1);
  check_proved(&problem, DC_FACILITY_LOCATION, SUM_BETA);
  instance_free(&problem);
}

/* Without the data sets the drawn instances still run, and can fail, but the whole cannot pass. */
int main(void) {
  const struct CMUnitTest drawn[] = {
      cmocka_unit_test(a_graph_of_900_nodes_is_solved_with_a_proof),
      cmocka_unit_test(a_table_of_100_sites_by_1000_points_is_solved_with_a_proof),
  };
  const struct CMUnitTest published[] = {
      cmocka_unit_test(k_median_and_k_center_come_near_the_optima_of_pmed),
      cmocka_unit_test(facility_location_comes_near_the_optima_of_cap),
  };
  const int failures = cmocka_run_group_tests(drawn, NULL, NULL);
  if (data_is_present()) return failures + cmocka_run_group_tests(published, NULL, NULL);
  puts("Skipped OR-Library's instances: set DC_DATA_DIR");
  return failures > 0 ? failures : EXIT_SKIPPED;
}
