// What stands in for the paper's "beta times the optimum", which is never computed.
//
// Mass moves only toward a budget that is at least that, which keeps the bound on recourse. It
// rests only at a cost that the lower bound justifies, which keeps the bound on cost.
#pragma once

#include <algorithm>
#include <limits>

#include "model/bracket.hpp"
#include "strategy/competitive/params.hpp"

namespace dc::competitive {

// Raising the bound costs no recourse, so it is tried before any mass moves.
inline bool justifies(Bracket &bracket, double fractional_cost, const Params &params) {
  const double needed = fractional_cost / params.fractional_factor;
  return needed < kInfinity && (bracket.lower() >= needed || bracket.raise(needed) >= needed);
}

// B: from beta times the optimum to at most 1.1 times that.
inline double fresh_budget(Bracket &bracket, double beta, const Params &params) {
  const double upper = bracket.narrow(params.fresh_ratio);
  if (upper == kInfinity) {
    fail(DC_ERR_LIMIT, "the optimum is too large for a double: scale weights or distances down");
  }
  return std::min(beta * upper, std::numeric_limits<double>::max());
}

}  // namespace dc::competitive
