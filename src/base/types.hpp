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

struct WeightedId {
  Id id;
  double weight;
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

// A list that has had more items than this gives its memory back when it is emptied.
inline constexpr std::size_t kWorthFreeing = 1U << 16U;

// The room to make for a count that must be able to grow a little with no pause.
inline Index with_headroom(Index count) { return count + count / 4 + 16; }

// The memory that some vectors, and some objects with a method `bytes`, have taken.
template <class T, class Allocator>
std::size_t bytes_of(const std::vector<T, Allocator> &items) {
  return items.capacity() * sizeof(T);
}

template <class T>
std::size_t bytes_of(const T &object) {
  return object.bytes();
}

template <class First, class Second, class... Rest>
std::size_t bytes_of(const First &first, const Second &second, const Rest &...rest) {
  return ((bytes_of(first) + bytes_of(second)) + ... + bytes_of(rest));
}

}  // namespace dc
