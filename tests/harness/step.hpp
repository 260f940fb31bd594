// One call that changes an engine, as data.
#pragma once

#include <cstdint>
#include <vector>

namespace harness {

using Position = std::vector<double>;

struct Step {
  enum class Kind { kUpdate, kAddSites, kRemoveSites, kPin, kUnpin };

  Kind kind = Kind::kUpdate;
  std::vector<std::uint64_t> removed;
  std::vector<std::uint64_t> added;  // also the one site to pin or unpin
  std::vector<double> positions;
  std::vector<double> values;  // weights or opening costs; empty for the default
};

}  // namespace harness
