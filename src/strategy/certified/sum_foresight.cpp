#include "strategy/certified/sum_foresight.hpp"

#include <algorithm>
#include <cmath>

#include "kmedian/coreset.hpp"
#include "kmedian/past/move_search.hpp"

namespace dc::kmedian {
namespace {

struct ForesightParams {
  // The work that a change, or a step, earns: about as much as an update takes, or a few percent of
  // that without a price.
  static constexpr double kIncome = 1000;
  static constexpr double kIncomeUnpriced = 50;
  // With a price it also earns by its share of the cost. All of it earns this much for each point
  // that can be remembered, which is about two looks back.
  static constexpr double kTurnoverIncome = 500;
  // Credit stays below this much for each point that can be remembered.
  static constexpr double kMostCredit = 4000;
  // While nothing changes, each wait is this much longer than the last.
  static constexpr double kPatience = 1.25;
  // A gain on the live points lasts for at least this part of the time that points stay, as they
  // leave one by one.
  static constexpr double kOfStay = 0.15;
  // Any point is expected to stay for this part of the mean age, however old it is.
  static constexpr double kOfAgeLeft = 0.5;
  // A center that drift will take away has this part of its tenure in which to pay.
  static constexpr double kOfTenure = 0.5;
};

}  // namespace

Foresight::Foresight(const Space &space, Solution &solution)
    : space_(space), solution_(solution), past_(space, solution), state_(space.journal) {}

void Foresight::begin_step(std::size_t changes, double total_weight) {
  changes_ = changes;
  churn_ = 0;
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
  State &state = state_.edit();
  state.interval = 0;
  state.credit = std::max(state.credit, 0.0);
}

void Foresight::earn(double work) {
  const double most = ForesightParams::kMostCredit * past_.capacity();
  if (state_->credit < most) state_.edit().credit = std::min(state_->credit + work, most);
}

void Foresight::count_change(Index point) {
  const double weight = space_.points[point].value;
  if (weight > 0) add_churn(weight * std::max(solution_.distance(point), mean_cost_));
}

void Foresight::add_churn(double cost) {
  if (price() > 0) churn_ = std::min(churn_ + cost, kLargestCost);
}

// A site or a center that comes or goes stirs about one cluster.
void Foresight::stir() { add_churn(solution_.cost() / (solution_.size() + 1)); }

void Foresight::end_changes(bool disturbed) {
  past_.end_step();
  const double changes = static_cast<double>(changes_) + 1;
  if (price() == 0) return earn(changes * ForesightParams::kIncomeUnpriced);
  if (disturbed) stir();
  const double turnover = churn_ > 0 ? churn_ / std::max(churn_, solution_.cost()) : 0;
  earn(changes * ForesightParams::kIncome +
       turnover * ForesightParams::kTurnoverIncome * past_.capacity());
  State &state = state_.edit();
  state.churn = std::min(state.churn + churn_, kLargestCost);
  state.at_stake = std::min(state.at_stake + state.churn * space_.duration, kLargestCost);
  state.waited += space_.duration;
  state.tenure = std::min(state.tenure + space_.duration, past_.age());
}

bool Foresight::due() const {
  if (price() == 0 || space_.duration == 0 || !solvent()) return false;
  return state_->at_stake >= price() || state_->waited >= state_->interval;
}

// A new center is expected to stay for ever, unless drift has moved some.
Outlook Foresight::outlook(double mean_stay, double mean_age) const {
  Outlook outlook;
  outlook.least = ForesightParams::kOfStay * std::min(mean_stay, 2 * mean_age);
  const double drifted = 1 - state_->tenure / past_.age();
  if (drifted > 0) {
    outlook.most = std::max(ForesightParams::kOfTenure * state_->tenure / drifted, space_.duration);
  }
  return outlook;
}

void Foresight::look_back(const std::vector<Center> &settled, double room, Random &random) {
  if (past_.duration() == 0 || (price() == 0 && (past_.stays().empty() || !solvent()))) return;
  const Budget work(space_.meter, kInfinity);
  const bool paying = due();
  const double mean_stay = past_.mean_stay();
  const double mean_age = past_.mean_age();
  const Outlook ahead = outlook(mean_stay, mean_age);
  Retrospect past(space_, solution_, past_,
                  paying ? ahead.shortest_horizon(price(), solution_.cost()) : kInfinity, settled);
  MoveSearch search(past, room, random);
  search.look_at_changes([&](const auto &option) { return lasting_merit(past, option); });
  State &state = state_.edit();
  if (paying) {
    search.look_everywhere([&](const Retrospect::Option &option) {
      Outlook own = ahead;
      // A center at a live site leaves with its point, and a young one has longer to go.
      if (space_.options.sites == DC_SITES_LIVE && option.move.opening != kNone) {
        const Index point = past.trial().problem().sites[option.move.opening].origin;
        const double left = point == kNone ? 0 : mean_stay - past_.age_of(point);
        own.most = std::min(own.most, std::max(left, ForesightParams::kOfAgeLeft * mean_age));
      }
      return paying_merit(past, option, own);
    });
    for (const Retrospect::Option &option : search.made()) {
      if (follows_drift(past, option)) state.tenure *= 1 - 1.0 / (solution_.size() + 1);
    }
    state.interval = ForesightParams::kPatience * state.waited;
    if (state.churn > 0) state.interval = std::min(state.interval, price() / state.churn);
    state.churn = state.at_stake = state.waited = 0;
  }
  if (paying || (price() == 0 && search.made().empty())) state.credit -= work.used();
  past.carry_out(solution_);
}

void Foresight::save(Writer &out) const {
  past_.save(out);
  const auto &[churn, at_stake, waited, interval, credit, tenure] = *state_;
  for (const double value : {churn, at_stake, waited, interval, credit, tenure}) out.f64(value);
}

void Foresight::load(Reader &in) {
  past_.load(in);
  state_.edit() = {in.amount(), in.amount(), in.amount(), in.amount(), in.f64(), in.amount()};
  Reader::require(std::isfinite(state_->credit) && state_->waited <= kLargestCost,
                  "the schedule of moves is out of range");
}

}  // namespace dc::kmedian
