#include "views.h"

#include "callbacks.h"
#include "errors.h"
#include "functions.h"
#include "values.h"

typedef struct ViewHandle {
  PyObject ob_base;
  Share share;  // empty once closed; a critical section on the object guards it
  size_t dimension;
} ViewHandle;

static PyTypeObject *view_type;

static void give_back(Share share) {
  dc_view_release(share.view);
  Py_XDECREF(share.distance);
}

// A call has a share of its own, so that the view may be closed meanwhile.
static bool borrow(PyObject *self, Share *share) {
  Py_BEGIN_CRITICAL_SECTION(self);
  *share = ((ViewHandle *)self)->share;
  dc_view_retain(share->view);
  Py_XINCREF(share->distance);
  Py_END_CRITICAL_SECTION();
  return share->view != NULL || raise_closed() != NULL;
}

static PyObject *end_call(Share share, dc_status status, PyObject *result, const char *message) {
  give_back(share);
  if (status == DC_OK) return result;
  Py_XDECREF(result);
  return raise_status(status, message);
}

static PyObject *centers(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  Share share;
  if (!borrow(self, &share)) return NULL;
  size_t count = 0;
  uint64_t *labels = NULL;
  uint64_t *origins = NULL;
  double *positions = NULL;
  dc_status status = dc_view_centers(share.view, NULL, NULL, NULL, 0, &count);
  PyObject *result = Py_BuildValue("NNN", new_values(count, &labels),
                                   new_values(count * ((ViewHandle *)self)->dimension, &positions),
                                   new_values(count, &origins));
  if (result != NULL) {
    status = dc_view_centers(share.view, labels, origins, positions, count, &count);
  }
  return end_call(share, status, result, NULL);
}

static dc_status assign_in_pieces(Share share, const double *positions, size_t count, size_t width,
                                  uint64_t *labels, double *distances, char *message) {
  for (size_t done = 0;; done += kQueriesAtOnce) {
    const bool last = count - done <= kQueriesAtOnce;
    PyThreadState *state = share.distance == NULL ? PyEval_SaveThread() : NULL;
    const dc_status status =
        dc_view_assign(share.view, positions + (done * width), last ? count - done : kQueriesAtOnce,
                       labels + done, distances + done, message, kMessageCapacity);
    if (status == DC_ERR_INVALID_ARGUMENT && done > 0) {
      // The message must count from the first position, and not from the start of this piece.
      dc_view_assign(share.view, positions, count, NULL, NULL, message, kMessageCapacity);
    }
    if (state != NULL) PyEval_RestoreThread(state);
    if (status != DC_OK || last) return status;
    if (PyErr_CheckSignals() < 0) return DC_ERR_CANCELLED;
  }
}

static PyObject *assign(PyObject *self, PyObject *arguments) {
  const double *positions = NULL;
  Py_ssize_t size = 0;
  if (!PyArg_ParseTuple(arguments, "y#", &positions, &size)) return NULL;
  const size_t width = ((ViewHandle *)self)->dimension;
  const size_t count = (size_t)size / sizeof(double) / width;
  Share share;
  if (!has_values(size, count * width) || !borrow(self, &share)) return NULL;
  uint64_t *labels = NULL;
  double *distances = NULL;
  char message[kMessageCapacity] = "";
  PyObject *result = Py_BuildValue("NN", new_values(count, &labels), new_values(count, &distances));
  const dc_status status =
      result == NULL ? DC_ERR_OUT_OF_MEMORY
                     : assign_in_pieces(share, positions, count, width, labels, distances, message);
  return end_call(share, status, result, message);
}

static int clear(PyObject *self) {
  Share share;
  Py_BEGIN_CRITICAL_SECTION(self);
  share = ((ViewHandle *)self)->share;
  ((ViewHandle *)self)->share = (Share){0};
  Py_END_CRITICAL_SECTION();
  give_back(share);
  return 0;
}

static PyObject *close_view(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  clear(self);
  Py_RETURN_NONE;
}

static PyObject *is_closed(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  bool closed = false;
  Py_BEGIN_CRITICAL_SECTION(self);
  closed = ((ViewHandle *)self)->share.view == NULL;
  Py_END_CRITICAL_SECTION();
  return PyBool_FromLong(closed);
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
  Py_VISIT(Py_TYPE(self));
  Py_VISIT(((ViewHandle *)self)->share.distance);
  return 0;
}

static void deallocate(PyObject *self) {
  PyTypeObject *type = Py_TYPE(self);
  PyObject_GC_UnTrack(self);
  give_back(((ViewHandle *)self)->share);
  PyObject_GC_Del(self);
  Py_DECREF(type);
}

static PyObject *get_view(PyObject *Py_UNUSED(module), PyObject *argument) {
  Handle *handle = NULL;
  if (!as_handle(argument, &handle)) return NULL;
  ViewHandle *view = (ViewHandle *)PyType_GenericAlloc(view_type, 0);
  if (view == NULL) return NULL;
  view->dimension = handle->dimension;
  if (share_view(handle, &view->share)) return (PyObject *)view;
  Py_DECREF(view);
  return NULL;
}

PyMethodDef view_functions[] = {
    {"view", get_view, METH_O, NULL},
    {0},
};

bool add_view_type(PyObject *module) {
  static PyMethodDef methods[] = {
      {"centers", centers, METH_NOARGS, NULL},
      {"assign", assign, METH_VARARGS, NULL},
      {"close", close_view, METH_NOARGS, NULL},
      {"is_closed", is_closed, METH_NOARGS, NULL},
      {0},
  };
  static PyType_Slot slots[] = {
      {Py_tp_methods, methods},
      {Py_tp_traverse, traverse},
      {Py_tp_clear, clear},
      {Py_tp_dealloc, deallocate},
      {0},
  };
  static PyType_Spec spec = {
      .name = "dyncluster._native.ViewHandle",
      .basicsize = sizeof(ViewHandle),
      .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
      .slots = slots,
  };
  view_type = (PyTypeObject *)PyType_FromSpec(&spec);
  return view_type != NULL && PyModule_AddType(module, view_type) == 0;
}
