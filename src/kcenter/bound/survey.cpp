#include "kcenter/bound/survey.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

// The size of the table of findings, and the most entries that it keeps of one view.
constexpr std::size_t kLeastFindings = 256;
constexpr std::size_t kFindingsPerMass = 32;
constexpr Index kFindingsPerView = 16;

constexpr std::uint64_t kWorkOfSorting = 16;

}  // namespace

double Survey::least_among_sites(double threshold, double radius) {
  return answer({Role::kSite, threshold, radius});
}

double Survey::greatest_among_points(double threshold, double radius) {
  return answer({Role::kPoint, threshold, radius});
}

double Survey::answer(const Question &question) {
  findings_.assign(std::max(kLeastFindings, kFindingsPerMass * sweep_.sources().size()), {});
  for (sweep_.start(question); sweep_.advance();) {
    for (const Index entry : sweep_.suspects()) examine(question, entry);
  }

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

// An entry's *view* is its nearest source and the set of those within the radius.
void Survey::examine(const Question &question, Index entry) {
  const Cloud &sources = sweep_.sources();
  std::uint64_t view = sources.nearest(sweep_.probe(entry), row_);
  if (!question.notes(load_within(question.radius))) return;
  view = view * kFindingsPerView + entry % kFindingsPerView;
  for (Index source = 0; source < sources.size(); ++source) {
    view = 3 * view + (row_[source] < question.radius ? 1 : 0);
  }
  Finding &finding = findings_[scramble(view) % findings_.size()];
  if (finding.entry != kNone && !question.notes(load_within(finding.critical))) return;
  finding = {entry, critical_radius(question.threshold)};
}

double Survey::load_within(double radius) const {
  double load = 0;
  for (Index source = 0; source < sweep_.sources().size(); ++source) {
    load += row_[source] < radius ? sweep_.mass(source) : 0;
  }
  return load;
}

double Survey::critical_radius(double threshold) {
  const Index count = sweep_.sources().size();
  if (threshold == 0) return *std::min_element(row_.begin(), row_.begin() + count);
  space_.meter.charge(kWorkOfSorting * count);
  sorted_.clear();
  for (Index source = 0; source < count; ++source) {
    sorted_.emplace_back(row_[source], sweep_.mass(source));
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
