#include "errors.h"

static PyObject *errors;  // the module dyncluster._errors

bool import_errors(void) {
  errors = PyImport_ImportModule("dyncluster._errors");
  return errors != NULL;
}

static PyObject *raise_instance(PyObject *error) {
  if (error != NULL) PyErr_SetObject((PyObject *)Py_TYPE(error), error);
  Py_XDECREF(error);
  return NULL;
}

PyObject *raise_status(dc_status status, const char *message) {
  if (PyErr_Occurred()) return NULL;
  if (message == NULL || message[0] == '\0') message = dc_status_string(status);
  return raise_instance(PyObject_CallMethod(errors, "from_status", "is", status, message));
}

PyObject *raise_named(const char *name, const char *message) {
  return raise_instance(PyObject_CallMethod(errors, name, "s", message));
}

PyObject *raise_closed(void) { return raise_named("ClosedError", "used after close()"); }

PyObject *raise_id_out_of_range(PyObject *number) {
  return raise_instance(PyObject_CallMethod(errors, "id_out_of_range", "O", number));
}
