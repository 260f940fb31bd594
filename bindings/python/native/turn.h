// A lock through which threads take turns at a handle. It refuses to wait where the wait could
// never end. The GIL guards every field of every turn, or else one critical section does.
#pragma once

#include "interpreter.h"

// Python.h comes before the system's headers.
#include <stdbool.h>

typedef struct Turn {
  PyThread_type_lock lock;
  struct Thread *holder;
  unsigned forks;  // how many forks lay behind the process in which the holder took it
} Turn;

// Returns false when out of memory.
bool init_turn(Turn *turn);
void free_turn(Turn *turn);
// Waits without the GIL. Fails with BusyError, or with a signal handler's exception.
bool take_turn(Turn *turn);
bool try_turn(Turn *turn);
void end_turn(Turn *turn);
bool is_my_turn(const Turn *turn);
// Fails with BusyError if this thread holds the turn.
bool require_outside(const Turn *turn);
// To be called in the child of a fork.
void note_fork(void);
