#include "strategy/certified/back_off.hpp"

#include <algorithm>
#include <limits>

#include "geometry/metric.hpp"

namespace dc::radius {
namespace {

constexpr std::uint64_t kFirstPause = 16;
// A pause lasts no longer than it takes to pay off the failure, at this much work for each change.
constexpr double kWorkPerChange = 2e4;
// During a pause, cost over bound may grow by this factor.
constexpr double kRelaxation = 1.04;

}  // namespace

void BackOff::start(double work, double cost, double bound) {
  State &state = state_.edit();
  const auto paid_off = static_cast<std::uint64_t>(work / kWorkPerChange);
  state.changes_left = state.pause = std::min(paid_off, std::max(2 * state.pause, kFirstPause));
  const double factor = kRelaxation * cost / bound;
  const bool bounded = factor < kLargestValue;
  state.factor = std::max(bounded ? factor : 0, beta_);
  state.cost = bounded ? 0 : std::min(kRelaxation * cost, std::numeric_limits<double>::max());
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
                      state.factor >= 1 && state.factor <= std::max(kLargestValue, beta_),
                  "the back-off is out of range");
  state_.edit() = state;
}

}  // namespace dc::radius
