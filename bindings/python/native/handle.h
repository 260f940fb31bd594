// The Handle type: its life, and the bracket around every call.
#pragma once

#include "interpreter.h"
#include "turn.h"

// Python.h comes before the system's headers.
#include <dyncluster.h>
#include <stdbool.h>

// An engine, a history or a plan. All three pointers are NULL once it is destroyed.
typedef struct Handle {
  PyObject ob_base;
  dc_engine *engine;
  dc_history *history;
  dc_plan *plan;
  size_t dimension;
  bool closed;  // destroyed, or to be when the call in flight ends
  Turn turn;
  bool lent;               // the holder of the turn is in `hold`, between two calls
  int borrowers;           // the calls under way within `hold`
  PyObject *distance;      // or NULL
  PyObject *progress;      // or NULL
  PyThreadState *resumes;  // not NULL while the call in flight is without the GIL
  double next_signal_check;
} Handle;

// One share in a view, with a reference to the function that the view calls, if any.
typedef struct Share {
  const dc_view *view;
  PyObject *distance;
} Share;

// A converter for "O&" that accepts a Handle.
int as_handle(PyObject *object, void *handle);
// `distance` is a callable or None.
Handle *new_handle(PyObject *distance);

// Each call to the library stands between enter and leave, and one that may be long also between
// release_gil and regain_gil. `enter` fails with an exception set; `leave` returns `result`.
bool enter(Handle *handle);
PyObject *leave(Handle *handle, PyObject *result);
// The handle after `enter`, or NULL with an exception set.
Handle *entered(PyObject *object);
// Leaves with `result` if the call succeeded, and else drops it and raises.
PyObject *finish(Handle *handle, dc_status status, PyObject *result, const char *message);
void release_gil(Handle *handle);
void regain_gil(Handle *handle);

// Takes no turn. Fails with an exception set.
bool share_view(Handle *handle, Share *share);

bool add_handle_type(PyObject *module);
