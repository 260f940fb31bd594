/* A thread that exits, or is cancelled, in a callback takes neither the process nor the engine with
 * it: the call has changed nothing, and the next thread may use the engine. */
#include <glpk.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

#include "support/kinds.h"
#include "support/observe.h"

static void exit_thread(void) { pthread_exit(PTHREAD_CANCELED); }

static void cancel_thread(void) {
  pthread_cancel(pthread_self());
  pthread_testcancel();
}

static void (*const kEndings[])(void) = {exit_thread, cancel_thread};

/* If set, what the next callback does. */
static void (*ending)(void);

static void end_if_asked(void) {
  void (*const asked)(void) = ending;
  ending = NULL;
  if (asked != NULL) asked();
}

static double distance(const double *point, const double *site, size_t dimension, void *user) {
  (void)dimension;
  (void)user;
  end_if_asked();
  return fabs(point[0] - site[0]);
}

static int32_t progress(uint64_t work, void *user) {
  (void)work;
  (void)user;
  end_if_asked();
  return 0;
}

static bool ends_its_thread(void *(*call)(void *), void *handle) {
  pthread_t thread;
  void *result = NULL;
  assert_int_equal(pthread_create(&thread, NULL, call, handle), 0);
  assert_int_equal(pthread_join(thread, &result), 0);
  return result == PTHREAD_CANCELED;
}

static void expect_survival(dc_engine *engine, void *(*call)(void *)) {
  for (size_t n = 0; n < COUNT_OF(kEndings); ++n) {
    const saved_engine before = save_engine(engine);
    ending = kEndings[n];
    assert_true(ends_its_thread(call, engine));
    assert_saves_as(engine, before);
  }
}

static void *insert(void *engine) {
  dc_insert(engine, 100, VALUES(40));
  return NULL;
}

static void *assign(void *engine) {
  uint64_t label = 0;
  dc_assign(engine, VALUES(40), 1, &label, NULL);
  return NULL;
}

static void in_the_distance(void **state) {
  dc_options options = options_of_kind(state, 1, 2);
  options.metric = DC_CALLBACK;
  options.distance = distance;
  dc_engine *engine = make_engine(&options);
  dc_engine *twin = make_engine(&options);
  insert_points(engine, 0, VALUES(0, 1, 7, 9), NULL, 4);
  insert_points(twin, 0, VALUES(0, 1, 7, 9), NULL, 4);

  expect_survival(engine, insert);
  expect_survival(engine, assign);

  insert_points(engine, 100, VALUES(40), NULL, 1);
  insert_points(twin, 100, VALUES(40), NULL, 1);
  assert_saves_as(engine, save_engine(twin));
  dc_destroy(engine);
  dc_destroy(twin);
}

enum { BATCH = 20000 };
static uint64_t ids[BATCH];
static double positions[BATCH];

static void *insert_batch(void *engine) {
  dc_update(engine, NULL, 0, ids, positions, NULL, BATCH);
  return NULL;
}

static void *solve(void *history) {
  dc_offline result;
  dc_history_solve(history, 1.1, 0, &result, sizeof result);
  return NULL;
}

static void in_the_progress_callback(void **state) {
  (void)state;
  for (size_t n = 0; n < BATCH; ++n) positions[n] = sqrt((double)(ids[n] = n));
  const dc_options options = make_options(DC_K_MEDIAN, 1, 20);
  dc_engine *engine = make_engine(&options);
  assert_ok(engine, dc_set_progress(engine, progress, NULL));
  expect_survival(engine, insert_batch);
  insert_points(engine, 0, VALUES(1), NULL, 1);
  dc_destroy(engine);

  dc_history *history = NULL;
  assert_ok(NULL, dc_history_create(&options, &history));
  assert_ok(NULL, dc_history_update(history, NULL, 0, ids, positions, NULL, 2000));
  assert_ok(NULL, dc_history_set_progress(history, progress, NULL));
  ending = exit_thread;
  assert_true(ends_its_thread(solve, history));
  assert_ok(NULL, dc_history_update(history, ids, 1, NULL, NULL, NULL, 0));
  dc_history_destroy(history);
}

static bool solved;

/* With a GLPK environment on this thread, the library waits for another, and a wait is a point at
 * which a thread may be cancelled. */
static void *solve_with_a_cancellation_pending(void *history) {
  glp_init_env();
  pthread_cancel(pthread_self());
  /* Off the stack, since AddressSanitizer does not see a cancellation leave this frame. */
  static dc_offline result;
  solved = dc_history_solve(history, 1.1, 0, &result, sizeof result) == DC_OK;
  glp_free_env();
  pthread_testcancel();
  return NULL;
}

static void while_waiting_for_glpk(void **state) {
  (void)state;
  const dc_options options = make_options(DC_K_MEDIAN, 1, 2);
  dc_history *history = NULL;
  assert_ok(NULL, dc_history_create(&options, &history));
  for (uint64_t id = 0; id < 10; ++id) {
    assert_ok(NULL, dc_history_update(history, NULL, 0, &id, VALUES((double)(id * id)), NULL, 1));
  }
  assert_true(ends_its_thread(solve_with_a_cancellation_pending, history));
  assert_true(solved);
  dc_history_destroy(history);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      for_each_kind(in_the_distance),
      cmocka_unit_test(in_the_progress_callback),
      cmocka_unit_test(while_waiting_for_glpk),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
