// The calls that read an engine, and the offline optimum of a history. Each result is read within
// one turn, so that its parts agree whatever other threads do.
#include "callbacks.h"
#include "errors.h"
#include "functions.h"
#include "handle.h"
#include "values.h"

// dc_assign reports no progress, so a long one goes in pieces, with a look for Ctrl-C after each.
enum { kPositionsAtOnce = 16384 };

// Passes `result` on if the call succeeded.
static PyObject *finish(Handle *handle, dc_status status, PyObject *result, const char *message) {
  if (status == DC_OK) return leave(handle, result);
  Py_XDECREF(result);
  return leave(handle, raise_status(status, message));
}

static Handle *entered(PyObject *object) {
  Handle *handle = NULL;
  return as_handle(object, &handle) && enter(handle) ? handle : NULL;
}

static PyObject *centers(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  size_t count = 0;
  uint64_t *labels = NULL;
  uint64_t *origins = NULL;
  double *positions = NULL;
  dc_centers(handle->engine, NULL, NULL, 0, &count);
  PyObject *result =
      Py_BuildValue("NNN", new_values(count, &labels),
                    new_values(count * handle->dimension, &positions), new_values(count, &origins));
  if (result == NULL) return leave(handle, NULL);
  dc_status status = dc_centers(handle->engine, labels, positions, count, &count);
  for (size_t n = 0; status == DC_OK && n < count; ++n) {
    status = dc_center_origin(handle->engine, labels[n], &origins[n]);
  }
  return finish(handle, status, result, NULL);
}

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

static dc_status assign_in_pieces(Handle *handle, const double *positions, size_t count,
                                  uint64_t *labels, double *distances) {
  for (size_t done = 0;; done += kPositionsAtOnce) {
    const bool last = count - done <= kPositionsAtOnce;
    const dc_status status =
        dc_assign(handle->engine, positions + done * handle->dimension,
                  last ? count - done : kPositionsAtOnce, labels + done, distances + done);
    if (status != DC_OK || last) return status;
    if (interrupted(handle)) return DC_ERR_CANCELLED;
  }
}

static PyObject *assign(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  const double *positions = NULL;
  Py_ssize_t size = 0;
  if (!PyArg_ParseTuple(arguments, "O&y#", as_handle, &handle, &positions, &size)) return NULL;
  const size_t count = (size_t)size / sizeof(double) / handle->dimension;
  if (!has_values(size, count * handle->dimension) || !enter(handle)) return NULL;
  uint64_t *labels = NULL;
  double *distances = NULL;
  PyObject *result = Py_BuildValue("NN", new_values(count, &labels), new_values(count, &distances));
  if (result == NULL) return leave(handle, NULL);
  char message[kMessageCapacity] = "";

  release_gil(handle);
  const dc_status status = assign_in_pieces(handle, positions, count, labels, distances);
  if (status == DC_ERR_INVALID_ARGUMENT) {
    dc_check_positions(handle->engine, positions, count, message, sizeof message);
  }
  regain_gil(handle);
  return finish(handle, status, result, message);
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
  PyObject *result = Py_BuildValue("i(KKKKKdddd)", stats.proof, stats.points, stats.sites,
                                   stats.centers, stats.steps, stats.recourse, stats.cost,
                                   stats.lower_bound, stats.guarantee, stats.fractional_recourse);
  return finish(handle, status, result, NULL);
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
    {"centers", centers, METH_O, NULL},   {"center_origin", center_origin, METH_VARARGS, NULL},
    {"changes", changes, METH_O, NULL},   {"assign", assign, METH_VARARGS, NULL},
    {"recourse", recourse, METH_O, NULL}, {"stats", get_stats, METH_O, NULL},
    {"solve", solve, METH_VARARGS, NULL}, {0},
};
