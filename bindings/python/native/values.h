// Ids and arrays on their way in and out.
//
// Arrays come in as bytes objects. Those are immutable, so neither another thread nor a callback
// can change an argument after the library has checked it.
#pragma once

#include "interpreter.h"

// Python.h comes before the system's headers.
#include <stdbool.h>

typedef struct Ids {
  const uint64_t *values;
  size_t count;
} Ids;

// A converter for "O&" to uint64_t, where the format "K" would wrap around.
int as_id(PyObject *object, void *id);
// A converter for "O&" to Ids, which point into the bytes.
int as_ids(PyObject *object, void *list);
// Sets ValueError unless `size` bytes are exactly `count` values of 8 bytes.
bool has_values(Py_ssize_t size, size_t count);
// A bytearray for `count` values of 8 bytes, which the library fills through `*data`.
PyObject *new_values(size_t count, void *data);
