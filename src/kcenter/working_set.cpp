#include "kcenter/working_set.hpp"

#include <algorithm>
#include <tuple>

namespace dc::radius {
namespace {

constexpr std::size_t kPartsOfCluster = 16;
// Staleness falls to 0 over this share of the points, counted in arrivals.
constexpr double kStaleShare = 0.08;

}  // namespace

WorkingSet::WorkingSet(const Space &space, const Solution &solution)
    : points(space, solution, space.points),
      sites(space, solution, space.sites()),
      space_(space),
      solution_(solution) {}

void WorkingSet::gather() {
  const Index count = space_.points.size();
  random.state = scramble(space_.options.seed) + (count > 0 ? space_.points[count - 1].key : 0);
  points.start(random);
  sites.start(random);
  if (!points.whole()) choose_extremes();
  points.lay_out();
  sites.lay_out();
  oldest_ = kLargestCounter;
  for (Index point = 0; point < points.size(); ++point) {
    oldest_ = std::min(oldest_, space_.points[points.origin(point)].key);
  }

  centers_.clear();
  pins_.clear();
  for (Index center = 0; center < solution_.size(); ++center) {
    const Index site = space_.sites().find(solution_[center].id, solution_[center].key);
    centers_.push_back(site != kNone ? sites.include(site)
                                     : sites.append(solution_.cloud(), center));
    if (solution_[center].pinned) pins_.push_back(centers_.back());
  }
}

// The outer points of a cluster decide its radius, and the inner ones are likely centers. The
// extremes of a few arbitrary parts of each cluster stand for them.
void WorkingSet::choose_extremes() {
  extremes_.assign(solution_.size() * kPartsOfCluster, {});
  if (extremes_.empty()) return;
  for (Index point = 0; point < space_.points.size(); ++point) {
    Extremes &part = extremes_[solution_.owner(point) * kPartsOfCluster + point % kPartsOfCluster];
    const double distance = solution_.distance(point);
    if (distance < part.least) std::tie(part.least, part.nearest) = std::pair(distance, point);
    if (distance > part.most) std::tie(part.most, part.farthest) = std::pair(distance, point);
  }
  space_.meter.charge(space_.points.size());
  for (const Extremes &part : extremes_) {
    if (part.farthest == kNone) continue;
    points.choose(part.farthest);
    if (!space_.has_declared_sites()) sites.choose(part.nearest);
  }
}

void WorkingSet::serve_from(Index site, std::vector<double> &distances) {
  points.cloud().row(as_site(sites.cloud().read(site, scratch_)), row_);
  for (Index point = 0; point < points.size(); ++point) {
    distances[point] = std::min(distances[point], row_[point]);
  }
}

double WorkingSet::staleness(Index point) const {
  const Key key = std::max(space_.points[points.origin(point)].key, oldest_);
  const double stale_count = kStaleShare * space_.points.size();
  return std::max(1 - static_cast<double>(key - oldest_) / stale_count, 0.0);
}

void WorkingSet::save(Writer &out) const {
  points.save(out);
  sites.save(out);
}

void WorkingSet::load(Reader &in) {
  points.load(in);
  sites.load(in);
}

}  // namespace dc::radius
