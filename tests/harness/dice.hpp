// Seeded random choices that are the same with every standard library.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>

namespace harness {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : words_(seed) {}

  std::uint64_t word() { return words_(); }
  std::size_t below(std::size_t bound) { return word() % bound; }
  // In [0, 1).
  double fraction() { return static_cast<double>(word() >> 11U) * 0x1p-53; }
  bool chance(double probability) { return fraction() < probability; }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

 private:
  std::mt19937_64 words_;
};

}  // namespace harness
