#include "kcenter/working_set.hpp"

#include <algorithm>
#include <cmath>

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

bool WorkingSet::has_grid() const { return space_.metric.built_in() && space_.metric.width() <= 3; }

bool WorkingSet::takes_all(const Selection &selection) const {
  const std::size_t with_grid =
      std::size_t{kWorkingSet.members_per_center_with_grid} * space_.options.k;
  return selection.table().size() <=
         (has_grid() ? std::max<std::size_t>(kWorkingSet.least_members, with_grid) : capacity());
}

void WorkingSet::gather(double guess) {
  const Index count = space_.points.size();
  random.state = scramble(space_.options.seed) + (count > 0 ? space_.points[count - 1].key : 0);
  const auto is_due = [this](const Selection &selection) {
    return !selection.whole() && (selection.size() == 0 || takes_all(selection));
  };
  if (is_due(points_) || takes_all(points_)) age_.edit() = 0;
  const double radius = std::min(guess > 0 ? guess : kInfinity, solution_.cost());
  for (Selection *selection : {&points_, &declared_}) {
    if (is_due(*selection)) draw(*selection, radius);
  }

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

void WorkingSet::draw(Selection &selection, double radius) {
  const Index count = selection.table().size();
  space_.meter.charge(count);
  if (takes_all(selection)) {
    for (Index entry = 0; entry < count; ++entry) selection.include(entry);
    return;
  }
  std::vector<Index> left(find_strata(selection, radius));
  for (const Index stratum : strata_) ++left[stratum];
  double quota = quota_for(left, static_cast<double>(capacity()));
  if (has_grid() && left.size() > 1) quota = std::min(quota, 1.0);
  // Selection sampling, which gives each stratum its quota to within one.
  std::vector<double> wanted(left.size());
  for (double &members : wanted) members = std::floor(quota + random.fraction());
  for (Index entry = 0; entry < count; ++entry) {
    const Index stratum = strata_[entry];
    if (random.fraction() * left[stratum]-- >= wanted[stratum]) continue;
    selection.include(entry);
    wanted[stratum] -= 1;
  }
}

// Returns how many there are.
Index WorkingSet::find_strata(const Selection &selection, double radius) {
  const Cloud &cloud = selection.table().cloud();
  strata_.assign(cloud.size(), 0);
  const double side = has_grid() ? space_.metric.length(radius) / kWorkingSet.cells_per_radius : 0;
  if (side > 0 && side < kInfinity) {
    IdMap cells;
    Index count = 0;
    for (Index entry = 0; entry < cloud.size(); ++entry) {
      std::uint64_t cell = 0;
      for (std::size_t axis = 0; axis < space_.metric.width(); ++axis) {
        const double step = std::clamp(std::floor(cloud.at(entry, axis) / side), -1e18, 1e18);
        cell = scramble(cell + 1) + static_cast<std::uint64_t>(static_cast<std::int64_t>(step));
      }
      strata_[entry] = cells.find(cell);
      if (strata_[entry] == kNone) cells.insert(cell, strata_[entry] = count++);
    }
    return count;
  }
  const double cost = solution_.cost();
  if (has_grid() || &selection != &points_ || cost == 0 || cost == kInfinity) return 1;
  const Index rings = kWorkingSet.rings;
  for (Index point = 0; point < cloud.size(); ++point) {
    const double ring = std::min(solution_.distance(point) / cost * rings, rings - 1.0);
    strata_[point] = solution_.owner(point) * rings + static_cast<Index>(ring);
  }
  return solution_.size() * rings;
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
