// Exponential back-off: after a failure to prove beta, make do with a larger factor for a while.
//
// The pause is counted in changes of the input. It doubles with each failure in a row, and ends
// early if cost over bound grows much past where the failure left it. It suits any objective.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/bytes.hpp"
#include "model/space.hpp"

namespace dc {

class BackOff {
 public:
  struct Params {
    // In changes. A failure is often a passing state, which a few changes cure.
    std::uint64_t first_pause = 16;
    // A pause lasts no longer than it takes to pay off the failure at this much work for each
    // change, so a small input, whose failures are cheap, hardly pauses at all.
    double work_per_change = 2e4;
    // Cost over bound may grow by this factor in a pause. With no room, each change would end it.
    double relaxation = 1.04;
    // Nor does it last more than a change for so many pairs of points. Among a dozen points, one
    // change can make another problem of it.
    double pairs_per_change = 128;
  };

  explicit BackOff(const Space &space) : space_(space), state_(space.journal) {}

  [[nodiscard]] bool pausing() const { return state_->changes_left > 0; }
  // The factor to prove for now.
  [[nodiscard]] double factor() const {
    return std::max(pausing() ? state_->factor : 0, space_.options.beta);
  }
  // Whether this cost will do for now with no bound at all.
  [[nodiscard]] bool excuses(double cost) const { return pausing() && cost <= state_->cost; }

  // Starts a pause, after a repair that took this much work and ended on this cost and bound.
  void start(double work, double cost, double bound);
  void count_changes(std::size_t changes);
  // Ends any pause. The next failure counts as the first.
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

  const Space &space_;
  Durable<State> state_;
};

}  // namespace dc
