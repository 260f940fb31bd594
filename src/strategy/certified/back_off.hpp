// After a failure to prove beta, the strategy makes do with a larger factor for a while.
#pragma once

#include <cstdint>

#include "base/bytes.hpp"
#include "base/journal.hpp"

namespace dc::radius {

class BackOff {
 public:
  BackOff(Journal &journal, double beta) : beta_(beta), state_(journal) {}

  [[nodiscard]] bool pausing() const { return state_->changes_left > 0; }
  // The factor to prove for now.
  [[nodiscard]] double factor() const { return pausing() ? state_->factor : beta_; }
  // Whether this cost will do for now with no bound at all.
  [[nodiscard]] bool excuses(double cost) const { return pausing() && cost <= state_->cost; }

  // Starts a pause, after a repair that took this much work and ended on this cost and bound.
  void start(double work, double cost, double bound);
  void count_changes(std::size_t changes);
  // The next failure counts as the first.
  void reset() { state_.edit() = {}; }

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct State {
    std::uint64_t changes_left = 0;
    std::uint64_t pause = 0;  // the changes that it began with, which double if the next try fails
    double factor = 1;
    double cost = 0;
  };

  double beta_;
  Durable<State> state_;
};

}  // namespace dc::radius
