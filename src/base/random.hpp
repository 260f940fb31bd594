// Seeded randomness whose whole state is one word, and whose values are the same on every platform.
#pragma once

#include <cstdint>

#include "base/types.hpp"

namespace dc {

// A bijection on words that spreads each bit over all the others (the SplitMix64 constants).
constexpr std::uint64_t scramble(std::uint64_t word) {
  word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebULL;
  return word ^ (word >> 31U);
}

// In [0, 1).
constexpr double to_fraction(std::uint64_t word) {
  return static_cast<double>(word >> 11U) * 0x1p-53;
}

struct Random {
  std::uint64_t state = 0;

  std::uint64_t next() { return scramble(state += 0x9e3779b97f4a7c15ULL); }
  double fraction() { return to_fraction(next()); }
  Index below(Index bound) { return static_cast<Index>(((next() >> 32U) * bound) >> 32U); }
};

}  // namespace dc
