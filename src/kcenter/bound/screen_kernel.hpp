// The vector kernel of a Screen: sums the masses of the balls that hold each position.
#pragma once

#include <cstddef>
#include <cstdint>

#include "geometry/kernels/targets.hpp"

namespace dc::radius {

// Positions are converted to single precision this many at a time.
inline constexpr std::size_t kGroup = 64;
// No mass is larger, and sums stop here.
inline constexpr std::int32_t kFullLoad = 1 << 28;

struct Ball {
  float squared_radius;
  std::int32_t mass;
};

// A coordinate x of a position counts as (x - origin) * scale. The middles are given in that form.
struct Weighing {
  std::size_t width;
  const double *origin;
  double scale;
  const float *middles;  // ball after ball
  const Ball *balls;
  const std::uint32_t *chosen;  // the balls to use
  std::size_t chosen_count;
  float *room;  // for width * kGroup values
};

struct ScreenKernel {
  // May write to count + kGroup loads.
  void (*weigh)(const Weighing &job, const double *blocks, std::size_t count, std::int32_t *loads);
};

const ScreenKernel &screen_kernel(Target target = best_target());

}  // namespace dc::radius
