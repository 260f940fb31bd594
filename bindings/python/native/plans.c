// Taking, running and reading plans. A plan has a handle, and so a turn, of its own.
#include "callbacks.h"
#include "errors.h"
#include "functions.h"
#include "handle.h"
#include "values.h"

static PyObject *create_plan(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  unsigned int k = 0;
  double beta = 0;
  if (!PyArg_ParseTuple(arguments, "O&Id", as_handle, &handle, &k, &beta) || !enter(handle)) {
    return NULL;
  }
  Handle *plan = new_handle(handle->distance == NULL ? Py_None : handle->distance);
  if (plan == NULL) return leave(handle, NULL);
  plan->dimension = handle->dimension;
  char message[kMessageCapacity] = "";

  release_gil(handle);
  dc_status status = dc_plan_create(handle->engine, k, beta, &plan->plan, message, sizeof message);
  regain_gil(handle);
  if (status == DC_OK) status = dc_plan_set_progress(plan->plan, report_progress, plan);
  return finish(handle, status, (PyObject *)plan, message);
}

static PyObject *run_plan(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  release_gil(handle);
  const dc_status status = dc_plan_run(handle->plan);
  regain_gil(handle);
  return finish(handle, status, Py_NewRef(Py_None), dc_plan_last_error(handle->plan));
}

typedef dc_status (*ListMoves)(const dc_plan *, uint64_t *, double *, size_t, size_t *);

// For a plan that has run.
static PyObject *moves(const Handle *handle, ListMoves list) {
  size_t count = 0;
  uint64_t *names = NULL;
  double *positions = NULL;
  list(handle->plan, NULL, NULL, 0, &count);
  PyObject *result = Py_BuildValue("NN", new_values(count, &names),
                                   new_values(count * handle->dimension, &positions));
  if (result != NULL) list(handle->plan, names, positions, count, &count);
  return result;
}

// None until the plan has run.
static PyObject *plan_outcome(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  double before = 0;
  double after = 0;
  double lower_bound = 0;
  if (dc_plan_costs(handle->plan, &before, &after, &lower_bound) != DC_OK) {
    return leave(handle, Py_NewRef(Py_None));
  }
  return leave(handle, Py_BuildValue("NNddd", moves(handle, dc_plan_opening),
                                     moves(handle, dc_plan_closing), before, after, lower_bound));
}

PyMethodDef plan_functions[] = {
    {"create_plan", create_plan, METH_VARARGS, NULL},
    {"run_plan", run_plan, METH_O, NULL},
    {"plan_outcome", plan_outcome, METH_O, NULL},
    {0},
};
