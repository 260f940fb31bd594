// Python's C API, as this extension may use it. Include it before any header of the system's.
#pragma once

// NOLINTBEGIN(readability-identifier-naming): Python sets these names.
#include <pyconfig.h>

// One build serves Python 3.10 and all later ones, except those without a GIL, which have no stable
// ABI.
#ifndef Py_GIL_DISABLED
#define Py_LIMITED_API 0x030A0000
#endif
#define PY_SSIZE_T_CLEAN
#include <Python.h>

// In the headers of Python 3.12 and 3.13 these take no reference, whatever Py_LIMITED_API says. An
// older Python then frees None, and dies (CPython gh-134989).
#undef Py_RETURN_NONE
#undef Py_RETURN_TRUE
#undef Py_RETURN_FALSE
#undef Py_RETURN_NOTIMPLEMENTED
#define Py_RETURN_NONE return Py_NewRef(Py_None)
#define Py_RETURN_TRUE return Py_NewRef(Py_True)
#define Py_RETURN_FALSE return Py_NewRef(Py_False)
#define Py_RETURN_NOTIMPLEMENTED return Py_NewRef(Py_NotImplemented)

// With a GIL there is nothing to do, and the stable ABI lacks these.
#ifndef Py_BEGIN_CRITICAL_SECTION
#define Py_BEGIN_CRITICAL_SECTION(object) {
#define Py_END_CRITICAL_SECTION() }
#endif
// NOLINTEND(readability-identifier-naming)
