// From fractional centers to whole ones.
//
// Method. Lazy greedy rounding by disjoint balls: each rounding changes the balls, and with them
// the open centers, as little as the invariants allow.
// Source. The paper's sections 3.1 to 3.3.
// Cost. Constant for each new point. After mass has moved or a ball has gone, a pass over all.
#pragma once

#include "strategy/competitive/balls.hpp"
#include "strategy/competitive/radius_body.hpp"
#include "strategy/competitive/sum_body.hpp"

namespace dc::competitive {

struct Rounding {
  const Space &space;
  const Params &params;
  const Solution &solution;
  Balls &balls;
  Index first;  // the points before it were covered at the last step, and their mass is as it was

  void operator()(const RadiusBody &body) const;
  void operator()(const SumBody &body) const;
};

}  // namespace dc::competitive
