/* Under dlopen, thread-local storage comes from the heap on first use, and glibc ends the process
 * if it cannot. After a thread's first call, an empty heap must still be only a status. Usage:
 * dlopen_test LIBRARY */
#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "support/check.h"

/* How many more blocks the heap has room for, or -1 for any number. */
static _Thread_local long granted = -1;

void *__libc_malloc(size_t size);
void __libc_free(void *block);

void *malloc(size_t size) {
  if (granted == 0) return NULL;
  if (granted > 0) --granted;
  return __libc_malloc(size);
}

void free(void *block) {
  if (granted >= 0 && block != NULL) ++granted;
  __libc_free(block);
}

static void *library;

#define IN_LIBRARY(function) ((__typeof__(function) *)dlsym(library, #function))

typedef struct trial {
  dc_history *history;
  long granted;
  dc_status status;
} trial;

/* This thread has yet to throw, and to use GLPK, when the heap runs out. */
static void *solve_as_the_heap_runs_out(void *data) {
  trial *run = data;
  __typeof__(dc_history_solve) *solve = IN_LIBRARY(dc_history_solve);
  IN_LIBRARY(dc_history_set_progress)(run->history, NULL, NULL);
  dc_offline result;
  granted = run->granted;
  run->status = solve(run->history, 1.1, 0, &result, sizeof result);
  granted = -1;
  return NULL;
}

static void an_empty_heap_is_a_status(void **state) {
  (void)state;
  dc_options options;
  IN_LIBRARY(dc_options_init)(&options, sizeof options);
  options.objective = DC_K_MEDIAN;
  options.dimension = options.k = 1;
  trial run = {NULL, 0, DC_OK};
  assert_int_equal(IN_LIBRARY(dc_history_create)(&options, &run.history), DC_OK);
  for (uint64_t id = 0; id < 3; ++id) {
    const double position = (double)(id * id);
    assert_int_equal(IN_LIBRARY(dc_history_update)(run.history, NULL, 0, &id, &position, NULL, 1),
                     DC_OK);
  }

  for (;; ++run.granted) {
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, solve_as_the_heap_runs_out, &run), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    if (run.status == DC_OK) break;
    assert_int_equal(run.status, DC_ERR_OUT_OF_MEMORY);
  }
  assert_true(run.granted > 0);
  IN_LIBRARY(dc_history_destroy)(run.history);
}

int main(int argc, char **argv) {
  library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
  if (library == NULL) {
    fprintf(stderr, "%s\n", argc == 2 ? dlerror() : "usage: dlopen_test LIBRARY");
    return 2;
  }
  const struct CMUnitTest tests[] = {cmocka_unit_test(an_empty_heap_is_a_status)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
