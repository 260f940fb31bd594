#include "kcenter/horizon.hpp"

#include <algorithm>
#include <cmath>

#include "base/math.hpp"

namespace dc::radius {
namespace {

constexpr Horizon::Params kHorizon;
// Keeps every sum finite.
constexpr double kMostRent = 1e100;

}  // namespace

double Horizon::swaps() const {
  return kHorizon.least_swaps + kHorizon.swaps_per_center * space_.options.k;
}

double Horizon::length() const {
  const double longest = kHorizon.most_foresight * (state_->elapsed + space_.duration);
  if (state_->recent_outlay == 0) return longest;
  const double lead = std::clamp(state_->lead / swaps(), -kHorizon.most_lead, kHorizon.most_lead);
  const double time = state_->recent_time * swaps() * math::exp(lead / kHorizon.lead_per_e);
  const double lifetime =
      state_->recent_relief > 0 ? state_->recent_rent / state_->recent_relief : kInfinity;
  const double length = std::min(time / state_->recent_outlay, kHorizon.most_lifetimes * lifetime);
  return std::clamp(length, space_.duration, longest);
}

double Horizon::rent(double excess, double time) const {
  return excess > 0 ? std::min(excess * time / (2 * space_.options.move_cost), kMostRent) : 0;
}

bool Horizon::search_is_due(double cost, double bound) const {
  if (space_.options.move_cost == 0 || cost <= bound || cost <= price()) return false;
  if (rent(cost - state_->least_cost_since, length()) >= kHorizon.worth_a_search) return true;
  return state_->rent_since + rent(cost - bound, space_.duration) >= kHorizon.worth_a_search &&
         (state_->turnover_since >= kHorizon.turnover || length() >= 2 * state_->length);
}

void Horizon::begin_step(std::size_t changes, double cost) {
  cost_before_ = cost;
  if (space_.options.move_cost == 0) return;
  state_.edit().turnover_since +=
      static_cast<double>(changes) / std::max<Index>(space_.points.size(), 1);
}

void Horizon::points_changed(double cost) {
  if (space_.options.move_cost > 0) state_.edit().recent_relief += rent(cost_before_ - cost, 1);
}

void Horizon::end_step(double cost, double bound, Index recourse, bool searched) {
  if (space_.options.move_cost == 0) return;
  State &state = state_.edit();
  if (searched) {
    state.length = length();
    state.rent_since = state.turnover_since = 0;
  }
  state.least_cost_since = searched ? cost : std::min(state.least_cost_since, cost);
  const double due = rent(cost - bound, space_.duration);
  const double spent = kHorizon.thrift * recourse / 2;
  const double most_lead = kHorizon.most_lead * swaps();
  state.lead = std::clamp(state.lead + due - spent, -most_lead, most_lead);
  state.elapsed += space_.duration;
  state.rent_since += due;
  const double outlay = state.recent_outlay + (due + spent) / 2;
  const double kept = std::min(kHorizon.memory * swaps() / outlay, 1.0);
  state.recent_outlay = kept * outlay;
  state.recent_rent = kept * (state.recent_rent + due);
  state.recent_relief *= kept;
  state.recent_time = kept * (state.recent_time + space_.duration);
}

void Horizon::options_changed() { state_.edit() = {state_->elapsed}; }

void Horizon::save(Writer &out) const {
  const State &state = *state_;
  for (const double value : {state.elapsed, state.recent_time, state.recent_outlay,
                             state.recent_rent, state.recent_relief, state.lead, state.length,
                             state.least_cost_since, state.rent_since, state.turnover_since}) {
    out.f64(value);
  }
}

void Horizon::load(Reader &in) {
  const State state{in.amount(), in.amount(), in.amount(), in.amount(), in.amount(),
                    in.f64(),    in.amount(), in.amount(), in.amount(), in.amount()};
  Reader::require(
      std::isfinite(state.lead) && std::max({state.elapsed, state.recent_time, state.recent_outlay,
                                             state.recent_rent, state.recent_relief}) < 1e200,
      "the horizon is out of range");
  state_.edit() = state;
}

}  // namespace dc::radius
