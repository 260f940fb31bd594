#include "kcenter/working_set.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

constexpr WorkingSet::Params kWorkingSet;

// The most members from each stratum that keeps their sum within `total`.
double quota_for(std::vector<Index> counts, double total) {
  std::sort(counts.begin(), counts.end());
  for (std::size_t n = 0; n < counts.size(); total -= counts[n++]) {
    const double quota = total / static_cast<double>(counts.size() - n);
    if (counts[n] > quota) return quota;
  }
  return kInfinity;
}

}  // namespace

WorkingSet::WorkingSet(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      points_(space, solution, space.points),
      declared_(space, solution, space.declared),
      age_(space.journal) {}

std::size_t WorkingSet::capacity() const {
  return std::max<std::size_t>(kWorkingSet.least_members,
                               std::size_t{kWorkingSet.members_per_center} * space_.options.k);
}

// An empty selection takes no arrivals, and so costs nothing until the next gather draws it.
void WorkingSet::begin_step(std::size_t changes) {
  if (size() == 0) return;
  age_.edit() += changes;
  if (static_cast<double>(*age_) <= kWorkingSet.turnover * space_.points.size()) return;
  points_.clear();
  if (!declared_.whole()) declared_.clear();
}

void WorkingSet::added(Selection &selection, Index entry) {
  if (selection.size() > 0 && selection.size() < capacity()) selection.include(entry);
}

void WorkingSet::gather() {
  const Index count = space_.points.size();
  random.state = scramble(space_.options.seed) + (count > 0 ? space_.points[count - 1].key : 0);
  const auto is_due = [this](const Selection &selection) {
    return !selection.whole() && (selection.size() == 0 || selection.table().size() <= capacity());
  };
  if (is_due(points_) || points_.whole()) age_.edit() = 0;
  if (is_due(points_)) draw_points();
  if (is_due(declared_)) draw(declared_, 1, [](Index /*site*/) { return Index{0}; });

  points_.drop_closed_centers();
  declared_.drop_closed_centers();
  centers_.clear();
  pins_.clear();
  for (Index center = 0; center < solution_.size(); ++center) {
    centers_.push_back(sites().include_center(center));
    if (solution_[center].pinned) pins_.push_back(centers_.back());
  }
  points_.build_index();
  declared_.build_index();
}

template <class Stratum>
void WorkingSet::draw(Selection &selection, Index strata, Stratum stratum_of) {
  const Index count = selection.table().size();
  space_.meter.charge(count);
  std::vector<Index> counts(strata);
  for (Index entry = 0; entry < count; ++entry) ++counts[stratum_of(entry)];
  const double quota = quota_for(counts, static_cast<double>(capacity()));
  for (Index entry = 0; entry < count; ++entry) {
    if (random.fraction() * counts[stratum_of(entry)] < quota) selection.include(entry);
  }
}

void WorkingSet::draw_points() {
  const double cost = solution_.cost();
  if (space_.points.size() <= capacity() || cost == 0 || cost == kInfinity) {
    return draw(points_, 1, [](Index /*point*/) { return Index{0}; });
  }
  const Index rings = kWorkingSet.rings;
  draw(points_, solution_.size() * rings, [&](Index point) {
    const double ring = std::min(solution_.distance(point) / cost * rings, rings - 1.0);
    return solution_.owner(point) * rings + static_cast<Index>(ring);
  });
}

void WorkingSet::rebuild() {
  points_.rebuild();
  declared_.rebuild();
}

void WorkingSet::save(Writer &out) const {
  out.u64(*age_);
  points_.save(out);
  declared_.save(out);
}

void WorkingSet::load(Reader &in) {
  age_.edit() = in.u64();
  points_.load(in);
  declared_.load(in);
  const auto is_sound = [this](const Selection &selection) {
    for (Index place = 0; place < selection.size(); ++place) {
      const Index center = solution_.find(selection[place].key);
      if (center == kNone) continue;
      if (&selection != &sites() || solution_[center].id != selection[place].id) return false;
    }
    return true;
  };
  Reader::require(is_sound(points_) && is_sound(declared_), "the working set misnames a center");
}

}  // namespace dc::radius
