#include "strategy/certified/back_off.hpp"

#include <algorithm>
#include <limits>

#include "geometry/metric.hpp"

namespace dc {
namespace {

constexpr BackOff::Params kBackOff;

}  // namespace

void BackOff::start(double work, double cost, double bound) {
  State &state = state_.edit();
  const double points = space_.points.size();
  const auto paid_off = static_cast<std::uint64_t>(
      std::min(work / kBackOff.work_per_change, points * points / kBackOff.pairs_per_change));
  state.changes_left = state.pause =
      std::min(paid_off, std::max(2 * state.pause, kBackOff.first_pause));
  const double factor = kBackOff.relaxation * cost / bound;
  const bool bounded = factor < kLargestValue;
  state.factor = std::max(bounded ? factor : 0, 1.0);
  state.cost =
      bounded ? 0 : std::min(kBackOff.relaxation * cost, std::numeric_limits<double>::max());
}

void BackOff::count_changes(std::size_t changes) {
  if (!pausing()) return;
  state_.edit().changes_left -= std::min<std::uint64_t>(changes, state_->changes_left);
}

void BackOff::save(Writer &out) const {
  out.u64(state_->changes_left);
  out.u64(state_->pause);
  out.f64(state_->factor);
  out.f64(state_->cost);
}

void BackOff::load(Reader &in) {
  const State state{in.u64(), in.u64(), in.amount(), in.amount()};
  Reader::require(state.changes_left <= state.pause && state.pause <= kLargestCounter &&
                      state.factor >= 1 && state.factor <= kLargestValue,
                  "the back-off is out of range");
  state_.edit() = state;
}

}  // namespace dc
