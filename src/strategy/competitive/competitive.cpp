#include "strategy/competitive/competitive.hpp"

#include "strategy/competitive/algorithm.hpp"

namespace dc {

std::unique_ptr<Strategy> make_competitive(const Space &space, Solution &solution) {
  using namespace competitive;
  if (space.options.objective == DC_K_CENTER) {
    return std::make_unique<Algorithm<RadiusBody>>(space, solution,
                                                   make_radius_bracket(space, solution));
  }
  return std::make_unique<Algorithm<SumBody>>(space, solution, make_sum_bracket(space, solution));
}

}  // namespace dc
