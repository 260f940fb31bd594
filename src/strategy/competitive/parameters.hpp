// The paper's constants, and the slack that the caller's epsilon buys.
#pragma once

#include "dyncluster.h"

namespace dc::competitive {

struct Parameters {
  explicit Parameters(const dc_options &options);

  // Chasing (appendix A). A packing row may be exceeded by `slack`, and is then brought back to
  // half of that: with no gap, covering and packing could alternate for ever.
  double slack;
  // The fractional solution may cost this many times the lower bound.
  double fractional_factor;
  // When mass has to move, the optimum is first bracketed to within this ratio.
  double fresh_ratio;

  // Rounding (section 3).
  double stretch;       // alpha: a point is covered this many fractional distances from a center
  double ball_scale;    // gamma: a new ball's radius, in fractional distances
  double separation;    // delta: the gap between two balls, in radii of the smaller one
  double least_mass;    // a lighter ball is dropped
  double most_centers;  // by Theorem 1.1

  double guarantee;

  [[nodiscard]] double half_slack() const { return slack / 2; }
};

}  // namespace dc::competitive
