// What the extension's files share. The extension is compiled rather than ctypes, which cannot
// carry a KeyboardInterrupt out of a callback.
//
// Arrays cross as bytes objects. Those are immutable, so neither another thread nor a callback can
// change an argument after the library has checked it.
#pragma once

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030A0000  // NOLINT(readability-identifier-naming)
#include <Python.h>
#include <dyncluster.h>
#include <stdbool.h>

#include "turn.h"

enum { kMessageCapacity = 512 };

// An engine or a history. Both pointers are NULL once it is destroyed.
typedef struct Handle {
  PyObject ob_base;
  dc_engine *engine;
  dc_history *history;
  size_t dimension;
  bool closed;  // destroyed, or to be when the call in flight ends
  Turn turn;
  PyObject *distance;      // or NULL
  PyObject *progress;      // or NULL
  PyThreadState *resumes;  // not NULL while the call in flight is without the GIL
  double next_signal_check;
} Handle;

// A converter for "O&" that accepts a Handle.
int as_handle(PyObject *object, void *handle);
// `distance` is a callable or None.
Handle *new_handle(PyObject *distance);

// Each call to the library stands between enter and leave, and one that may be long also between
// release_gil and regain_gil. `enter` fails with an exception set; `leave` returns `result`.
bool enter(Handle *handle);
PyObject *leave(Handle *handle, PyObject *result);
void release_gil(Handle *handle);
void regain_gil(Handle *handle);

// The library's callbacks. `user` is the Handle. An exception stays set, and fails the call.
double measure_distance(const double *point, const double *site, size_t dimension, void *user);
int32_t report_progress(uint64_t work, void *user);
// Lets signal handlers run, now and then, during a call. True if one raised an exception.
bool interrupted(Handle *handle);

// Raises the class for `status`, unless a callback's exception is already set. Without a message,
// it says what the status means. Returns NULL.
PyObject *raise_status(dc_status status, const char *message);
// Raises the class of this name in dyncluster._errors. Returns NULL.
PyObject *raise_named(const char *name, const char *message);
// A converter for "O&" to uint64_t, where the format "K" would wrap around.
int as_id(PyObject *object, void *id);
// Sets ValueError unless `size` bytes are exactly `count` values of 8 bytes.
bool has_values(Py_ssize_t size, size_t count);
// A bytearray for `count` values of 8 bytes, which the library fills through `*data`.
PyObject *new_values(size_t count, void *data);

bool add_handle_type(PyObject *module);
extern PyMethodDef lifetime_functions[], update_functions[], result_functions[];
