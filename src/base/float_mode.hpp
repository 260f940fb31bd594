// Keeps the library's arithmetic and the host's apart.
//
// A host may flush subnormals (as -Ofast does), round another way, or trap on overflow. The library
// relies on IEEE 754's defaults, and on infinities. So each call runs in the default mode, and
// hands the host's mode and exception flags back for each callback and at its end.
#pragma once

namespace dc {

// For the length of a call into the library.
class OwnFloatMode {
 public:
  OwnFloatMode() noexcept;
  OwnFloatMode(const OwnFloatMode &) = delete;
  OwnFloatMode &operator=(const OwnFloatMode &) = delete;
  ~OwnFloatMode();
};

// For the length of a callback. What the callback does to the mode stays, as if the host had called
// it directly.
class HostFloatMode {
 public:
  HostFloatMode() noexcept;
  HostFloatMode(const HostFloatMode &) = delete;
  HostFloatMode &operator=(const HostFloatMode &) = delete;
  ~HostFloatMode();
};

}  // namespace dc
