// From fractional centers to whole ones (section 3). Each rounding changes the balls, and with them
// the open centers, as little as the paper's invariants allow.
#pragma once

#include "strategy/competitive/balls.hpp"
#include "strategy/competitive/radius_body.hpp"
#include "strategy/competitive/sum_body.hpp"

namespace dc::competitive {

struct Rounding {
  const Space &space;
  const Parameters &parameters;
  const Solution &solution;
  Balls &balls;

  void operator()(const RadiusBody &body) const;
  void operator()(const SumBody &body) const;
};

}  // namespace dc::competitive
