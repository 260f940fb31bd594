// Vector kernels for prices, loads and swap scores: what is done with a row once it is measured.
#pragma once

#include <cstddef>
#include <cstdint>

#include "geometry/kernels/targets.hpp"

namespace dc {

// Rounds amounts to multiples of a power of two. Such multiples add up exactly, in any order, for
// as long as their sum is below 2^53 grains.
class Grain {
 public:
  explicit Grain(double size) : lift_(size * 0x1.8p52) {}

  // The amount must be below 2^51 grains.
  [[nodiscard]] double round(double amount) const { return amount + lift_ - lift_; }
  [[nodiscard]] double lift() const { return lift_; }

 private:
  double lift_;
};

struct Clients {
  const double *weights;
  const double *prices;
  std::size_t count;
};

// A site's surplus is its load less its fee, and its share is exp((surplus - level) / softness).
struct Sites {
  const double *loads;
  const double *fees;
  std::size_t count;
};

// The sites near one client.
struct Offers {
  const std::int64_t *sites;
  const double *distances;
  std::size_t count;
};

struct Bid {
  double weight;
  double price;    // the present one, which the loads include
  double ceiling;  // the offers hold every site nearer than this
  double level;
  double softness;
  double tolerance;  // of the answer, relative to it
};

struct Excess {
  double sum;  // of the parts of surpluses that lie above a threshold
  double top;  // the largest surplus
};

// Each client's distance to its nearest center, and to the next.
struct Served {
  const double *weights;
  const double *first;
  const double *second;
  std::size_t count;
};

// Outputs and scratch space need room for whole_blocks(count) + kBlock values.
struct SumKernels {
  // The load of the site whose distances to the clients are `row`.
  double (*load)(const Clients &clients, const double *row, Grain grain);
  // Lists the entries of a row that are below `radius`, and returns how many they are.
  std::size_t (*within)(const double *row, std::size_t count, double radius, std::int64_t *indexes,
                        double *distances);
  // Changes the loads as one client's price changes.
  void (*shift)(const Offers &offers, double weight, double from, double to, Grain grain,
                double *loads);
  // The price, up to the ceiling, at which the shares of the sites nearer than it add up to 1.
  double (*best_price)(const Offers &offers, const Sites &sites, const Bid &bid, double *scratch,
                       double *more_scratch);
  Excess (*excess)(const Sites &sites, double threshold);
  // The sum of all shares. The level must be at least the largest surplus.
  double (*shares)(const Sites &sites, double level, double softness);
  // What the clients save if a site opens. Its row becomes what each of them would then pay more
  // if its present center closed.
  double (*saving)(const Served &service, double *row);
};

const SumKernels &sum_kernels(Target target = best_target());

}  // namespace dc
