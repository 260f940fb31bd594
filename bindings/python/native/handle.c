// The Handle type: its life, and the bracket around every call.
#include "handle.h"

static PyTypeObject *handle_type;

int as_handle(PyObject *object, void *handle) {
  if (Py_TYPE(object) != handle_type) return PyErr_BadArgument();
  *(Handle **)handle = (Handle *)object;
  return true;
}

Handle *new_handle(PyObject *distance) {
  Handle *handle = (Handle *)PyType_GenericAlloc(handle_type, 0);
  if (handle == NULL) return NULL;
  if (distance != Py_None) handle->distance = Py_NewRef(distance);
  if (init_turn(&handle->turn)) return handle;
  Py_DECREF(handle);
  return (Handle *)PyErr_NoMemory();
}

static int destroy(PyObject *self) {
  Handle *handle = (Handle *)self;
  dc_destroy(handle->engine);
  dc_history_destroy(handle->history);
  handle->engine = NULL;
  handle->history = NULL;
  handle->closed = true;
  Py_CLEAR(handle->distance);
  Py_CLEAR(handle->progress);
  return 0;
}

bool enter(Handle *handle) {
  if (!handle->closed) {
    if (!take_turn(&handle->turn)) return false;
    if (!handle->closed) return true;
    leave(handle, NULL);
  }
  return raise_named("ClosedError", "used after close()") != NULL;
}

PyObject *leave(Handle *handle, PyObject *result) {
  if (handle->closed) destroy((PyObject *)handle);
  end_turn(&handle->turn);
  return result;
}

// A distance in Python needs the GIL all the time, and to regain it can take milliseconds. Other
// threads then run during the callback instead.
void release_gil(Handle *handle) {
  if (handle->distance == NULL) handle->resumes = PyEval_SaveThread();
}

void regain_gil(Handle *handle) {
  PyThreadState *state = handle->resumes;
  handle->resumes = NULL;
  if (state != NULL) PyEval_RestoreThread(state);
}

// Never waits: a call in flight on another thread destroys the handle as it leaves.
static PyObject *close_handle(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  Handle *handle = (Handle *)self;
  if (handle->closed) Py_RETURN_NONE;
  if (!require_outside(&handle->turn)) return NULL;
  handle->closed = true;
  if (try_turn(&handle->turn)) leave(handle, NULL);
  Py_RETURN_NONE;
}

static PyObject *is_closed(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  return PyBool_FromLong(((Handle *)self)->closed);
}

static PyObject *set_progress(PyObject *self, PyObject *progress) {
  Handle *handle = (Handle *)self;
  if (!enter(handle)) return NULL;
  PyObject *previous = handle->progress;
  handle->progress = progress == Py_None ? NULL : Py_NewRef(progress);
  leave(handle, NULL);
  Py_XDECREF(previous);
  Py_RETURN_NONE;
}

// A callback often refers back to its engine, which makes a cycle for the collector.
static int traverse(PyObject *self, visitproc visit, void *arg) {
  Py_VISIT(Py_TYPE(self));
  Py_VISIT(((Handle *)self)->distance);
  Py_VISIT(((Handle *)self)->progress);
  return 0;
}

static void deallocate(PyObject *self) {
  PyTypeObject *type = Py_TYPE(self);
  PyObject_GC_UnTrack(self);
  destroy(self);
  free_turn(&((Handle *)self)->turn);
  PyObject_GC_Del(self);
  Py_DECREF(type);
}

bool add_handle_type(PyObject *module) {
  static PyMethodDef methods[] = {
      {"close", close_handle, METH_NOARGS, NULL},
      {"is_closed", is_closed, METH_NOARGS, NULL},
      {"set_progress", set_progress, METH_O, NULL},
      {0},
  };
  static PyType_Slot slots[] = {
      {Py_tp_methods, methods},
      {Py_tp_traverse, traverse},
      {Py_tp_clear, destroy},
      {Py_tp_dealloc, deallocate},
      {0},
  };
  static PyType_Spec spec = {
      .name = "dyncluster._native.Handle",
      .basicsize = sizeof(Handle),
      .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
      .slots = slots,
  };
  handle_type = (PyTypeObject *)PyType_FromSpec(&spec);
  return handle_type != NULL && PyModule_AddType(module, handle_type) == 0;
}
