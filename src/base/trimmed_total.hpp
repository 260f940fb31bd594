// A Total that leaves out its few largest amounts. Of equal ones, the lowest index goes first.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "base/total.hpp"

namespace dc {

class TrimmedTotal {
 public:
  // Only a maximum may leave any out.
  TrimmedTotal(Total::Kind kind, Index trimmed) : kept_(kind), most_trimmed_(trimmed) {}

  [[nodiscard]] double value() const { return kept_.value(); }
  [[nodiscard]] Index largest() const { return kept_.largest(); }
  // An amount of 0 is never left out.
  [[nodiscard]] bool leaves_out(Index index) const {
    return index < amounts_.size() && trimmed_.count({-amounts_[index], index}) > 0;
  }

  void reserve(Index count) {
    kept_.reserve(count);
    if (most_trimmed_ > 0) amounts_.reserve(count);
  }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(kept_, amounts_); }

  void set(Index index, double amount) {
    kept_.set(index, amount);
    if (most_trimmed_ == 0) return;
    if (index >= amounts_.size()) amounts_.resize(index + 1);
    trimmed_.erase({-std::exchange(amounts_[index], amount), index});
    trim();
  }

  template <class AmountAt>
  void assign(Index count, AmountAt amount_at) {
    kept_.assign(count, amount_at);
    if (most_trimmed_ == 0) return;
    amounts_.resize(count);
    for (Index index = 0; index < count; ++index) amounts_[index] = amount_at(index);
    trimmed_.clear();
    trim();
  }

 private:
  using Rank = std::pair<double, Index>;  // the amount negated, so that the largest comes first

  void trim() {
    while (kept_.value() > 0) {
      const Rank rank{-kept_.value(), kept_.largest()};
      if (trimmed_.size() == most_trimmed_) {
        const Rank last = *trimmed_.rbegin();
        if (last < rank) return;
        trimmed_.erase(last);
        kept_.set(last.second, -last.first);
      }
      trimmed_.insert(rank);
      kept_.set(rank.second, 0);
    }
  }

  Total kept_;  // with 0 in place of those left out
  Index most_trimmed_;
  std::set<Rank> trimmed_;
  std::vector<double> amounts_;  // all of them, if any may be left out
};

}  // namespace dc
