// Vector kernels for prices and loads. Their results do not depend on the order of any list.
#pragma once

#include <cstddef>
#include <cstdint>

#include "geometry/kernels/targets.hpp"

namespace dc::kmedian {

// Rounds amounts to multiples of a power of two. Such multiples add up exactly, in any order, for
// as long as their sum is below 2^53 grains.
class Grain {
 public:
  constexpr explicit Grain(double size) : size_(size) {}

  [[nodiscard]] constexpr double size() const { return size_; }
  // Larger amounts count as this.
  [[nodiscard]] constexpr double largest() const { return size_ * 0x1p51; }
  [[nodiscard]] constexpr double lift() const { return size_ * 0x1.8p52; }
  [[nodiscard]] constexpr double round(double amount) const {
    return (amount < largest() ? amount : largest()) + lift() - lift();
  }

 private:
  double size_;
};

// The slots near one client, or the clients near one slot.
struct Pairs {
  const std::int64_t *others;
  const double *distances;
  std::size_t count;
};

// A client pays weight (price - distance) to each slot that is nearer than its price. At a price of
// 0 it pays nothing, even to a corner at a negative distance.
struct Payer {
  double weight;
  double price;
};

// A slot's surplus is its load less its opening cost, and its share is
// exp((surplus - level) / smoothing).
struct Bid {
  Payer present;   // which the surpluses include
  double weight;   // from now on
  double ceiling;  // the offers hold every slot nearer than this
  double level;
  double smoothing;
  double tolerance;  // of the answer, relative to it
};

// Scratch space needs room for whole_blocks(count) + kBlock values.
struct PriceKernels {
  // What the clients pay to one slot.
  double (*load)(const Pairs &clients, const double *weights, const double *prices, Grain grain);
  // Changes the surpluses as one client's payments change. Returns the change in their excess.
  double (*shift)(const Pairs &offers, Payer from, Payer to, Grain grain, double threshold,
                  double *surpluses, double *scratch);
  // The price, up to the ceiling, at which the shares of the slots nearer than it add up to 1.
  double (*best_price)(const Pairs &offers, const double *surpluses, const Bid &bid,
                       double *scratch, double *more_scratch);
  // The *excess*: the sum of the parts of surpluses that lie above a threshold.
  double (*excess)(const double *surpluses, std::size_t count, double threshold);
  double (*top)(const double *surpluses, std::size_t count);
  // The sum of all shares. The level must be at least the largest surplus.
  double (*shares)(const double *surpluses, std::size_t count, double level, double smoothing);
  // Lists the surpluses that are at least `floor`, and returns how many they are.
  std::size_t (*at_least)(const double *surpluses, std::size_t count, double floor, double *out);
};

const PriceKernels &price_kernels(Target target = best_target());

}  // namespace dc::kmedian
