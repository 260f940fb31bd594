/* Results do not depend on the host's floating-point mode, and the host and its callbacks find that
 * mode and its exception flags as they left them. */
#include <fenv.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "support/draw.h"
#include "support/kinds.h"
#include "support/observe.h"

/* ---- Modes: the processor's control register, with the exception flags */

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>

static uint64_t get_mode(void) { return _mm_getcsr(); }
static void set_mode(uint64_t mode) { _mm_setcsr((unsigned)mode); }

static const uint64_t kModes[] = {
    0x1f80, /* the default */
    0x9fc0, /* subnormals flushed, as by -Ofast */
    0x0000, /* every exception traps */
    0x5f81, /* rounding up, with a flag raised */
    0x3f80, /* rounding down */
};
#elif defined(__aarch64__)
static uint64_t get_mode(void) {
  uint64_t control = 0;
  uint64_t flags = 0;
  __asm__ volatile("mrs %0, fpcr\n mrs %1, fpsr" : "=r"(control), "=r"(flags));
  return flags << 32U | control;
}
static void set_mode(uint64_t mode) {
  __asm__ volatile("msr fpcr, %0\n msr fpsr, %1" : : "r"(mode & UINT32_MAX), "r"(mode >> 32U));
}

/* The same, but for traps, which few of these processors have. */
static const uint64_t kModes[] = {0, 0x1000000, 0x100400000, 0x800000};
#else
static uint64_t get_mode(void) { return (uint64_t)fegetround(); }
static void set_mode(uint64_t mode) { fesetround((int)mode); }

static const uint64_t kModes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD};
#endif

static uint64_t host_mode;
static size_t strange_modes; /* how often the host found another */
static size_t callbacks;

static void look_at_mode(void) { strange_modes += get_mode() != host_mode; }

static void begin(void) { set_mode(host_mode); }

static dc_status end(dc_status status) {
  look_at_mode();
  set_mode(kModes[0]);
  return status;
}

/* The test's own arithmetic stays in the default mode. */
#define as_host(call) (begin(), end(call))

/* Exact on whole numbers, so it raises no exception. */
static double whole_distance(const double *point, const double *site, size_t dimension,
                             void *user) {
  (void)dimension;
  (void)user;
  look_at_mode();
  ++callbacks;
  return (double)llabs((long long)point[0] - (long long)site[0]);
}

static int32_t watch(uint64_t work, void *user) {
  (void)work;
  look_at_mode();
  ++*(size_t *)user;
  return 0;
}

/* ---- Runs */

enum { POINTS = 16, WINDOW = 10 };

/* Few places, so that points coincide and some optima are 0. */
static saved_engine run(const dc_options *options, double scale) {
  dc_engine *engine = NULL;
  assert_ok(NULL, as_host(dc_create(options, &engine)));
  uint64_t seed = 1;
  for (uint64_t id = 0; id < POINTS; ++id) {
    const double position[] = {scale * (double)(draw_word(&seed) % 7),
                               scale * (double)(draw_word(&seed) % 3)};
    assert_ok(engine, as_host(dc_insert(engine, id, position)));
    if (id >= WINDOW) assert_ok(engine, as_host(dc_delete(engine, id - WINDOW)));
    assert_ok(engine, as_host(dc_assign(engine, position, 1, NULL, NULL)));
  }
  assert_status(engine, as_host(dc_insert(engine, POINTS, VALUES(NAN, 0))),
                DC_ERR_INVALID_ARGUMENT);
  const saved_engine saved = save_engine(engine);
  dc_destroy(engine);
  assert_ok(NULL, as_host(dc_load(saved.bytes, saved.size, options->distance, NULL, &engine)));
  dc_destroy(engine);
  return saved;
}

static void expect_one_result(const dc_options *options, double scale) {
  host_mode = kModes[0];
  const saved_engine expected = run(options, scale);
  for (size_t n = 1; n < COUNT_OF(kModes); ++n) {
    host_mode = kModes[n];
    const saved_engine found = run(options, scale);
    assert_int_equal(found.size, expected.size);
    assert_memory_equal(found.bytes, expected.bytes, expected.size);
    free(found.bytes);
  }
  free(expected.bytes);
}

static void start_counting(void **state) {
  (void)state;
  strange_modes = callbacks = 0;
}

static void results_are_the_same(void **state) {
  start_counting(state);
  dc_options options = options_of_kind(state, 2, 3);
  const double scales[] = {0.1, 1e-160, 1e149};
  for (size_t n = 0; n < COUNT_OF(scales); ++n) expect_one_result(&options, scales[n]);
  options.metric = DC_HAVERSINE;
  expect_one_result(&options, 11.1);
  assert_int_equal(strange_modes, 0);
}

static void the_distance_runs_in_the_hosts_mode(void **state) {
  start_counting(state);
  dc_options options = options_of_kind(state, 2, 3);
  options.metric = DC_CALLBACK;
  options.distance = whole_distance;
  expect_one_result(&options, 1);
  assert_true(callbacks > 0);
  assert_int_equal(strange_modes, 0);
}

static void progress_runs_in_the_hosts_mode(void **state) {
  enum { BATCH = 20000 };
  static uint64_t ids[BATCH];
  static double positions[BATCH];
  start_counting(state);
  for (size_t n = 0; n < BATCH; ++n) positions[n] = sqrt((double)(ids[n] = n));
  const dc_options options = make_options(DC_K_CENTER, 1, 20);
  host_mode = kModes[1];
  dc_engine *engine = make_engine(&options);
  size_t reports = 0;
  assert_ok(engine, dc_set_progress(engine, watch, &reports));
  assert_ok(engine, as_host(dc_update(engine, NULL, 0, ids, positions, NULL, BATCH)));
  dc_destroy(engine);
  assert_true(reports > 0);
  assert_int_equal(strange_modes, 0);
}

static double offline_recourse(void) {
  const dc_options options = make_options(DC_K_MEDIAN, 1, 2);
  dc_history *history = NULL;
  assert_ok(NULL, as_host(dc_history_create(&options, &history)));
  for (uint64_t id = 0; id < POINTS; ++id) {
    const double position = sqrt((double)(id * id * id % 11));
    assert_ok(NULL, as_host(dc_history_update(history, NULL, 0, &id, &position, NULL, 1)));
  }
  dc_offline result;
  assert_ok(NULL, as_host(dc_history_solve(history, 1.1, 0, &result, sizeof result)));
  dc_history_destroy(history);
  return result.recourse;
}

static void the_offline_optimum_is_the_same(void **state) {
  start_counting(state);
  host_mode = kModes[0];
  const double expected = offline_recourse();
  for (size_t n = 1; n < COUNT_OF(kModes); ++n) {
    host_mode = kModes[n];
    assert_near(offline_recourse(), expected, 0);
  }
  assert_int_equal(strange_modes, 0);
}

static void options_are_judged_alike(void **state) {
  start_counting(state);
  dc_options options = make_options(DC_FACILITY_LOCATION, 1, 0);
  const double costs[] = {NAN, -5e-324};
  for (size_t n = 0; n < COUNT_OF(kModes) * COUNT_OF(costs); ++n) {
    host_mode = kModes[n / COUNT_OF(costs)];
    options.opening_cost = costs[n % COUNT_OF(costs)];
    assert_true(as_host(dc_options_problem(&options) != NULL));
  }
  assert_int_equal(strange_modes, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_kind(results_are_the_same),
      for_each_kind(the_distance_runs_in_the_hosts_mode),
      cmocka_unit_test(progress_runs_in_the_hosts_mode),
      cmocka_unit_test(the_offline_optimum_is_the_same),
      cmocka_unit_test(options_are_judged_alike),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
