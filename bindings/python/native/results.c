// The calls that read an engine, and the offline optimum of a history. Each result is read within
// one turn, so that its parts agree whatever other threads do.
#include "errors.h"
#include "fields.h"
#include "functions.h"
#include "handle.h"
#include "values.h"

static PyObject *center_origin(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  uint64_t label = 0;
  uint64_t id = 0;
  if (!PyArg_ParseTuple(arguments, "O&O&", as_handle, &handle, as_id, &label) || !enter(handle)) {
    return NULL;
  }
  const dc_status status = dc_center_origin(handle->engine, label, &id);
  return finish(handle, status, PyLong_FromUnsignedLongLong(id), NULL);
}

static PyObject *changes(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  size_t openings = 0;
  size_t closings = 0;
  uint64_t *opened = NULL;
  uint64_t *closed = NULL;
  dc_opened(handle->engine, NULL, 0, &openings);
  dc_closed(handle->engine, NULL, 0, &closings);
  PyObject *result =
      Py_BuildValue("NN", new_values(openings, &opened), new_values(closings, &closed));
  if (result == NULL) return leave(handle, NULL);
  dc_status status = dc_opened(handle->engine, opened, openings, &openings);
  if (status == DC_OK) status = dc_closed(handle->engine, closed, closings, &closings);
  return finish(handle, status, result, NULL);
}

static PyObject *recourse(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  return leave(handle, PyLong_FromUnsignedLongLong(dc_recourse(handle->engine)));
}

static PyObject *get_stats(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  dc_stats stats = {0};
  const dc_status status = dc_get_stats(handle->engine, &stats, sizeof stats);
  return finish(handle, status, stats_in_order(&stats), NULL);
}

static PyObject *get_usage(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  uint64_t bytes = 0;
  uint64_t work = 0;
  const dc_status status = dc_get_usage(handle->engine, &bytes, &work);
  return finish(handle, status, Py_BuildValue("KK", bytes, work), NULL);
}

static PyObject *solve(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  double beta = 0;
  unsigned long long work_limit = 0;
  if (!PyArg_ParseTuple(arguments, "O&dK", as_handle, &handle, &beta, &work_limit) ||
      !enter(handle)) {
    return NULL;
  }
  dc_offline offline = {0};
  release_gil(handle);
  dc_status status = dc_history_solve(handle->history, beta, work_limit, &offline, sizeof offline);
  regain_gil(handle);
  if (status != DC_OK) return finish(handle, status, NULL, dc_history_last_error(handle->history));

  size_t count = 0;
  double *optima = NULL;
  double *movement = NULL;
  dc_history_trace(handle->history, NULL, NULL, 0, &count);
  PyObject *result =
      Py_BuildValue("diKKNN", offline.recourse, offline.exact, offline.steps, offline.work,
                    new_values(count, &optima), new_values(count, &movement));
  if (result == NULL) return leave(handle, NULL);
  status = dc_history_trace(handle->history, optima, movement, count, &count);
  return finish(handle, status, result, NULL);
}

PyMethodDef result_functions[] = {
    {"center_origin", center_origin, METH_VARARGS, NULL},
    {"changes", changes, METH_O, NULL},
    {"recourse", recourse, METH_O, NULL},
    {"stats", get_stats, METH_O, NULL},
    {"usage", get_usage, METH_O, NULL},
    {"solve", solve, METH_VARARGS, NULL},
    {0},
};
