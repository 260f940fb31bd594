#include "competitive/adversary.hpp"

#include <cmath>

namespace harness {
namespace {

// The root is node 1, and the children of node n are 2n and 2n + 1.
using Node = std::uint64_t;

double tree_distance(const double *point, const double *site, std::size_t /*dimension*/,
                     void *height) {
  auto a = static_cast<Node>(*point);
  auto b = static_cast<Node>(*site);
  double length = 0;
  while (a != b) {
    Node &deeper = a > b ? a : b;
    length += std::pow(TreeAdversary::kStretch, *static_cast<int *>(height) - std::ilogb(deeper));
    deeper /= 2;
  }
  return length;
}

// The child with fewer centers below it, and the right one if they tie.
Node emptier_child(Node node, int levels_below, const View &view) {
  int lean_left = 0;
  for (const View::Center &center : view.centers) {
    const Node child = center.origin >> (levels_below - 1);
    if (child / 2 == node) lean_left += child % 2 == 0 ? 1 : -1;
  }
  return lean_left >= 0 ? 2 * node + 1 : 2 * node;
}

}  // namespace

dc_options TreeAdversary::options(dc_options options) {
  options.sites = DC_SITES_DECLARED;
  options.k = 1;
  options.dimension = 1;
  options.metric = DC_CALLBACK;
  options.distance = tree_distance;
  options.user = &height_;
  options.opening_cost = std::pow(kStretch, height_ - 1);
  return options;
}

void TreeAdversary::play(int phases, const Player &take) const {
  Step leaves{Step::Kind::kAddSites, {}, {}, {}, {}};
  for (Node leaf = Node{1} << height_; leaf < Node{2} << height_; ++leaf) {
    leaves.added.push_back(leaf);
  }
  leaves.positions.assign(leaves.added.begin(), leaves.added.end());
  take(leaves);
  for (int phase = 0; phase < phases; ++phase) walk(take);
}

// It ends by removing the points.
void TreeAdversary::walk(const Player &take) const {
  Step step;
  Node node = 1;
  for (int below = height_; below >= 0; --below) {
    step.removed = step.added;
    if (objective_ == DC_FACILITY_LOCATION) {
      step.added = {node};
      step.values = {std::pow(kStretch, height_ - below)};
    } else {
      step.added = {node << below, ((node + 1) << below) - 1};
      if (below == 0) step.added.pop_back();
    }
    step.positions.assign(step.added.begin(), step.added.end());
    const View view = take(step);
    if (below > 0) node = emptier_child(node, below, view);
  }
  take({Step::Kind::kUpdate, step.added, {}, {}, {}});
}

}  // namespace harness
