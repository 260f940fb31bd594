// Calls from the library back into Python.
#pragma once

#include "handle.h"

// An assignment reports no progress, so a long one goes in pieces, with a look for Ctrl-C between.
enum { kQueriesAtOnce = 16384 };

// `user` is the function, which views and plans keep beyond their engine. An exception stays set,
// and fails the call.
double measure_distance(const double *point, const double *site, size_t dimension, void *user);
// `user` is the Handle.
int32_t report_progress(uint64_t work, void *user);
// Lets signal handlers run, now and then, during a call. True if one raised an exception.
bool interrupted(Handle *handle);
