// Two schedules for raising the bound of k-median and facility location. Each returns the bound.
#pragma once

#include "kmedian/bound/lagrangian.hpp"

namespace dc {

// Reprices until the bound reaches the target, stalls or runs out of budget.
double climb(Lagrangian &bound, double target, const Budget &budget);

// Slower and surer: starts from heavy smoothing and sharpens it, down to what `aim` set and on to
// `finest_gap`, for as long as the target looks within reach. Never lowers the bound.
double anneal(Lagrangian &bound, double target, double finest_gap, const Budget &budget);

}  // namespace dc
