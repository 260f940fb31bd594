#include "turn.h"

#include "errors.h"

typedef struct Thread {
  const Turn *awaited;
} Thread;

static _Thread_local Thread this_thread;
static unsigned forks;

void note_fork(void) { ++forks; }

bool init_turn(Turn *turn) {
  turn->lock = PyThread_allocate_lock();
  return turn->lock != NULL;
}

void free_turn(Turn *turn) {
  if (turn->lock != NULL) PyThread_free_lock(turn->lock);
}

static bool refuse(const char *reason) { return raise_named("BusyError", reason) != NULL; }

static bool claim(Turn *turn) {
  turn->holder = &this_thread;
  turn->forks = forks;
  return true;
}

bool is_my_turn(const Turn *turn) { return turn->holder == &this_thread; }

bool require_outside(const Turn *turn) {
  return !is_my_turn(turn) || refuse(dc_status_string(DC_ERR_BUSY));
}

// Follows who waits for whom.
static bool may_wait(const Turn *turn) {
  for (; turn != NULL && turn->holder != NULL; turn = turn->holder->awaited) {
    if (turn->forks != forks) return refuse("busy: a thread was using it when the process forked");
    if (!require_outside(turn)) return false;
  }
  return true;
}

bool try_turn(Turn *turn) { return PyThread_acquire_lock(turn->lock, NOWAIT_LOCK) && claim(turn); }

bool take_turn(Turn *turn) {
  if (try_turn(turn)) return true;
  while (may_wait(turn)) {
    this_thread.awaited = turn;
    PyThreadState *state = PyEval_SaveThread();
    const PyLockStatus status = PyThread_acquire_lock_timed(turn->lock, -1, true);
    PyEval_RestoreThread(state);
    this_thread.awaited = NULL;
    if (status == PY_LOCK_ACQUIRED) return claim(turn);
    if (PyErr_CheckSignals() < 0) break;
  }
  return false;
}

void end_turn(Turn *turn) {
  turn->holder = NULL;
  PyThread_release_lock(turn->lock);
}
