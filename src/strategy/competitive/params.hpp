// The paper's constants, the slack that the caller's epsilon buys, and our own tuning.
#pragma once

#include "base/testing.hpp"
#include "base/types.hpp"
#include "dyncluster.h"

namespace dc::competitive {

struct Params {
  explicit Params(const dc_options &options);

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

  // How far the lower bound may lag behind the optimum. It multiplies the paper's approximation.
  static constexpr double kBoundFactor = 1.1;
  // A bracket this narrow leaves part of that spare, so that it outlasts the next few steps.
  static constexpr double kNarrowRatio = 1.06;
  // Chasing slows down with the square of its slack, so a smaller epsilon is met from elsewhere.
  static constexpr double kLeastSlack = 0.03;
  // A chase of the sums ends once the cost is within this part of the slack. The rest lasts for
  // some steps.
  static constexpr double kSlackSpent = 0.75;
  // A chase of the sums that starts from this many budgets first looks no farther than this many
  // times the mean distance that the budget allows. On few sites that saves nothing.
  static constexpr double kFarOff = 2;
  static constexpr double kHorizon = 3;
  static constexpr Index kFewSites = or_miniature(256, 12);
  // A point's reach is first sought this far past the last one.
  static constexpr double kGuessRoom = 1.15;
  // A site that costs this many budgets holds next to no mass offline, so it gets none here.
  static constexpr double kDearest = 1e9;
  // Once departed sites pass their limit, this part of it stays.
  static constexpr double kKeptOfLimit = 2.0 / 3;

  [[nodiscard]] double half_slack() const { return slack / 2; }
};

}  // namespace dc::competitive
