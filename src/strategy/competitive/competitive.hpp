// The competitive strategy: "Competitively Consistent Clustering" (Buchbinder, Levin and Yang).
#pragma once

#include <memory>

#include "model/solution.hpp"
#include "strategy/strategy.hpp"

namespace dc {

std::unique_ptr<Strategy> make_competitive(const Space &space, Solution &solution);

}  // namespace dc
