#include "kcenter/bound/incidence.hpp"

#include <algorithm>
#include <tuple>

namespace dc::radius {
namespace {

constexpr std::size_t kMissesTriedPerRow = 16;
constexpr std::size_t kMostLinks = std::size_t{1} << 22U;

constexpr auto kIsWorse = [](const Miss &a, const Miss &b) {
  return std::tie(a.coverage, b.distance, a.point) < std::tie(b.coverage, a.distance, b.point);
};

}  // namespace

void Incidence::reset(double reach) {
  reach_ = radius_ = reach;
  rows_.clear();
  is_row_.clear();
  forget_distances();
}

void Incidence::set_radius(double radius) {
  const bool grown = pool_.size() != pool_size_;
  if (radius == radius_ && !grown) return;
  radius_ = radius;
  if (grown) forget_distances();
  for (Chosen &row : rows_) grown ? link(row) : filter(row);
  space_.meter.charge(row_links_.used);
}

void Incidence::forget_distances() {
  pool_size_ = pool_.size();
  is_row_.resize(pool_.points.size());
  row_links_.used = 0;
  forget_sites();
}

void Incidence::forget_sites() {
  site_links_.used = 0;
  site_ranges_.assign(pool_.sites.size(), {});
}

bool Incidence::crowded() const { return row_links_.used > kMostLinks; }

void Incidence::add(Index point) {
  is_row_[point] = 1;
  rows_.push_back({point, {}, 0});
  link(rows_.back());
}

Index Incidence::add_apart(std::vector<Miss> &misses, Index limit) {
  space_.meter.charge(misses.size());
  const auto tried = misses.begin() + std::min(misses.size(), kMissesTriedPerRow * limit);
  std::nth_element(misses.begin(), tried, misses.end(), kIsWorse);
  std::sort(misses.begin(), tried, kIsWorse);

  // A cost table over declared sites knows no distance between two points.
  const bool comparable = space_.metric.built_in() || !space_.has_declared_sites();
  added_.clear();
  for (auto miss = misses.begin(); miss != tried && added_.size() < limit; ++miss) {
    if (is_row(miss->point)) continue;
    if (comparable && added_.size() > 0) {
      added_.near(as_site(pool_.points.cloud().read(miss->point, scratch_)), radius_, neighbors_);
      if (neighbors_.count > 0) continue;
    }
    added_.push(pool_.points.cloud(), miss->point);
    add(miss->point);
  }
  return added_.size();
}

Slice<Incidence::Link> Incidence::points_within_reach(Index site) {
  if (pool_.size() != pool_size_) set_radius(radius_);
  Range &range = site_ranges_[site];
  if (range.count == kNone) {
    if (site_links_.used > kMostLinks) forget_sites();
    const Probe from = as_site(pool_.sites.cloud().read(site, scratch_));
    range = measure(pool_.points, from, site_links_);
  }
  space_.meter.charge(range.count);
  return site_links_.in(range);
}

void Incidence::measure_from(const std::vector<Index> &sites, std::vector<double> &distances) {
  distances.assign(pool_.points.size(), kInfinity);
  for (const Index site : sites) {
    for (const Link &link : points_within_reach(site)) {
      distances[link.index] = std::min(distances[link.index], link.distance);
    }
  }
}

Incidence::Range Incidence::measure(Selection &members, Probe from, Links &links) {
  const std::size_t begin = links.used;
  for (const Span span : members.spans_near(from, reach_)) {
    members.cloud().near(from, span, reach_, neighbors_);
    const Index count = neighbors_.count;
    if (links.room.size() < links.used + count) links.room.resize(links.used + count);
    Link *added = links.room.data() + links.used;
    for (Index n = 0; n < count; ++n) {
      added[n] = {span.begin + neighbors_.index(n), neighbors_.distances[n]};
    }
    links.used += count;
  }
  return {begin, static_cast<Index>(links.used - begin)};
}

void Incidence::link(Chosen &row) {
  const Probe from = as_point(pool_.points.cloud().read(row.point, scratch_));
  row.links = measure(pool_.sites, from, row_links_);
  covering_.resize(row_links_.room.size());
  filter(row);
}

void Incidence::filter(Chosen &row) {
  Index *covering = covering_.data() + row.links.begin;
  Index count = 0;
  for (const Link &link : row_links_.in(row.links)) {
    covering[count] = link.index;
    count += link.distance < radius_ ? 1 : 0;
  }
  row.covering = count;
}

}  // namespace dc::radius
