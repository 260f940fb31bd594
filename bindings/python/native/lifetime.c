// Making handles from options and from snapshots, and getting those back.
#include "callbacks.h"
#include "errors.h"
#include "fields.h"
#include "functions.h"
#include "handle.h"
#include "values.h"

// Options arrive by the header's field names, and the defaults stand for those left out.
static bool read_options(PyObject *arguments, PyObject *keywords, dc_options *options,
                         PyObject **distance) {
  Py_ssize_t matrix_size = 0;
  dc_options_init(options, sizeof *options);
  return parse_options(arguments, keywords, options, &matrix_size, distance) &&
         has_values(matrix_size, options->matrix_rows * options->matrix_columns);
}

// The progress callback is always set, since it is also how Ctrl-C reaches a long call.
static dc_status adopt_engine(Handle *handle) {
  dc_options options;
  const dc_status status = dc_get_options(handle->engine, &options, sizeof options);
  if (status != DC_OK) return status;
  handle->dimension = options.dimension;
  if (options.metric != DC_CALLBACK) Py_CLEAR(handle->distance);
  return dc_set_progress(handle->engine, report_progress, handle);
}

static dc_status start_engine(Handle *handle, const dc_options *options) {
  const dc_status status = dc_create(options, &handle->engine);
  return status == DC_OK ? adopt_engine(handle) : status;
}

static dc_status start_history(Handle *handle, const dc_options *options) {
  handle->dimension = options->dimension;
  const dc_status status = dc_history_create(options, &handle->history);
  if (status != DC_OK) return status;
  return dc_history_set_progress(handle->history, report_progress, handle);
}

static PyObject *create(PyObject *arguments, PyObject *keywords,
                        dc_status (*start)(Handle *, const dc_options *)) {
  dc_options options;
  PyObject *distance = Py_None;
  if (!read_options(arguments, keywords, &options, &distance)) return NULL;
  Handle *handle = new_handle(distance);
  if (handle == NULL) return NULL;
  if (handle->distance != NULL) {
    options.distance = measure_distance;
    options.user = handle->distance;
  }
  const dc_status status = start(handle, &options);
  if (status == DC_OK) return (PyObject *)handle;
  Py_DECREF(handle);
  char message[kMessageCapacity] = "";
  dc_check_options(&options, message, sizeof message);
  return raise_status(status, message);
}

static PyObject *create_engine(PyObject *Py_UNUSED(module), PyObject *arguments,
                               PyObject *keywords) {
  return create(arguments, keywords, start_engine);
}

static PyObject *create_history(PyObject *Py_UNUSED(module), PyObject *arguments,
                                PyObject *keywords) {
  return create(arguments, keywords, start_history);
}

static PyObject *get_options(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = NULL;
  if (!as_handle(argument, &handle) || !enter(handle)) return NULL;
  dc_options options;
  const dc_status status = dc_get_options(handle->engine, &options, sizeof options);
  if (status != DC_OK) return leave(handle, raise_status(status, NULL));
  return leave(handle, options_by_name(&options));
}

// Both 0 without a matrix.
static PyObject *get_matrix_shape(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = entered(argument);
  if (handle == NULL) return NULL;
  dc_options options = {0};
  const dc_status status = dc_get_options(handle->engine, &options, sizeof options);
  return finish(handle, status, Py_BuildValue("nn", options.matrix_rows, options.matrix_columns),
                NULL);
}

static PyObject *get_dimension(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = NULL;
  return as_handle(argument, &handle) ? PyLong_FromSize_t(handle->dimension) : NULL;
}

static dc_status save_to(Handle *handle, char *buffer, size_t *size) {
  release_gil(handle);
  const dc_status status = dc_save(handle->engine, buffer, *size, size);
  regain_gil(handle);
  return status;
}

static PyObject *save(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = NULL;
  if (!as_handle(argument, &handle) || !enter(handle)) return NULL;
  size_t size = 0;
  dc_status status = save_to(handle, NULL, &size);
  PyObject *snapshot = status == DC_OK ? PyBytes_FromStringAndSize(NULL, (Py_ssize_t)size) : NULL;
  if (snapshot != NULL) status = save_to(handle, PyBytes_AsString(snapshot), &size);
  if (status == DC_OK) return leave(handle, snapshot);
  Py_XDECREF(snapshot);
  return leave(handle, raise_status(status, NULL));
}

static PyObject *load(PyObject *Py_UNUSED(module), PyObject *arguments) {
  const char *snapshot = NULL;
  Py_ssize_t size = 0;
  PyObject *distance = NULL;
  if (!PyArg_ParseTuple(arguments, "y#O", &snapshot, &size, &distance)) return NULL;
  Handle *handle = new_handle(distance);
  if (handle == NULL) return NULL;
  const dc_distance_fn measure = handle->distance == NULL ? NULL : measure_distance;
  char message[kMessageCapacity] = "";

  release_gil(handle);
  dc_status status = dc_load(snapshot, size, measure, handle->distance, &handle->engine);
  if (status != DC_OK) dc_check_snapshot(snapshot, size, measure, message, sizeof message);
  regain_gil(handle);

  if (status == DC_OK) status = adopt_engine(handle);
  if (status == DC_OK) return (PyObject *)handle;
  Py_DECREF(handle);
  return raise_status(status, message);
}

#define WITH_KEYWORDS(function) \
  (PyCFunction)(void (*)(void))(function), METH_VARARGS | METH_KEYWORDS

PyMethodDef lifetime_functions[] = {
    {"create_engine", WITH_KEYWORDS(create_engine), NULL},
    {"create_history", WITH_KEYWORDS(create_history), NULL},
    {"options", get_options, METH_O, NULL},
    {"dimension", get_dimension, METH_O, NULL},
    {"matrix_shape", get_matrix_shape, METH_O, NULL},
    {"save", save, METH_O, NULL},
    {"load", load, METH_VARARGS, NULL},
    {0},
};
