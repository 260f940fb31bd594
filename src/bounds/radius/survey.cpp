#include "bounds/radius/survey.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

constexpr std::size_t kLeastFindings = 256;
constexpr std::size_t kFindingsPerMass = 8;
constexpr Index kFindingsPerView = 4;
constexpr std::uint64_t kWorkOfSorting = 16;
constexpr Index kBatchSize = 128;
// Sorting a point into its cluster's batch costs as much as this many distances.
constexpr double kWorkOfBatching = 32;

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
  return answer({Role::kSite, threshold, radius});
}

double Survey::greatest_among_points(double threshold, double radius) {
  return answer({Role::kPoint, threshold, radius});
}

double Survey::answer(const Question &question) {
  findings_.assign(std::max(kLeastFindings, kFindingsPerMass * masses_.size()), {});
  prepare_batches(question) ? pass_by_cluster(question) : pass_in_order(question);

  const bool of_sites = question.role == Role::kSite;
  double radius = question.radius;
  Selection &selection = of_sites ? pool_.sites : pool_.points;
  for (const Finding &finding : findings_) {
    if (finding.entry == kNone) continue;
    selection.include(finding.entry);
    selection.remember(finding.entry);
    radius = of_sites ? std::min(radius, finding.critical) : std::max(radius, finding.critical);
  }
  return radius;
}

void Survey::pass_in_order(const Question &question) {
  const Cloud &cloud = entries(question.role).cloud();
  cloud.for_each_tile([&](Span tile) {
    loads_.assign(tile.end - tile.begin, 0);
    for (Index source = 0; source < sources_.size(); ++source) weigh(question, cloud, tile, source);
    for (Index entry = tile.begin; entry < tile.end; ++entry) {
      examine(question, entry, loads_[entry - tile.begin]);
    }
  });
}

// By the triangle inequality, a source that is far from a center is far from all of its points.
// Returns whether that spares enough distances to pay for itself.
bool Survey::prepare_batches(const Question &question) {
  const bool clustered = has_clusters(space_, solution_, entries(question.role));
  if (!clustered || sources_.size() <= kWorkOfBatching) return false;

  const double far = beyond_cluster(space_.metric, solution_.cost(), question.radius);
  batches_.resize(solution_.size(), {Cloud(space_.metric), {}, {}});
  double pairs = 0;
  for (Index center = 0; center < solution_.size(); ++center) {
    Batch &batch = batches_[center];
    batch.cloud.clear();
    batch.points.clear();
    batch.sources.clear();
    sources_.near(as_site(solution_.cloud().read(center, scratch_)), far, neighbors_);
    for (Index n = 0; n < neighbors_.count; ++n) batch.sources.push_back(neighbors_.index(n));
    pairs += neighbors_.count;
  }
  return pairs / solution_.size() + kWorkOfBatching < sources_.size();
}

void Survey::pass_by_cluster(const Question &question) {
  const auto flush = [&](Batch &batch) {
    const Index count = batch.cloud.size();
    loads_.assign(count, 0);
    for (const Index source : batch.sources) weigh(question, batch.cloud, {0, count}, source);
    for (Index n = 0; n < count; ++n) examine(question, batch.points[n], loads_[n]);
    space_.meter.charge(static_cast<std::uint64_t>(kWorkOfBatching * count));
    batch.cloud.clear();
    batch.points.clear();
  };
  for (Index point = 0; point < space_.points.size(); ++point) {
    Batch &batch = batches_[solution_.owner(point)];
    batch.cloud.push(space_.points.cloud(), point);
    batch.points.push_back(point);
    if (batch.cloud.size() == kBatchSize) flush(batch);
  }
  for (Batch &batch : batches_) flush(batch);
}

void Survey::weigh(const Question &question, const Cloud &cloud, Span span, Index source) {
  const double *at = sources_.read(source, scratch_);
  const Probe from = question.role == Role::kSite ? as_point(at) : as_site(at);
  cloud.near(from, span, question.radius, neighbors_);
  const double mass = masses_[source];
  for (Index n = 0; n < neighbors_.count; ++n) loads_[neighbors_.index(n)] += mass;
}

// A site is of note if its load is over the threshold, and a point if it is not.
void Survey::examine(const Question &question, Index entry, double load) {
  const bool of_sites = question.role == Role::kSite;
  if ((load > question.threshold) != of_sites) return;
  const Probe probe{entries(question.role).cloud().read(entry, scratch_), question.role};
  std::uint64_t view = sources_.nearest(probe, row_) * kFindingsPerView + entry % kFindingsPerView;
  for (Index source = 0; source < sources_.size(); ++source) {
    view = 3 * view + (row_[source] < question.radius ? 1 : 0);
  }
  Finding &finding = findings_[scramble(view) % findings_.size()];
  if (finding.entry != kNone) {
    load = 0;
    for (Index source = 0; source < sources_.size(); ++source) {
      load += row_[source] < finding.critical ? masses_[source] : 0;
    }
    if ((load > question.threshold) != of_sites) return;
  }
  space_.meter.charge(kWorkOfSorting * sources_.size());
  finding = {entry, critical_radius(question.threshold)};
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

const Table &Survey::entries(Role role) const {
  return role == Role::kSite ? space_.sites() : space_.points;
}

}  // namespace dc::radius
