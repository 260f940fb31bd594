// The header's fields and constants by name. bindings/generate writes the definitions.
#pragma once

#include "interpreter.h"

// Python.h comes before the system's headers.
#include <dyncluster.h>
#include <stdbool.h>

// Sets the fields that the keywords name, and leaves the others as they are.
bool parse_options(PyObject *arguments, PyObject *keywords, dc_options *options,
                   Py_ssize_t *matrix_size, PyObject **distance);
// A dict, with a copy of any matrix.
PyObject *options_by_name(const dc_options *options);
// A tuple, in the order of dc_stats.
PyObject *stats_in_order(const dc_stats *stats);
bool add_constants(PyObject *module);
