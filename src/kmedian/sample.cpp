#include "kmedian/sample.hpp"

#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "base/testing.hpp"

namespace dc::kmedian {
namespace {

struct SampleParams {
  // The sample aims at the largest of these three sizes.
  static constexpr double kSmallest = or_miniature(1024, 10);
  static constexpr double kPartOfLimit = 0.5;
  static constexpr double kClientsPerCenter = or_miniature(32, 4);
  // It is not worth losing the proof for, unless the points are this many times more.
  static constexpr double kLeastSaving = 2;
  // A bid that measures so many sites takes about as long as the rest of an update.
  static constexpr double kCheapBid = or_miniature(256, 4);
  // An engine that has sampled before may go this far past those limits.
  static constexpr double kHover = 1.125;
  // An estimate is lowered by this over the root of the sample's size, for the sample's own error.
  static constexpr double kMargin = or_miniature(1.2, 0.1);

  // A review is due when this fraction of the points has come or gone.
  static constexpr double kReviewAfter = 1.0 / 8;
  // The factors by which the sample's size, and a cluster's weight in it, may be off.
  static constexpr double kSizeRange = 1.5;
  static constexpr double kClusterRange = 2.5;
};

}  // namespace

Sample::Sample(const Space &space, const Solution &solution, Lagrangian &bound)
    : space_(space),
      solution_(solution),
      bound_(bound),
      state_(space.journal),
      sensitivity_(space.journal) {}

double Sample::cost() {
  if (!active()) return solution_.cost();
  if (!cost_known_ || centers_seen_ != solution_.version()) {
    service_cost_ = measure_service();
    cost_known_ = true;
    centers_seen_ = solution_.version();
  }
  return service_cost_ + solution_.opening_cost();
}

double Sample::measure_service() const {
  const Instance &instance = bound_.instance();
  double cost = 0;
  for (Index member = 0; member < instance.size(); ++member) {
    const double weight = instance.weights()[member];
    if (weight > 0) cost += weight * solution_.distance(instance.point_of(member));
  }
  return cost;
}

double Sample::extrapolate(double bound) {
  DC_INVARIANT(bound <= cost() * (1 + 1e-9));
  if (!active()) return bound;
  return solution_.cost() * (cost() > 0 ? bound / cost() : 1) / margin();
}

double Sample::margin() const { return 1 + SampleParams::kMargin / std::sqrt(target_size()); }

void Sample::begin_step(std::size_t changes) {
  swamped_ = false;
  if (active()) state_.edit().unreviewed += changes;
  bound_.begin_step(changes);
}

bool Sample::point_added(Index point) {
  bound_.point_added();
  if (active()) {
    swamped_ |= solution_.size() != sensitivity_->centers() || solution_.size() == 0 ||
                bound_.instance().size() > 2 * target_size();
  } else {
    swamped_ |= wanted();
  }
  return !swamped_ && try_to_enter(point);
}

bool Sample::point_leaving(Index point) {
  const bool member = bound_.point_leaving(point);
  cost_known_ &= !member;
  return member;
}

bool Sample::follow_input() {
  if (swamped_ || wanted() != active()) {
    redraw();
    return true;
  }
  bound_.catch_up();
  if (!active()) return false;
  const bool due =
      static_cast<double>(state_->unreviewed) > SampleParams::kReviewAfter * space_.points.size();
  return (due || solution_.size() != sensitivity_->centers() || !fits_size_and_cost()) && review();
}

bool Sample::review() {
  bound_.catch_up();
  if (active()) weigh_clusters();
  if (wanted() != active() || (active() && (!fits_size_and_cost() || !fits_clusters()))) {
    redraw();
    return true;
  }
  if (active()) candidate_sites_.add_to(bound_);
  return false;
}

void Sample::redraw() {
  swamped_ = cost_known_ = false;
  state_.edit().active = wanted();
  ++state_.edit().draws;
  bound_.clear();
  if (active()) weigh_clusters();
  for (Index point = 0; point < space_.points.size(); ++point) {
    space_.meter.tick(point);
    try_to_enter(point);
  }
  state_.edit().drawn = bound_.instance().size();
  if (active()) candidate_sites_.add_to(bound_);
  bound_.catch_up();
}

// A count that hovers at a limit must not redraw at every step, so once it has come back it may go
// a little further.
bool Sample::wanted() const {
  if (Boxes::suit(space_)) return false;
  const double room = !active() && state_->draws > 0 ? SampleParams::kHover : 1;
  const double points = space_.points.size() / room;
  const double sites = space_.sites().size() / room;
  const double limit = space_.options.proof_limit;
  if (points <= std::max(limit, SampleParams::kLeastSaving * target_size())) return false;
  // An exact bound is kept while a sweep is no more work than at the limit, or a bid is cheap.
  const bool local = has_local_queries(space_.metric);
  const double sites_in_bid = local ? sites / std::max(expected_centers(), 1.0) : sites;
  return points * sites > limit * limit && sites_in_bid > SampleParams::kCheapBid;
}

double Sample::expected_centers() const {
  return space_.pays_to_open() ? solution_.size() : space_.options.k;
}

double Sample::target_size() const {
  return std::max({SampleParams::kSmallest, SampleParams::kPartOfLimit * space_.options.proof_limit,
                   SampleParams::kClientsPerCenter * expected_centers()});
}

bool Sample::try_to_enter(Index point) {
  double weight = space_.points[point].value;
  if (active()) {
    const std::uint64_t salt = scramble(space_.options.seed + state_->draws);
    weight = sensitivity_->draw(space_, solution_, point, target_size(), salt);
    if (weight == 0) return false;
  }
  bound_.enter(point, weight);
  cost_known_ = false;
  return true;
}

void Sample::weigh_clusters() {
  sensitivity_.edit().weigh(space_, solution_);
  state_.edit().unreviewed = 0;
}

bool Sample::fits_size_and_cost() {
  const double size = bound_.instance().size();
  if (size > SampleParams::kSizeRange * target_size() ||
      size * SampleParams::kSizeRange < state_->drawn) {
    return false;
  }
  // Four standard deviations, at most, of a fresh sample's error.
  const double room = 1 + 4 * std::sqrt(2 / target_size());
  const double sampled = cost() - solution_.opening_cost();
  const double slack = 1e-9 * solution_.opening_cost();
  return sampled <= room * solution_.service_cost() + slack &&
         solution_.service_cost() <= room * sampled + slack;
}

// A cluster that the sample has lost would make its center look useless.
bool Sample::fits_clusters() {
  const Instance &instance = bound_.instance();
  sampled_.assign(solution_.size(), 0);
  for (Index member = 0; member < instance.size(); ++member) {
    const double weight = instance.weights()[member];
    if (weight > 0) sampled_[solution_.owner(instance.point_of(member))] += weight;
  }
  for (Index center = 0; center < solution_.size(); ++center) {
    const double weight = sensitivity_->cluster_weight(center);
    if (sampled_[center] > SampleParams::kClusterRange * weight ||
        weight > SampleParams::kClusterRange * sampled_[center]) {
      return false;
    }
  }
  return true;
}

void Sample::check() const {
  DC_INVARIANT(active() || bound_.instance().holds_all_points());
  const bool known = active() && cost_known_ && centers_seen_ == solution_.version();
  DC_INVARIANT(!known || service_cost_ == measure_service());
}

void Sample::save(Writer &out) const {
  out.flag(state_->active);
  out.u32(state_->drawn);
  out.u64(state_->draws);
  out.u64(state_->unreviewed);
  sensitivity_->save(out);
}

void Sample::load(Reader &in) {
  state_.edit() = {in.flag(), in.u32(), in.u64(), in.u64()};
  sensitivity_.edit().load(in);
  Reader::require(active() || bound_.instance().holds_all_points(), "the bound misses a point");
}

}  // namespace dc::kmedian
