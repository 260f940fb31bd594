#include "kmedian/sample.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"

namespace dc {
namespace {

// The sample aims at the largest of these three sizes.
constexpr double kSmallestSample = 1024;
constexpr double kPartOfLimit = 0.5;
constexpr double kClientsForEachCenter = 32;
// A review is due when this fraction of the points has come or gone.
constexpr double kReviewAfter = 1.0 / 8;
constexpr double kHighestRate = 1e300;

double rate_for(double clients, double amount) { return std::min(clients / amount, kHighestRate); }

}  // namespace

Sample::Sample(const Space &space, const Solution &solution, Lagrangian &bound)
    : space_(space),
      solution_(solution),
      bound_(bound),
      state_(space.journal),
      unreviewed_(space.journal),
      cluster_rates_(space.journal) {}

void Sample::begin_step(std::size_t changes) {
  swamped_ = false;
  if (active()) unreviewed_.edit() += changes;
}

bool Sample::point_added(Index point) {
  if (active()) {
    swamped_ |= solution_.size() != cluster_rates_.size() || solution_.size() == 0 ||
                bound_.instance().size() > 2 * target_size();
  } else {
    swamped_ |= wanted();
  }
  return !swamped_ && try_to_enter(point);
}

bool Sample::point_leaving(Index point) { return bound_.leave(point); }

bool Sample::follow_input() {
  if (swamped_ || wanted() != active()) {
    redraw();
    return true;
  }
  if (!active()) return false;
  const bool due = static_cast<double>(*unreviewed_) > kReviewAfter * space_.points.size();
  return (due || solution_.size() != cluster_rates_.size() || !fits_size_and_cost()) && review();
}

bool Sample::review() {
  if (!active()) return false;
  set_rates();
  if (!fits_size_and_cost() || !fits_clusters()) {
    redraw();
    return true;
  }
  scouts_.add_to(bound_);
  return false;
}

void Sample::redraw() {
  swamped_ = false;
  state_.edit().active = wanted();
  ++state_.edit().draws;
  bound_.clear();
  cluster_rates_.edit_all().clear();
  if (active()) set_rates();
  for (Index point = 0; point < space_.points.size(); ++point) try_to_enter(point);
  state_.edit().drawn = bound_.instance().size();
  if (active()) scouts_.add_to(bound_);
}

// A count that hovers at the limit must not redraw at every step, so once it has come back it may
// go a little further.
bool Sample::wanted() const {
  const std::uint64_t limit = space_.options.proof_limit;
  const bool came_back = !active() && state_->draws > 0;
  return space_.points.size() > limit + (came_back ? limit / 8 : 0);
}

double Sample::target_size() const {
  return std::max({kSmallestSample, kPartOfLimit * space_.options.proof_limit,
                   kClientsForEachCenter * solution_.size()});
}

double Sample::chance(Index point) const {
  const double weight = space_.points[point].value;
  if (!active() || space_.points.size() <= target_size()) return 1;
  if (weight == 0) return 0;
  const double rate =
      state_->cost_rate * solution_.distance(point) + cluster_rates_[solution_.owner(point)];
  return std::min(weight * rate, 1.0);
}

bool Sample::try_to_enter(Index point) {
  const double likelihood = chance(point);
  const std::uint64_t salt = scramble(space_.options.seed + state_->draws);
  const double lot = to_fraction(Random{salt + scramble(space_.points[point].key)}.next());
  // Adding a sliver keeps the weight within 2^53 times the point's.
  if (lot + 0x1p-54 > likelihood) return false;
  bound_.enter(point, space_.points[point].value / likelihood);
  return true;
}

// Half of the sample goes by cost, and half is split evenly among the clusters.
void Sample::set_rates() {
  const double half = target_size() / 2;
  std::vector<double> &rates = cluster_rates_.edit_all();
  rates.assign(solution_.size(), 0);
  for (Index point = 0; point < space_.points.size(); ++point) {
    rates[solution_.owner(point)] += space_.points[point].value;
  }
  space_.meter.charge(space_.points.size());
  for (double &rate : rates) rate = rate_for(half / solution_.size(), rate);
  state_.edit().cost_rate = rate_for(half, solution_.service_cost());
  unreviewed_.edit() = 0;
}

bool Sample::fits_size_and_cost() const {
  const Instance &instance = bound_.instance();
  constexpr double kSizeRange = 1.5;
  if (instance.size() > kSizeRange * target_size() ||
      instance.size() * kSizeRange < state_->drawn) {
    return false;
  }
  // Four standard deviations, at most, of a fresh sample's error.
  const double room = 1 + 4 * std::sqrt(2 / target_size());
  const double sampled = instance.cost() - solution_.opening_cost();
  const double slack = 1e-9 * solution_.opening_cost();
  return sampled <= room * solution_.service_cost() + slack &&
         solution_.service_cost() <= room * sampled + slack;
}

// A cluster that the sample has lost would make its center look useless.
bool Sample::fits_clusters() {
  const Instance &instance = bound_.instance();
  sampled_.assign(solution_.size(), 0);
  for (Index member = 0; member < instance.size(); ++member) {
    if (instance.departed(member)) continue;
    sampled_[solution_.owner(instance.point_of(member))] += instance.weights()[member];
  }
  const double clients = target_size() / 2 / solution_.size();
  for (Index center = 0; center < solution_.size(); ++center) {
    if (cluster_rates_[center] == kHighestRate) continue;
    constexpr double kRange = 2.5;
    const double found = sampled_[center] * cluster_rates_[center] / clients;
    if (found > kRange || found * kRange < 1) return false;
  }
  return true;
}

void Sample::save(Writer &out) const {
  out.flag(state_->active);
  out.u32(state_->drawn);
  out.u64(state_->draws);
  out.f64(state_->cost_rate);
  out.u64(*unreviewed_);
  out.u32(cluster_rates_.size());
  for (const double rate : cluster_rates_.all()) out.f64(rate);
}

void Sample::load(Reader &in) {
  state_.edit() = {in.flag(), in.u32(), in.u64(), in.amount()};
  unreviewed_.edit() = in.u64();
  for (Index left = in.count(sizeof(double)); left > 0; --left) {
    cluster_rates_.push_back(in.amount());
  }
  Reader::require(active() || bound_.instance().holds_all_points(), "the bound misses a point");
}

}  // namespace dc
