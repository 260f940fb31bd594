// The adversaries of the paper's appendix C. The sites are the leaves of a binary tree, and in each
// phase the points walk from the root to a leaf, always away from the centers.
#pragma once

#include <functional>

#include "harness/driver.hpp"

namespace harness {

class TreeAdversary {
 public:
  // Each edge is this many times as long as those below it: four times any strategy's guarantee.
  static constexpr double kStretch = 128;

  // Takes a step, and returns the state after it.
  using Player = std::function<View(const Step &)>;

  TreeAdversary(std::int32_t objective, int height) : objective_(objective), height_(height) {}

  // These options, on the tree and with k = 1. They point at the adversary.
  dc_options options(dc_options options);
  void play(int phases, const Player &take) const;

 private:
  void walk(const Player &take) const;

  std::int32_t objective_;
  int height_;
};

}  // namespace harness
