// Vector kernels that search a BoxTree. They test all the children of a node at once.
#pragma once

#include "geometry/kernels/distances.hpp"
#include "geometry/neighbors.hpp"

namespace dc {

inline constexpr std::size_t kFanOut = kBlock;
inline constexpr std::size_t kLeafSlots = 4 * kBlock;

// A child is the number of a node, or with this bit that of a leaf. The root is node 0.
inline constexpr Index kLeafBit = 1U << 31U;

// A node's bounds are rows of kFanOut values, one for each child: the low and the high end on each
// axis in turn, and then the longest reach.
constexpr std::size_t bounds_of_node(std::size_t width) { return (2 * width + 1) * kFanOut; }

// An empty slot or box lies at infinity. Reaches are lengths.
struct TreeView {
  const double *bounds;
  const Index *children;  // kFanOut for each node
  const std::uint8_t *leaf_sizes;
  // By slot, kLeafSlots for each leaf.
  const double *blocks;
  const double *reaches;
  const Index *members;
};

// The members within the length `least`, or with `by_reach` within their reach plus `extra`.
struct Range {
  double least;
  bool by_reach;
  double extra;
  double radius;  // of those, the ones at this distance or more are dropped
};

// The scan gives the shape, the probe and the tree's blocks.
struct TreeKernels {
  void (*search)(const Scan &scan, const TreeView &tree, const Range &range, Neighbors &out);
  // The nearest one or two, and those that tie with them or nearly.
  void (*nearest)(const Scan &scan, const TreeView &tree, Index count, Neighbors &out);
};

const TreeKernels &tree_kernels(Target target = best_target());

}  // namespace dc
