// Counts what the program takes through operator new, which is all of an engine's own memory.
#pragma once

#include <cstddef>

namespace bench {

struct Heap {
  std::size_t bytes;
  std::size_t peak;
};

Heap heap();
// Returns the bytes in use, which become the peak.
std::size_t restart_peak();

}  // namespace bench
