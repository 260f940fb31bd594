// Who is served by whom. Any of these calls but the last may measure distances, and so be long.
#include "callbacks.h"
#include "errors.h"
#include "functions.h"
#include "handle.h"
#include "values.h"

// Positions or rows whose nearest centers are asked for, with the calls that take them.
typedef struct Queries {
  dc_status (*assign)(const dc_engine *, const double *, size_t, uint64_t *, double *);
  dc_status (*check)(const dc_engine *, const double *, size_t, char *, size_t);
  const double *values;
  size_t count;
  size_t width;
} Queries;

static dc_status assign_in_pieces(Handle *handle, const Queries *queries, uint64_t *labels,
                                  double *distances) {
  for (size_t done = 0;; done += kQueriesAtOnce) {
    const bool last = queries->count - done <= kQueriesAtOnce;
    const dc_status status = queries->assign(
        handle->engine, queries->values + done * queries->width,
        last ? queries->count - done : kQueriesAtOnce, labels + done, distances + done);
    if (status != DC_OK || last) return status;
    if (interrupted(handle)) return DC_ERR_CANCELLED;
  }
}

// Leaves the handle, which the caller has entered.
static PyObject *answer(Handle *handle, const Queries *queries, Py_ssize_t size) {
  if (!has_values(size, queries->count * queries->width)) return leave(handle, NULL);
  uint64_t *labels = NULL;
  double *distances = NULL;
  PyObject *result = Py_BuildValue("NN", new_values(queries->count, &labels),
                                   new_values(queries->count, &distances));
  if (result == NULL) return leave(handle, NULL);
  char message[kMessageCapacity] = "";

  release_gil(handle);
  const dc_status status = assign_in_pieces(handle, queries, labels, distances);
  if (status == DC_ERR_INVALID_ARGUMENT) {
    queries->check(handle->engine, queries->values, queries->count, message, sizeof message);
  }
  regain_gil(handle);
  return finish(handle, status, result, message);
}

static PyObject *assign(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Queries positions = {.assign = dc_assign, .check = dc_check_positions};
  Py_ssize_t size = 0;
  if (!PyArg_ParseTuple(arguments, "O&y#", as_handle, &handle, &positions.values, &size) ||
      !enter(handle))
    return NULL;
  positions.width = handle->dimension;
  positions.count = (size_t)size / sizeof(double) / positions.width;
  return answer(handle, &positions, size);
}

static PyObject *assign_rows(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Queries rows = {.assign = dc_assign_rows, .check = dc_check_rows};
  Py_ssize_t size = 0;
  if (!PyArg_ParseTuple(arguments, "O&y#n", as_handle, &handle, &rows.values, &size, &rows.count) ||
      !enter(handle))
    return NULL;
  dc_options options = {0};
  dc_get_options(handle->engine, &options, sizeof options);
  rows.width = options.matrix_columns;
  return answer(handle, &rows, size);
}

static PyObject *center_of(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Ids ids = {0};
  if (!PyArg_ParseTuple(arguments, "O&O&", as_handle, &handle, as_ids, &ids) || !enter(handle))
    return NULL;
  uint64_t *labels = NULL;
  double *distances = NULL;
  PyObject *result =
      Py_BuildValue("NN", new_values(ids.count, &labels), new_values(ids.count, &distances));
  if (result == NULL) return leave(handle, NULL);
  char message[kMessageCapacity] = "";

  release_gil(handle);
  const dc_status status = dc_center_of(handle->engine, ids.values, ids.count, labels, distances);
  if (status == DC_ERR_UNKNOWN_ID) {
    dc_check_ids(handle->engine, ids.values, ids.count, message, sizeof message);
  }
  regain_gil(handle);
  return finish(handle, status, result, message);
}

static dc_status list_members(Handle *handle, uint64_t label, uint64_t *ids, size_t *count) {
  release_gil(handle);
  const dc_status status = dc_members(handle->engine, label, ids, *count, count);
  regain_gil(handle);
  return status;
}

static PyObject *members(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  uint64_t label = 0;
  if (!PyArg_ParseTuple(arguments, "O&O&", as_handle, &handle, as_id, &label) || !enter(handle))
    return NULL;
  size_t count = 0;
  const dc_status status = list_members(handle, label, NULL, &count);
  if (status != DC_OK) {
    return finish(handle, status, NULL,
                  status == DC_ERR_UNKNOWN_ID ? "no open center has this label" : NULL);
  }
  uint64_t *ids = NULL;
  PyObject *result = new_values(count, &ids);
  if (result == NULL) return leave(handle, NULL);
  return finish(handle, list_members(handle, label, ids, &count), result, NULL);
}

static PyObject *clusters(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  size_t count = 0;
  uint64_t *labels = NULL;
  uint64_t *counts = NULL;
  double *weights = NULL;
  double *costs = NULL;
  dc_centers(handle->engine, NULL, NULL, 0, &count);
  PyObject *result = Py_BuildValue("NNNN", new_values(count, &labels), new_values(count, &counts),
                                   new_values(count, &weights), new_values(count, &costs));
  if (result == NULL) return leave(handle, NULL);

  release_gil(handle);
  dc_status status = dc_centers(handle->engine, labels, NULL, count, &count);
  if (status == DC_OK) status = dc_clusters(handle->engine, counts, weights, costs, count, &count);
  regain_gil(handle);
  return finish(handle, status, result, NULL);
}

// None while the list is turned off.
static PyObject *reassigned(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  size_t count = 0;
  if (dc_reassigned(handle->engine, NULL, NULL, NULL, 0, &count) == DC_ERR_INVALID_ARGUMENT) {
    return leave(handle, Py_NewRef(Py_None));
  }
  uint64_t *ids = NULL;
  uint64_t *from = NULL;
  uint64_t *to = NULL;
  PyObject *result = Py_BuildValue("NNN", new_values(count, &ids), new_values(count, &from),
                                   new_values(count, &to));
  if (result == NULL) return leave(handle, NULL);
  return finish(handle, dc_reassigned(handle->engine, ids, from, to, count, &count), result, NULL);
}

PyMethodDef assignment_functions[] = {
    {"assign", assign, METH_VARARGS, NULL},
    {"assign_rows", assign_rows, METH_VARARGS, NULL},
    {"center_of", center_of, METH_VARARGS, NULL},
    {"members", members, METH_VARARGS, NULL},
    {"clusters", clusters, METH_O, NULL},
    {"reassigned", reassigned, METH_O, NULL},
    {0},
};
