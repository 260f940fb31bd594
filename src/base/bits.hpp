// What C++17 lacks and each compiler spells in its own way. The names are those of C++20's <bit>.
#pragma once

#include <cstdint>
#include <cstring>

#if !defined(__GNUC__)
#include <intrin.h>
#endif

namespace dc {

template <class To, class From>
To bit_cast(const From &from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

inline int popcount(std::uint64_t word) {
#if defined(__POPCNT__) || defined(__aarch64__)
  return __builtin_popcountll(word);
#else
  // Without the instruction, the builtin is a call, and slower than adding the bits in place.
  word -= (word >> 1U) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2U) & 0x3333333333333333);
  word = (word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0f;
  return static_cast<int>((word * 0x0101010101010101) >> 56U);
#endif
}

// The place of the lowest bit that is set. The word must not be 0.
inline int countr_zero(std::uint64_t word) {
#if defined(__GNUC__)
  return __builtin_ctzll(word);
#else
  unsigned long place = 0;
  _BitScanForward64(&place, word);
  return static_cast<int>(place);
#endif
}

// How many bits it takes to write the word: 0 for 0.
inline int bit_width(std::uint64_t word) {
#if defined(__GNUC__)
  return word == 0 ? 0 : 64 - __builtin_clzll(word);
#else
  unsigned long place = 0;
  return _BitScanReverse64(&place, word) ? static_cast<int>(place) + 1 : 0;
#endif
}

// A hint that this memory will soon be read. Any address will do.
inline void prefetch([[maybe_unused]] const void *address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#elif defined(_M_X64)
  _mm_prefetch(static_cast<const char *>(address), _MM_HINT_T0);
#endif
}

}  // namespace dc
