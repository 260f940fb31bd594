/* What points pay: the penalty, the radius, outliers, missing routes and rounding noise. */
#include <math.h>

#include "support/kinds.h"
#include "support/observe.h"

static const dc_status INVALID = DC_ERR_INVALID_ARGUMENT;

static dc_options on_matrix(const double *matrix, size_t rows, size_t columns, uint32_t k) {
  dc_options options = make_options(DC_K_MEDIAN, 1, k);
  options.metric = DC_MATRIX;
  options.matrix = matrix;
  options.matrix_rows = rows;
  options.matrix_columns = columns;
  options.beta = 1;
  return options;
}

/* `user` is a matrix of three columns. */
static double look_up(const double *point, const double *site, size_t dimension, void *user) {
  (void)dimension;
  return ((const double *)user)[3 * (size_t)point[0] + (size_t)site[0]];
}

static dc_options through_callback(dc_options options) {
  options.metric = DC_CALLBACK;
  options.distance = look_up;
  options.user = (void *)options.matrix;
  return options;
}

static dc_stats solve(dc_options options, const double *positions, size_t count) {
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, positions, NULL, count);
  const dc_stats stats = stats_of(engine);
  dc_destroy(engine);
  return stats;
}

static void assert_options_refused(dc_options options, const char *part) {
  char message[256];
  assert_status(NULL, dc_check_options(&options, message, sizeof message), INVALID);
  assert_contains(message, part);
  assert_contains(message, dc_options_problem(&options));
}

static void depots_need_not_reach_every_town(void **state) {
  (void)state;
  const double minutes[] = {2, 9, INFINITY, 3, 8, 7, INFINITY, 1, 6, 12, INFINITY, 3};
  dc_options options = on_matrix(minutes, 4, 3, 2);
  options.sites = DC_SITES_DECLARED;
  options.penalty = 100;
  dc_engine *engine = make_engine(&options);
  declare_sites(engine, 0, VALUES(0, 1, 2), NULL, 3);
  insert_points(engine, 0, VALUES(0, 1, 2, 3), NULL, 4);
  assert_near(stats_of(engine).cost, 14, 0);
  assert_int_equal(stats_of(engine).unserved, 0);

  assert_ok(engine, dc_remove_sites(engine, IDS(1, 2), 2));
  assert_near(stats_of(engine).cost, 2 + 3 + 100 + 12, 0);
  assert_int_equal(stats_of(engine).unserved, 1);
  assert_true(distance_to_centers(engine, VALUES(2)) == INFINITY);
  dc_destroy(engine);
}

static void no_route_needs_a_penalty(void **state) {
  (void)state;
  dc_options options = on_matrix(VALUES(0, 1, INFINITY, 1, 0, 3, INFINITY, 3, 0), 3, 3, 1);
  assert_options_refused(options, "row 0, column 2");
  assert_options_refused(options, "penalty");
  const dc_options called = through_callback(options);
  dc_engine *engine = make_engine(&called);
  assert_refused(engine, dc_update(engine, NULL, 0, IDS(0, 2), VALUES(0, 2), NULL, 2),
                 DC_ERR_CALLBACK, "penalty");
  dc_destroy(engine);

  options.penalty = 100;
  assert_near(solve(options, VALUES(0, 1, 2), 3).cost, 4, 0);
  assert_near(solve(through_callback(options), VALUES(0, 1, 2), 3).cost, 4, 0);
  options.matrix = VALUES(0, 1, 4, 1, 0, NAN, 4, 3, 0);
  assert_options_refused(options, "row 1, column 2");
}

static void rounding_noise_counts_as_zero(void **state) {
  (void)state;
  dc_options options = on_matrix(VALUES(-2e-16, 1, 4, 1, 0, 3, 4, 3, 0), 3, 3, 1);
  assert_near(solve(options, VALUES(0, 1, 2), 3).cost, 4, 0);
  assert_near(solve(through_callback(options), VALUES(0, 1, 2), 3).cost, 4, 0);
  options.matrix = VALUES(-1e-6, 1, 4, 1, 1.2e-7, 3, 4, 3, 0);
  assert_near(solve(options, VALUES(0), 1).cost, 0, 0);
  assert_near(solve(through_callback(options), VALUES(0), 1).cost, 0, 0);
  assert_near(solve(options, VALUES(1), 1).cost, 0, 0);

  options.matrix = VALUES(0, 1, 4, 1, 0, 3, 4, -1.1e-6, 0);
  assert_options_refused(options, "row 2, column 1");
  options.matrix = VALUES(0, 1e-7, 4e-7, 1e-7, 1e-7, 3e-7, 4e-7, 3e-7, 0);
  assert_options_refused(options, "diagonal");
}

/* Routers write a huge number for no route. 1106.89 is the optimum, by an integer program. */
static void a_huge_number_for_no_route_does_not_stall_the_search(void **state) {
  (void)state;
  enum { TOWNS = 80 };
  static const double towns[TOWNS][2] = {
      {63.696, 26.979}, {4.097, 1.653},   {81.327, 91.276}, {60.664, 72.950}, {54.362, 93.507},
      {81.585, 0.274},  {85.740, 3.359},  {72.966, 17.566}, {86.318, 54.146}, {29.971, 42.269},
      {2.832, 12.428},  {67.062, 64.719}, {61.539, 38.368}, {99.721, 98.084}, {68.554, 65.046},
      {68.845, 38.892}, {13.510, 72.149}, {52.535, 31.024}, {48.584, 88.949}, {93.404, 35.780},
      {57.153, 32.187}, {59.430, 33.791}, {39.162, 89.027}, {22.716, 62.319}, {8.402, 83.264},
      {78.710, 23.937}, {87.648, 5.857},  {33.612, 15.028}, {45.034, 79.632}, {23.064, 5.202},
      {40.455, 19.851}, {9.075, 58.033},  {29.870, 67.199}, {19.952, 94.211}, {36.511, 10.550},
      {62.911, 92.715}, {44.038, 95.459}, {49.990, 42.523}, {62.021, 99.510}, {94.894, 46.005},
      {75.773, 49.742}, {52.931, 78.579}, {41.466, 73.448}, {71.114, 93.206}, {11.493, 72.902},
      {92.742, 96.793}, {1.471, 86.364},  {98.120, 95.721}, {14.876, 97.263}, {88.994, 82.237},
      {47.999, 23.237}, {80.188, 92.353}, {26.613, 53.893}, {44.275, 93.102}, {4.051, 73.201},
      {61.437, 2.837},  {71.922, 1.599},  {75.795, 51.276}, {92.910, 6.608},  {84.132, 6.669},
      {34.431, 43.030}, {96.606, 56.223}, {25.886, 24.168}, {88.812, 22.587}, {12.455, 28.833},
      {58.612, 55.409}, {80.971, 56.048}, {28.842, 41.290}, {81.812, 62.651}, {95.908, 36.940},
      {55.261, 59.392}, {84.829, 14.547}, {40.651, 90.996}, {4.307, 82.271},  {41.538, 82.980},
      {0.995, 36.505},  {7.863, 65.261},  {27.385, 70.265}, {94.380, 12.682}, {86.478, 5.946}};
  static double minutes[TOWNS][TOWNS];
  double rows[TOWNS];
  for (int from = 0; from < TOWNS; ++from) {
    rows[from] = from;
    for (int to = 0; to < TOWNS; ++to) {
      const double direct = hypot(towns[from][0] - towns[to][0], towns[from][1] - towns[to][1]);
      minutes[from][to] = direct > 24 ? 2147483647 : direct;
    }
  }
  dc_options options = on_matrix(minutes[0], TOWNS, TOWNS, 8);
  options.beta = 1.1;
  const dc_stats stats = solve(options, rows, TOWNS);
  assert_at_most(1106.885, stats.cost);
  assert_at_most(stats.cost, options.beta * 1106.895);
  assert_at_most(stats.lower_bound, 1106.895);
}

static void a_far_point_pays_the_penalty_and_keeps_its_center(void **state) {
  dc_options options = options_of_kind(state, 1, 1);
  options.sites = DC_SITES_DECLARED;
  options.penalty = 5;
  dc_engine *engine = make_engine(&options);
  declare_sites(engine, 0, VALUES(0), VALUES(0), 1);
  insert_points(engine, 0, VALUES(1, 5, 900), VALUES(1, 1, 2), 3);
  assert_near(stats_of(engine).cost, options.objective == DC_K_CENTER ? 5 : 1 + 5 + 10, 0);
  assert_int_equal(stats_of(engine).unserved, 2);
  uint64_t label = 0;
  double distance = 0;
  assert_ok(NULL, dc_center_of(engine, IDS(2), 1, &label, &distance));
  assert_int_equal(label, 1);
  assert_near(distance, 900, 0);
  dc_destroy(engine);
}

static void a_radius_makes_it_coverage(void **state) {
  (void)state;
  const double *line = VALUES(0, 2, 4, 10, 11, 30);
  dc_options options = make_options(DC_K_MEDIAN, 1, 1);
  options.beta = 1;
  options.radius = 2;
  options.penalty = 1;
  assert_near(solve(options, line, 6).cost, 3, 0);
  assert_int_equal(solve(options, line, 6).unserved, 3);

  options.objective = DC_FACILITY_LOCATION;
  options.opening_cost = 1;
  options.penalty = 1000;
  assert_near(solve(options, line, 6).cost, 3, 0);
  assert_int_equal(solve(options, line, 6).unserved, 0);
}

static void a_stray_point_moves_no_center(void **state) {
  (void)state;
  dc_options options = make_options(DC_K_CENTER, 1, 1);
  options.outliers = 1;
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, VALUES(-1, -1, 0, 1, 1), NULL, 5);
  insert_points(engine, 5, VALUES(1000), NULL, 1);
  assert_near(stats_of(engine).cost, 1, 0);
  assert_int_equal(dc_recourse(engine), 1);
  dc_destroy(engine);
}

static void the_cosine_ignores_length(void **state) {
  (void)state;
  dc_options options = make_options(DC_K_MEDIAN, 2, 1);
  options.metric = DC_COSINE;
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, VALUES(3, 0), NULL, 1);
  assert_near(distance_to_centers(engine, VALUES(1e-200, 0)), 0, 0);
  assert_near(distance_to_centers(engine, VALUES(3, 4)), 0.4, 1e-14);
  assert_near(distance_to_centers(engine, VALUES(0, 7)), 1, 1e-14);
  assert_near(distance_to_centers(engine, VALUES(-1, 0)), 2, 1e-14);
  assert_refused(engine, dc_insert(engine, 1, VALUES(0, 0)), INVALID, "zero vector");
  dc_destroy(engine);
}

static void options_that_do_not_go_together_are_refused(void **state) {
  const dc_options base = options_of_kind(state, 1, 1);
  const int certified = base.strategy == DC_CERTIFIED;
  const double bad[] = {-1, NAN, INFINITY};
  for (size_t i = 0; i < COUNT_OF(bad); ++i) {
    dc_options options = base;
    options.radius = bad[i];
    assert_options_refused(options, "radius");
    options.penalty = bad[i];
    assert_options_refused(options, "penalty");
    options.move_cost = bad[i];
    assert_options_refused(options, "move_cost");
  }
  dc_options options = base;
  options.radius = 1;
  assert_options_refused(options, base.objective == DC_K_CENTER ? "radius" : "needs a penalty");
  options.penalty = 1;
  assert_int_equal(dc_options_problem(&options) == NULL,
                   certified && base.objective != DC_K_CENTER);
  options = base;
  options.outliers = 1;
  assert_int_equal(dc_options_problem(&options) == NULL,
                   certified && base.objective == DC_K_CENTER);
  options = base;
  options.move_cost = 1;
  assert_int_equal(dc_options_problem(&options) == NULL, certified);
  options = base;
  options.metric = DC_COSINE;
  assert_int_equal(dc_options_problem(&options) == NULL, certified);
}

static double optimum_in_hindsight(dc_options options) {
  dc_history *history = NULL;
  assert_ok(NULL, dc_history_create(&options, &history));
  assert_ok(NULL, dc_history_update(history, NULL, 0, IDS(0, 1, 2), VALUES(0, 1, 2), NULL, 3));
  dc_offline result;
  assert_ok(NULL, dc_history_solve(history, 1.5, 0, &result, sizeof result));
  double optimum = 0;
  size_t count = 0;
  assert_ok(NULL, dc_history_trace(history, &optimum, NULL, 1, &count));
  dc_history_destroy(history);
  return optimum;
}

static void a_history_pays_as_an_engine_does(void **state) {
  (void)state;
  dc_options options = on_matrix(VALUES(0, 1, INFINITY, 1, 0, 3, INFINITY, 3, 0), 3, 3, 1);
  options.penalty = 2;
  assert_near(optimum_in_hindsight(options), 1 + 2, 1e-6);
  options.radius = 1;
  assert_near(optimum_in_hindsight(options), 2, 1e-6);

  options = make_options(DC_K_CENTER, 1, 1);
  options.outliers = 1;
  dc_history *history = NULL;
  assert_status(NULL, dc_history_create(&options, &history), INVALID);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(depots_need_not_reach_every_town),
      cmocka_unit_test(no_route_needs_a_penalty),
      cmocka_unit_test(rounding_noise_counts_as_zero),
      cmocka_unit_test(a_huge_number_for_no_route_does_not_stall_the_search),
      for_each_kind(a_far_point_pays_the_penalty_and_keeps_its_center),
      cmocka_unit_test(a_radius_makes_it_coverage),
      cmocka_unit_test(a_stray_point_moves_no_center),
      cmocka_unit_test(the_cosine_ignores_length),
      for_each_kind(options_that_do_not_go_together_are_refused),
      cmocka_unit_test(a_history_pays_as_an_engine_does),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
