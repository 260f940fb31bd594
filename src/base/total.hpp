// The sum or the maximum of a changing list of amounts.
//
// A running sum drifts, and is ruined for good by one huge term that comes and goes. This one is a
// tree of partial results, so it depends on the present amounts alone.
#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace dc {

class Total {
 public:
  enum class Kind { kSum, kMaximum };

  explicit Total(Kind kind) : kind_(kind) {}

  [[nodiscard]] double value() const { return levels_.empty() ? 0 : levels_.back()[0]; }

  void reserve(Index count);
  [[nodiscard]] std::size_t bytes() const {
    return levels_.empty() ? 0 : bytes_of(levels_[0]) / 7 * 8;
  }

  // Amounts are not negative, and those never set are 0.
  void set(Index index, double amount);

  // Replaces all amounts by amount_at(0), ..., amount_at(count - 1).
  template <class AmountAt>
  void assign(Index count, AmountAt amount_at) {
    reserve(count);
    std::vector<double> &amounts = levels_[0];
    for (Index i = 0; i < count; ++i) amounts[i] = amount_at(i);
    if (used_ > count) std::fill(amounts.begin() + count, amounts.begin() + used_, 0);
    recompute(std::max(used_, count));
    used_ = count;
  }

  // For a maximum above 0: the lowest index that attains it.
  [[nodiscard]] Index largest() const;
  // For a finite sum above 0: the index whose amount covers this fraction of it, laid end to end.
  [[nodiscard]] Index draw(double fraction) const;

 private:
  void recompute(Index count);
  [[nodiscard]] double combine(const double *group) const;

  Kind kind_;
  Index used_ = 0;                           // amounts from here on are 0
  std::vector<std::vector<double>> levels_;  // the amounts first, and a single value last
};

}  // namespace dc
