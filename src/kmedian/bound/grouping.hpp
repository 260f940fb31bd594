// Chooses the boxes: as large as they can be, while each costs the bound little.
//
// Method. A compressed quadtree, cut at the roundest binary numbers. A cell becomes a box once its
// tangent planes lose less than a tolerance, as estimated on a coreset.
// Cost. O(n log n) comparisons, and a query of the coreset for each cell.
#pragma once

#include <vector>

#include "kmedian/bound/boxes.hpp"
#include "kmedian/instance.hpp"

namespace dc::kmedian {

struct Grouping {
  std::vector<Box> boxes;
  std::vector<Index> rest;  // the sites that are in no group, in order
};

// `tolerance` is in units of cost, for each box. A center must be open.
Grouping group_sites(const Instance &instance, const Boxes &present, double tolerance);

}  // namespace dc::kmedian
