#include "kcenter/search/coverage.hpp"

#include <algorithm>

#include "base/testing.hpp"

namespace dc::radius {

void Coverage::assign(const std::vector<Index> &sites) {
  std::vector<Tally> &tallies = set_.points().tallies;
  const auto unknown = static_cast<std::size_t>(std::count_if(
      tallies.begin(), tallies.end(), [](const Tally &tally) { return tally.count == kNone; }));
  // A query for each of many points costs more than one for each slot.
  if (radius_ != balls_.radius() || 8 * unknown > tallies.size()) {
    radius_ = balls_.radius();
    slots_.clear();
    vacant_.clear();
    numbers_.clear();
    index_.clear();
    slots_in_index_.clear();
    std::fill(tallies.begin(), tallies.end(), Tally{0, 0, 0});
  }
  keep_only(sites);
  for (const Index site : sites) {
    if (slot_of(site) != kNone) continue;
    const Index slot = occupy(site);
    for (const Index point : balls_.points_of(site)) {
      if (tallies[point].count == kNone) continue;
      ++tallies[point].count;
      tallies[point].slots ^= slot;
    }
  }
  count_all();
}

// Places may have changed since the last search, and a slot's site may be gone from the set.
void Coverage::keep_only(const std::vector<Index> &sites) {
  places_.assign(slots_.size(), kNone);
  for (const Index site : sites) {
    if (const Index slot = slot_of(site); slot != kNone) places_[slot] = site;
  }
  for (Index slot = 0; slot < count_of(slots_); ++slot) {
    if (slots_[slot].site == kNone) continue;
    slots_[slot].site = places_[slot];
    if (places_[slot] != kNone) continue;
    set_.points().near(as_site(index_.read(slots_[slot].member, scratch_)), radius_, near_);
    for (Index n = 0; n < near_.count; ++n) {
      Tally &tally = set_.points().tallies[near_.index(n)];
      if (tally.count == kNone || set_.points().departed(near_.index(n))) continue;
      --tally.count;
      tally.slots ^= slot;
    }
    vacate(slot);
  }
}

void Coverage::count_all() {
  for (Slot &slot : slots_) slot = {slot.site, 0, 0, slot.key, slot.member};
  exposed.clear();
  changed.clear();
  Selection &points = set_.points();
  for (Index point = 0; point < points.size(); ++point) {
    Tally &tally = points.tallies[point];
    tally.weight = 0;
    if (points.departed(point)) continue;
    if (tally.count == kNone) tally = recount(point);
    DC_INVARIANT(tally.count == recount(point).count && tally.slots == recount(point).slots);
    if (tally.count == 0) exposed.push_back({point, 0});
    if (tally.count == 1) ++slots_[tally.slots].alone;
  }
  uncovered_ = count_of(exposed);
}

Tally Coverage::recount(Index point) {
  Tally tally{slots_near(set_.points().read(point), radius_).count, 0, 0};
  for (Index n = 0; n < near_.count; ++n) tally.slots ^= near_.index(n);
  return tally;
}

Index Coverage::occupy(Index site) {
  if (vacant_.empty()) {
    vacant_.push_back(count_of(slots_));
    slots_.emplace_back();
  }
  const Index slot = vacant_.back();
  vacant_.pop_back();
  slots_[slot] = {site, 0, 0, set_.sites()[site].key, index_.size()};
  numbers_.insert(slots_[slot].key, slot);
  index_.push(set_.sites().read(site));
  slots_in_index_.push_back(slot);
  return slot;
}

void Coverage::vacate(Index slot) {
  numbers_.erase(slots_[slot].key);
  const Index member = slots_[slots_in_index_.back()].member = slots_[slot].member;
  swap_remove(slots_in_index_, member);
  index_.swap_remove(member);
  slots_[slot] = {};
  vacant_.push_back(slot);
}

Index Coverage::open(Index site) {
  const Index slot = occupy(site);
  const Ball points = balls_.points_of(site);
  Tally *tallies = set_.points().tallies.data();
  for (const Index point : points) {
    Tally &tally = tallies[point];
    if (tally.count == 0) {
      ++slots_[slot].alone;
      slots_[slot].loss += tally.weight;
    } else if (tally.count == 1) {
      --slots_[tally.slots].alone;
      slots_[tally.slots].loss -= tally.weight;
      if (changed.empty() || changed.back() != tally.slots) changed.push_back(tally.slots);
    }
    ++tally.count;
    tally.slots ^= slot;
  }
  uncovered_ -= slots_[slot].alone;
  changed.push_back(slot);
  set_.charge(points.count);
  return slot;
}

void Coverage::close(Index slot) {
  const Ball points = balls_.points_of(slots_[slot].site);
  Tally *tallies = set_.points().tallies.data();
  for (Index n = 0; n < points.count; ++n) {
    Tally &tally = tallies[points.places[n]];
    --tally.count;
    tally.slots ^= slot;
    if (tally.count == 0) {
      exposed.push_back({points.places[n], points.distances[n]});
    } else if (tally.count == 1) {
      ++slots_[tally.slots].alone;
      slots_[tally.slots].loss += tally.weight;
      if (changed.empty() || changed.back() != tally.slots) changed.push_back(tally.slots);
    }
  }
  uncovered_ += slots_[slot].alone;
  vacate(slot);
  changed.push_back(slot);
  set_.charge(points.count);
}

void Coverage::add_weight(Index point, Index weight) {
  Tally &tally = set_.points().tallies[point];
  tally.weight += weight;
  if (tally.count != 1) return;
  slots_[tally.slots].loss += weight;
  changed.push_back(tally.slots);
}

void Coverage::list_sites(std::vector<Index> &sites) const {
  sites.clear();
  for (const Slot &slot : slots_) {
    if (slot.site != kNone) sites.push_back(slot.site);
  }
  std::sort(sites.begin(), sites.end());
}

const Neighbors &Coverage::slots_near(const double *point, double distance) {
  index_.near(as_point(point), distance, near_);
  for (Index n = 0; n < near_.count; ++n) near_.indexes[n] = slots_in_index_[near_.index(n)];
  return near_;
}

}  // namespace dc::radius
