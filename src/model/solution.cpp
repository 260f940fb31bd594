#include "model/solution.hpp"

#include <algorithm>
#include <tuple>

#include "base/testing.hpp"

namespace dc {
namespace {

struct SolutionParams {
  // Changing one center in this many costs about as much as placing every point anew.
  static constexpr std::size_t kCentersPerChange = 4;
  // Gathering a point's coordinates takes as long as measuring this many that lie in a row.
  static constexpr std::size_t kGatherCost = 4;
  // Candidates are measured this many at a time, which keeps them in the first-level cache.
  static constexpr Index kGatheredAtOnce = 64;
  // The work charged for each point that an opening takes: it looks at a few more, and moves it.
  static constexpr std::uint64_t kWorkOfCapture = 8;
};

// A point nearer than this to one of two centers that are `apart` is strictly nearer to that one,
// whatever the rounding.
double safe_distance(const Metric &metric, double apart) {
  const double share = metric.shape() == Shape::kSquared ? 0.25 : 0.5;
  return apart * share * (1 - 1e-9) - 2 * metric.noise();
}

}  // namespace

Solution::Solution(const Space &space, Labeller *labeller)
    : space_(space),
      labeller_(labeller),
      capped_(space.options.penalty > 0),
      centers_(space.metric),
      service_(space.options.objective == DC_K_CENTER ? Total::Kind::kMaximum : Total::Kind::kSum,
               static_cast<Index>(space.options.outliers)),
      gathered_(centers_.metric()) {}

std::vector<Center> Solution::list() const {
  std::vector<Center> centers;
  centers.reserve(size());
  for (Index center = 0; center < size(); ++center) centers.push_back(centers_[center]);
  return centers;
}

void Solution::require_finite_cost() const {
  if (cost() < kInfinity) return;
  fail(DC_ERR_LIMIT, "the cost is too large for a double: scale the weights or distances down");
}

// ---- Changes to the centers ---------------------------------------------------------------------

Center Solution::center_at(Index site) const {
  const Table &sites = space_.sites();
  Center center{sites[site].key, sites[site].id, space_.opening_cost(site), false,
                std::vector<double>(space_.metric.dimension())};
  for (std::size_t axis = 0; axis < center.position.size(); ++axis) {
    center.position[axis] = sites.position(site, axis);
  }
  return center;
}

void Solution::open(Center center) {
  announce_opening(center);
  count(center, 1);
  const Index opened = centers_.insert(std::move(center));
  if (size() == 1) {
    for (Index point = 0; point < count_of(owners_); ++point) log(point);
    return assign_all();
  }
  clusters_.resize(centers_.slot_limit());
  attract(opened);
  centers_changed();
}

void Solution::close(Index center) {
  const Cluster closed = std::exchange(clusters_[centers_.slot_of(center)], {});
  for (const Index point : closed.members) log(point);
  announce_closing(center);
  count(centers_[center], -1);
  centers_.erase(center);
  for (const Index point : closed.members) join(point, nearest(point, space_.meter));
  centers_changed();
}

void Solution::replace(const std::vector<Index> &sites, const std::vector<Index> &closing) {
  std::vector<Center> opening;
  opening.reserve(sites.size());
  for (const Index site : sites) opening.push_back(center_at(site));
  replace_with(std::move(opening), closing);
}

void Solution::replace_with(std::vector<Center> opening, const std::vector<Index> &closing) {
  if ((opening.size() + closing.size()) * SolutionParams::kCentersPerChange <= size()) {
    std::vector<Key> keys;
    keys.reserve(closing.size());
    for (const Index center : closing) keys.push_back(centers_[center].key);
    for (Center &center : opening) open(std::move(center));
    for (const Key key : keys) close(find(key));
    return;
  }
  for (Index point = 0; point < count_of(owners_); ++point) log(point);
  std::vector<bool> closed(size());
  for (const Index center : closing) {
    announce_closing(center);
    closed[center] = true;
  }
  for (Center &center : opening) announce_opening(center);
  for (Index center = 0; center < size(); ++center) {
    if (!closed[center]) opening.push_back(centers_[center]);
  }
  restore(std::move(opening));
  assign_all();
}

void Solution::set_pinned(Index center, bool pinned) {
  count(centers_[center], -1);
  centers_.set_pinned(center, pinned);
  count(centers_[center], 1);
  ++version_;
}

void Solution::restore(std::vector<Center> centers) {
  pins_ = departed_ = 0;
  for (Center &center : centers) {
    if (labeller_ == nullptr) center.label = 0;
    count(center, 1);
  }
  centers_.assign(std::move(centers));
}

void Solution::announce_opening(Center &center) {
  center.label = labeller_ != nullptr ? labeller_->opening(center) : 0;
}

// An heir stands at the same position, so the ties that it now wins are the closing center's.
void Solution::announce_closing(Index center) {
  if (labeller_ == nullptr) return;
  const std::optional<Key> heir = labeller_->closing(centers_[center]);
  if (heir) centers_.set_label(find(*heir), centers_[center].label);
}

void Solution::count(const Center &center, int change) {
  if (center.pinned) pins_ += change;
  if (space_.sites().find(center.id, center.key) == kNone) departed_ += change;
}

void Solution::centers_changed() {
  ++version_;
  opening_cost_ = 0;
  if (!space_.pays_to_open()) return;
  for (Index center = 0; center < size(); ++center) opening_cost_ += centers_[center].opening_cost;
}

// ---- What an opening takes ----------------------------------------------------------------------

// Reaches depend on history, so the work charged may not depend on how many points they rule out.
void Solution::attract(Index center) {
  const Metric &metric = centers_.metric();
  const Index slot = centers_.slot_of(center);
  const Probe from = as_site(cloud().read(center, scratch_.at));
  const Cloud &points = space_.points.cloud();
  Row &row = scratch_.row;

  if (metric.built_in() && list_candidates(from.at, slot)) {
    for (Index begin = 0; begin < count_of(candidates_); begin += SolutionParams::kGatheredAtOnce) {
      const Index end = std::min(begin + SolutionParams::kGatheredAtOnce, count_of(candidates_));
      gathered_.clear();
      for (Index n = begin; n < end; ++n) gathered_.push(points, candidates_[n]);
      gathered_.row(from, row);
      for (Index n = begin; n < end; ++n) offer(candidates_[n], slot, row[n - begin]);
    }
  } else {
    points.for_each_tile([&](Span tile) {
      const Index length = tile.end - tile.begin;
      if (!metric.built_in()) space_.meter.charge(length);
      if (row.size() < length + 2 * kBlock) row.resize(length + 2 * kBlock);
      metric.row(from, points.start(tile), length, row.data());
      for (Index n = 0; n < length; ++n) offer(tile.begin + n, slot, row[n]);
    });
  }
  space_.meter.charge(size() + SolutionParams::kWorkOfCapture * members(center).size());
}

// Lists the points that a new center might take. False if it is quicker to measure them all.
bool Solution::list_candidates(const double *at, Index slot) {
  const Metric &metric = centers_.metric();
  Row &apart = scratch_.row;
  if (apart.size() < size() + 2 * kBlock) apart.resize(size() + 2 * kBlock);
  metric.row(as_point(at), cloud().start({0, size()}), size(), apart.data());
  candidates_.clear();
  for (Index center = 0; center < size(); ++center) {
    Cluster &cluster = clusters_[centers_.slot_of(center)];
    const double safe = safe_distance(metric, apart[center]);
    if (cluster.reach < safe || centers_.slot_of(center) == slot) continue;
    cluster.reach = 0;
    for (const Index point : cluster.members) {
      const double distance = true_distance(point);
      cluster.reach = std::max(cluster.reach, distance);
      if (distance >= safe) candidates_.push_back(point);
    }
    if (candidates_.size() * SolutionParams::kGatherCost > owners_.size()) return false;
  }
  return true;
}

inline void Solution::offer(Index point, Index slot, double distance) {
  const double present = true_distance(point);
  if (distance > present) return;
  if (distance == present && !centers_.wins_ties(slot, owners_[point])) return;
  leave(point);
  join(point, {slot, distance});
}

// ---- Changes to the points ----------------------------------------------------------------------

void Solution::reserve(Index points) {
  if (points <= owners_.capacity()) return;
  const std::size_t extra = points - owners_.size();
  make_room(distances_, extra);
  if (capped_) make_room(true_distances_, extra);
  make_room(owners_, extra);
  make_room(places_, extra);
  service_.reserve(points);
}

void Solution::point_added() {
  const Index point = count_of(owners_);
  distances_.push_back(0);
  if (capped_) true_distances_.push_back(0);
  owners_.push_back(kNone);
  places_.push_back(0);
  log(point);
  join(point, nearest(point, space_.meter));
}

void Solution::point_leaving(Index point) {
  if (space_.options.sites == DC_SITES_SEEN && find(space_.points[point].key) != kNone) ++departed_;
  leave(point);
  unserved_ -= distances_[point] == space_.metric.cap() ? 1 : 0;
  const Index last = count_of(owners_) - 1;
  if (point != last) {
    if (owners_[last] != kNone) clusters_[owners_[last]].members[places_[last]] = point;
    service_.set(point, cost_of(last));
  }
  service_.set(last, 0);
  swap_remove(distances_, point);
  if (capped_) swap_remove(true_distances_, point);
  swap_remove(owners_, point);
  swap_remove(places_, point);
}

void Solution::assign_all(Meter &meter) {
  const Index points = space_.points.size();
  distances_.assign(points, 0);
  true_distances_.resize(capped_ ? points : 0);
  owners_.resize(points);
  places_.resize(points);
  unserved_ = 0;
  std::vector<Index> sizes(centers_.slot_limit());
  for (Index point = 0; point < points; ++point) {
    store(point, nearest(point, meter));
    if (size() > 0) places_[point] = sizes[owners_[point]]++;
  }
  clusters_.assign(sizes.size(), {});
  for (Index slot = 0; slot < count_of(sizes); ++slot) clusters_[slot].members.resize(sizes[slot]);
  for (Index point = 0; size() > 0 && point < points; ++point) {
    Cluster &cluster = clusters_[owners_[point]];
    cluster.members[places_[point]] = point;
    cluster.reach = std::max(cluster.reach, true_distance(point));
  }
  service_.assign(points, [this](Index point) { return cost_of(point); });
  centers_changed();
}

CenterSet::Nearest Solution::nearest(Index point, Meter &meter) {
  if (size() == 0) return {kNone, kInfinity};
  meter.charge(centers_.work_of_query());
  return centers_.nearest(space_.points.cloud().read(point, scratch_.at), scratch_);
}

void Solution::store(Index point, CenterSet::Nearest nearest) {
  owners_[point] = nearest.slot;
  const double penalty = space_.metric.cap();
  unserved_ -= distances_[point] == penalty ? 1 : 0;
  distances_[point] = nearest.slot == kNone ? kInfinity : space_.metric.pay(nearest.distance);
  unserved_ += distances_[point] == penalty ? 1 : 0;
  if (capped_) true_distances_[point] = nearest.distance;
}

void Solution::join(Index point, CenterSet::Nearest nearest) {
  store(point, nearest);
  service_.set(point, cost_of(point));
  if (nearest.slot == kNone) return;
  Cluster &cluster = clusters_[nearest.slot];
  places_[point] = count_of(cluster.members);
  // Growing by a quarter, and shrinking below, keeps the lists near four bytes for each point.
  if (cluster.members.size() == cluster.members.capacity()) {
    cluster.members.reserve(places_[point] + places_[point] / 4 + 2 * kBlock);
  }
  cluster.members.push_back(point);
  cluster.reach = std::max(cluster.reach, nearest.distance);
}

void Solution::leave(Index point) {
  log(point);
  if (owners_[point] == kNone) return;
  std::vector<Index> &members = clusters_[owners_[point]].members;
  places_[members.back()] = places_[point];
  swap_remove(members, places_[point]);
  constexpr std::size_t kWorthFreeing = 1024;
  if (members.capacity() > 4 * members.size() + kWorthFreeing) {
    members = std::vector<Index>(members);
  }
}

void Solution::log(Index point) {
  if (log_ == nullptr) return;
  const Label label = owners_[point] == kNone ? 0 : centers_.in_slot(owners_[point]).label;
  log_->push_back({space_.points[point].id, label, 0});
}

// Without a center, service_cost speaks for all points.
double Solution::cost_of(Index point) const {
  return owners_[point] == kNone ? 0 : space_.points[point].value * distances_[point];
}

// ---- Invariants ---------------------------------------------------------------------------------

void Solution::check() const {
  Solution fresh(space_, labeller_);
  fresh.restore(list());
  fresh.assign_all();
  DC_INVARIANT(cloud() == fresh.cloud());
  DC_INVARIANT(pins_ == fresh.pins_ && departed_ == fresh.departed_);
  DC_INVARIANT(distances_ == fresh.distances_ && true_distances_ == fresh.true_distances_);
  DC_INVARIANT(cost() == fresh.cost() && unserved_ == fresh.unserved_);
  for (Index center = 0; center < size(); ++center) {
    DC_INVARIANT(members(center).size() == fresh.members(center).size());
  }
  for (Index point = 0; point < space_.points.size(); ++point) {
    DC_INVARIANT(owner(point) == fresh.owner(point));
    DC_INVARIANT(is_outlier(point) == fresh.is_outlier(point));
    const Cluster &cluster = clusters_[owners_[point]];
    DC_INVARIANT(cluster.members[places_[point]] == point);
    DC_INVARIANT(cluster.reach >= true_distance(point));
  }
}

bool Solution::has(const Center &center) const {
  const auto fields = [](const Center &one) {
    return std::tie(one.id, one.opening_cost, one.pinned, one.position, one.label);
  };
  return find(center.key) != kNone && fields(centers_[find(center.key)]) == fields(center);
}

}  // namespace dc
