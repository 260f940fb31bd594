// Sites that a sample would miss.
//
// In many dimensions few points lie near the middle of their cluster, and a sample's best site is
// several percent worse than the best of all. A bound over the sampled sites alone would be that
// much too high.
#pragma once

#include <vector>

#include "bounds/sum/bound.hpp"

namespace dc {

// It keeps nothing between calls but its buffers.
class Scouts {
 public:
  // For each center, adds to the market as a site the live point that is nearest to the middle of
  // the center's cluster. It measures every point against each middle.
  void add_to(SumBound &bound);

 private:
  struct Middle {
    Coordinates at;
    double pull = 0;    // what `at` must be divided by
    double radius = 0;  // the distance to the best site so far
    Index nearest = kNone;
  };

  void find_middles(const Market &market);
  void find_nearest(const Cloud &points);

  std::vector<Middle> middles_;  // by center
  Coordinates scratch_;
  Row row_;
  Neighbors near_;
};

}  // namespace dc
