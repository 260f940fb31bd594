// The module dyncluster._native: its constants, its errors and its arrays.
#include "handle.h"

// Python.h comes before the system's headers.
#include <pthread.h>

enum { kValueSize = 8 };  // of an id, a label or a double

static PyObject *errors;  // the module dyncluster._errors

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

int as_id(PyObject *object, void *id) {
  PyObject *number = PyNumber_Index(object);
  if (number == NULL) return false;
  *(uint64_t *)id = PyLong_AsUnsignedLongLong(number);
  const bool fits = !PyErr_Occurred();
  if (!fits) {
    PyErr_Clear();
    raise_instance(PyObject_CallMethod(errors, "id_out_of_range", "O", number));
  }
  Py_DECREF(number);
  return fits;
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

// clang-format off
#define NAMED(constant) {#constant, constant}
static const struct { const char *name; long value; } kConstants[] = {
    NAMED(DC_OK), NAMED(DC_ERR_INVALID_ARGUMENT), NAMED(DC_ERR_DUPLICATE_ID),
    NAMED(DC_ERR_UNKNOWN_ID), NAMED(DC_ERR_BUFFER_TOO_SMALL), NAMED(DC_ERR_OUT_OF_MEMORY),
    NAMED(DC_ERR_INFEASIBLE), NAMED(DC_ERR_LIMIT), NAMED(DC_ERR_CALLBACK),
    NAMED(DC_ERR_BAD_SNAPSHOT), NAMED(DC_ERR_INTERNAL), NAMED(DC_ERR_CANCELLED), NAMED(DC_ERR_BUSY),
    NAMED(DC_MAX_DIMENSION), NAMED(DC_MAX_K), NAMED(DC_MAX_COUNT), NAMED(DC_MAX_MATRIX_ENTRIES),
    NAMED(DC_K_CENTER), NAMED(DC_K_MEDIAN), NAMED(DC_FACILITY_LOCATION),
    NAMED(DC_CERTIFIED), NAMED(DC_COMPETITIVE),
    NAMED(DC_EUCLIDEAN), NAMED(DC_MANHATTAN), NAMED(DC_CHEBYSHEV), NAMED(DC_HAVERSINE),
    NAMED(DC_ANGULAR), NAMED(DC_MATRIX), NAMED(DC_CALLBACK), NAMED(DC_SQUARED_EUCLIDEAN),
    NAMED(DC_SITES_SEEN), NAMED(DC_SITES_LIVE), NAMED(DC_SITES_DECLARED),
    NAMED(DC_PROOF_NONE), NAMED(DC_PROOF_EXACT), NAMED(DC_PROOF_ESTIMATED),
};
// clang-format on

static bool add_constants(PyObject *module) {
  for (size_t n = 0; n < sizeof kConstants / sizeof *kConstants; ++n) {
    if (PyModule_AddIntConstant(module, kConstants[n].name, kConstants[n].value) < 0) return false;
  }
  return PyModule_AddStringConstant(module, "VERSION", dc_version()) == 0;
}

// NOLINTNEXTLINE(readability-identifier-naming,bugprone-reserved-identifier): Python sets the name.
PyMODINIT_FUNC PyInit__native(void) {
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "dyncluster._native",
                                   .m_size = -1};
  errors = PyImport_ImportModule("dyncluster._errors");
  if (errors == NULL) return NULL;
  if (pthread_atfork(NULL, NULL, note_fork) != 0) return PyErr_NoMemory();
  PyObject *module = PyModule_Create(&definition);
  if (module == NULL) return NULL;
  if (add_handle_type(module) && add_constants(module) &&
      PyModule_AddFunctions(module, lifetime_functions) == 0 &&
      PyModule_AddFunctions(module, update_functions) == 0 &&
      PyModule_AddFunctions(module, result_functions) == 0) {
    return module;
  }
  Py_DECREF(module);
  return NULL;
}
