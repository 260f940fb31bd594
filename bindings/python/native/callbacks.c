#include "callbacks.h"

// Python.h comes before the system's headers.
#include <math.h>
#include <pthread.h>
#include <time.h>
#include <unistd.h>

// Soon enough for a person, and seldom enough that a wait for the GIL costs little.
static const double kSecondsBetweenSignalChecks = 0.1;

// At exit, Python ends a daemon thread by unwinding its stack, which would abort the process on
// reaching the library. Such a thread sleeps here until the process is gone.
static void park(void *Py_UNUSED(argument)) {
  for (;;) pause();
}

static double call_distance(PyObject *function, const double *point, const double *site,
                            size_t size) {
  PyObject *result =
      PyObject_CallFunction(function, "y#y#", point, (Py_ssize_t)size, site, (Py_ssize_t)size);
  const double distance = result == NULL ? NAN : PyFloat_AsDouble(result);
  Py_XDECREF(result);
  return PyErr_Occurred() ? NAN : distance;
}

double measure_distance(const double *point, const double *site, size_t dimension, void *user) {
  volatile double distance = NAN;
  pthread_cleanup_push(park, NULL);
  if (!PyErr_Occurred()) distance = call_distance(user, point, site, dimension * sizeof(double));
  pthread_cleanup_pop(false);
  return distance;
}

static bool signal_check_due(Handle *handle) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
  if (now < handle->next_signal_check) return false;
  handle->next_signal_check = now + kSecondsBetweenSignalChecks;
  return true;
}

static bool wants_to_stop(PyObject *progress, unsigned long long work) {
  if (PyErr_Occurred() || PyErr_CheckSignals() < 0) return true;
  if (progress == NULL) return false;
  PyObject *result = PyObject_CallFunction(progress, "K", work);
  const bool stop = result == NULL || PyObject_IsTrue(result) != 0;
  Py_XDECREF(result);
  return stop;
}

static bool ask_python(Handle *handle, PyObject *progress, uint64_t work) {
  volatile bool stop = false;
  pthread_cleanup_push(park, NULL);
  regain_gil(handle);
  stop = wants_to_stop(progress, work);
  release_gil(handle);
  pthread_cleanup_pop(false);
  return stop;
}

bool interrupted(Handle *handle) { return signal_check_due(handle) && ask_python(handle, NULL, 0); }

int32_t report_progress(uint64_t work, void *user) {
  Handle *handle = user;
  if (handle->progress == NULL) return interrupted(handle);
  return ask_python(handle, handle->progress, work);
}
