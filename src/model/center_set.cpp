#include "model/center_set.hpp"

#include <algorithm>
#include <numeric>

#include "base/testing.hpp"

namespace dc {
namespace {

struct CenterSetParams {
  // Up to this many centers, a scan finds the nearest sooner than the tree.
  static constexpr Index kLongestScan = or_miniature(48, 2);
  // A query costs this many distances, however few centers there are.
  static constexpr Index kOverhead = 16;
};

}  // namespace

CenterSet::CenterSet(const Metric &metric)
    : metric_(metric.uncapped()), cloud_(metric), tree_(metric_) {}

Index CenterSet::find(Key key) const {
  const auto at = std::lower_bound(keys_.begin(), keys_.end(), key);
  return at != keys_.end() && *at == key ? static_cast<Index>(at - keys_.begin()) : kNone;
}

std::vector<Key> CenterSet::at(const Cloud &cloud, Index member) const {
  std::vector<Key> keys;
  for (Index center = size(); center-- > 0;) {
    if (cloud_.coincides(center, cloud, member)) keys.push_back(keys_[center]);
  }
  return keys;
}

void CenterSet::measure(const double *coordinates, Row &out) const {
  if (out.size() < size() + 2 * kBlock) out.resize(size() + 2 * kBlock);
  metric_.row(as_point(coordinates), cloud_.start({0, size()}), size(), out.data());
}

CenterSet::Nearest CenterSet::nearest(const double *coordinates, Scratch &scratch) const {
  if (!uses_tree()) {
    measure(coordinates, scratch.row);
    return nearest_in(scratch.row.data());
  }
  Neighbors &found = scratch.found;
  tree_.nearest(as_point(coordinates), 1, found);
  Index best = slots_in_tree_[found.index(0)];
  for (Index n = 1; n < found.count; ++n) {
    const Index slot = slots_in_tree_[found.index(n)];
    if (wins_ties(slot, best)) best = slot;
  }
  return {best, found.distances[0]};
}

// The loop has no branch to mispredict, and ties are rare enough to look for afterwards.
CenterSet::Nearest CenterSet::nearest_in(const double *distances) const {
  Index first = 0;
  Index last = 0;
  double least = distances[0];
  for (Index center = 1; center < size(); ++center) {
    first = distances[center] < least ? center : first;
    last = distances[center] <= least ? center : last;
    least = std::min(least, distances[center]);
  }
  Index best = slots_[first];
  for (Index center = first + 1; center <= last; ++center) {
    if (distances[center] == least && wins_ties(slots_[center], best)) best = slots_[center];
  }
  return {best, least};
}

std::uint64_t CenterSet::work_of_query() const {
  return work_of_scan(uses_tree() ? CenterSetParams::kLongestScan : size());
}

std::uint64_t CenterSet::work_of_scan(std::size_t centers) {
  return CenterSetParams::kOverhead + centers;
}

double CenterSet::opening_cost() const {
  double cost = 0;
  for (const Index slot : slots_) cost += centers_[slot].opening_cost;
  return cost;
}

bool CenterSet::wins_ties(Index slot, Index other) const {
  // A label of 0 wraps around to the largest.
  const auto rank = [this](Index s) { return std::pair(centers_[s].label - 1, centers_[s].key); };
  return rank(slot) < rank(other);
}

Index CenterSet::insert(Center center) {
  if (free_slots_.empty()) {
    free_slots_.push_back(slot_limit());
    centers_.emplace_back();
    indexes_.emplace_back();
  }
  const Index slot = free_slots_.back();
  free_slots_.pop_back();
  centers_[slot] = std::move(center);

  const Key key = centers_[slot].key;
  const auto at = keys_.insert(std::lower_bound(keys_.begin(), keys_.end(), key), key);
  const auto index = static_cast<Index>(at - keys_.begin());
  slots_.insert(slots_.begin() + index, slot);
  renumber(index);

  const double *coordinates = metric_.embed(centers_[slot].position.data(), scratch_);
  cloud_.push(coordinates);
  for (Index later = size() - 1; later > index; --later) cloud_.copy(later, cloud_, later - 1);
  cloud_.write(index, coordinates);
  if (suits_tree(metric_)) {
    tree_.push(coordinates);
    slots_in_tree_.push_back(slot);
  }
  return index;
}

void CenterSet::erase(Index center) {
  const Index slot = slots_[center];
  free_slots_.push_back(slot);
  keys_.erase(keys_.begin() + center);
  slots_.erase(slots_.begin() + center);
  renumber(center);
  for (Index later = center; later < size(); ++later) cloud_.copy(later, cloud_, later + 1);
  cloud_.swap_remove(size());
  if (suits_tree(metric_)) {
    const auto at = std::find(slots_in_tree_.begin(), slots_in_tree_.end(), slot);
    const auto member = static_cast<Index>(at - slots_in_tree_.begin());
    tree_.swap_remove(member);
    swap_remove(slots_in_tree_, member);
  }
}

void CenterSet::assign(std::vector<Center> centers) {
  centers_ = std::move(centers);
  std::sort(centers_.begin(), centers_.end(), has_lower_key);
  keys_.clear();
  cloud_.clear();
  for (const Center &center : centers_) {
    keys_.push_back(center.key);
    cloud_.push(metric_.embed(center.position.data(), scratch_));
  }
  slots_.resize(size());
  std::iota(slots_.begin(), slots_.end(), 0);
  indexes_ = slots_;
  free_slots_.clear();
  if (suits_tree(metric_)) {
    tree_.assign(cloud_);
    slots_in_tree_ = slots_;
  }
}

void CenterSet::take_slots_of(const CenterSet &other) {
  std::vector<Center> centers(other.slot_limit());
  for (Index center = 0; center < size(); ++center) {
    centers[other.slot_of(center)] = std::move(centers_[slots_[center]]);
  }
  for (Index &slot : slots_in_tree_) slot = other.slot_of(indexes_[slot]);
  centers_ = std::move(centers);
  slots_ = other.slots_;
  indexes_ = other.indexes_;
  free_slots_ = other.free_slots_;
}

bool CenterSet::uses_tree() const { return slots_in_tree_.size() > CenterSetParams::kLongestScan; }

void CenterSet::renumber(Index first) {
  for (Index center = first; center < size(); ++center) indexes_[slots_[center]] = center;
}

}  // namespace dc
