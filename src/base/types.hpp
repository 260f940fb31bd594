// Names that every layer shares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace dc {

// A place in a dense table. Removing an entry moves the last one into its place.
using Index = std::uint32_t;
inline constexpr Index kNone = std::numeric_limits<Index>::max();

// The caller's name for a point or a site, which it may reuse.
using Id = std::uint64_t;

// Our name for a point or a site: keys count arrivals, and are never reused.
using Key = std::uint64_t;

// A handle to a point or a site. The id finds it, and the key tells whether it is still there.
struct Name {
  Id id;
  Key key;
};

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <class T>
Index count_of(const std::vector<T> &items) {
  return static_cast<Index>(items.size());
}

template <class T>
void swap_remove(std::vector<T> &items, Index index) {
  items[index] = items.back();
  items.pop_back();
}

// After this, `extra` more items fit with no allocation. Unlike reserve, it grows geometrically.
template <class Vector>
void make_room(Vector &items, std::size_t extra = 1) {
  const std::size_t needed = items.size() + extra;
  if (needed > items.capacity()) items.reserve(needed + items.size());
}

}  // namespace dc
