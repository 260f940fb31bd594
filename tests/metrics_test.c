/* Every metric against distances that are known in closed form. */
#include <math.h>

#include "support/kinds.h"
#include "support/observe.h"

static const double EARTH_RADIUS = 6371.0088;

/* The distance as the cost of one point at one site. dc_assign must agree. */
static double measure_with(dc_options options, const double *point, const double *site) {
  options.sites = DC_SITES_DECLARED;
  dc_engine *engine = make_engine(&options);
  declare_sites(engine, 0, site, NULL, 1);
  insert_points(engine, 0, point, NULL, 1);
  const double distance = stats_of(engine).cost;
  assert_near(distance_to_centers(engine, point), distance, 0);
  dc_destroy(engine);
  return distance;
}

static double measure(int32_t metric, uint32_t dimension, const double *point, const double *site) {
  dc_options options = make_options(DC_K_MEDIAN, dimension, 1);
  options.metric = metric;
  return measure_with(options, point, site);
}

static void norms_of_a_difference(void **state) {
  (void)state;
  const double *point = VALUES(1, -2, 10);
  const double *site = VALUES(3, 1, 4);
  assert_near(measure(DC_EUCLIDEAN, 3, point, site), 7, 0);
  assert_near(measure(DC_SQUARED_EUCLIDEAN, 3, point, site), 49, 0);
  assert_near(measure(DC_MANHATTAN, 3, point, site), 11, 0);
  assert_near(measure(DC_CHEBYSHEV, 3, point, site), 6, 0);
}

static void the_largest_positions_do_not_overflow(void **state) {
  (void)state;
  static double point[DC_MAX_DIMENSION], site[DC_MAX_DIMENSION];
  for (int axis = 0; axis < DC_MAX_DIMENSION; ++axis) {
    point[axis] = 1e150;
    site[axis] = -1e150;
  }
  assert_near(measure(DC_EUCLIDEAN, DC_MAX_DIMENSION, point, site), 256 * 2e150, 1e-11);
  assert_near(measure(DC_SQUARED_EUCLIDEAN, DC_MAX_DIMENSION, point, site), 65536 * 4e300, 1e-11);
  assert_near(measure(DC_ANGULAR, DC_MAX_DIMENSION, point, site), M_PI, 1e-11);
}

static double degrees_between(const double *point, const double *site) {
  return measure(DC_HAVERSINE, 2, point, site) / EARTH_RADIUS * 180 / M_PI;
}

static void arcs_on_the_globe(void **state) {
  (void)state;
  assert_near(degrees_between(VALUES(0, 0), VALUES(90, 0)), 90, 1e-12);
  assert_near(degrees_between(VALUES(45, 0), VALUES(45, 90)), 60, 1e-12);
  assert_near(degrees_between(VALUES(80, 10), VALUES(80, -170)), 20, 1e-12);
  assert_near(degrees_between(VALUES(0, 179.5), VALUES(0, -179.5)), 1, 1e-12);
  assert_near(degrees_between(VALUES(30, 20), VALUES(-30, -160)), 180, 1e-12);
  assert_near(degrees_between(VALUES(0, 0), VALUES(0, 179.99999)), 179.99999, 1e-12);
  assert_near(degrees_between(VALUES(51.5, 7), VALUES(51.500001, 7)), 1e-6, 1e-7);
}

static void one_place_on_the_globe_has_many_names(void **state) {
  (void)state;
  assert_near(degrees_between(VALUES(90, 12), VALUES(90, -77)), 0, 0);
  assert_near(degrees_between(VALUES(10, 180), VALUES(10, -180)), 0, 0);
  assert_near(degrees_between(VALUES(10, 270), VALUES(10, -90)), 0, 0);
}

static void angles_ignore_length(void **state) {
  (void)state;
  assert_near(measure(DC_ANGULAR, 3, VALUES(1, 1, 0), VALUES(0, 5, 5)), M_PI / 3, 1e-12);
  assert_near(measure(DC_ANGULAR, 2, VALUES(1e-300, 0), VALUES(0, 1e150)), M_PI / 2, 1e-12);
  assert_near(measure(DC_ANGULAR, 2, VALUES(1, 0), VALUES(1, 1e-9)), 1e-9, 1e-12);
  assert_near(measure(DC_ANGULAR, 2, VALUES(3, 4), VALUES(6, 8)), 0, 0);
  assert_near(measure(DC_ANGULAR, 1, VALUES(2), VALUES(-7)), M_PI, 1e-12);
}

static void centers_come_back_as_they_were_given(void **state) {
  const int32_t metrics[] = {DC_HAVERSINE, DC_ANGULAR};
  for (size_t i = 0; i < COUNT_OF(metrics); ++i) {
    dc_options options = options_of_kind(state, 2, 1);
    options.metric = metrics[i];
    dc_engine *engine = make_engine(&options);
    insert_points(engine, 0, VALUES(-33.87, 301.21), NULL, 1);
    assert_memory_equal(centers_of(engine).positions, VALUES(-33.87, 301.21), 2 * sizeof(double));
    dc_destroy(engine);
  }
}

static void points_are_rows_and_sites_are_columns(void **state) {
  (void)state;
  dc_options options = make_options(DC_K_MEDIAN, 1, 1);
  options.metric = DC_MATRIX;
  options.matrix = VALUES(1, 2, 3, 4, 5, 6);
  options.matrix_rows = 2;
  options.matrix_columns = 3;
  assert_near(measure_with(options, VALUES(0), VALUES(2)), 3, 0);
  assert_near(measure_with(options, VALUES(1), VALUES(0)), 4, 0);

  options.sites = DC_SITES_DECLARED;
  dc_engine *engine = make_engine(&options);
  declare_sites(engine, 0, VALUES(2), NULL, 1);
  assert_refused(engine, dc_insert(engine, 0, VALUES(2)), DC_ERR_INVALID_ARGUMENT, "rows");
  dc_destroy(engine);
}

/* Rising costs `*user` a unit, and falling 1. */
static double uphill(const double *point, const double *site, size_t dimension, void *user) {
  const double rise = site[dimension - 1] - point[dimension - 1];
  return rise > 0 ? rise * *(double *)user : -rise;
}

static void a_callback_gets_the_point_then_the_site(void **state) {
  double slope = 10;
  dc_options options = options_of_kind(state, 3, 1);
  options.metric = DC_CALLBACK;
  options.distance = uphill;
  options.user = &slope;
  options.opening_cost = 0;
  assert_near(measure_with(options, VALUES(0, 0, 1), VALUES(0, 0, 3)), 20, 0);
  assert_near(measure_with(options, VALUES(0, 0, 3), VALUES(0, 0, 1)), 2, 0);
}

static double with_toll(const double *point, const double *site, size_t dimension, void *user) {
  (void)dimension;
  (void)user;
  return 1 + fabs(point[0] - site[0]);
}

static void a_place_that_is_away_from_itself_gets_one_center(void **state) {
  dc_options options = options_of_kind(state, 1, 8);
  options.metric = DC_CALLBACK;
  options.distance = with_toll;
  options.opening_cost = 0;
  dc_engine *engine = make_engine(&options);
  assert_ok(engine, dc_start(engine, IDS(0), NULL, 1, IDS(0, 1, 2), VALUES(0, 5, 5), NULL, 3));
  assert_int_equal(stats_of(engine).centers, 2);
  dc_destroy(engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(norms_of_a_difference),
      cmocka_unit_test(the_largest_positions_do_not_overflow),
      cmocka_unit_test(arcs_on_the_globe),
      cmocka_unit_test(one_place_on_the_globe_has_many_names),
      cmocka_unit_test(angles_ignore_length),
      for_each_kind(centers_come_back_as_they_were_given),
      cmocka_unit_test(points_are_rows_and_sites_are_columns),
      for_each_objective(a_callback_gets_the_point_then_the_site, DC_CERTIFIED),
      for_each_objective(a_place_that_is_away_from_itself_gets_one_center, DC_CERTIFIED),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
