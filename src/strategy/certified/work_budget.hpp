// How much work the bound may have before the centers must move.
//
// This is ski rental: a repair grants about as much work as it is worth to put off the next one, so
// upkeep stays in proportion to the recourse that it saves. Each change earns a little besides.
#pragma once

#include "kmedian/bound/lagrangian.hpp"

namespace dc::kmedian {

class WorkBudget {
 public:
  explicit WorkBudget(const Lagrangian &bound)
      : bound_(bound), credit_(bound.instance().space().journal) {}

  [[nodiscard]] double credit() const { return *credit_; }
  // Returns what so many changes of the instance have earned.
  double earn(Index changes);
  void spend(double work);
  void repaired(Index recourse);

  void save(Writer &out) const { out.f64(*credit_); }
  void load(Reader &in) { credit_.edit() = in.amount(); }

 private:
  const Lagrangian &bound_;
  Durable<double> credit_;
};

}  // namespace dc::kmedian
