// The ViewHandle type. It has no turn: any number of threads may use one at once.
#pragma once

#include "interpreter.h"

// Python.h comes before the system's headers.
#include <stdbool.h>

bool add_view_type(PyObject *module);
