#include "certified/sum/allowance.hpp"

#include <algorithm>

namespace dc {
namespace {

// A repair grants this many sweeps for each opening or closing, and counts at most so many of them.
constexpr double kGrant = 3;
constexpr Index kMostRewarded = 4;
// While the market turns over it earns this much work, whatever its size. That is plenty for a
// small one, where time hardly matters.
constexpr double kIncome = 2e5;
// Credit fades over this many changes for each client, and never exceeds this many sweeps by much.
constexpr double kLifetime = 2;
constexpr double kMostSweeps = 30;

// An excuse ends when this part of the market has changed, or the ratio has grown by this factor.
constexpr double kRetryAfter = 1.0 / 32;
constexpr double kWorse = 1.02;

}  // namespace

double sweep_work(const Market &market) {
  constexpr double kOverhead = 80;
  return (market.size() + 1.0) * (market.sites().size() + kOverhead);
}

void Allowance::pass(Index changes, const Market &market) {
  constexpr double kSmallest = 16;
  const double turnover = changes / (market.size() + kSmallest);
  State &state = state_.edit();
  state.credit = std::min(state.credit / (1 + turnover / kLifetime) + turnover * kIncome,
                          kMostSweeps * sweep_work(market) + kIncome / 2);
  state.excused_changes -= std::min(state.excused_changes, changes);
}

void Allowance::spend(double work) { state_.edit().credit = std::max(credit() - work, 0.0); }

void Allowance::repaired(Index recourse, const Market &market) {
  State &state = state_.edit();
  state.credit += kGrant * std::clamp<Index>(recourse, 1, kMostRewarded) * sweep_work(market);
  state.excused_changes = 0;
}

void Allowance::excuse(double ratio, const Market &market) {
  State &state = state_.edit();
  state.excused_changes = static_cast<Index>(kRetryAfter * market.size());
  state.excused_ratio = std::min(ratio, 1e300) * kWorse;
}

bool Allowance::excuses(double cost, double bound) const {
  return state_->excused_changes > 0 && cost <= state_->excused_ratio * bound;
}

void Allowance::save(Writer &out) const {
  out.f64(state_->credit);
  out.f64(state_->excused_ratio);
  out.u32(state_->excused_changes);
}

void Allowance::load(Reader &in) { state_.edit() = {in.amount(), in.amount(), in.u32()}; }

}  // namespace dc
