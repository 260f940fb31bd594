// Schedules for raising the Lagrangian bound. Each returns the bound.
//
// Method. Block coordinate ascent, with continuation in the smoothing parameter. A large instance
// starts from coresets of growing size, as in a multigrid method.
// Cost. Counted in sweeps. A cold start takes about ten of the smallest coreset, and two of the
// rest.
#pragma once

#include "kmedian/bound/lagrangian.hpp"

namespace dc::kmedian {

// Bids until the bound reaches the target, stalls or runs out of budget.
double climb(Lagrangian &bound, double target, const Budget &budget);

// Finds prices from nothing, for what `aim` set.
double start_cold(Lagrangian &bound);

// Takes the best cost so far as the scale of the optimum. Prices that prove less than half of it
// were set for other points, and may be far too high, so it then starts cold.
double aim_at(Lagrangian &bound, double cost, Index centers, double gap);

// Slower and surer than a climb: starts from heavy smoothing and lessens it, down to what `aim` set
// and on to `finest_gap`, for as long as the target looks within reach. Never lowers the bound.
double anneal(Lagrangian &bound, double target, double finest_gap, const Budget &budget);

}  // namespace dc::kmedian
