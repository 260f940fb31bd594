// The calls that change an engine or a history.
#include "errors.h"
#include "functions.h"
#include "handle.h"
#include "values.h"

// Points with their weights, or sites with their opening costs.
typedef struct Entries {
  Ids ids;
  const double *positions;
  const double *amounts;  // NULL for the default
} Entries;

static bool read_entries(const Handle *handle, PyObject *tuple, Entries *entries) {
  Py_ssize_t positions_size = 0;
  Py_ssize_t amounts_size = 0;
  return PyArg_ParseTuple(tuple, "O&y#z#", as_ids, &entries->ids, &entries->positions,
                          &positions_size, &entries->amounts, &amounts_size) &&
         has_values(positions_size, entries->ids.count * handle->dimension) &&
         (entries->amounts == NULL || has_values(amounts_size, entries->ids.count));
}

static bool begin_step(Handle *handle) {
  if (!enter(handle)) return false;
  release_gil(handle);
  return true;
}

static PyObject *end_step(Handle *handle, dc_status status) {
  regain_gil(handle);
  if (status == DC_OK) return leave(handle, Py_NewRef(Py_None));
  const char *message = handle->history != NULL ? dc_history_last_error(handle->history)
                                                : dc_last_error(handle->engine);
  return leave(handle, raise_status(status, message));
}

static PyObject *insert(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  uint64_t id = 0;
  const double *position = NULL;
  Py_ssize_t size = 0;
  double weight = 1;
  if (!PyArg_ParseTuple(arguments, "O&O&y#d", as_handle, &handle, as_id, &id, &position, &size,
                        &weight) ||
      !has_values(size, handle->dimension) || !begin_step(handle)) {
    return NULL;
  }
  if (handle->history != NULL) {
    return end_step(handle, dc_history_update(handle->history, NULL, 0, &id, position, &weight, 1));
  }
  if (weight == 1) return end_step(handle, dc_insert(handle->engine, id, position));
  return end_step(handle, dc_update(handle->engine, NULL, 0, &id, position, &weight, 1));
}

// Inserts points, one step each, up to the first step that changes the centers. Gives the cost, the
// lower bound and the proof after each. To return to Python for every step would take half as long
// again as the steps do.
static PyObject *insert_until_change(PyObject *Py_UNUSED(module), PyObject *arguments) {
  enum { kFigures = 3 };
  Handle *handle = NULL;
  PyObject *tuple = NULL;
  Entries points = {0};
  if (!PyArg_ParseTuple(arguments, "O&O", as_handle, &handle, &tuple) ||
      !read_entries(handle, tuple, &points) || !enter(handle)) {
    return NULL;
  }
  double *figures = NULL;
  PyObject *trace = new_values(kFigures * points.ids.count, &figures);
  if (trace == NULL) return leave(handle, NULL);

  release_gil(handle);
  const uint64_t recourse = dc_recourse(handle->engine);
  dc_stats stats = {.recourse = recourse};
  dc_status status = DC_OK;
  size_t taken = 0;
  for (; taken < points.ids.count && stats.recourse == recourse && status == DC_OK; ++taken) {
    status = dc_update(handle->engine, NULL, 0, points.ids.values + taken,
                       points.positions + (taken * handle->dimension),
                       points.amounts == NULL ? NULL : points.amounts + taken, 1);
    if (status == DC_OK) status = dc_get_stats(handle->engine, &stats, sizeof stats);
    *figures++ = stats.cost;
    *figures++ = stats.lower_bound;
    *figures++ = stats.proof;
  }
  PyObject *done = end_step(handle, status);
  if (done == NULL ||
      PyByteArray_Resize(trace, (Py_ssize_t)(kFigures * taken * sizeof *figures)) < 0) {
    Py_CLEAR(trace);
  }
  Py_XDECREF(done);
  return trace;
}

static PyObject *delete_point(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  uint64_t id = 0;
  if (!PyArg_ParseTuple(arguments, "O&O&", as_handle, &handle, as_id, &id) || !begin_step(handle)) {
    return NULL;
  }
  return end_step(handle, handle->history != NULL
                              ? dc_history_update(handle->history, &id, 1, NULL, NULL, NULL, 0)
                              : dc_delete(handle->engine, id));
}

static PyObject *update(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Ids gone = {0};
  PyObject *tuple = NULL;
  Entries points = {0};
  if (!PyArg_ParseTuple(arguments, "O&O&O", as_handle, &handle, as_ids, &gone, &tuple) ||
      !read_entries(handle, tuple, &points) || !begin_step(handle)) {
    return NULL;
  }
  return end_step(
      handle, handle->history != NULL
                  ? dc_history_update(handle->history, gone.values, gone.count, points.ids.values,
                                      points.positions, points.amounts, points.ids.count)
                  : dc_update(handle->engine, gone.values, gone.count, points.ids.values,
                              points.positions, points.amounts, points.ids.count));
}

static PyObject *add_sites(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  PyObject *tuple = NULL;
  Entries sites = {0};
  if (!PyArg_ParseTuple(arguments, "O&O", as_handle, &handle, &tuple) ||
      !read_entries(handle, tuple, &sites) || !begin_step(handle)) {
    return NULL;
  }
  return end_step(
      handle, handle->history != NULL
                  ? dc_history_add_sites(handle->history, sites.ids.values, sites.positions,
                                         sites.amounts, sites.ids.count)
                  : dc_add_sites(handle->engine, sites.ids.values, sites.positions, sites.amounts,
                                 sites.ids.count));
}

static PyObject *remove_sites(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Ids ids = {0};
  if (!PyArg_ParseTuple(arguments, "O&O&", as_handle, &handle, as_ids, &ids) ||
      !begin_step(handle)) {
    return NULL;
  }
  return end_step(handle, handle->history != NULL
                              ? dc_history_remove_sites(handle->history, ids.values, ids.count)
                              : dc_remove_sites(handle->engine, ids.values, ids.count));
}

static PyObject *pin_site(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  uint64_t id = 0;
  int pinned = false;
  if (!PyArg_ParseTuple(arguments, "O&O&p", as_handle, &handle, as_id, &id, &pinned) ||
      !begin_step(handle)) {
    return NULL;
  }
  return end_step(handle, dc_pin_site(handle->engine, id, pinned));
}

static PyObject *start(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Ids centers = {0};
  const double *places = NULL;
  Py_ssize_t size = 0;
  PyObject *tuple = NULL;
  Entries points = {0};
  if (!PyArg_ParseTuple(arguments, "O&O&z#O", as_handle, &handle, as_ids, &centers, &places, &size,
                        &tuple) ||
      (places != NULL && !has_values(size, centers.count * handle->dimension)) ||
      !read_entries(handle, tuple, &points) || !begin_step(handle)) {
    return NULL;
  }
  return end_step(handle,
                  dc_start(handle->engine, centers.values, places, centers.count, points.ids.values,
                           points.positions, points.amounts, points.ids.count));
}

// The values in force stand for those left out. They are read within the turn, so that threads
// which change different options do not undo each other.
static PyObject *reconfigure(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  int has_k = false;
  int has_beta = false;
  int has_move_cost = false;
  dc_options given = {0};
  if (!PyArg_ParseTuple(arguments, "O&(pI)(pd)(pd)", as_handle, &handle, &has_k, &given.k,
                        &has_beta, &given.beta, &has_move_cost, &given.move_cost) ||
      !begin_step(handle)) {
    return NULL;
  }
  dc_options now = {0};
  dc_get_options(handle->engine, &now, sizeof now);
  return end_step(handle, dc_reconfigure(handle->engine, has_k ? given.k : now.k,
                                         has_beta ? given.beta : now.beta,
                                         has_move_cost ? given.move_cost : now.move_cost));
}

static PyObject *set_duration(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  double duration = 0;
  if (!PyArg_ParseTuple(arguments, "O&d", as_handle, &handle, &duration) || !enter(handle)) {
    return NULL;
  }
  return end_step(handle, dc_set_duration(handle->engine, duration));
}

static PyObject *extend_matrix(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  const double *rows = NULL;
  const double *columns = NULL;
  Py_ssize_t rows_size = 0;
  Py_ssize_t columns_size = 0;
  size_t row_count = 0;
  size_t column_count = 0;
  if (!PyArg_ParseTuple(arguments, "O&y#nz#n", as_handle, &handle, &rows, &rows_size, &row_count,
                        &columns, &columns_size, &column_count) ||
      !enter(handle)) {
    return NULL;
  }
  // Another thread may have extended the matrix since the caller saw its shape.
  dc_options now = {0};
  dc_get_options(handle->engine, &now, sizeof now);
  if (!has_values(rows_size, row_count * (now.matrix_columns + column_count)) ||
      (columns != NULL && !has_values(columns_size, now.matrix_rows * column_count))) {
    return leave(handle, NULL);
  }
  release_gil(handle);
  return end_step(handle, dc_extend_matrix(handle->engine, rows, row_count, columns, column_count));
}

static PyObject *track_reassignments(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  int on = false;
  if (!PyArg_ParseTuple(arguments, "O&p", as_handle, &handle, &on) || !begin_step(handle)) {
    return NULL;
  }
  return end_step(handle, dc_track_reassignments(handle->engine, on));
}

static PyObject *reserve(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  unsigned long long points = 0;
  if (!PyArg_ParseTuple(arguments, "O&K", as_handle, &handle, &points) || !begin_step(handle)) {
    return NULL;
  }
  return end_step(handle, dc_reserve(handle->engine, points < SIZE_MAX ? points : SIZE_MAX));
}

static PyObject *improve(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  unsigned long long work = 0;
  if (!PyArg_ParseTuple(arguments, "O&K", as_handle, &handle, &work) || !begin_step(handle)) {
    return NULL;
  }
  int32_t done = false;
  PyObject *none = end_step(handle, dc_improve(handle->engine, work, &done));
  if (none == NULL) return NULL;
  Py_DECREF(none);
  return PyBool_FromLong(done);
}

// The plan's turn comes first, so that the engine is free while another thread runs the plan.
static PyObject *apply(PyObject *Py_UNUSED(module), PyObject *arguments) {
  Handle *handle = NULL;
  Handle *plan = NULL;
  if (!PyArg_ParseTuple(arguments, "O&O&", as_handle, &handle, as_handle, &plan) || !enter(plan)) {
    return NULL;
  }
  if (!begin_step(handle)) return leave(plan, NULL);
  return leave(plan, end_step(handle, dc_apply(handle->engine, plan->plan)));
}

PyMethodDef update_functions[] = {
    {"insert", insert, METH_VARARGS, NULL},
    {"insert_until_change", insert_until_change, METH_VARARGS, NULL},
    {"delete", delete_point, METH_VARARGS, NULL},
    {"update", update, METH_VARARGS, NULL},
    {"add_sites", add_sites, METH_VARARGS, NULL},
    {"remove_sites", remove_sites, METH_VARARGS, NULL},
    {"pin_site", pin_site, METH_VARARGS, NULL},
    {"start", start, METH_VARARGS, NULL},
    {"reconfigure", reconfigure, METH_VARARGS, NULL},
    {"set_duration", set_duration, METH_VARARGS, NULL},
    {"extend_matrix", extend_matrix, METH_VARARGS, NULL},
    {"track_reassignments", track_reassignments, METH_VARARGS, NULL},
    {"reserve", reserve, METH_VARARGS, NULL},
    {"improve", improve, METH_VARARGS, NULL},
    {"apply", apply, METH_VARARGS, NULL},
    {0},
};
