// Raises the exceptions that dyncluster._errors defines. Each raise_ function returns NULL.
#pragma once

#include "interpreter.h"

// Python.h comes before the system's headers.
#include <dyncluster.h>
#include <stdbool.h>

enum { kMessageCapacity = 512 };

bool import_errors(void);
// Raises the class for `status`, unless a callback's exception is already set. Without a message,
// it says what the status means.
PyObject *raise_status(dc_status status, const char *message);
// Raises the class of this name.
PyObject *raise_named(const char *name, const char *message);
PyObject *raise_closed(void);
PyObject *raise_id_out_of_range(PyObject *number);
