/* A host program that uses GLPK itself keeps its problem and its hooks through our solves, and
 * through errors inside them, and nothing is printed. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glpk.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/observe.h"

/* ---- Real GLPK errors, raised in the middle of our solves */

typedef enum fault { FAULT_NONE, FAULT_MISUSE, FAULT_MEMORY } fault;
static fault next_fault = FAULT_NONE;
static size_t our_loads = 0;

/* The library's calls reach this definition before GLPK's, whose parameter names it keeps. */
void glp_load_matrix(glp_prob *P, int ne, const int ia[], const int ja[], const double ar[]) {
  ++our_loads;
  if (next_fault == FAULT_MISUSE) glp_add_rows(P, 0);
  if (next_fault == FAULT_MEMORY) {
    glp_mem_limit(1);
    glp_alloc(1 << 21, 1);
  }
  void (*real)(glp_prob *, int, const int *, const int *, const double *) = NULL;
  void *symbol = dlsym(RTLD_NEXT, "glp_load_matrix");
  memcpy(&real, &symbol, sizeof symbol);
  real(P, ne, ia, ja, ar);
}

/* ---- Calls with stdout and stderr sent to a file */

static FILE *captured;
static int streams[2];

static void capture(void) {
  fflush(NULL);
  captured = tmpfile();
  assert_non_null(captured);
  for (int n = 0; n < 2; ++n) {
    streams[n] = dup(STDOUT_FILENO + n);
    dup2(fileno(captured), STDOUT_FILENO + n);
  }
}

static dc_status release(dc_status status) {
  fflush(NULL);
  for (int n = 0; n < 2; ++n) {
    dup2(streams[n], STDOUT_FILENO + n);
    close(streams[n]);
  }
  const off_t printed = lseek(fileno(captured), 0, SEEK_END);
  fclose(captured);
  next_fault = FAULT_NONE;
  assert_int_equal(printed, 0);
  return status;
}

#define silently(with_fault, call) (next_fault = (with_fault), capture(), release(call))

/* ---- Our side */

enum { POINTS = 40 };

static const double *position_of(uint64_t id) {
  static double position[2];
  position[0] = sin((double)(id * id));
  position[1] = cos((double)(id * 7));
  return position;
}

static double solve_a_history_through_faults(int32_t objective) {
  dc_options options = make_options(objective, 2, 3);
  options.opening_cost = 1;
  dc_history *history = NULL;
  assert_ok(NULL, dc_history_create(&options, &history));
  for (uint64_t id = 0; id < POINTS / 2; ++id) {
    assert_ok(NULL, dc_history_update(history, NULL, 0, &id, position_of(id), NULL, 1));
  }
  dc_offline result;
  assert_status(NULL,
                silently(FAULT_MISUSE, dc_history_solve(history, 1.2, 0, &result, sizeof result)),
                DC_ERR_INTERNAL);
  assert_contains(dc_history_last_error(history), "glp_add_rows");
  assert_status(NULL,
                silently(FAULT_MEMORY, dc_history_solve(history, 1.2, 0, &result, sizeof result)),
                DC_ERR_OUT_OF_MEMORY);
  assert_ok(NULL, silently(FAULT_NONE, dc_history_solve(history, 1.2, 0, &result, sizeof result)));
  dc_history_destroy(history);
  return result.recourse;
}

/* Each step that reaches GLPK first fails in it. Returns how many did. */
static size_t run_an_engine_through_faults(int32_t strategy, int32_t objective, double weight) {
  dc_options options = make_options(objective, 2, 3);
  options.strategy = strategy;
  options.beta = 1.02;
  options.opening_cost = weight;
  dc_engine *engine = make_engine(&options);
  size_t failures = 0;
  for (uint64_t id = 0; id < POINTS; ++id) {
    const saved_engine before = save_engine(engine);
    const size_t loads = our_loads;
    const dc_status status =
        silently(FAULT_MISUSE, dc_update(engine, NULL, 0, &id, position_of(id), &weight, 1));
    assert_int_equal(status, our_loads > loads ? DC_ERR_INTERNAL : DC_OK);
    if (status == DC_OK) {
      free(before.bytes);
      continue;
    }
    ++failures;
    assert_saves_as(engine, before);
    assert_ok(engine,
              silently(FAULT_NONE, dc_update(engine, NULL, 0, &id, position_of(id), &weight, 1)));
  }
  dc_destroy(engine);
  return failures;
}

/* Returns the offline optima's sum. */
static double use_the_library(void) {
  double recourse = 0;
  for (int32_t objective = DC_K_CENTER; objective <= DC_FACILITY_LOCATION; ++objective) {
    /* A build without GLPK relies on this. */
    assert_int_equal(run_an_engine_through_faults(DC_CERTIFIED, objective, 1), 0);
    /* The sum objectives need a linear program only for points that are too light for a price. */
    assert_true(run_an_engine_through_faults(DC_COMPETITIVE, objective, 1e-295) > 0);
    recourse += solve_a_history_through_faults(objective);
  }
  return recourse;
}

/* ---- The host's side */

static size_t host_prints = 0;
static jmp_buf host_recovery;

static int count_print(void *info, const char *text) {
  (void)info;
  (void)text;
  ++host_prints;
  return 1;
}

static void recover(void *info) {
  (void)info;
  longjmp(host_recovery, 1);
}

static void we_leave_no_environment_behind(void **state) {
  (void)state;
  use_the_library();
  assert_int_equal(glp_init_env(), 0);
  glp_free_env();
}

static void the_host_keeps_its_problem_and_hooks(void **state) {
  (void)state;
  const double alone = use_the_library();
  glp_term_hook(count_print, NULL);
  glp_error_hook(recover, NULL);
  if (setjmp(host_recovery) != 0) fail_msg("our error reached the host's hook");
  glp_prob *problem = glp_create_prob();
  glp_add_cols(problem, 1);
  glp_set_col_bnds(problem, 1, GLP_DB, 2, 5);
  glp_set_obj_coef(problem, 1, 3);
  size_t bytes_before = 0;
  glp_mem_usage(NULL, NULL, &bytes_before, NULL);

  assert_near(use_the_library(), alone, 0);

  size_t bytes = 0;
  glp_mem_usage(NULL, NULL, &bytes, NULL);
  assert_int_equal(bytes, bytes_before);
  assert_int_equal(host_prints, 0);
  assert_int_equal(glp_simplex(problem, NULL), 0);
  assert_near(glp_get_obj_val(problem), 6, 0);
  assert_true(host_prints > 0);
  if (setjmp(host_recovery) == 0) {
    glp_add_rows(problem, 0);
    fail_msg("the host's own error did not reach its hook");
  }
  glp_free_env();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(we_leave_no_environment_behind),
      cmocka_unit_test(the_host_keeps_its_problem_and_hooks),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
