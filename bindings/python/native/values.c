#include "values.h"

#include "errors.h"

enum { kValueSize = 8 };  // of an id, a label or a double

int as_id(PyObject *object, void *id) {
  PyObject *number = PyNumber_Index(object);
  if (number == NULL) return false;
  *(uint64_t *)id = PyLong_AsUnsignedLongLong(number);
  const bool fits = !PyErr_Occurred();
  if (!fits) {
    PyErr_Clear();
    raise_id_out_of_range(number);
  }
  Py_DECREF(number);
  return fits;
}

int as_ids(PyObject *object, void *list) {
  Ids *ids = list;
  Py_ssize_t size = 0;
  if (PyBytes_AsStringAndSize(object, (char **)&ids->values, &size) < 0) return false;
  ids->count = (size_t)size / kValueSize;
  return true;
}

bool has_values(Py_ssize_t size, size_t count) {
  if (size % kValueSize == 0 && (size_t)size / kValueSize == count) return true;
  PyErr_Format(PyExc_ValueError, "expected %zu values, and got %zd bytes", count, size);
  return false;
}

PyObject *new_values(size_t count, void *data) {
  PyObject *values = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)(count * kValueSize));
  if (values != NULL) *(void **)data = PyByteArray_AsString(values);
  return values;
}
