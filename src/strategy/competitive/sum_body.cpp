#include "strategy/competitive/sum_body.hpp"

#include <algorithm>
#include <limits>

#include "base/testing.hpp"
#include "strategy/competitive/budget.hpp"

namespace dc::competitive {
namespace {

// The distance of a connection that must be measured again. Its reach is then only a guess.
constexpr double kStale = -1;

constexpr double kLeastNormal = std::numeric_limits<double>::min();

}  // namespace

SumBody::SumBody(const Space &space, const Params &params, Masses &masses)
    : space_(space), params_(params), masses_(masses), connections_(space.journal) {}

void SumBody::chase(Bracket &bracket, Index first) {
  if (space_.points.size() == 0) {
    if (space_.pays_to_open()) masses_.edit().assign(masses_.size(), 0);
    return;
  }
  connect_stale(first);
  if (justifies(bracket, fractional_cost(), params_)) return;
  const double budget = fresh_budget(bracket, space_.options.beta, params_);
  chase_budget(std::max(budget, least_budget()));
}

// It covers the costs and the distances that have underflowed, and lets us divide by the budget.
double SumBody::least_budget() const {
  constexpr double kRoom = 1e3;
  return kRoom * kLeastNormal * (1 + total_weight());
}

double SumBody::total_weight() const {
  double weight = 0;
  for (Index point = 0; point < space_.points.size(); ++point) weight += space_.points[point].value;
  return weight;
}

// ---- Keeping the fractional cost ----

double SumBody::fractional_cost() {
  return service_.value() + (space_.pays_to_open() ? masses_.price() : 0);
}

// A point must be connected even if it weighs nothing.
double SumBody::cost_of(Index point) const {
  if (distance(point) == kInfinity) return kInfinity;
  return space_.points[point].value * std::max(distance(point), 0.0);
}

void SumBody::connect(Index point, double horizon) {
  const double *at = space_.points.cloud().read(point, scratch_);
  const double known = connections_[point].reach;
  const double guess = Params::kGuessRoom * (known < kInfinity ? known : last_reach_);
  connections_.edit(point) = masses_.connect(at, guess, horizon, connector_);
  last_reach_ = connections_[point].reach;
  service_.set(point, cost_of(point));
}

void SumBody::connect_stale(Index first) {
  for (Index point = first; point < connections_.size(); ++point) {
    if (distance(point) != kStale) continue;
    if (masses_.total() >= kWholeUnit) {
      connect(point, kInfinity);
    } else {
      connections_.edit(point) = {kInfinity, kInfinity};
      service_.set(point, kInfinity);
    }
  }
}

void SumBody::point_added() { connections_.push_back({kInfinity, kStale}); }

void SumBody::point_leaving(Index point) {
  const Index last = connections_.size() - 1;
  service_.set(point, cost_of(last));
  service_.set(last, 0);
  connections_.swap_remove(point);
}

void SumBody::mass_leaving(Index site) {
  const Probe from = as_site(masses_.sites().cloud().read(site, scratch_));
  space_.points.cloud().row(from, distances_);
  for (Index point = 0; point < connections_.size(); ++point) {
    if (distance(point) == kStale || distances_[point] > connections_[point].reach) continue;
    connections_.edit(point).distance = kStale;
  }
}

void SumBody::forget() {
  for (Connection &connection : connections_.edit_all()) connection.distance = kStale;
}

// ---- Chasing ----

void SumBody::chase_budget(double budget) {
  budget_ = budget;
  if (within_budget()) return;
  clear_dear_sites();
  // Scarce mass makes long reaches, and a row with nearly all pairs in it. A row holds for any v_j,
  // so short ones come first, for as long as they are violated.
  if (masses_.size() > Params::kFewSites && fractional_cost() > Params::kFarOff * budget_) {
    chase_within(Params::kHorizon * budget_ / total_weight());
  }
  chase_within(kInfinity);
}

bool SumBody::within_budget() {
  const double cost = fractional_cost();
  return cost < kInfinity && cost <= (1 + Params::kSlackSpent * params_.slack) * budget_;
}

// As if no distance were longer than the horizon.
void SumBody::chase_within(double horizon) {
  for (Rounds rounds(masses_.size(), params_.slack);; rounds.count()) {
    if (!separate(horizon)) {
      keep_limit();
    } else if (within_budget()) {
      return;
    } else {
      cut(rounds);
    }
  }
}

void SumBody::clear_dear_sites() {
  std::vector<double> &mass = masses_.edit();
  for (Index site = 0; site < masses_.size(); ++site) {
    if (masses_.sites()[site].value > Params::kDearest * budget_) mass[site] = 0;
  }
}

// Connects every point and adds up the row of their reaches. False if mass moved on the way.
bool SumBody::separate(double horizon) {
  gains_.assign(masses_.size(), 0);
  reaches_ = 0;
  const Neighbors &near = connector_.near();
  bool steady = true;
  for (Index point = 0; point < connections_.size(); ++point) {
    connect(point, horizon);
    if (cover_if_far(point)) steady = false;
    const double reach = connections_[point].reach;
    if (!steady || reach < kLeastNormal) continue;

    const double share = space_.points[point].value * reach / budget_;
    const double per_reach = 1 / reach;
    reaches_ += share;
    for (Index n = 0; n < near.count; ++n) {
      gains_[near.index(n)] += share * std::max(1 - near.distances[n] * per_reach, 0.0);
    }
  }
  return steady;
}

// By Markov's inequality, a solution within budget serves all but a sliver of a point from nearby,
// and the slack pays for the sliver. Covering that ball first keeps any one point from swamping the
// summed row, and is all that there is to do when the optimum is 0.
bool SumBody::cover_if_far(Index point) {
  const double sliver = params_.slack / 8;
  const double weight = space_.points[point].value;
  const double radius = weight > 0 ? budget_ / weight / sliver : kInfinity;
  const double reach = connections_[point].reach;
  if (reach <= radius && reach < kInfinity) return false;

  Neighbors &near = connector_.near();
  Index affordable = 0;
  for (Index n = 0; n < near.count; ++n) {
    const bool dear = masses_.sites()[near.index(n)].value > Params::kDearest * budget_;
    if (near.distances[n] <= radius && !dear) near.indexes[affordable++] = near.indexes[n];
  }
  near.count = affordable;
  cover_ball(masses_.edit(), near, masses_.weigh(near), sliver);
  return true;
}

// Meets the row. With opening costs it is a packing row too, and so keeps some slack.
void SumBody::cut(Rounds &rounds) {
  // A trade may take mass away only at a rate that the budget pays for. So mass that is far too
  // dear is first brought down by the row in which all v_j are 0.
  const double price = space_.pays_to_open() ? masses_.price() / budget_ : 0;
  const bool too_dear = price > 2;
  row_.clear();
  for (Index site = 0; site < masses_.size(); ++site) {
    const double cost = masses_.sites()[site].value / budget_;
    const double coefficient = (too_dear ? 0 : gains_[site]) - cost;
    if (cost <= Params::kDearest && coefficient != 0) row_.push_back({site, coefficient});
  }
  const double shortfall = (too_dear ? price : fractional_cost() / budget_) - 1;
  const double slack = params_.half_slack();
  if (space_.pays_to_open()) return trade(masses_.edit(), row_, shortfall - slack, slack);

  // Packing undoes part of the cover, and the same row is far cheaper to meet again than a new one.
  const double bound = reaches_ - 1;
  for (double missing = shortfall; missing > slack / 2; rounds.count()) {
    cover(masses_.edit(), row_, bound, missing, slack);
    if (!keep_limit()) return;
    missing = bound;
    for (const Term &term : row_) missing -= term.coefficient * masses_[term.site];
  }
}

// Returns whether it had to pack.
bool SumBody::keep_limit() {
  const double k = space_.options.k;
  if (space_.pays_to_open() || masses_.total() <= (1 + params_.slack) * k) return false;
  pack(masses_.edit(), (1 + params_.half_slack()) * k);
  return true;
}

// ---- State ----

void SumBody::rebuild() {
  service_ = Total(Total::Kind::kSum);
  service_.assign(connections_.size(), [this](Index point) { return cost_of(point); });
}

void SumBody::check() {
  const double kept = service_.value();
  rebuild();
  DC_INVARIANT(connections_.size() == space_.points.size() && service_.value() == kept);
}

void SumBody::save(Writer &out) const {
  for (const Connection &connection : connections_.all()) {
    out.f64(connection.reach);
    out.f64(connection.distance);
  }
}

void SumBody::load(Reader &in) {
  for (Index point = 0; point < space_.points.size(); ++point) {
    const Connection connection{in.amount(), in.amount()};
    Reader::require(connection.distance <= connection.reach, "a point is served out of its reach");
    connections_.push_back(connection);
  }
}

}  // namespace dc::competitive
