// The certified strategy: do nothing while cost <= beta * a lower bound; otherwise raise the bound,
// and only if that fails make the fewest changes that restore the inequality.
#pragma once

#include <memory>

#include "model/solution.hpp"
#include "strategy/strategy.hpp"

namespace dc {

// For k-median and facility location.
std::unique_ptr<Strategy> make_certified_sum(const Space &space, Solution &solution);
// For k-center.
std::unique_ptr<Strategy> make_certified_radius(const Space &space, Solution &solution);

inline std::unique_ptr<Strategy> make_certified(const Space &space, Solution &solution) {
  return space.options.objective == DC_K_CENTER ? make_certified_radius(space, solution)
                                                : make_certified_sum(space, solution);
}

}  // namespace dc
