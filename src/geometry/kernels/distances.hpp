// Vector kernels for distances from one position to many.
//
// A pair's distance is the same to the last bit from either kernel, in either direction and at any
// place in the blocks. Caches rely on that.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "geometry/kernels/targets.hpp"

namespace dc {

// Positions are stored in blocks: the first coordinate of kBlock positions, then the second, ...
inline constexpr std::size_t kBlock = 8;

constexpr std::size_t whole_blocks(std::size_t count) {
  return (count + kBlock - 1) / kBlock * kBlock;
}

enum class Shape {
  kEuclidean,
  kSquared,
  kManhattan,
  kChebyshev,
  kArc  // along a sphere, between unit vectors
};

// A *length* is a distance in the coordinates' own norm, where the triangle inequality holds: the
// chord of an arc, or the root of a squared distance. This errs on the long side.
inline double length_for(Shape shape, double sphere, double distance) {
  if (shape == Shape::kSquared) return std::sqrt(distance);
  if (shape != Shape::kArc) return distance;
  constexpr double kPastAnyChord = 3;
  const double angle = distance / sphere;
  const double squared = angle * angle;
  return angle < 3 ? angle * (1 - squared * (1.0 / 24 - squared * (1.0 / 1920))) : kPastAnyChord;
}

struct Scan {
  Shape shape;
  double sphere;  // its radius, for kArc
  std::size_t width;
  const double *blocks;
  std::size_t count;
  const double *from;
};

// Both may write to whole_blocks(count) + kBlock places of each output.
struct DistanceKernels {
  void (*row)(const Scan &scan, double *distances);
  // Lists the positions strictly nearer than `radius`, in order, and returns how many they are.
  std::size_t (*near)(const Scan &scan, double radius, std::int64_t *indexes, double *distances);
  // Lists the entries of a row that are at most their limit. Either each has one, or all share one.
  std::size_t (*within)(const double *row, std::size_t count, const double *limits, bool one_limit,
                        std::int64_t *indexes, double *distances);
};

const DistanceKernels &distance_kernels(Target target = best_target());

}  // namespace dc
