/* Reading an engine: buffers, labels, what a step changed, origins and assignment. */
#include <math.h>

#include "support/kinds.h"
#include "support/observe.h"

/* Three far points with ids 7, 8 and 9. Every kind of engine opens a center at each. */
static dc_engine *three_centers(void **state) {
  dc_engine *engine = engine_on_a_line(state, 3, DC_SITES_SEEN);
  insert_points(engine, 7, VALUES(0, 1000, 3000), NULL, 3);
  assert_int_equal(stats_of(engine).centers, 3);
  return engine;
}

static void a_new_engine_is_empty(void **state) {
  dc_engine *engine = engine_on_a_line(state, 3, DC_SITES_SEEN);
  const dc_stats stats = stats_of(engine);
  const dc_stats expected = {.proof = DC_PROOF_EXACT, .guarantee = stats.guarantee};
  assert_memory_equal(&stats, &expected, sizeof stats);
  assert_int_equal(centers_of(engine).count + opened_by(engine).count + closed_by(engine).count, 0);
  assert_status(NULL, dc_assign(engine, VALUES(0), 1, NULL, NULL), DC_ERR_INFEASIBLE);
  assert_ok(NULL, dc_assign(engine, NULL, 0, NULL, NULL));
  dc_destroy(engine);
}

static void a_small_buffer_gets_the_count_and_nothing_else(void **state) {
  dc_engine *engine = engine_on_a_line(state, 3, DC_SITES_DECLARED);
  declare_sites(engine, 7, VALUES(0, 1000, 3000), NULL, 3);
  insert_points(engine, 7, VALUES(0, 1000, 3000), NULL, 3);
  uint64_t labels[3] = {0};
  double positions[3] = {0};
  size_t count = 0;
  assert_status(NULL, dc_centers(engine, labels, positions, 2, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_int_equal(count, 3);
  assert_status(NULL, dc_centers(engine, NULL, positions, 0, &count), DC_ERR_BUFFER_TOO_SMALL);
  count = 0;
  assert_status(NULL, dc_opened(engine, labels, 2, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_int_equal(count, 3);

  assert_ok(engine, dc_remove_sites(engine, IDS(7, 8), 2));
  assert_status(NULL, dc_closed(engine, labels, 1, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_int_equal(count, 2);
  assert_status(NULL, dc_save(engine, labels, sizeof labels, &count), DC_ERR_BUFFER_TOO_SMALL);
  assert_true(count > sizeof labels);
  assert_memory_equal(labels, IDS(0, 0, 0), sizeof labels);
  assert_memory_equal(positions, VALUES(0, 0, 0), sizeof positions);
  dc_destroy(engine);
}

static void either_array_of_centers_may_be_left_out(void **state) {
  dc_engine *engine = three_centers(state);
  size_t count = 0;
  assert_ok(NULL, dc_centers(engine, NULL, NULL, 0, &count));
  assert_int_equal(count, 3);
  uint64_t labels[4] = {0};
  assert_ok(NULL, dc_centers(engine, labels, NULL, 4, &count));
  assert_memory_equal(labels, IDS(1, 2, 3, 0), sizeof labels);
  double positions[4] = {0};
  assert_ok(NULL, dc_centers(engine, NULL, positions, 3, &count));
  assert_memory_equal(positions, centers_of(engine).positions, sizeof positions);
  dc_destroy(engine);
}

static void a_center_names_the_point_that_it_opened_at(void **state) {
  dc_engine *engine = three_centers(state);
  const center_list centers = centers_of(engine);
  for (size_t i = 0; i < centers.count; ++i) {
    assert_in_range(centers.origins[i], 7, 9);
    assert_near(centers.positions[i], VALUES(0, 1000, 3000)[centers.origins[i] - 7], 0);
  }
  uint64_t id = 0;
  assert_status(NULL, dc_center_origin(engine, 0, &id), DC_ERR_UNKNOWN_ID);
  assert_status(NULL, dc_center_origin(engine, 4, &id), DC_ERR_UNKNOWN_ID);
  dc_destroy(engine);
}

static void positions_are_assigned_to_the_nearest_center(void **state) {
  dc_engine *engine = three_centers(state);
  const double *positions = VALUES(2001, -5, 999);
  uint64_t labels[3];
  double distances[3];
  assert_ok(NULL, dc_assign(engine, positions, 3, labels, NULL));
  assert_memory_equal(labels, IDS(label_at(engine, 9), label_at(engine, 7), label_at(engine, 8)),
                      sizeof labels);
  assert_ok(NULL, dc_assign(engine, positions, 3, NULL, distances));
  assert_memory_equal(distances, VALUES(999, 5, 1), sizeof distances);
  dc_destroy(engine);
}

/* The labels run against the order in which the sites were declared. */
static void a_tie_goes_to_the_lowest_label(void **state) {
  dc_engine *engine = engine_on_a_line(state, 2, DC_SITES_DECLARED);
  declare_sites(engine, 0, VALUES(-1, 1), NULL, 2);
  assert_ok(engine, dc_pin_site(engine, 1, 1));
  assert_ok(engine, dc_pin_site(engine, 0, 1));
  uint64_t label = 0;
  assert_ok(NULL, dc_assign(engine, VALUES(0), 1, &label, NULL));
  assert_int_equal(label, centers_of(engine).labels[0]);
  dc_destroy(engine);
}

static void a_reason_is_cut_to_its_buffer(void **state) {
  dc_engine *engine = three_centers(state);
  char message[] = "........";
  assert_status(NULL, dc_check_positions(engine, VALUES(NAN), 1, message, 0),
                DC_ERR_INVALID_ARGUMENT);
  assert_string_equal(message, "........");
  assert_status(NULL, dc_check_positions(engine, VALUES(NAN), 1, message, 4),
                DC_ERR_INVALID_ARGUMENT);
  assert_memory_equal(message, "the\0....", sizeof message);
  assert_ok(NULL, dc_check_positions(engine, VALUES(1), 1, message, sizeof message));
  assert_string_equal(message, "");
  dc_destroy(engine);
}

enum { MAX_LABEL = 1024 };

/* What a caller knows who only ever follows dc_opened and dc_closed. */
typedef struct mirror {
  uint64_t last_label, changes, open_count;
  int open[MAX_LABEL];
  double positions[MAX_LABEL];
  uint64_t origins[MAX_LABEL];
} mirror;

static void follow_step(mirror *seen, const dc_engine *engine) {
  const label_list closed = closed_by(engine);
  for (size_t i = 0; i < closed.count; ++i) {
    uint64_t id = 0;
    assert_status(NULL, dc_center_origin(engine, closed.labels[i], &id), DC_ERR_UNKNOWN_ID);
    assert_true(i == 0 || closed.labels[i - 1] < closed.labels[i]);
    assert_true(seen->open[closed.labels[i]]);
    seen->open[closed.labels[i]] = 0;
  }
  const label_list opened = opened_by(engine);
  const center_list centers = centers_of(engine);
  for (size_t i = 0; i < opened.count; ++i) {
    const uint64_t label = ++seen->last_label;
    const size_t center = centers.count - opened.count + i;
    assert_int_equal(opened.labels[i], label);
    assert_true(label < MAX_LABEL);
    seen->open[label] = 1;
    seen->positions[label] = centers.positions[center];
    seen->origins[label] = centers.origins[center];
  }
  seen->changes += opened.count + closed.count;
  seen->open_count += opened.count - closed.count;
}

static void assert_mirrors(const mirror *seen, const dc_engine *engine) {
  const center_list centers = centers_of(engine);
  assert_int_equal(centers.count, seen->open_count);
  for (size_t i = 0; i < centers.count; ++i) {
    const uint64_t label = centers.labels[i];
    assert_true(i == 0 || centers.labels[i - 1] < label);
    assert_true(seen->open[label]);
    assert_near(centers.positions[i], seen->positions[label], 0);
    assert_int_equal(centers.origins[i], seen->origins[label]);
  }
  assert_int_equal(dc_recourse(engine), seen->changes);
  assert_int_equal(stats_of(engine).recourse, seen->changes);
}

/* Five ids are used over and over by points that run away, so that centers must keep moving. */
static void labels_are_stable_and_never_reused(void **state) {
  enum { WINDOW = 5, STEPS = 60 };
  dc_engine *engine = engine_on_a_line(state, 2, DC_SITES_SEEN);
  mirror seen = {0};
  for (int step = 0; step < STEPS; ++step) {
    const uint64_t id = step % WINDOW;
    const double position = pow(1.5, step);
    assert_ok(engine, dc_update(engine, &id, step >= WINDOW, &id, &position, NULL, 1));
    follow_step(&seen, engine);
    assert_mirrors(&seen, engine);
  }
  assert_true(seen.last_label > 2 * seen.open_count);
  dc_destroy(engine);
}

static void a_failed_call_keeps_the_last_changes_and_an_empty_one_clears_them(void **state) {
  dc_engine *engine = three_centers(state);
  assert_status(engine, dc_delete(engine, 77), DC_ERR_UNKNOWN_ID);
  assert_int_equal(opened_by(engine).count, 3);
  assert_ok(engine, dc_update(engine, NULL, 0, NULL, NULL, NULL, 0));
  assert_int_equal(opened_by(engine).count, 0);
  assert_int_equal(stats_of(engine).steps, 1);
  assert_int_equal(dc_recourse(engine), 3);
  dc_destroy(engine);
}

static void the_guarantee_is_beta_or_more(void **state) {
  dc_options options = options_of_kind(state, 1, 2);
  options.beta = 1.5;
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, VALUES(0, 1, 2, 50, 51, 52), NULL, 6);
  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.proof, DC_PROOF_EXACT);
  assert_at_most(stats.cost, stats.guarantee * stats.lower_bound);
  if (options.strategy == DC_CERTIFIED) {
    assert_near(stats.guarantee, 1.5, 0);
    assert_near(stats.fractional_recourse, 0, 0);
  } else {
    assert_true(stats.guarantee > 1.5);
    assert_true(stats.fractional_recourse > 0);
  }
  dc_destroy(engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_kind(a_new_engine_is_empty),
      for_each_kind(a_small_buffer_gets_the_count_and_nothing_else),
      for_each_kind(either_array_of_centers_may_be_left_out),
      for_each_kind(a_center_names_the_point_that_it_opened_at),
      for_each_kind(positions_are_assigned_to_the_nearest_center),
      for_each_objective(a_tie_goes_to_the_lowest_label, DC_CERTIFIED),
      for_each_kind(a_reason_is_cut_to_its_buffer),
      for_each_kind(labels_are_stable_and_never_reused),
      for_each_kind(a_failed_call_keeps_the_last_changes_and_an_empty_one_clears_them),
      for_each_kind(the_guarantee_is_beta_or_more),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
