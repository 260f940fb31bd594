/* Bad input gets its status and a message that names the culprit, and changes nothing. */
#include <float.h>
#include <math.h>

#include "support/draw.h"
#include "support/kinds.h"
#include "support/observe.h"

#define INVALID DC_ERR_INVALID_ARGUMENT

enum { FIRST_POINT = 10, FIRST_SITE = 20 };

/* Valid positions under every metric: two of them in the plane, or the first two as indexes. */
static const double GOOD[] = {1, 2, 2, 1};
static const double TABLE[] = {0, 1, 2, 1, 0, 1, 2, 1, 0};

/* An engine that holds points 10 and 11, and sites 20 and 21 if sites are declared. */
static dc_engine *engine_in_use(void **state, int32_t metric, int32_t sites) {
  dc_options options = options_of_kind(state, metric == DC_MATRIX ? 1 : 2, 2);
  options.metric = metric;
  options.sites = sites;
  options.matrix = TABLE;
  options.matrix_rows = options.matrix_columns = 3;
  dc_engine *engine = make_engine(&options);
  if (sites == DC_SITES_DECLARED) declare_sites(engine, FIRST_SITE, GOOD, NULL, 2);
  insert_points(engine, FIRST_POINT, GOOD, NULL, 2);
  return engine;
}

/* Offers the position to every call that takes one, last in a batch that is otherwise good. */
static void assert_position_refused(void **state, int32_t metric, double x, double y,
                                    const char *reason) {
  dc_engine *engine = engine_in_use(state, metric, DC_SITES_DECLARED);
  const double *pair = metric == DC_MATRIX ? VALUES(1, x) : VALUES(1, 1, x, y);

  assert_refused(engine, dc_insert(engine, 77, VALUES(x, y)), INVALID, "point id 77");
  assert_contains(dc_last_error(engine), reason);
  assert_refused(engine, dc_update(engine, IDS(10), 1, IDS(76, 77), pair, NULL, 2), INVALID,
                 "point id 77 (index 1)");
  assert_refused(engine, dc_add_sites(engine, IDS(76, 77), pair, NULL, 2), INVALID,
                 "site id 77 (index 1)");
  assert_contains(dc_last_error(engine), reason);

  uint64_t labels[2] = {0};
  assert_status(NULL, dc_assign(engine, pair, 2, labels, NULL), INVALID);
  assert_int_equal(labels[0], 0);
  char message[200];
  assert_status(NULL, dc_check_positions(engine, pair, 2, message, sizeof message), INVALID);
  assert_contains(message, "index 1");
  assert_contains(message, reason);

  assert_ok(engine, dc_update(engine, IDS(10), 1, IDS(76, 77), GOOD, NULL, 2));
  dc_destroy(engine);
}

static void assert_position_accepted(void **state, int32_t metric, double x, double y) {
  dc_engine *engine = engine_in_use(state, metric, DC_SITES_SEEN);
  assert_ok(engine, dc_insert(engine, 77, VALUES(x, y)));
  assert_true(isfinite(stats_of(engine).cost));
  dc_destroy(engine);
}

static void coordinates_must_be_finite(void **state) {
  const int32_t metrics[] = {DC_EUCLIDEAN, DC_MANHATTAN, DC_CHEBYSHEV,
                             DC_HAVERSINE, DC_ANGULAR,   DC_MATRIX};
  for (size_t i = 0; i < COUNT_OF(metrics); ++i) {
    assert_position_refused(state, metrics[i], NAN, 1, "not finite");
    assert_position_refused(state, metrics[i], -INFINITY, 1, "not finite");
  }
  assert_position_refused(state, DC_EUCLIDEAN, 1, NAN, "not finite");
  assert_position_refused(state, DC_HAVERSINE, 1, INFINITY, "not finite");
}

static void coordinates_end_at_1e150(void **state) {
  assert_position_accepted(state, DC_EUCLIDEAN, 1e150, -1e150);
  assert_position_refused(state, DC_EUCLIDEAN, nextafter(1e150, INFINITY), 0, "1e150");
  assert_position_refused(state, DC_EUCLIDEAN, 0, -1e164, "1e150");
  assert_position_refused(state, DC_ANGULAR, DBL_MAX, 0, "1e150");
}

static void a_latitude_out_of_range_suggests_the_swap(void **state) {
  assert_position_refused(state, DC_HAVERSINE, 139.69, 35.69, "swapped");
  assert_position_refused(state, DC_HAVERSINE, -90.001, 0, "latitude");
  assert_position_accepted(state, DC_HAVERSINE, -90, 0);
}

static void longitudes_end_at_360(void **state) {
  assert_position_refused(state, DC_HAVERSINE, 0, 360.001, "longitude");
  assert_position_refused(state, DC_HAVERSINE, 0, -361, "longitude");
  assert_position_accepted(state, DC_HAVERSINE, 90, -360);
}

static void the_zero_vector_has_no_angle(void **state) {
  assert_position_refused(state, DC_ANGULAR, 0, -0.0, "zero vector");
  assert_position_accepted(state, DC_ANGULAR, 0, DBL_TRUE_MIN);
}

static void matrix_indexes_are_whole_and_in_range(void **state) {
  assert_position_refused(state, DC_MATRIX, 0.5, 0, "whole number");
  assert_position_refused(state, DC_MATRIX, -1, 0, "out of range");
  assert_position_refused(state, DC_MATRIX, 3, 0, "out of range");
  assert_position_refused(state, DC_MATRIX, 4294967296.0, 0, "out of range");
  assert_position_accepted(state, DC_MATRIX, -0.0, 0);
}

/* Also where the objective has no use for them. */
static void weights_and_opening_costs_are_checked(void **state) {
  dc_engine *engine = engine_in_use(state, DC_EUCLIDEAN, DC_SITES_DECLARED);
  const double amounts[] = {-1, -DBL_TRUE_MIN, NAN, INFINITY, 1.1e150};
  for (size_t i = 0; i < COUNT_OF(amounts); ++i) {
    const double *pair = VALUES(1, amounts[i]);
    assert_refused(engine, dc_update(engine, IDS(10), 1, IDS(76, 77), GOOD, pair, 2), INVALID,
                   "point id 77 (index 1) has weight");
    assert_refused(engine, dc_add_sites(engine, IDS(76, 77), GOOD, pair, 2), INVALID,
                   "site id 77 (index 1) has opening cost");
  }
  dc_destroy(engine);
}

static void ids_may_not_repeat(void **state) {
  dc_engine *engine = engine_in_use(state, DC_EUCLIDEAN, DC_SITES_DECLARED);
  const dc_status repeat = DC_ERR_DUPLICATE_ID;
  assert_refused(engine, dc_insert(engine, 11, GOOD), repeat, "point id 11");
  assert_refused(engine, dc_update(engine, IDS(10), 1, IDS(10, 11), GOOD, NULL, 2), repeat,
                 "point id 11 (index 1)");
  assert_refused(engine, dc_update(engine, NULL, 0, IDS(77, 77), GOOD, NULL, 2), repeat,
                 "point id 77");
  assert_refused(engine, dc_update(engine, IDS(10), 1, IDS(10, 10), GOOD, NULL, 2), repeat,
                 "point id 10");
  assert_refused(engine, dc_update(engine, IDS(10, 11, 10), 3, NULL, NULL, NULL, 0), repeat,
                 "point id 10");
  assert_refused(engine, dc_add_sites(engine, IDS(77, 21), GOOD, NULL, 2), repeat, "site id 21");
  assert_refused(engine, dc_add_sites(engine, IDS(77, 77), GOOD, NULL, 2), repeat, "site id 77");
  assert_refused(engine, dc_remove_sites(engine, IDS(20, 20), 2), repeat, "site id 20");
  dc_destroy(engine);
}

static void ids_must_be_known(void **state) {
  dc_engine *engine = engine_in_use(state, DC_EUCLIDEAN, DC_SITES_DECLARED);
  const dc_status unknown = DC_ERR_UNKNOWN_ID;
  assert_refused(engine, dc_delete(engine, UINT64_MAX), unknown, "point id 18446744073709551615");
  assert_refused(engine, dc_update(engine, IDS(10, 77), 2, IDS(77), GOOD, NULL, 1), unknown,
                 "point id 77 (index 1)");
  assert_refused(engine, dc_delete(engine, FIRST_SITE), unknown, "point id 20");
  assert_refused(engine, dc_remove_sites(engine, IDS(20, FIRST_POINT), 2), unknown, "site id 10");
  assert_ok(engine, dc_delete(engine, 10));
  assert_refused(engine, dc_delete(engine, 10), unknown, "point id 10");
  dc_destroy(engine);
}

static void arrays_may_not_be_null(void **state) {
  dc_engine *engine = engine_in_use(state, DC_EUCLIDEAN, DC_SITES_DECLARED);
  assert_refused(engine, dc_insert(engine, 77, NULL), INVALID, "point id 77");
  assert_contains(dc_last_error(engine), "NULL");
  assert_refused(engine, dc_update(engine, NULL, 1, NULL, NULL, NULL, 0), INVALID, "NULL");
  assert_refused(engine, dc_update(engine, IDS(10), 1, NULL, GOOD, NULL, 1), INVALID, "NULL");
  assert_refused(engine, dc_add_sites(engine, NULL, GOOD, NULL, 1), INVALID, "NULL");
  assert_refused(engine, dc_add_sites(engine, IDS(77), NULL, NULL, 1), INVALID, "site id 77");
  assert_refused(engine, dc_remove_sites(engine, NULL, 1), INVALID, "NULL");
  assert_status(NULL, dc_assign(engine, NULL, 1, NULL, NULL), INVALID);

  assert_status(NULL, dc_centers(engine, NULL, NULL, 0, NULL), INVALID);
  assert_status(NULL, dc_opened(engine, NULL, 0, NULL), INVALID);
  assert_status(NULL, dc_closed(engine, NULL, 0, NULL), INVALID);
  assert_status(NULL, dc_center_origin(engine, centers_of(engine).labels[0], NULL), INVALID);
  assert_status(NULL, dc_get_stats(engine, NULL, sizeof(dc_stats)), INVALID);
  assert_status(NULL, dc_get_options(engine, NULL, sizeof(dc_options)), INVALID);
  assert_status(NULL, dc_save(engine, NULL, 0, NULL), INVALID);
  dc_destroy(engine);
}

static void every_call_survives_a_null_engine(void **state) {
  (void)state;
  size_t count = 1;
  uint64_t id = 0;
  dc_stats stats;
  dc_options options = make_options(DC_K_MEDIAN, 2, 1);
  const dc_status statuses[] = {
      dc_create(&options, NULL),
      dc_load(GOOD, sizeof GOOD, NULL, NULL, NULL),
      dc_get_options(NULL, &options, sizeof options),
      dc_set_progress(NULL, NULL, NULL),
      dc_insert(NULL, 1, GOOD),
      dc_delete(NULL, 1),
      dc_update(NULL, NULL, 0, NULL, NULL, NULL, 0),
      dc_add_sites(NULL, &id, GOOD, NULL, 1),
      dc_remove_sites(NULL, &id, 1),
      dc_pin_site(NULL, 1, 1),
      dc_centers(NULL, NULL, NULL, 0, &count),
      dc_center_origin(NULL, 1, &id),
      dc_opened(NULL, NULL, 0, &count),
      dc_closed(NULL, NULL, 0, &count),
      dc_assign(NULL, GOOD, 1, &id, NULL),
      dc_check_positions(NULL, GOOD, 1, NULL, 0),
      dc_get_stats(NULL, &stats, sizeof stats),
      dc_save(NULL, NULL, 0, &count),
  };
  for (size_t i = 0; i < COUNT_OF(statuses); ++i) assert_status(NULL, statuses[i], INVALID);
  assert_int_equal(count, 0);
  assert_int_equal(dc_recourse(NULL), 0);
  assert_contains(dc_last_error(NULL), "NULL");
  dc_destroy(NULL);
}

/* The arrays are far shorter than the counts, so a sanitizer would catch any attempt to read on. */
static void counts_past_the_limit_are_refused_unread(void **state) {
  dc_engine *engine = engine_in_use(state, DC_EUCLIDEAN, DC_SITES_DECLARED);
  const size_t counts[] = {(size_t)DC_MAX_COUNT + 1, SIZE_MAX / 16 + 2, SIZE_MAX};
  for (size_t i = 0; i < COUNT_OF(counts); ++i) {
    const size_t n = counts[i];
    assert_refused(engine, dc_update(engine, IDS(10), n, NULL, NULL, NULL, 0), DC_ERR_LIMIT,
                   "limit");
    assert_refused(engine, dc_update(engine, NULL, 0, IDS(77), GOOD, NULL, n), DC_ERR_LIMIT,
                   "limit");
    assert_refused(engine, dc_add_sites(engine, IDS(77), GOOD, NULL, n), DC_ERR_LIMIT, "limit");
    assert_refused(engine, dc_remove_sites(engine, IDS(20), n), DC_ERR_LIMIT, "limit");
    assert_status(NULL, dc_assign(engine, GOOD, n, NULL, NULL), DC_ERR_LIMIT);
  }
  assert_refused(engine, dc_update(engine, NULL, 0, IDS(77), GOOD, NULL, DC_MAX_COUNT - 1),
                 DC_ERR_LIMIT, "1073741825 points");
  dc_destroy(engine);
}

static void a_cost_past_the_largest_double_is_refused(void **state) {
  (void)state;
  dc_options options = make_options(DC_K_MEDIAN, 1, 1);
  options.metric = DC_SQUARED_EUCLIDEAN;
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, VALUES(-1e150), VALUES(1e150), 1);
  assert_refused(engine, dc_update(engine, NULL, 0, IDS(1), VALUES(1e150), VALUES(1e150), 1),
                 DC_ERR_LIMIT, "too large");
  dc_destroy(engine);
}

/* With these options the search runs at length before the cost is found too large. */
static void the_search_survives_a_cost_past_the_largest_double(void **state) {
  (void)state;
  for (uint64_t seed = 1; seed <= 300; ++seed) {
    uint64_t random = seed;
    double places[36 * 2];
    for (size_t n = 0; n < COUNT_OF(places); ++n) places[n] = draw_uniform(&random);
    dc_options options = make_options(DC_K_MEDIAN, 2, 2);
    options.metric = DC_SQUARED_EUCLIDEAN;
    options.sites = DC_SITES_DECLARED;
    options.beta = 1;
    dc_engine *engine = make_engine(&options);
    declare_sites(engine, 0, places, NULL, 30);
    insert_points(engine, 0, &places[60], NULL, 6);
    assert_refused(engine, dc_update(engine, NULL, 0, IDS(6), VALUES(0, 1e150), VALUES(1e150), 1),
                   DC_ERR_LIMIT, "too large");
    dc_destroy(engine);
  }
}

static double spoiled_distance(const double *point, const double *site, size_t dimension,
                               void *spoiled) {
  (void)dimension;
  return point[0] == 77 || site[0] == 77 ? *(double *)spoiled : fabs(point[0] - site[0]);
}

static void a_callback_may_not_return_a_bad_distance(void **state) {
  double distances[] = {-1, NAN, INFINITY};
  for (size_t i = 0; i < COUNT_OF(distances); ++i) {
    dc_options options = options_of_kind(state, 1, 2);
    options.metric = DC_CALLBACK;
    options.distance = spoiled_distance;
    options.user = &distances[i];
    dc_engine *engine = make_engine(&options);
    insert_points(engine, 0, VALUES(0, 5, 9), NULL, 3);
    assert_refused(engine, dc_insert(engine, 3, VALUES(77)), DC_ERR_CALLBACK, "77");
    assert_status(NULL, dc_assign(engine, VALUES(77), 1, NULL, NULL), DC_ERR_CALLBACK);
    assert_ok(engine, dc_insert(engine, 3, VALUES(76)));
    dc_destroy(engine);
  }
}

static void the_last_error_lasts_until_the_next(void **state) {
  dc_engine *engine = engine_in_use(state, DC_EUCLIDEAN, DC_SITES_SEEN);
  assert_string_equal(dc_last_error(engine), "");
  assert_refused(engine, dc_delete(engine, 77), DC_ERR_UNKNOWN_ID, "77");
  assert_ok(engine, dc_delete(engine, 10));
  assert_status(NULL, dc_assign(engine, VALUES(NAN, 0), 1, NULL, NULL), INVALID);
  assert_contains(dc_last_error(engine), "77");
  dc_destroy(engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_kind(coordinates_must_be_finite),
      for_each_kind(coordinates_end_at_1e150),
      for_each_kind(a_latitude_out_of_range_suggests_the_swap),
      for_each_kind(longitudes_end_at_360),
      for_each_kind(the_zero_vector_has_no_angle),
      for_each_kind(matrix_indexes_are_whole_and_in_range),
      for_each_kind(weights_and_opening_costs_are_checked),
      for_each_kind(ids_may_not_repeat),
      for_each_kind(ids_must_be_known),
      for_each_kind(arrays_may_not_be_null),
      cmocka_unit_test(every_call_survives_a_null_engine),
      for_each_kind(counts_past_the_limit_are_refused_unread),
      cmocka_unit_test(a_cost_past_the_largest_double_is_refused),
      cmocka_unit_test(the_search_survives_a_cost_past_the_largest_double),
      for_each_kind(a_callback_may_not_return_a_bad_distance),
      for_each_kind(the_last_error_lasts_until_the_next),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
