#include "handle.h"

#include "errors.h"

// Where there is no GIL, a critical section on this object stands in for it around the turns and
// `closed`. Like the GIL, it is let go while a thread waits. The turn guards all else in a handle.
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
  dc_plan_destroy(handle->plan);
  handle->engine = NULL;
  handle->history = NULL;
  handle->plan = NULL;
  handle->closed = true;
  Py_CLEAR(handle->distance);
  Py_CLEAR(handle->progress);
  return 0;
}

static bool take_turn_if_open(Handle *handle) {
  if (!handle->closed) {
    if (!take_turn(&handle->turn)) return false;
    if (!handle->closed) return true;
    leave(handle, NULL);
  }
  return raise_closed() != NULL;
}

// The turn is not lent during the call, so a callback that uses its own engine is still refused.
static bool borrow_turn(Handle *handle) {
  if (!is_my_turn(&handle->turn) || !handle->lent) return false;
  handle->lent = false;
  ++handle->borrowers;
  return true;
}

bool enter(Handle *handle) {
  bool entered = false;
  Py_BEGIN_CRITICAL_SECTION(handle_type);
  entered = borrow_turn(handle) || take_turn_if_open(handle);
  Py_END_CRITICAL_SECTION();
  return entered;
}

PyObject *leave(Handle *handle, PyObject *result) {
  if (handle->borrowers > 0) {
    --handle->borrowers;
    handle->lent = true;
    return result;
  }
  Py_BEGIN_CRITICAL_SECTION(handle_type);
  if (handle->closed) destroy((PyObject *)handle);
  end_turn(&handle->turn);
  Py_END_CRITICAL_SECTION();
  return result;
}

Handle *entered(PyObject *object) {
  Handle *handle = NULL;
  return as_handle(object, &handle) && enter(handle) ? handle : NULL;
}

PyObject *finish(Handle *handle, dc_status status, PyObject *result, const char *message) {
  if (status == DC_OK) return leave(handle, result);
  Py_XDECREF(result);
  return leave(handle, raise_status(status, message));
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

// The critical section keeps the engine from being destroyed. As with any call within `hold`, a
// close by another thread does not count yet.
bool share_view(Handle *handle, Share *share) {
  bool open = false;
  Py_BEGIN_CRITICAL_SECTION(handle_type);
  open = (!handle->closed || (is_my_turn(&handle->turn) && handle->lent)) &&
         dc_get_view(handle->engine, &share->view) == DC_OK;
  if (open) share->distance = Py_XNewRef(handle->distance);
  Py_END_CRITICAL_SECTION();
  return open || raise_closed() != NULL;
}

// Never waits: a call in flight on another thread destroys the handle as it leaves.
static bool mark_closed(Handle *handle) {
  if (handle->closed) return true;
  if (!require_outside(&handle->turn)) return false;
  handle->closed = true;
  if (try_turn(&handle->turn)) leave(handle, NULL);
  return true;
}

static PyObject *close_handle(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  bool closed = false;
  Py_BEGIN_CRITICAL_SECTION(handle_type);
  closed = mark_closed((Handle *)self);
  Py_END_CRITICAL_SECTION();
  if (!closed) return NULL;
  Py_RETURN_NONE;
}

static PyObject *is_closed(PyObject *self, PyObject *Py_UNUSED(arguments)) {
  bool closed = false;
  Py_BEGIN_CRITICAL_SECTION(handle_type);
  closed = ((Handle *)self)->closed;
  Py_END_CRITICAL_SECTION();
  return PyBool_FromLong(closed);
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

// Calls `body` within one turn, so that no other thread comes between the calls that it makes.
static PyObject *hold(PyObject *self, PyObject *body) {
  Handle *handle = (Handle *)self;
  if (!enter(handle)) return NULL;
  handle->lent = true;
  PyObject *result = PyObject_CallNoArgs(body);
  handle->lent = false;
  return leave(handle, result);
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
      {"hold", hold, METH_O, NULL},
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
