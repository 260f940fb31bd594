#include "base/float_mode.hpp"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace dc {
namespace {

// The host's mode is held here, since threads in different modes may read one engine together. It
// means nothing between calls. A callback's own calls into the library may overwrite it, as it is
// taken again when the callback returns.
#if defined(__x86_64__) || defined(_M_X64)

// Doubles heed MXCSR alone. It is slow to write, and <cfenv> would add the slower x87 state.
constexpr unsigned kDefaultMode = 0x1f80;
constexpr unsigned kExceptionFlags = 0x3f;
thread_local unsigned host_mode = kDefaultMode;

void take_from_host() {
  host_mode = _mm_getcsr();
  if ((host_mode & ~kExceptionFlags) != kDefaultMode) _mm_setcsr(kDefaultMode);
}

void give_to_host() {
  if (_mm_getcsr() != host_mode) _mm_setcsr(host_mode);
}

#else

thread_local std::fenv_t host_mode;

void take_from_host() {
  std::fegetenv(&host_mode);
  std::fesetenv(FE_DFL_ENV);
}

void give_to_host() { std::fesetenv(&host_mode); }

#endif

}  // namespace

OwnFloatMode::OwnFloatMode() noexcept { take_from_host(); }
OwnFloatMode::~OwnFloatMode() { give_to_host(); }

HostFloatMode::HostFloatMode() noexcept { give_to_host(); }
HostFloatMode::~HostFloatMode() { take_from_host(); }

}  // namespace dc
