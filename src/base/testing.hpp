// Two switches that only test builds turn on.
//
// DC_CHECKED checks invariants. Above all, each step ends by comparing every cache with its
// rebuild, which takes far longer than the step.
// DC_MINIATURE shrinks the sizes at which the methods for large inputs begin, so that inputs small
// enough for brute force reach them.
#pragma once

#include "base/failure.hpp"

namespace dc {

#if defined(DC_CHECKED)
inline constexpr bool kChecked = true;
#else
inline constexpr bool kChecked = false;
#endif

#if defined(DC_MINIATURE)
inline constexpr bool kMiniature = true;
#else
inline constexpr bool kMiniature = false;
#endif

// A tuning constant, and its value in the miniature build.
template <class T>
constexpr T or_miniature(T usual, T miniature) {
  return kMiniature ? miniature : usual;
}

}  // namespace dc

// Fails the call with DC_ERR_INTERNAL. Unless DC_CHECKED is set, the condition is not evaluated.
#define DC_INVARIANT(condition)                                                               \
  do {                                                                                        \
    if (::dc::kChecked && !(condition)) {                                                     \
      ::dc::fail(DC_ERR_INTERNAL, "%s:%d: %s does not hold", __FILE__, __LINE__, #condition); \
    }                                                                                         \
  } while (false)
