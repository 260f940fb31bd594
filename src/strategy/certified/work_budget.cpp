#include "strategy/certified/work_budget.hpp"

#include <algorithm>

namespace dc {
namespace {

// A repair grants this many sweeps for each opening or closing, and counts at most so many of them.
constexpr double kGrant = 3;
constexpr Index kMostRewarded = 4;
// While the instance turns over it earns this much work, whatever its size. That is plenty for a
// small one, where time hardly matters.
constexpr double kIncome = 2e5;
// Credit fades over this many changes for each client, and never exceeds this many sweeps by much.
constexpr double kLifetime = 2;
constexpr double kMostSweeps = 30;

// An excuse ends when this part of the instance has changed, or the ratio has grown by this factor.
constexpr double kRetryAfter = 1.0 / 32;
constexpr double kWorse = 1.02;

}  // namespace

double sweep_work(const Instance &instance) {
  constexpr double kOverhead = 80;
  return (instance.size() + 1.0) * (instance.sites().size() + kOverhead);
}

void WorkBudget::pass(Index changes, const Instance &instance) {
  constexpr double kSmallest = 16;
  const double turnover = changes / (instance.size() + kSmallest);
  State &state = state_.edit();
  state.credit = std::min(state.credit / (1 + turnover / kLifetime) + turnover * kIncome,
                          kMostSweeps * sweep_work(instance) + kIncome / 2);
  state.excused_changes -= std::min(state.excused_changes, changes);
}

void WorkBudget::spend(double work) { state_.edit().credit = std::max(credit() - work, 0.0); }

void WorkBudget::repaired(Index recourse, const Instance &instance) {
  State &state = state_.edit();
  state.credit += kGrant * std::clamp<Index>(recourse, 1, kMostRewarded) * sweep_work(instance);
  state.excused_changes = 0;
}

void WorkBudget::excuse(double ratio, const Instance &instance) {
  State &state = state_.edit();
  state.excused_changes = static_cast<Index>(kRetryAfter * instance.size());
  state.excused_ratio = std::min(ratio, 1e300) * kWorse;
}

bool WorkBudget::excuses(double cost, double bound) const {
  return state_->excused_changes > 0 && cost <= state_->excused_ratio * bound;
}

void WorkBudget::save(Writer &out) const {
  out.f64(state_->credit);
  out.f64(state_->excused_ratio);
  out.u32(state_->excused_changes);
}

void WorkBudget::load(Reader &in) { state_.edit() = {in.amount(), in.amount(), in.u32()}; }

}  // namespace dc
