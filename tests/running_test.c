/* The calls of a running system: existing centers, new options, a growing matrix, and memberships.
 */
#include <math.h>

#include "support/kinds.h"
#include "support/observe.h"

static const dc_status INVALID = DC_ERR_INVALID_ARGUMENT;

/* Three towns of three points each, with ids 0 to 8. */
static const double TOWNS[] = {-1, 0, 1, 99, 100, 101, 999, 1000, 1001};
static const uint64_t TOWN_IDS[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};

static dc_engine *for_towns(void **state, uint32_t k, int32_t sites) {
  dc_options options = options_of_kind(state, 1, k);
  options.sites = sites;
  options.opening_cost = 10;
  options.beta = 3;
  dc_engine *engine = make_engine(&options);
  if (sites == DC_SITES_DECLARED) declare_sites(engine, 0, TOWNS, NULL, 9);
  return engine;
}

static dc_status start(dc_engine *engine, const uint64_t *ids, const double *at, size_t count) {
  return dc_start(engine, ids, at, count, TOWN_IDS, TOWNS, NULL, 9);
}

static void existing_centers_cost_no_recourse(void **state) {
  for (int32_t sites = DC_SITES_SEEN; sites <= DC_SITES_DECLARED; ++sites) {
    dc_engine *engine = for_towns(state, 3, sites);
    assert_ok(engine, start(engine, IDS(8, 0, 4), NULL, 3));
    assert_memory_equal(centers_of(engine).origins, IDS(8, 0, 4), 3 * sizeof(uint64_t));
    assert_int_equal(dc_recourse(engine), 0);
    assert_int_equal(opened_by(engine).count, 0);
    assert_refused(engine, dc_start(engine, IDS(1), NULL, 1, NULL, NULL, NULL, 0), INVALID,
                   "first");
    dc_destroy(engine);
  }
}

static void existing_centers_are_not_pinned(void **state) {
  dc_options options = options_of_kind(state, 1, 3);
  options.opening_cost = 10;
  /* At a larger beta, facility location could afford to leave the idle center open. */
  options.beta =
      options.objective == DC_FACILITY_LOCATION && options.strategy == DC_CERTIFIED ? 1.1 : 3;
  dc_engine *engine = make_engine(&options);
  assert_ok(engine, start(engine, IDS(71, 72, 73), VALUES(0.25, 100.25, -5000), 3));
  assert_int_equal(label_at(engine, 71), 1);
  assert_int_equal(label_at(engine, 72), 2);
  assert_int_equal(closed_by(engine).labels[0], 3);
  assert_int_equal(dc_recourse(engine), 2);
  dc_destroy(engine);
}

static void bad_centers_are_refused(void **state) {
  dc_engine *engine = for_towns(state, 2, DC_SITES_SEEN);
  assert_refused(engine, start(engine, IDS(1, 9), NULL, 2), DC_ERR_UNKNOWN_ID, "id 9 (index 1)");
  assert_refused(engine, start(engine, IDS(1, 1), NULL, 2), DC_ERR_DUPLICATE_ID, "twice");
  assert_refused(engine, start(engine, NULL, NULL, 2), INVALID, "NULL");
  assert_refused(engine, start(engine, IDS(1, 2), VALUES(5, 5), 2), INVALID, "position of center");
  assert_refused(engine, start(engine, IDS(1), VALUES(NAN), 1), INVALID, "not finite");
  if (options_of_kind(state, 1, 1).objective != DC_FACILITY_LOCATION) {
    assert_refused(engine, start(engine, IDS(1, 4, 7), NULL, 3), DC_ERR_INFEASIBLE, "k = 2");
  }
  dc_destroy(engine);
  engine = for_towns(state, 2, DC_SITES_DECLARED);
  assert_refused(engine, start(engine, IDS(1), VALUES(0), 1), INVALID, "DC_SITES_SEEN");
  dc_destroy(engine);
}

static void the_competitive_strategy_takes_no_centers(void **state) {
  dc_engine *engine = for_towns(state, 3, DC_SITES_SEEN);
  assert_refused(engine, start(engine, IDS(1), NULL, 1), INVALID, "DC_HYBRID");
  assert_refused(engine, dc_reconfigure(engine, 3, 3, 1), INVALID, "move_cost");
  dc_destroy(engine);
}

static void a_new_k_takes_the_fewest_moves(void **state) {
  dc_engine *engine = for_towns(state, 3, DC_SITES_SEEN);
  assert_ok(engine, start(engine, IDS(1, 4, 7), NULL, 3));
  assert_ok(engine, dc_reconfigure(engine, 2, 3, 0));
  assert_int_equal(dc_recourse(engine), 1);
  assert_int_equal(label_at(engine, 7), 3);
  assert_ok(engine, dc_reconfigure(engine, 3, 2, 0));
  assert_int_equal(dc_recourse(engine), 2);
  assert_near(stats_of(engine).guarantee, 2, 0);
  assert_int_equal(stats_of(engine).steps, 3);

  assert_ok(engine, dc_reconfigure(engine, 3, 2, 0));
  assert_int_equal(stats_of(engine).steps, 3);
  assert_int_equal(opened_by(engine).count, 0);
  dc_destroy(engine);
}

static void bad_settings_are_refused(void **state) {
  dc_engine *engine = for_towns(state, 2, DC_SITES_DECLARED);
  assert_ok(engine, dc_pin_site(engine, 1, 1));
  assert_ok(engine, dc_pin_site(engine, 4, 1));
  assert_refused(engine, dc_reconfigure(engine, 1, 3, 0), DC_ERR_INFEASIBLE, "2 pinned");
  assert_refused(engine, dc_reconfigure(engine, 0, 3, 0), INVALID, "k must");
  assert_refused(engine, dc_reconfigure(engine, 2, NAN, 0), INVALID, "beta");
  assert_refused(engine, dc_reconfigure(engine, 2, 3, -1), INVALID, "move_cost");
  assert_refused(engine, dc_set_duration(engine, -1), INVALID, "duration");
  assert_refused(engine, dc_set_duration(engine, NAN), INVALID, "duration");
  assert_refused(engine, dc_extend_matrix(engine, VALUES(0), 1, NULL, 1), INVALID, "DC_MATRIX");
  assert_status(NULL, dc_assign_rows(engine, VALUES(0), 1, NULL, NULL), INVALID);
  dc_destroy(engine);
}

static dc_engine *on_two_places(void **state, int32_t sites) {
  dc_options options = options_of_kind(state, 1, 2);
  options.sites = sites;
  options.metric = DC_MATRIX;
  options.matrix = VALUES(0, 9, 9, 0);
  options.matrix_rows = options.matrix_columns = 2;
  return make_engine(&options);
}

static void assert_matrix(const dc_engine *engine, const double *entries, size_t rows,
                          size_t columns) {
  dc_options options;
  assert_ok(NULL, dc_get_options(engine, &options, sizeof options));
  assert_int_equal(options.matrix_rows, rows);
  assert_int_equal(options.matrix_columns, columns);
  assert_memory_equal(options.matrix, entries, rows * columns * sizeof *entries);
}

static void a_square_matrix_grows_both_ways(void **state) {
  dc_engine *engine = on_two_places(state, DC_SITES_SEEN);
  assert_refused(engine, dc_insert(engine, 0, VALUES(2)), INVALID, "out of range");
  assert_refused(engine, dc_extend_matrix(engine, VALUES(4, 5), 1, NULL, 0), INVALID, "square");
  assert_refused(engine, dc_extend_matrix(engine, VALUES(4, 5, 1), 1, NULL, 1), INVALID,
                 "diagonal");
  assert_refused(engine, dc_extend_matrix(engine, VALUES(4, 5, 0), 1, VALUES(4, INFINITY), 1),
                 INVALID, "row 1, column 2");
  assert_ok(engine, dc_extend_matrix(engine, VALUES(4, 5, 0), 1, NULL, 1));
  assert_matrix(engine, VALUES(0, 9, 4, 9, 0, 5, 4, 5, 0), 3, 3);
  insert_points(engine, 0, VALUES(2), NULL, 1);
  assert_near(distance_to_centers(engine, VALUES(1)), 5, 0);
  dc_destroy(engine);
}

static void a_cost_table_grows_either_way(void **state) {
  dc_engine *engine = on_two_places(state, DC_SITES_DECLARED);
  assert_ok(engine, dc_extend_matrix(engine, VALUES(1, 2), 1, NULL, 0));
  assert_refused(engine, dc_extend_matrix(engine, NULL, 0, NULL, 1), INVALID, "NULL");
  assert_refused(engine, dc_extend_matrix(engine, TOWNS, DC_MAX_COUNT, NULL, 0), DC_ERR_LIMIT,
                 "limit");
  assert_ok(engine, dc_extend_matrix(engine, NULL, 0, VALUES(3, 4, 5), 1));
  assert_matrix(engine, VALUES(0, 9, 3, 9, 0, 4, 1, 2, 5), 3, 3);
  dc_destroy(engine);
}

static void a_row_need_not_be_in_the_matrix(void **state) {
  dc_engine *engine = on_two_places(state, DC_SITES_SEEN);
  assert_status(NULL, dc_assign_rows(engine, VALUES(1, 2), 1, NULL, NULL), DC_ERR_INFEASIBLE);
  assert_ok(engine, dc_start(engine, IDS(1, 0), NULL, 2, IDS(0, 1), VALUES(0, 1), NULL, 2));
  uint64_t labels[3];
  double distances[3];
  assert_ok(NULL, dc_assign_rows(engine, VALUES(2, 7, 6, 6, 8, -1e-9), 3, labels, distances));
  assert_memory_equal(labels, IDS(2, 1, 1), sizeof labels);
  assert_memory_equal(distances, VALUES(2, 6, 0), sizeof distances);

  char message[256];
  assert_status(NULL, dc_assign_rows(engine, VALUES(2, 7, NAN, 1), 2, labels, NULL), INVALID);
  assert_status(NULL, dc_check_rows(engine, VALUES(2, 7, NAN, 1), 2, message, sizeof message),
                INVALID);
  assert_contains(message, "row 1, column 0");
  dc_destroy(engine);
}

static void only_points_that_change_center_are_listed(void **state) {
  dc_engine *engine = for_towns(state, 3, DC_SITES_SEEN);
  size_t count = 0;
  uint64_t ids[3];
  uint64_t from[3];
  uint64_t to[3];
  assert_ok(engine, start(engine, IDS(1, 4, 7), NULL, 3));
  assert_status(NULL, dc_reassigned(engine, NULL, NULL, NULL, 0, &count), INVALID);
  assert_ok(engine, dc_track_reassignments(engine, 1));
  assert_status(NULL, dc_reassigned(engine, ids, NULL, NULL, 3, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_int_equal(count, 9);

  /* Point 8 leaves, 2 moves to another town, 0 moves within its own, and 20 is new. */
  assert_ok(engine,
            dc_update(engine, IDS(8, 2, 0), 3, IDS(20, 2, 0), VALUES(999, 101, 1), NULL, 3));
  assert_ok(NULL, dc_reassigned(engine, ids, from, to, 3, &count));
  assert_int_equal(count, 3);
  assert_memory_equal(ids, IDS(2, 8, 20), sizeof ids);
  assert_memory_equal(from, IDS(1, 3, 0), sizeof from);
  assert_memory_equal(to, IDS(2, 0, 3), sizeof to);
  dc_destroy(engine);
}

static void memberships_refuse_what_is_not_there(void **state) {
  dc_engine *engine = for_towns(state, 3, DC_SITES_SEEN);
  assert_ok(engine, start(engine, IDS(1, 4, 7), NULL, 3));
  uint64_t found[2] = {77, 77};
  size_t count = 0;
  char message[256];
  assert_status(NULL, dc_center_of(engine, IDS(3, 9), 2, found, NULL), DC_ERR_UNKNOWN_ID);
  assert_status(NULL, dc_check_ids(engine, IDS(3, 9), 2, message, sizeof message),
                DC_ERR_UNKNOWN_ID);
  assert_contains(message, "id 9 (index 1)");
  assert_status(NULL, dc_members(engine, 4, found, 2, &count), DC_ERR_UNKNOWN_ID);
  assert_status(NULL, dc_members(engine, 1, found, 2, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_int_equal(count, 3);
  assert_status(NULL, dc_clusters(engine, found, NULL, NULL, 2, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_memory_equal(found, IDS(77, 77), sizeof found);
  dc_destroy(engine);
}

#define with_a_limit(test) \
  KIND_TEST(test, DC_CERTIFIED, DC_K_CENTER), KIND_TEST(test, DC_CERTIFIED, DC_K_MEDIAN)

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_objective(existing_centers_cost_no_recourse, DC_CERTIFIED),
      for_each_objective(existing_centers_are_not_pinned, DC_CERTIFIED),
      for_each_objective(bad_centers_are_refused, DC_CERTIFIED),
      for_each_objective(the_competitive_strategy_takes_no_centers, DC_COMPETITIVE),
      with_a_limit(a_new_k_takes_the_fewest_moves),
      with_a_limit(bad_settings_are_refused),
      for_each_kind(a_square_matrix_grows_both_ways),
      for_each_objective(a_cost_table_grows_either_way, DC_CERTIFIED),
      for_each_objective(a_row_need_not_be_in_the_matrix, DC_CERTIFIED),
      for_each_objective(only_points_that_change_center_are_listed, DC_CERTIFIED),
      for_each_objective(memberships_refuse_what_is_not_there, DC_CERTIFIED),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
