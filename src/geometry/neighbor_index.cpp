#include "geometry/neighbor_index.hpp"

#include <algorithm>
#include <numeric>

namespace dc {

NeighborIndex::NeighborIndex(const Metric &metric) : metric_(&metric), cloud_(metric) {
  if (suits_tree(metric)) tree_.emplace(metric.width(), metric.is_sliced());
}

Index NeighborIndex::size() const { return tree_ ? tree_->size() : cloud_.size(); }

const double *NeighborIndex::read(Index member, Coordinates &scratch) const {
  if (!tree_) return cloud_.read(member, scratch);
  scratch.resize(metric_->width());
  for (std::size_t c = 0; c < scratch.size(); ++c) scratch[c] = tree_->at(member, c);
  return scratch.data();
}

void NeighborIndex::assign(const Cloud &members, const double *reaches) {
  if (tree_) {
    const auto reach_of = [&](Index member) {
      return reaches != nullptr ? metric_->length(reaches[member]) : 0;
    };
    return tree_->assign(members, reach_of, metric_->meter());
  }
  cloud_.assign(members);
  reaches_.assign(members.size(), 0);
  if (reaches != nullptr) std::copy_n(reaches, members.size(), reaches_.begin());
}

void NeighborIndex::clear() { assign(Cloud(*metric_)); }

void NeighborIndex::push(const double *coordinates, double reach) {
  if (tree_) return tree_->push(coordinates, metric_->length(reach));
  cloud_.push(coordinates);
  reaches_.push_back(reach);
}

void NeighborIndex::swap_remove(Index member) {
  if (tree_) return tree_->swap_remove(member);
  cloud_.swap_remove(member);
  dc::swap_remove(reaches_, member);
}

void NeighborIndex::set_reach(Index member, double reach) {
  if (tree_) return tree_->set_reach(member, metric_->length(reach));
  reaches_[member] = reach;
}

void NeighborIndex::near(Probe from, double radius, Neighbors &out) const {
  if (!tree_) return cloud_.near(from, radius, out);
  metric_->search(from, tree_->view(), {metric_->length(radius), false, 0, radius}, out);
}

void NeighborIndex::reaching(Probe from, double radius, Neighbors &out) const {
  if (tree_) {
    return metric_->search(from, tree_->view(), {metric_->length(radius), true, 0, kInfinity}, out);
  }
  list_all(from, out);
  out.filter(
      [&](Index member, double distance) { return distance < std::max(reaches_[member], radius); });
}

void NeighborIndex::reaching_ball(Probe from, double ball, Neighbors &out) const {
  if (!tree_) return list_all(from, out);
  metric_->search(from, tree_->view(), {0, true, ball, kInfinity}, out);
}

void NeighborIndex::nearest(Probe from, Index count, Neighbors &out) const {
  tree_ ? metric_->nearest(from, tree_->view(), count, out) : list_all(from, out);
  if (out.count <= count) return;
  double first = kInfinity;
  double second = kInfinity;
  for (Index n = 0; n < out.count; ++n) {
    second = std::min(second, std::max(first, out.distances[n]));
    first = std::min(first, out.distances[n]);
  }
  const double last = count == 1 ? first : second;
  out.filter([last](Index /*member*/, double distance) { return distance <= last; });
}

// A tree is asked at each member, which finds one that has slipped out of its boxes.
bool NeighborIndex::holds(const Cloud &members, const double *reaches) const {
  NeighborIndex fresh(*metric_);
  fresh.assign(members, reaches);
  if (!tree_) return cloud_ == fresh.cloud_ && reaches_ == fresh.reaches_;
  Coordinates at;
  Coordinates own;
  Neighbors found;
  const auto answer = [&](const NeighborIndex &index) {
    index.reaching(as_site(at.data()), 0, found);
    std::vector<std::int64_t> sorted(found.indexes.begin(), found.indexes.begin() + found.count);
    std::sort(sorted.begin(), sorted.end());
    return sorted;
  };
  bool same = size() == members.size();
  for (Index member = 0; same && member < size(); ++member) {
    members.read(member, at);
    read(member, own);
    same = own == at && answer(*this) == answer(fresh);
  }
  return same;
}

void NeighborIndex::list_all(Probe from, Neighbors &out) const {
  out.reserve(whole_blocks(size()) + kBlock);
  cloud_.row(from, out.distances);
  out.count = size();
  std::iota(out.indexes.begin(), out.indexes.begin() + size(), 0);
}

}  // namespace dc
