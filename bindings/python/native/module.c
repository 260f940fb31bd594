// The module dyncluster._native. It is compiled rather than ctypes, which cannot carry a
// KeyboardInterrupt out of a callback.
#include "errors.h"
#include "functions.h"
#include "handle.h"

// Python.h comes before the system's headers.
#include <pthread.h>

// clang-format off
#define NAMED(constant) {#constant, constant}
static const struct { const char *name; long value; } kConstants[] = {
    NAMED(DC_OK), NAMED(DC_ERR_INVALID_ARGUMENT), NAMED(DC_ERR_DUPLICATE_ID),
    NAMED(DC_ERR_UNKNOWN_ID), NAMED(DC_ERR_BUFFER_TOO_SMALL), NAMED(DC_ERR_OUT_OF_MEMORY),
    NAMED(DC_ERR_INFEASIBLE), NAMED(DC_ERR_LIMIT), NAMED(DC_ERR_CALLBACK),
    NAMED(DC_ERR_BAD_SNAPSHOT), NAMED(DC_ERR_INTERNAL), NAMED(DC_ERR_CANCELLED), NAMED(DC_ERR_BUSY),
    NAMED(DC_ERR_UNSUPPORTED),
    NAMED(DC_MAX_DIMENSION), NAMED(DC_MAX_K), NAMED(DC_MAX_COUNT), NAMED(DC_MAX_MATRIX_ENTRIES),
    NAMED(DC_K_CENTER), NAMED(DC_K_MEDIAN), NAMED(DC_FACILITY_LOCATION),
    NAMED(DC_CERTIFIED), NAMED(DC_COMPETITIVE), NAMED(DC_HYBRID),
    NAMED(DC_EUCLIDEAN), NAMED(DC_MANHATTAN), NAMED(DC_CHEBYSHEV), NAMED(DC_HAVERSINE),
    NAMED(DC_ANGULAR), NAMED(DC_MATRIX), NAMED(DC_CALLBACK), NAMED(DC_SQUARED_EUCLIDEAN),
    NAMED(DC_COSINE),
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
  if (!import_errors()) return NULL;
  if (pthread_atfork(NULL, NULL, note_fork) != 0) return PyErr_NoMemory();
  PyObject *module = PyModule_Create(&definition);
  if (module == NULL) return NULL;
#ifdef Py_GIL_DISABLED
  PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED);
#endif
  if (add_handle_type(module) && add_constants(module) &&
      PyModule_AddFunctions(module, lifetime_functions) == 0 &&
      PyModule_AddFunctions(module, update_functions) == 0 &&
      PyModule_AddFunctions(module, result_functions) == 0 &&
      PyModule_AddFunctions(module, assignment_functions) == 0) {
    return module;
  }
  Py_DECREF(module);
  return NULL;
}
