// The hybrid strategy: the competitive strategy's centers, and good ones in the slots left free.
#pragma once

#include <memory>

#include "model/solution.hpp"
#include "strategy/strategy.hpp"

namespace dc {

std::unique_ptr<Strategy> make_hybrid(const Space &space, Solution &solution);

}  // namespace dc
