#include "bounds/radius/incidence.hpp"

#include <algorithm>
#include <tuple>

namespace dc::radius {
namespace {

constexpr std::size_t kMissesTriedPerRow = 16;

bool is_worse(const Miss &a, const Miss &b) {
  return std::tie(a.coverage, b.distance, a.point) < std::tie(b.coverage, a.distance, b.point);
}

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
  space_.meter.charge(row_links_.size());
}

void Incidence::forget_distances() {
  pool_size_ = pool_.size();
  is_row_.resize(pool_.points.size());
  row_links_.clear();
  site_links_.clear();
  site_ranges_.assign(pool_.sites.size(), {});
}

void Incidence::add(Index point) {
  is_row_[point] = 1;
  rows_.push_back({point, {}, 0});
  link(rows_.back());
}

Index Incidence::add_apart(std::vector<Miss> &misses, Index limit) {
  space_.meter.charge(misses.size());
  const auto tried = misses.begin() + std::min(misses.size(), kMissesTriedPerRow * limit);
  std::nth_element(misses.begin(), tried, misses.end(), is_worse);
  std::sort(misses.begin(), tried, is_worse);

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
  Range &range = site_ranges_[site];
  if (range.count == kNone) {
    const Probe from = as_site(pool_.sites.cloud().read(site, scratch_));
    range = measure(pool_.points.cloud(), from, site_links_);
  }
  space_.meter.charge(range.count);
  return {site_links_.data() + range.begin, range.count};
}

Incidence::Range Incidence::measure(const Cloud &cloud, Probe from, std::vector<Link> &links) {
  cloud.near(from, reach_, neighbors_);
  const Range range{links.size(), neighbors_.count};
  links.resize(range.begin + range.count);
  for (Index n = 0; n < range.count; ++n) {
    links[range.begin + n] = {neighbors_.index(n), neighbors_.distances[n]};
  }
  return range;
}

void Incidence::link(Chosen &row) {
  const Probe from = as_point(pool_.points.cloud().read(row.point, scratch_));
  row.links = measure(pool_.sites.cloud(), from, row_links_);
  covering_.resize(std::max(covering_.size(), row_links_.size()));
  filter(row);
}

void Incidence::filter(Chosen &row) {
  Index *covering = covering_.data() + row.links.begin;
  Index count = 0;
  for (const Link &link : Slice<Link>{row_links_.data() + row.links.begin, row.links.count}) {
    covering[count] = link.index;
    count += link.distance < radius_ ? 1 : 0;
  }
  row.covering = count;
}

}  // namespace dc::radius
