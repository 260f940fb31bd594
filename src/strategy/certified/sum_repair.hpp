// Restores cost <= factor * bound on the instance, by raising the bound or with the fewest moves.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "kmedian/bound/lagrangian.hpp"
#include "kmedian/search/trial.hpp"

namespace dc {

// The proof that is wanted, and the margins that follow from it.
class Guarantee {
 public:
  explicit Guarantee(double factor) : factor_(factor) {}

  [[nodiscard]] bool kept(double cost, double bound) const { return cost <= factor_ * bound; }
  // The factor's excess over 1, in the range where it makes sense as a precision.
  [[nodiscard]] double gap() const;
  // The bound, or the cost, at which the promise is kept with this fraction of the excess to spare.
  [[nodiscard]] double bound_for(double cost, double spare) const { return cost / less(spare); }
  [[nodiscard]] double cost_for(double bound, double spare) const { return bound * less(spare); }

 private:
  [[nodiscard]] double less(double spare) const { return 1 + (factor_ - 1) * (1 - spare); }

  double factor_;
};

// Returns the centers to have, which may be the present ones. `settled` holds, in order, the keys
// of the centers that cost recourse to move. If there are none but pins, this is a static solver.
Trial repair(Lagrangian &bound, Guarantee promise, const std::vector<Key> &settled, Random &random);

}  // namespace dc
