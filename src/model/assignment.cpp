#include "model/assignment.hpp"

#include <algorithm>
#include <utility>

#include "base/testing.hpp"

namespace dc {
namespace {

struct AssignmentParams {
  // Gathering a point's coordinates takes as long as measuring this many that lie in a row.
  static constexpr std::size_t kGatherCost = 4;
  // Candidates are measured this many at a time, which keeps them in the first-level cache.
  static constexpr Index kGatheredAtOnce = 64;
  // The work charged for each point that an opening looks at, and for each that it takes. Both
  // read memory in no order.
  static constexpr std::uint64_t kWorkOfCandidate = 4;
  static constexpr std::uint64_t kWorkOfCapture = 16;
};

}  // namespace

Assignment::Assignment(const Space &space)
    : space_(&space),
      capped_(space.options.penalty > 0),
      cost_(space.options.objective == DC_K_CENTER ? Total::Kind::kMaximum : Total::Kind::kSum,
            static_cast<Index>(space.options.outliers)) {}

// ---- Changes to the points ----------------------------------------------------------------------

CenterSet::Nearest Assignment::nearest(const CenterSet &centers, Index point, Meter &meter) {
  if (centers.size() == 0) return {kNone, kInfinity};
  meter.charge(centers.work_of_query());
  return centers.nearest(space_->points.cloud().read(point, scratch_.at), scratch_);
}

void Assignment::reserve(Index points) {
  if (points <= owners_.capacity()) return;
  const std::size_t extra = points - owners_.size();
  make_room(distances_, extra);
  if (capped_) make_room(true_distances_, extra);
  make_room(owners_, extra);
  make_room(places_, extra);
  cost_.reserve(points);
}

void Assignment::append(CenterSet::Nearest nearest) {
  distances_.push_back(0);
  if (capped_) true_distances_.push_back(0);
  owners_.push_back(kNone);
  places_.push_back(0);
  join(size() - 1, nearest);
}

void Assignment::remove(Index point) {
  leave(point);
  unserved_ -= distances_[point] == space_->metric.cap() ? 1 : 0;
  const Index last = size() - 1;
  if (point != last) {
    if (owners_[last] != kNone) clusters_[owners_[last]].members[places_[last]] = point;
    cost_.set(point, cost_of(last));
  }
  cost_.set(last, 0);
  swap_remove(distances_, point);
  if (capped_) swap_remove(true_distances_, point);
  swap_remove(owners_, point);
  swap_remove(places_, point);
}

void Assignment::replace(Index point, Index last, CenterSet::Nearest nearest) {
  leave(point);
  join(point, nearest);
  cost_.set(point, space_->points[last].value * distances_[point]);
}

void Assignment::clear(const CenterSet &centers) {
  clusters_.assign(centers.slot_limit(), {});
  distances_.clear();
  true_distances_.clear();
  owners_.clear();
  places_.clear();
  cost_.assign(0, [](Index /*point*/) { return 0.0; });
  unserved_ = 0;
}

// ---- Changes to the centers ---------------------------------------------------------------------

void Assignment::assign_all(const CenterSet &centers, Meter &meter) {
  const Index points = space_->points.size();
  distances_.assign(points, 0);
  true_distances_.resize(capped_ ? points : 0);
  owners_.resize(points);
  places_.resize(points);
  unserved_ = 0;
  std::vector<Index> sizes(centers.slot_limit());
  for (Index point = 0; point < points; ++point) {
    store(point, nearest(centers, point, meter));
    if (centers.size() > 0) places_[point] = sizes[owners_[point]]++;
  }
  clusters_.assign(sizes.size(), {});
  for (Index slot = 0; slot < count_of(sizes); ++slot) clusters_[slot].members.resize(sizes[slot]);
  for (Index point = 0; centers.size() > 0 && point < points; ++point) {
    Cluster &cluster = clusters_[owners_[point]];
    meter.tick(point);
    cluster.members[places_[point]] = point;
    cluster.reach = std::max(cluster.reach, true_distance(point));
  }
  cost_.assign(points, [&](Index point) {
    meter.tick(point);
    return cost_of(point);
  });
}

void Assignment::assign_again(const CenterSet &centers, const Table::Edits &edits, Meter &meter) {
  while (size() > edits.fewest) remove(size() - 1);
  for (const Index point : edits.replaced) {
    if (point < size()) replace(point, point, nearest(centers, point, meter));
  }
  while (size() < space_->points.size()) append(nearest(centers, size(), meter));
}

void Assignment::closed(const CenterSet &centers, Index slot) {
  const Cluster cluster = std::exchange(clusters_[slot], {});
  for (const Index point : cluster.members) join(point, nearest(centers, point, space_->meter));
}

// Reaches depend on history, so the work charged may not depend on the clusters that they rule out.
const std::vector<Assignment::Capture> &Assignment::opened(const CenterSet &centers, Index center) {
  const Metric &metric = centers.metric();
  const Index slot = centers.slot_of(center);
  const Probe from = as_site(centers.cloud().read(center, scratch_.at));
  const Cloud &points = space_->points.cloud();
  Row &row = scratch_.row;
  clusters_.resize(centers.slot_limit());
  captures_.clear();

  if (metric.has_coordinates() && list_candidates(centers, from.at, slot)) {
    Cloud gathered(metric);
    for (Index begin = 0; begin < count_of(candidates_);) {
      const Index end = std::min(begin + AssignmentParams::kGatheredAtOnce, count_of(candidates_));
      space_->meter.charge(end - begin);
      gathered.clear();
      for (Index n = begin; n < end; ++n) gathered.push(points, candidates_[n]);
      gathered.row(from, row);
      for (Index n = begin; n < end; ++n) offer(centers, candidates_[n], {slot, row[n - begin]});
      begin = end;
    }
  } else {
    points.for_each_tile([&](Span tile) {
      const Index length = tile.end - tile.begin;
      space_->meter.charge(length);
      if (row.size() < length + 2 * kBlock) row.resize(length + 2 * kBlock);
      metric.row(from, points.start(tile), length, row.data());
      for (Index n = 0; n < length; ++n) offer(centers, tile.begin + n, {slot, row[n]});
    });
  }
  space_->meter.charge(centers.size());
  return captures_;
}

// Lists the points that a new center might take. False if it is quicker to measure them all.
bool Assignment::list_candidates(const CenterSet &centers, const double *at, Index slot) {
  Row &apart = scratch_.row;
  centers.measure(at, apart);
  candidates_.clear();
  for (Index center = 0; center < centers.size(); ++center) {
    Cluster &cluster = clusters_[centers.slot_of(center)];
    const double safe = centers.metric().safe_distance(apart[center]);
    if (cluster.reach < safe || centers.slot_of(center) == slot) continue;
    cluster.reach = 0;
    for (const Index point : cluster.members) {
      const double distance = true_distance(point);
      cluster.reach = std::max(cluster.reach, distance);
      if (distance < safe) continue;
      space_->meter.charge(AssignmentParams::kWorkOfCandidate);
      candidates_.push_back(point);
    }
    if (candidates_.size() * AssignmentParams::kGatherCost > size()) return false;
  }
  return true;
}

inline void Assignment::offer(const CenterSet &centers, Index point, CenterSet::Nearest offered) {
  const double present = true_distance(point);
  if (offered.distance > present) return;
  if (offered.distance == present && !centers.wins_ties(offered.slot, owners_[point])) return;
  space_->meter.charge(AssignmentParams::kWorkOfCapture);
  captures_.push_back({point, owners_[point]});
  leave(point);
  join(point, offered);
}

// ---- One point ----------------------------------------------------------------------------------

void Assignment::store(Index point, CenterSet::Nearest nearest) {
  owners_[point] = nearest.slot;
  const double penalty = space_->metric.cap();
  unserved_ -= distances_[point] == penalty ? 1 : 0;
  distances_[point] = nearest.slot == kNone ? kInfinity : space_->metric.pay(nearest.distance);
  unserved_ += distances_[point] == penalty ? 1 : 0;
  if (capped_) true_distances_[point] = nearest.distance;
}

void Assignment::join(Index point, CenterSet::Nearest nearest) {
  store(point, nearest);
  cost_.set(point, cost_of(point));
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

void Assignment::leave(Index point) {
  if (owners_[point] == kNone) return;
  std::vector<Index> &members = clusters_[owners_[point]].members;
  places_[members.back()] = places_[point];
  swap_remove(members, places_[point]);
  constexpr std::size_t kSpareMembers = 1024;
  if (members.capacity() > 4 * members.size() + kSpareMembers) {
    members = std::vector<Index>(members);
  }
}

double Assignment::cost_of(Index point) const {
  return owners_[point] == kNone ? 0 : space_->points[point].value * distances_[point];
}

void Assignment::check(const CenterSet &centers) const {
  Assignment fresh(*space_);
  Meter silent;
  fresh.assign_all(centers, silent);
  DC_INVARIANT(owners_ == fresh.owners_ && distances_ == fresh.distances_);
  DC_INVARIANT(true_distances_ == fresh.true_distances_);
  DC_INVARIANT(cost_.value() == fresh.cost_.value() && unserved_ == fresh.unserved_);
  for (Index center = 0; center < centers.size(); ++center) {
    const Index slot = centers.slot_of(center);
    DC_INVARIANT(members(slot).size() == fresh.members(slot).size());
  }
  for (Index point = 0; point < size(); ++point) {
    DC_INVARIANT(cost_.leaves_out(point) == fresh.cost_.leaves_out(point));
    const Cluster &cluster = clusters_[owners_[point]];
    DC_INVARIANT(cluster.members[places_[point]] == point && cluster.reach >= true_distance(point));
  }
}

}  // namespace dc
