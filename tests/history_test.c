/* The history functions' contract, on cases small enough to solve by hand. */
#include <math.h>

#include "support/observe.h"

#define assert_history_refuses(history, call, status, part) \
  do {                                                      \
    assert_int_equal(call, status);                         \
    assert_contains(dc_history_last_error(history), part);  \
  } while (0)

static dc_history *history_on_a_line(int32_t objective, int32_t sites) {
  dc_options options = make_options(objective, 1, 1);
  options.sites = sites;
  options.opening_cost = 1;
  dc_history *history = NULL;
  assert_ok(NULL, dc_history_create(&options, &history));
  return history;
}

static void insert(dc_history *history, uint64_t id, double position) {
  assert_ok(NULL, dc_history_update(history, NULL, 0, &id, &position, NULL, 1));
}

static void erase(dc_history *history, uint64_t id) {
  assert_ok(NULL, dc_history_update(history, &id, 1, NULL, NULL, NULL, 0));
}

static dc_offline solved(dc_history *history, double beta) {
  dc_offline result;
  assert_ok(NULL, dc_history_solve(history, beta, 0, &result, sizeof result));
  assert_int_equal(result.exact, 1);
  return result;
}

static void an_empty_history_has_no_recourse(void **state) {
  (void)state;
  dc_history *history = history_on_a_line(DC_K_MEDIAN, DC_SITES_SEEN);
  assert_ok(NULL, dc_history_update(history, NULL, 0, NULL, NULL, NULL, 0));
  assert_int_equal(solved(history, 1).steps, 0);
  assert_near(solved(history, 1).recourse, 0, 0);
  dc_history_destroy(history);
}

/* One point comes, goes, and comes back. */
static double recourse_of_a_return(int32_t objective, int32_t sites) {
  dc_history *history = history_on_a_line(objective, sites);
  insert(history, 1, 5);
  erase(history, 1);
  insert(history, 1, 5);
  const double recourse = solved(history, 1.5).recourse;
  dc_history_destroy(history);
  return recourse;
}

static void openings_and_closings_both_count(void **state) {
  (void)state;
  assert_near(recourse_of_a_return(DC_K_CENTER, DC_SITES_SEEN), 1, 1e-9);
  assert_near(recourse_of_a_return(DC_K_MEDIAN, DC_SITES_SEEN), 1, 1e-9);
  assert_near(recourse_of_a_return(DC_K_MEDIAN, DC_SITES_LIVE), 3, 1e-9);
  assert_near(recourse_of_a_return(DC_FACILITY_LOCATION, DC_SITES_SEEN), 3, 1e-9);
}

/* The point moves to 1 from one site and 9 from the other. At beta 3, a quarter may stay behind. */
static void the_trace_follows_a_fractional_move(void **state) {
  (void)state;
  dc_history *history = history_on_a_line(DC_K_MEDIAN, DC_SITES_DECLARED);
  assert_ok(NULL, dc_history_add_sites(history, IDS(1, 2), VALUES(0, 10), NULL, 2));
  insert(history, 1, 0);
  assert_ok(NULL, dc_history_update(history, IDS(1), 1, IDS(1), VALUES(9), NULL, 1));
  assert_near(solved(history, 3).recourse, 2.5, 1e-6);

  double optima[3];
  double movement[3];
  size_t count = 0;
  assert_status(NULL, dc_history_trace(history, optima, NULL, 2, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_int_equal(count, 3);
  assert_ok(NULL, dc_history_trace(history, optima, movement, 3, &count));
  assert_near(optima[1], 0, 0);
  assert_near(optima[2], 1, 1e-9);
  assert_near(movement[1], 1, 1e-6);
  assert_near(movement[2], 2.5, 1e-6);

  assert_ok(NULL, dc_history_remove_sites(history, IDS(1), 1));
  assert_near(solved(history, 3).recourse, 3, 1e-6);
  dc_history_destroy(history);
}

static void bad_input_is_named_and_records_nothing(void **state) {
  (void)state;
  dc_history *history = history_on_a_line(DC_K_MEDIAN, DC_SITES_SEEN);
  insert(history, 7, 0);
  dc_offline result;
  assert_history_refuses(history, dc_history_update(history, IDS(7, 8), 2, NULL, NULL, NULL, 0),
                         DC_ERR_UNKNOWN_ID, "id 8");
  assert_history_refuses(history,
                         dc_history_update(history, IDS(7), 1, IDS(9), VALUES(NAN), NULL, 1),
                         DC_ERR_INVALID_ARGUMENT, "id 9");
  assert_history_refuses(history, dc_history_add_sites(history, IDS(1), VALUES(0), NULL, 1),
                         DC_ERR_INVALID_ARGUMENT, "DC_SITES_DECLARED");
  assert_history_refuses(history, dc_history_solve(history, 0.5, 0, &result, sizeof result),
                         DC_ERR_INVALID_ARGUMENT, "beta");
  assert_history_refuses(history, dc_history_solve(history, NAN, 0, &result, sizeof result),
                         DC_ERR_INVALID_ARGUMENT, "beta");
  assert_history_refuses(history, dc_history_solve(history, 1, 0, NULL, sizeof result),
                         DC_ERR_INVALID_ARGUMENT, "result");
  assert_status(NULL, dc_history_solve(NULL, 1, 0, &result, sizeof result),
                DC_ERR_INVALID_ARGUMENT);
  assert_status(NULL, dc_history_trace(history, NULL, NULL, 0, NULL), DC_ERR_INVALID_ARGUMENT);
  assert_int_equal(solved(history, 1).steps, 1);
  erase(history, 7);
  dc_history_destroy(history);
  dc_history_destroy(NULL);
}

static void only_the_options_that_matter_are_checked(void **state) {
  (void)state;
  dc_options options = make_options(DC_K_CENTER, 1, 1);
  options.strategy = DC_COMPETITIVE;
  options.sites = DC_SITES_LIVE;
  options.beta = 0;
  dc_history *history = NULL;
  assert_ok(NULL, dc_history_create(&options, &history));
  dc_history_destroy(history);
  options.k = 0;
  assert_status(NULL, dc_history_create(&options, &history), DC_ERR_INVALID_ARGUMENT);
  assert_null(history);
}

static int32_t reenter_and_cancel(uint64_t work, void *history) {
  (void)work;
  assert_status(NULL, dc_history_update(history, NULL, 0, NULL, NULL, NULL, 0), DC_ERR_BUSY);
  dc_history_destroy(history);
  return 1;
}

static void a_cancelled_call_changes_nothing(void **state) {
  (void)state;
  enum { STEPS = 60, BATCH = 10000 };
  static uint64_t ids[BATCH];
  static double positions[BATCH];
  for (size_t n = 0; n < BATCH; ++n) ids[n] = STEPS + n;
  dc_history *history = history_on_a_line(DC_FACILITY_LOCATION, DC_SITES_SEEN);
  for (uint64_t id = 0; id < STEPS; ++id) insert(history, id, sin((double)id));
  const dc_offline before = solved(history, 2);

  dc_offline result;
  size_t count = 0;
  assert_ok(NULL, dc_history_set_progress(history, reenter_and_cancel, history));
  assert_history_refuses(history,
                         dc_history_update(history, IDS(0), 1, ids, positions, NULL, BATCH),
                         DC_ERR_CANCELLED, "cancelled");
  assert_history_refuses(history, dc_history_solve(history, 1, 0, &result, sizeof result),
                         DC_ERR_CANCELLED, "cancelled");
  assert_ok(NULL, dc_history_trace(history, NULL, NULL, 0, &count));
  assert_int_equal(count, STEPS);

  assert_ok(NULL, dc_history_set_progress(history, NULL, NULL));
  result = solved(history, 2);
  assert_memory_equal(&result, &before, sizeof result);
  erase(history, 0);
  dc_history_destroy(history);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_empty_history_has_no_recourse),
      cmocka_unit_test(openings_and_closings_both_count),
      cmocka_unit_test(the_trace_follows_a_fractional_move),
      cmocka_unit_test(bad_input_is_named_and_records_nothing),
      cmocka_unit_test(only_the_options_that_matter_are_checked),
      cmocka_unit_test(a_cancelled_call_changes_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
