// Sites that a sample would miss.
//
// Method. For each cluster, a step of Weiszfeld's method (1937), and the point nearest to its end.
// Cost. One pass over the points, of which the triangle inequality spares most a distance.
//
// In many dimensions few points lie near the middle of their cluster, and a sample's best site is
// several percent worse than the best of all. A bound over the sampled sites alone would be that
// much too high.
#pragma once

#include <vector>

#include "kmedian/bound/lagrangian.hpp"

namespace dc::kmedian {

// It keeps nothing between calls but its buffers.
class CandidateSites {
 public:
  // For each center, adds to the instance as a site the point of its cluster that is nearest to the
  // cluster's middle. It takes a pass over all points.
  void add_to(Lagrangian &bound);

 private:
  struct Middle {
    Coordinates at;
    double pull = 0;    // what `at` must be divided by
    double offset = 0;  // the distance to the center
    double radius = 0;  // the distance to the best site so far
    double reach = 0;   // no better site is this far from the center
    Index nearest = kNone;

    void shrink(double distance, std::int32_t metric);
  };

  void find_middles(const Instance &instance);
  void find_nearest(const Space &space, const Solution &solution);

  std::vector<Middle> middles_;  // by center
  Coordinates scratch_;
  Row row_;
};

}  // namespace dc::kmedian
