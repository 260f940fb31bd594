#include "bounds/radius/survey.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

constexpr std::size_t kLeastFindings = 128;
constexpr std::size_t kFindingsPerMass = 4;

}  // namespace

void Survey::clear() {
  sources_.clear();
  masses_.clear();
}

void Survey::add(const Cloud &cloud, Index index, double mass) {
  sources_.push(cloud, index);
  masses_.push_back(mass);
}

double Survey::least_among_sites(double threshold, double radius) {
  return pass(Role::kSite, threshold, radius);
}

double Survey::greatest_among_points(double threshold, double radius) {
  return pass(Role::kPoint, threshold, radius);
}

double Survey::pass(Role role, double threshold, double radius) {
  const bool of_sites = role == Role::kSite;
  const Cloud &cloud = of_sites ? space_.sites().cloud() : space_.points.cloud();
  findings_.assign(std::max(kLeastFindings, kFindingsPerMass * masses_.size()), {});
  cloud.for_each_tile([&](Span tile) {
    loads_.assign(tile.end - tile.begin, 0);
    for (Index source = 0; source < sources_.size(); ++source) {
      const double *at = sources_.read(source, scratch_);
      cloud.near(of_sites ? as_point(at) : as_site(at), tile, radius, neighbors_);
      const double mass = masses_[source];
      for (Index n = 0; n < neighbors_.count; ++n) loads_[neighbors_.index(n)] += mass;
    }
    for (Index entry = tile.begin; entry < tile.end; ++entry) {
      if ((loads_[entry - tile.begin] > threshold) != of_sites) continue;
      examine(entry, {cloud.read(entry, scratch_), role}, threshold, radius);
    }
  });

  Selection &selection = of_sites ? pool_.sites : pool_.points;
  for (const Finding &finding : findings_) {
    if (finding.entry == kNone) continue;
    selection.include(finding.entry);
    selection.remember(finding.entry);
    radius = of_sites ? std::min(radius, finding.critical) : std::max(radius, finding.critical);
  }
  return radius;
}

void Survey::examine(Index entry, Probe probe, double threshold, double radius) {
  std::uint64_t view = sources_.nearest(probe, row_);
  for (Index source = 0; source < sources_.size(); ++source) {
    view = 3 * view + (row_[source] < radius ? 1 : 0);
  }
  Finding &finding = findings_[scramble(view) % findings_.size()];
  if (finding.entry != kNone) {
    double load = 0;
    for (Index source = 0; source < sources_.size(); ++source) {
      load += row_[source] < finding.critical ? masses_[source] : 0;
    }
    if ((load > threshold) != (probe.role == Role::kSite)) return;
  }
  finding = {entry, critical_radius(threshold)};
}

double Survey::critical_radius(double threshold) {
  sorted_.clear();
  for (Index source = 0; source < sources_.size(); ++source) {
    sorted_.emplace_back(row_[source], masses_[source]);
  }
  std::sort(sorted_.begin(), sorted_.end());
  double load = 0;
  for (const auto &[distance, mass] : sorted_) {
    load += mass;
    if (load > threshold) return distance;
  }
  return kInfinity;
}

}  // namespace dc::radius
