// Weights on points, of which no site has more than 1 strictly within a radius.
#pragma once

#include <cstdint>
#include <vector>

namespace dc::radius {

// Weights are multiples of this, so their sums are exact whatever the order.
inline constexpr double kGrain = 0x1p-26;
// Weights that are divided by their load shrink by this too, for the rounding of the quotients.
inline constexpr double kSafeShare = 1 - 1e-9;

inline double round_to_grain(double weight) {
  return static_cast<double>(static_cast<std::int64_t>(weight / kGrain)) * kGrain;
}

struct Packing {
  std::vector<double> weights;  // by row of an Incidence
  double total = 0;
  double radius = 0;
};

}  // namespace dc::radius
