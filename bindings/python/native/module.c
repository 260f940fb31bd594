// The module dyncluster._native. It is compiled rather than ctypes, which cannot carry a
// KeyboardInterrupt out of a callback.
#include "errors.h"
#include "fields.h"
#include "functions.h"
#include "handle.h"
#include "views.h"

// Python.h comes before the system's headers.
#include <pthread.h>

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
  if (add_handle_type(module) && add_view_type(module) && add_constants(module) &&
      PyModule_AddFunctions(module, lifetime_functions) == 0 &&
      PyModule_AddFunctions(module, update_functions) == 0 &&
      PyModule_AddFunctions(module, result_functions) == 0 &&
      PyModule_AddFunctions(module, assignment_functions) == 0 &&
      PyModule_AddFunctions(module, view_functions) == 0 &&
      PyModule_AddFunctions(module, plan_functions) == 0) {
    return module;
  }
  Py_DECREF(module);
  return NULL;
}
