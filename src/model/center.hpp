// An open center, and a change of the open centers.
#pragma once

#include <cstdint>
#include <vector>

#include "base/types.hpp"

namespace dc {

// The caller's name for an open center, from 1.
using Label = std::uint64_t;

struct Center {
  Key key;  // of its site
  Id id;    // of its site, which may have passed to another point since
  double opening_cost;
  bool pinned;
  std::vector<double> position;
  Label label = 0;  // 0 until the end of the step in which it opens

  [[nodiscard]] Name name() const { return {id, key}; }
};

inline bool has_lower_key(const Center &a, const Center &b) { return a.key < b.key; }

// What a search returns. It names no index, so it keeps its meaning while the input changes.
struct Moves {
  std::vector<Center> opening;
  std::vector<Key> closing;

  [[nodiscard]] std::size_t count() const { return opening.size() + closing.size(); }
};

}  // namespace dc
