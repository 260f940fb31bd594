#include "model/solution.hpp"

#include <algorithm>

namespace dc {
namespace {

auto first_from(const std::vector<Center> &centers, Key key) {
  return std::partition_point(centers.begin(), centers.end(),
                              [key](const Center &center) { return center.key < key; });
}

}  // namespace

Solution::Solution(const Space &space)
    : space_(space),
      cloud_(space.metric),
      service_(space.options.objective == DC_K_CENTER ? Total::Kind::kMaximum : Total::Kind::kSum) {
}

Index Solution::find(Key key) const {
  const auto at = first_from(centers_, key);
  return at != centers_.end() && at->key == key ? static_cast<Index>(at - centers_.begin()) : kNone;
}

Index Solution::pins() const {
  return static_cast<Index>(std::count_if(centers_.begin(), centers_.end(),
                                          [](const Center &center) { return center.pinned; }));
}

void Solution::require_finite_cost() const {
  if (cost() < kInfinity) return;
  fail(DC_ERR_LIMIT, "the cost is too large for a double: scale the weights or distances down");
}

void Solution::open(Index site) {
  const Table &sites = space_.sites();
  Center center{sites[site].key, sites[site].id, space_.opening_cost(site), false, {}};
  for (std::size_t axis = 0; axis < space_.metric.dimension(); ++axis) {
    center.position.push_back(sites.position(site, axis));
  }
  const auto at = first_from(centers_, center.key);
  const auto opened = static_cast<Index>(at - centers_.begin());
  centers_.insert(at, std::move(center));
  cloud_.push(sites.cloud(), site);
  for (Index later = size() - 1; later > opened; --later) cloud_.copy(later, cloud_, later - 1);
  cloud_.copy(opened, sites.cloud(), site);

  const Probe from = as_site(sites.cloud().read(site, scratch_));
  space_.points.cloud().for_each_tile([&](Span tile) {
    space_.points.cloud().row(from, tile, row_);
    for (Index point = tile.begin; point < tile.end; ++point) {
      const double distance = row_[point - tile.begin];
      const Index owner = owners_[point];
      const bool later = owner >= opened;
      const bool wins = distance < distances_[point] || (distance == distances_[point] && later);
      owners_[point] = wins ? opened : owner + (later ? 1 : 0);
      distances_[point] = std::min(distances_[point], distance);
    }
  });
  centers_changed();
}

void Solution::close(Index center) {
  centers_.erase(centers_.begin() + center);
  for (Index later = center; later < size(); ++later) cloud_.copy(later, cloud_, later + 1);
  cloud_.swap_remove(size());
  for (Index point = 0; point < count_of(owners_); ++point) {
    if (owners_[point] == center) {
      assign(point);
    } else {
      owners_[point] -= owners_[point] > center ? 1 : 0;
    }
  }
  centers_changed();
}

void Solution::set_pinned(Index center, bool pinned) {
  centers_[center].pinned = pinned;
  ++version_;
}

void Solution::point_added() {
  const Index point = count_of(owners_);
  distances_.emplace_back();
  owners_.emplace_back();
  assign(point);
  service_.set(point, cost_of(point));
}

void Solution::point_leaving(Index point) {
  const Index last = count_of(owners_) - 1;
  service_.set(point, cost_of(last));
  service_.set(last, 0);
  swap_remove(distances_, point);
  swap_remove(owners_, point);
}

void Solution::restore(std::vector<Center> centers) {
  centers_ = std::move(centers);
  std::sort(centers_.begin(), centers_.end(),
            [](const Center &a, const Center &b) { return a.key < b.key; });
  cloud_.clear();
  for (const Center &center : centers_) {
    cloud_.push(space_.metric.embed(center.position.data(), scratch_));
  }
}

void Solution::assign_all() {
  distances_.resize(space_.points.size());
  owners_.resize(space_.points.size());
  for (Index point = 0; point < space_.points.size(); ++point) assign(point);
  centers_changed();
}

void Solution::centers_changed() {
  ++version_;
  opening_cost_ = 0;
  for (const Center &center : centers_) opening_cost_ += center.opening_cost;
  service_.assign(count_of(owners_), [this](Index point) { return cost_of(point); });
}

void Solution::assign(Index point) {
  if (centers_.empty()) {
    owners_[point] = kNone;
    distances_[point] = kInfinity;
    return;
  }
  owners_[point] = cloud_.nearest(as_point(space_.points.cloud().read(point, scratch_)), row_);
  distances_[point] = row_[owners_[point]];
}

// A point must be served even if it weighs nothing.
double Solution::cost_of(Index point) const {
  return centers_.empty() ? kInfinity : space_.points[point].value * distances_[point];
}

}  // namespace dc
