// The fractional optimum after each step, over the sites at which a center could open then.
#pragma once

#include <vector>

#include "offline/scene.hpp"

namespace dc::offline {

struct Optimum {
  double cost;
  double mass;  // of a solution that attains it
  // That solution's clusters, numbered from 0, by place in Scene::points. Empty for k-center.
  std::vector<Index> clusters;
  Index cluster_count;
};

// For as many steps, from the first, as the work allows.
std::vector<Optimum> find_optima(Scene &scene, double work);

}  // namespace dc::offline
