// The linear relaxation of k-median and facility location, solved by GLPK.
#pragma once

#include <functional>
#include <vector>

#include "geometry/cloud.hpp"

namespace dc {

struct RelaxationInput {
  std::vector<double> weights;        // by point
  std::vector<double> opening_costs;  // by site; there must be one if there are points
  Index center_limit;                 // kNone for no limit
  // Fills `out` with the point's distance to every site. Called a few times a round, so
  // that no table of all distances is needed.
  std::function<void(Index point, Row &out)> distances;
};

// A solution of the relaxation, and one of its dual.
struct Fractional {
  std::vector<double> mass;    // x, by site: from 0 to 1, and at least 1 in all if there are points
  std::vector<double> prices;  // v, by point: distances, which a point's weight multiplies
};

// The bounds carry no margin for rounding: `upper` lets a point make do with 1 - 1e-9 of mass.
struct Relaxed : Fractional {
  double lower = 0;          // what the prices prove
  double upper = kInfinity;  // what the mass costs
  bool finished = false;     // false if the work ran out first
};

struct Effort {
  double ratio = 1;  // stop once upper <= ratio * lower, or the two agree to about 1e-7
  double work = kInfinity;
};

// Either part of `start` may be empty. Its mass must keep the limit on centers. The result is at
// least as good on both sides, and comes sooner the better the start is.
Relaxed relax(const RelaxationInput &instance, Meter &meter, const Effort &effort = {},
              const Fractional &start = {});

}  // namespace dc
