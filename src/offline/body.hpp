// The *body* of a step: the fractional solutions that are good enough after it. It has too many
// facets to list, so it gives out those that a solution violates.
#pragma once

#include <vector>

#include "lp/program.hpp"
#include "offline/optima.hpp"

namespace dc::offline {

// At its step, the terms add up to at least `lower`.
struct Cut {
  Step step;
  lp::Terms sites;   // times their mass
  lp::Terms shares;  // times each cluster's share of the step's budget, which is from 0 to 1
  double lower;
};

struct Violation {
  double depth = 0;  // relative; 0 for a solution inside the body
  std::vector<Cut> cuts;
};

struct Body {
  Scene &scene;  // at the step
  const Optimum &optimum;
  double beta;
  // A point or a site counts as costing at most this many budgets. That makes the body a little
  // larger, and keeps the cuts' coefficients within reach of the solver.
  double cap;
};

// `mass` has an entry for each site that has arrived.
Violation find_violation(const Body &body, const std::vector<double> &mass);

}  // namespace dc::offline
