// Calls from the library back into Python.
#pragma once

#include "handle.h"

// `user` is the Handle. An exception stays set, and fails the call.
double measure_distance(const double *point, const double *site, size_t dimension, void *user);
int32_t report_progress(uint64_t work, void *user);
// Lets signal handlers run, now and then, during a call. True if one raised an exception.
bool interrupted(Handle *handle);
