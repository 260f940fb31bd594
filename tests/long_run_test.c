/* What goes wrong with clustering in service: stale answers, lost digits, growing work, and runs
 * that do not repeat. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#include "support/kinds.h"
#include "support/observe.h"

enum { WINDOW = 24 };

/* Three clusters on a line, at multiples of 1/64 so that an offset of 2^40 rounds nothing. */
static double position_of(uint64_t id) {
  const double scatter = fmod((double)id * M_SQRT2, 1);
  return (double)(id % 3) * 8 + floor(scatter * 128) / 64;
}

/* Point `id` joins and, once the window is full, the oldest leaves. */
static dc_status advance(dc_engine *engine, uint64_t id, double position) {
  const uint64_t oldest = id - WINDOW;
  return dc_update(engine, &oldest, id >= WINDOW, &id, &position, NULL, 1);
}

/* The cost of the window that ends at `last`, measured afresh from the centers. */
static double cost_of_window(const dc_engine *engine, int32_t objective, uint64_t last,
                             double offset) {
  const center_list centers = centers_of(engine);
  double cost = objective == DC_FACILITY_LOCATION ? (double)centers.count : 0;
  for (uint64_t id = last < WINDOW ? 0 : last - WINDOW + 1; id <= last; ++id) {
    double nearest = INFINITY;
    for (size_t i = 0; i < centers.count; ++i) {
      nearest = fmin(nearest, fabs(offset + position_of(id) - centers.positions[i]));
    }
    cost = objective == DC_K_CENTER ? fmax(cost, nearest) : cost + nearest;
  }
  return cost;
}

static void results_are_current_and_reading_them_changes_nothing(void **state) {
  dc_engine *engine = engine_on_a_line(state, 3, DC_SITES_SEEN);
  const int32_t objective = options_of_kind(state, 1, 3).objective;
  for (uint64_t id = 0; id < 2 * WINDOW; ++id) {
    assert_ok(engine, advance(engine, id, position_of(id)));
    const saved_engine unread = save_engine(engine);
    assert_near(stats_of(engine).cost, cost_of_window(engine, objective, id, 0), 0);
    assert_at_most(distance_to_centers(engine, VALUES(position_of(id))), stats_of(engine).cost);
    assert_saves_as(engine, unread);
  }
  dc_destroy(engine);
}

/* About the milliseconds since 1970. */
static void a_large_offset_does_not_swamp_small_distances(void **state) {
  const double offset = 0x1p40;
  const int32_t objective = options_of_kind(state, 1, 3).objective;
  dc_engine *near = engine_on_a_line(state, 3, DC_SITES_SEEN);
  dc_engine *far = engine_on_a_line(state, 3, DC_SITES_SEEN);
  for (uint64_t id = 0; id < 2 * WINDOW; ++id) {
    assert_ok(near, advance(near, id, position_of(id)));
    assert_ok(far, advance(far, id, offset + position_of(id)));
    assert_near(stats_of(far).cost, cost_of_window(far, objective, id, offset), 0);
    assert_at_most(stats_of(far).lower_bound, stats_of(near).cost);
    assert_int_equal(stats_of(far).proof, stats_of(near).proof);
  }
  dc_destroy(near);
  dc_destroy(far);
}

/* A float would lose the small terms, and a running sum would not get them back. */
static void a_huge_term_leaves_no_trace_in_the_cost(void **state) {
  dc_engine *engine = engine_on_a_line(state, 1, DC_SITES_DECLARED);
  declare_sites(engine, 0, VALUES(0), VALUES(0), 1);
  insert_points(engine, 0, VALUES(0x1p30, 0x1p-20), NULL, 2);
  assert_near(stats_of(engine).cost, 0x1p30 + 0x1p-20, 0);
  insert_points(engine, 2, VALUES(1e20), VALUES(1e20), 1);
  assert_ok(engine, dc_update(engine, IDS(0, 2), 2, NULL, NULL, NULL, 0));
  assert_near(stats_of(engine).cost, 0x1p-20, 0);
  assert_at_most(stats_of(engine).lower_bound, 0x1p-20);
  dc_destroy(engine);
}

static int32_t note_work(uint64_t work, void *latest) {
  *(uint64_t *)latest = work;
  return 0;
}

/* The work of a first batch, which must come out with the three clusters and a bound. */
static uint64_t work_of_batch(void **state, int points) {
  dc_options options = options_of_kind(state, 1, 3);
  options.opening_cost = points / 6.0;
  options.proof_limit = 512;
  dc_engine *engine = make_engine(&options);
  double *positions = malloc(points * sizeof *positions);
  for (int id = 0; id < points; ++id) positions[id] = position_of(id) + id * 1e-7;
  uint64_t work = 0;
  assert_ok(engine, dc_set_progress(engine, note_work, &work));
  insert_points(engine, 0, positions, NULL, points);
  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.centers, 3);
  assert_true(stats.proof == DC_PROOF_EXACT ||
              (stats.proof == DC_PROOF_ESTIMATED && options.objective != DC_K_CENTER));
  assert_at_most(stats.lower_bound, stats.cost);
  assert_at_most(stats.cost, options.beta * stats.lower_bound);
  /* A cluster is even over a length of 2, so at best its radius is 1 and its mean distance 1/2. */
  const double opening = options.objective == DC_FACILITY_LOCATION ? 3 * options.opening_cost : 0;
  assert_near(stats.cost, options.objective == DC_K_CENTER ? 1 : opening + points / 2.0, 0.1);
  free(positions);
  dc_destroy(engine);
  return work;
}

/* Four times the points would take sixteen times the work, if any share of the pairs were measured.
 */
static void many_points_need_no_distance_matrix(void **state) {
  enum { POINTS = 60000 };
  const uint64_t work = work_of_batch(state, POINTS);
  const uint64_t more_work = work_of_batch(state, 4 * POINTS);
  assert_in_range(work, POINTS, (uint64_t)POINTS * POINTS / 10);
  assert_in_range(more_work, 4 * POINTS, 6 * work);
}

static double counted_distance(const double *point, const double *site, size_t dimension,
                               void *calls) {
  (void)dimension;
  ++*(uint64_t *)calls;
  return fabs(point[0] - site[0]);
}

static void work_and_state_do_not_grow_with_the_stream(void **state) {
  enum { LAPS = 5, LAP = 20 * WINDOW };
  uint64_t calls[LAPS] = {0}, count = 0;
  size_t sizes[LAPS];
  dc_options options = options_of_kind(state, 1, 3);
  options.metric = DC_CALLBACK;
  options.distance = counted_distance;
  options.user = &count;
  options.beta = 1.5;
  options.departed_limit = 384; /* which the first lap passes */
  dc_engine *engine = make_engine(&options);
  for (uint64_t lap = 0; lap < LAPS; ++lap) {
    count = 0;
    for (uint64_t id = lap * LAP; id < (lap + 1) * LAP; ++id) {
      assert_ok(engine, advance(engine, id, position_of(id) + (double)id * 1e-9));
    }
    calls[lap] = count;
    assert_ok(NULL, dc_save(engine, NULL, 0, &sizes[lap]));
  }
  assert_in_range(calls[LAPS - 1], 1, 2 * calls[0]);
  assert_in_range(sizes[LAPS - 1], 1, 2 * sizes[0]);
  dc_destroy(engine);
}

/* Returns the engine, or NULL on failure: cmocka's assertions belong to the main thread. */
static void *run_one_window(void *engine) {
  dc_stats stats;
  if (dc_get_stats(engine, &stats, sizeof stats) != DC_OK) return NULL;
  for (uint64_t id = stats.steps; id < stats.steps + WINDOW; ++id) {
    if (advance(engine, id, position_of(id)) != DC_OK) return NULL;
  }
  return engine;
}

static void a_seed_repeats_on_another_thread_and_after_a_restart(void **state) {
  dc_options options = options_of_kind(state, 1, 4);
  options.seed = 12345;
  dc_engine *steady = make_engine(&options);
  dc_engine *restarted = make_engine(&options);
  for (int round = 0; round < 3; ++round) {
    pthread_t thread;
    void *result = NULL;
    assert_int_equal(pthread_create(&thread, NULL, run_one_window, restarted), 0);
    const void *own_result = run_one_window(steady);
    assert_int_equal(pthread_join(thread, &result), 0);
    assert_true(result && own_result);

    const saved_engine saved = save_engine(restarted);
    dc_destroy(restarted);
    assert_ok(NULL, dc_load(saved.bytes, saved.size, NULL, NULL, &restarted));
    assert_saves_as(steady, saved);
  }
  dc_destroy(steady);
  dc_destroy(restarted);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_kind(results_are_current_and_reading_them_changes_nothing),
      for_each_kind(a_large_offset_does_not_swamp_small_distances),
      KIND_TEST(a_huge_term_leaves_no_trace_in_the_cost, DC_CERTIFIED, DC_K_MEDIAN),
      KIND_TEST(a_huge_term_leaves_no_trace_in_the_cost, DC_CERTIFIED, DC_FACILITY_LOCATION),
      KIND_TEST(a_huge_term_leaves_no_trace_in_the_cost, DC_COMPETITIVE, DC_K_MEDIAN),
      KIND_TEST(a_huge_term_leaves_no_trace_in_the_cost, DC_COMPETITIVE, DC_FACILITY_LOCATION),
      for_each_objective(many_points_need_no_distance_matrix, DC_CERTIFIED),
      for_each_kind(work_and_state_do_not_grow_with_the_stream),
      for_each_kind(a_seed_repeats_on_another_thread_and_after_a_restart),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
