#include "kcenter/bound/full_scan.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace dc::radius {
namespace {

// So many entries stay in the first-level cache while each source is measured against them.
constexpr std::size_t kTileEntries = 512;

}  // namespace

void FullScan::clear() {
  sources_.clear();
  masses_.clear();
}

void FullScan::add(const double *source, double mass) {
  sources_.push(source);
  masses_.push_back(mass);
}

const std::vector<FullScan::Finding> &FullScan::overloaded_sites(double radius) {
  limit_ = 1;
  scan(Role::kSite, radius);
  std::sort(findings_.begin(), findings_.end(), [](Finding a, Finding b) {
    return std::tie(b.load, a.entry) < std::tie(a.load, b.entry);
  });
  return findings_;
}

const std::vector<FullScan::Finding> &FullScan::points_covered_at_most(double load, double radius) {
  limit_ = load;
  scan(Role::kPoint, radius);
  const auto order = [this](Finding finding) {
    return std::tuple(finding.load, -solution_.distance(finding.entry), finding.entry);
  };
  std::sort(findings_.begin(), findings_.end(),
            [&](Finding a, Finding b) { return order(a) < order(b); });
  return findings_;
}

void FullScan::scan(Role role, double radius) {
  findings_.clear();
  entries_.clear();
  source_role_ = role == Role::kSite ? Role::kPoint : Role::kSite;
  const bool of_points = role == Role::kPoint || !space_.has_declared_sites();
  if (of_points && solution_.size() > 0 && suits_tree(space_.metric)) {
    loads_.assign(sources_.size(), radius);
    index_.assign(sources_, loads_.data());
    for (Index center = 0; center < solution_.size(); ++center) scan_cluster(center, radius);
    return;
  }
  nearby_.resize(sources_.size());
  std::iota(nearby_.begin(), nearby_.end(), 0);
  for (Index entry = 0; entry < (of_points ? space_.points : space_.declared).size(); ++entry) {
    entries_.push_back(entry);
    if (entries_.size() == kTileEntries) scan_tile(radius);
  }
  scan_tile(radius);
}

void FullScan::scan_cluster(Index center, double radius) {
  double extent = 0;
  for (const Index point : solution_.members(center)) {
    extent = std::max(extent, solution_.true_distance(point));
  }
  index_.reaching_ball({solution_.cloud().read(center, scratch_), Role::kSite},
                       space_.metric.length(extent), near_);
  nearby_.assign(near_.indexes.begin(), near_.indexes.begin() + near_.count);
  std::sort(nearby_.begin(), nearby_.end());
  for (const Index point : solution_.members(center)) {
    entries_.push_back(point);
    if (entries_.size() == kTileEntries) scan_tile(radius);
  }
  scan_tile(radius);
}

void FullScan::scan_tile(double radius) {
  const bool of_sites = source_role_ == Role::kPoint;
  const Cloud &cloud = (of_sites ? space_.sites() : space_.points).cloud();
  tile_.clear();
  for (const Index entry : entries_) tile_.push(cloud, entry);
  loads_.assign(entries_.size(), 0);
  for (const Index source : nearby_) {
    tile_.near({sources_.read(source, scratch_), source_role_}, radius, near_);
    for (Index n = 0; n < near_.count; ++n) loads_[near_.index(n)] += masses_[source];
  }
  for (std::size_t n = 0; n < entries_.size(); ++n) {
    if ((loads_[n] > limit_) == of_sites) findings_.push_back({loads_[n], entries_[n]});
  }
  entries_.clear();
}

}  // namespace dc::radius
