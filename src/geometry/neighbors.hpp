// What a query for the members near a position finds.
#pragma once

#include <cstdint>
#include <vector>

#include "base/types.hpp"

namespace dc {

// The arrays only grow, and are longer than the list, since kernels write whole vectors.
struct Neighbors {
  Index count = 0;
  std::vector<std::int64_t> indexes;
  std::vector<double> distances;

  [[nodiscard]] Index index(Index n) const { return static_cast<Index>(indexes[n]); }

  void reserve(std::size_t length) {
    if (indexes.size() < length || distances.size() < length) grow(length + length / 2);
  }
  void grow(std::size_t length);

  // Drops the entries for which keep(index, distance) is false.
  template <class Keep>
  void filter(Keep keep) {
    Index kept = 0;
    for (Index n = 0; n < count; ++n) {
      const Index member = index(n);
      const double distance = distances[n];
      indexes[kept] = member;
      distances[kept] = distance;
      kept += keep(member, distance) ? 1 : 0;
    }
    count = kept;
  }
};

}  // namespace dc
