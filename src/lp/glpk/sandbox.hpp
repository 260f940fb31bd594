// Keeps GLPK from aborting, from printing, and from touching a host program's own use of it.
//
// GLPK keeps one environment for each thread. After an error that environment must be freed, with
// every problem in it, so we only ever work in one that we made.
#pragma once

namespace dc::lp {

// Calls task(data) in a new GLPK environment, and frees it with all that the task left there. The
// call is made on a short-lived thread if the host has an environment on this one.
//
// A GLPK error leaves the task by longjmp, and becomes a Failure. So the task must not throw, and
// none of its frames may hold an object that has a destructor.
void run_in_sandbox(void (*task)(void *data), void *data);

}  // namespace dc::lp
