#include "strategy/certified/sum_foresight.hpp"

#include <algorithm>

#include "kmedian/coreset.hpp"
#include "kmedian/past/merit.hpp"
#include "kmedian/past/move_search.hpp"

namespace dc::kmedian {
namespace {

struct ForesightParams {
  // The work that a change, or a step, earns. Without a price it is about 3% of an update.
  static constexpr double kIncome = 2e4;
  static constexpr double kIncomeUnpriced = 50;
  // It may owe this much, so that a small input is never kept waiting.
  static constexpr double kOverdraft = 1e5;
  // While nothing changes, each wait is this much longer than the last.
  static constexpr double kPatience = 1.25;
  // A center that drift will take away has this part of its tenure in which to pay.
  static constexpr double kOfTenure = 0.5;
};

}  // namespace

Foresight::Foresight(const Space &space, Solution &solution)
    : space_(space), solution_(solution), past_(space, solution), state_(space.journal) {}

void Foresight::begin_step(double total_weight) {
  past_.begin_step(total_weight);
  mean_cost_ = total_weight > 0 ? solution_.cost() / total_weight : 0;
}

void Foresight::point_added(Index point) {
  past_.point_added();
  count_change(point);
}

void Foresight::point_leaving(Index point) {
  past_.point_leaving(point);
  count_change(point);
}

void Foresight::options_changed() {
  past_.options_changed();
  state_.edit() = {0, 0, 0, 0, 0, state_->tenure};
}

void Foresight::earn() {
  if (state_->debt == 0) return;
  const double income = price() > 0 ? ForesightParams::kIncome : ForesightParams::kIncomeUnpriced;
  state_.edit().debt = std::max(state_->debt - income, 0.0);
}

void Foresight::count_change(Index point) {
  earn();
  const double weight = space_.points[point].value;
  if (weight > 0) add_churn(weight * std::max(solution_.distance(point), mean_cost_));
}

void Foresight::add_churn(double cost) {
  if (price() > 0) state_.edit().churn = std::min(state_->churn + cost, kLargestCost);
}

// A site or a center that comes or goes stirs about one cluster.
void Foresight::stir() { add_churn(solution_.cost() / (solution_.size() + 1)); }

void Foresight::end_changes(bool disturbed) {
  past_.end_step();
  earn();
  if (price() == 0) return;
  if (disturbed) stir();
  State &state = state_.edit();
  state.at_stake = std::min(state.at_stake + state.churn * space_.duration, kLargestCost);
  state.waited += space_.duration;
  state.tenure = std::min(state.tenure + space_.duration, past_.age());
}

bool Foresight::solvent() const { return state_->debt <= ForesightParams::kOverdraft; }

bool Foresight::due() const {
  if (price() == 0 || space_.duration == 0 || !solvent()) return false;
  return state_->at_stake >= price() || state_->waited >= state_->interval;
}

// How long a new center is expected to stay. That is for ever, until drift has moved some.
double Foresight::lifetime() const {
  const double drifted = 1 - state_->tenure / past_.age();
  if (!(drifted > 0)) return kInfinity;
  return std::max(ForesightParams::kOfTenure * state_->tenure / drifted, space_.duration);
}

void Foresight::look_back(const std::vector<Center> &settled, double room, Random &random) {
  if (past_.duration() == 0 || solution_.cost() == 0) return;
  if (price() == 0 && (past_.stays().empty() || !solvent())) return;
  const Budget work(space_.meter, kInfinity);
  const bool paying = due();
  Retrospect past(space_, solution_, past_, paying ? price() / solution_.cost() : kInfinity,
                  settled);
  MoveSearch search(past, room, random);
  search.look_at_changes([&](const auto &option) { return lasting_merit(past, option); });
  State &state = state_.edit();
  if (paying) {
    const bool leave_with_points = space_.options.sites == DC_SITES_LIVE;
    const double time = std::min(lifetime(), leave_with_points ? past.mean_age() : kInfinity);
    search.look_everywhere([&](const auto &option) { return paying_merit(past, option, time); });
    for (const Retrospect::Option &option : search.made()) {
      if (follows_drift(past, option)) state.tenure *= 1 - 1.0 / (solution_.size() + 1);
    }
    state.interval = ForesightParams::kPatience * state.waited;
    if (state.churn > 0) state.interval = std::min(state.interval, price() / state.churn);
    state.churn = state.at_stake = state.waited = 0;
  }
  if (paying || (price() == 0 && search.made().empty())) state.debt += work.used();
  past.carry_out(solution_);
}

void Foresight::save(Writer &out) const {
  past_.save(out);
  const auto &[churn, at_stake, waited, interval, debt, tenure] = *state_;
  for (const double value : {churn, at_stake, waited, interval, debt, tenure}) out.f64(value);
}

void Foresight::load(Reader &in) {
  past_.load(in);
  state_.edit() = {in.amount(), in.amount(), in.amount(), in.amount(), in.amount(), in.amount()};
}

}  // namespace dc::kmedian
