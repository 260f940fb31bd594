#include "strategy/hybrid/extras.hpp"

#include <algorithm>
#include <tuple>

namespace dc::hybrid {
namespace {

constexpr Params kParams;

}  // namespace

bool Extras::is_extra(Index center) const { return paper_.find(shown_[center].key) == kNone; }
bool Extras::is_planned(Index center) const { return plan_.find(shown_[center].key) != kNone; }

// The paper's older centers are open already, and a new one's site is still there.
void Extras::follow_paper() {
  for (Index center = 0; center < paper_.size(); ++center) {
    const Index site = space_.site_of(paper_[center]);
    if (site != kNone) shown_.open_alone(site);
  }
}

double Extras::settle(const StepResult &paper, double guarantee) {
  const bool on_trust = space_.pays_to_open() && account_->endowment == 0;
  if (!space_.pays_to_open()) endow(space_.options.k);
  keep_limit();
  const double earned =
      account_->endowment + kParams.openings_per_movement * paper.fractional_recourse;
  follow_plan(on_trust ? kInfinity : earned - static_cast<double>(account_->spent));

  if (shown_.cost() > guarantee * (paper.lower_bound / stand_ins_.stretch())) {
    close_extras(Which::kDeparted);
  }
  if (space_.pays_to_open()) keep_cost();
  if (on_trust) {
    endow(shown_.size());
    account_.edit().spent = shown_.size() - paper_.size();
  }
  return paper.lower_bound / stand_ins_.stretch();
}

// The largest k so far. Facility location has none, so its first points get their extras on trust,
// and the centers that are then open are the endowment.
void Extras::endow(Index endowment) {
  if (endowment > account_->endowment) account_.edit().endowment = endowment;
}

// All of it or none: half of a plan can be worse than what it replaces.
void Extras::follow_plan(double credit) {
  const double gain = shown_.cost() - plan_.cost();
  const auto pays = [&](Index openings) {
    return openings <= credit &&
           (openings == 0 || gain * credit > kParams.gain_for_all_credit * openings * plan_.cost());
  };
  if (!(gain > 0) || (!space_.pays_to_open() && !pays(1))) return;

  // The plan may overlook centers of the paper's that opened while there were more than k.
  Index room = space_.center_limit() - std::min(paper_.size(), space_.center_limit());
  missing_.clear();
  for (Index center = 0; center < plan_.size() && room > 0; ++center) {
    const Index same = shown_.find(plan_[center].key);
    const Index site = same == kNone ? space_.site_of(plan_[center]) : kNone;
    if (site != kNone) missing_.push_back(site);
    room -= same == kNone || is_extra(same) ? 1 : 0;
  }
  if (!pays(count_of(missing_))) return;

  for (const Index site : missing_) {
    if (!paper_.centers().at(space_.sites().cloud(), site).empty()) continue;
    shown_.open_alone(site);
    ++account_.edit().spent;
  }
  space_.pays_to_open() ? close_extras(Which::kUnplanned) : keep_limit();
}

// Extras that the plan lacks go first, and of those the ones whose points it serves best.
void Extras::keep_limit() {
  const Index limit = std::max(space_.center_limit(), paper_.size());
  if (shown_.size() <= limit) return;
  std::vector<double> losses(shown_.size());
  for (Index point = 0; point < space_.points.size(); ++point) {
    double &loss = losses[shown_.owner(point)];
    const double rise = std::max(plan_.distance(point) - shown_.distance(point), 0.0);
    loss = space_.options.objective == DC_K_CENTER ? std::max(loss, rise)
                                                   : loss + space_.points[point].value * rise;
  }
  std::vector<std::tuple<bool, double, Key>> extras;
  for (Index center = 0; center < shown_.size(); ++center) {
    if (is_extra(center))
      extras.emplace_back(is_planned(center), losses[center], shown_[center].key);
  }
  std::sort(extras.begin(), extras.end());
  for (auto extra = extras.begin(); shown_.size() > limit; ++extra) {
    shown_.close(shown_.find(std::get<Key>(*extra)));
  }
}

// A facility has a price, so extras can raise the cost. Closing them takes no credit.
void Extras::keep_cost() {
  if (shown_.cost() > paper_.cost()) close_extras(Which::kUnplanned);
  if (shown_.cost() > paper_.cost() || space_.points.size() == 0) close_extras(Which::kAll);
}

void Extras::close_extras(Which which) {
  Moves moves;
  for (Index center = 0; center < shown_.size(); ++center) {
    if (which == Which::kUnplanned && is_planned(center)) continue;
    if (which == Which::kDeparted && space_.site_of(shown_[center]) != kNone) continue;
    if (is_extra(center)) moves.closing.push_back(shown_[center].key);
  }
  shown_.apply(std::move(moves));
}

void Extras::save(Writer &out) const {
  out.u32(account_->endowment);
  out.u64(account_->spent);
}

void Extras::load(Reader &in) {
  account_.edit() = {in.u32(), in.u64()};
  Reader::require(account_->spent <= kLargestCounter, "the credit spent is absurd");
  for (Index center = 0; center < paper_.size(); ++center) {
    Reader::require(shown_.find(paper_[center].key) != kNone && !paper_[center].pinned,
                    "a center of the competitive strategy is not open");
  }
  Reader::require(plan_.size() <= space_.center_limit(), "more than k centers are planned");
}

}  // namespace dc::hybrid
