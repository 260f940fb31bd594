#include "kcenter/working_set.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace dc::radius {
namespace {

constexpr WorkingSet::Params kWorkingSet;

// The most members from each stratum that keeps their sum within `total`.
double quota_for(std::vector<Index> counts, double total) {
  if (static_cast<double>(counts.size()) > total) return total / static_cast<double>(counts.size());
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
      sites_(space, solution, space.sites()),
      age_(space.journal),
      grid_radius_(space.journal) {}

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
  if (!sites_.whole()) sites_.clear();
}

void WorkingSet::point_added(Index point) {
  added(points_, point);
  if (!space_.has_declared_sites()) site_added(point);
}

void WorkingSet::point_leaving(Index point) {
  points_.leaving(point);
  if (!space_.has_declared_sites()) site_leaving(point);
}

void WorkingSet::added(Selection &selection, Index entry) {
  const bool has_room = selection.size() < capacity() || may_leave_out(selection) > 0;
  if (selection.size() > 0 && has_room) selection.include(entry);
}

bool WorkingSet::takes_all(const Selection &selection) const {
  const std::size_t with_grid =
      std::size_t{kWorkingSet.members_per_center_with_grid} * space_.options.k;
  return selection.table().size() <=
         (has_grid() ? std::max<std::size_t>(kWorkingSet.least_members, with_grid) : capacity());
}

bool WorkingSet::too_coarse_for(double radius) const {
  const bool thinned = !points_.whole() || (sites_apart() && !sites_.whole());
  return thinned && radius > 0 && kWorkingSet.coarsest_grid * radius < *grid_radius_;
}

void WorkingSet::gather(double guess) {
  const Index count = space_.points.size();
  random.state = scramble(space_.options.seed) + (count > 0 ? space_.points[count - 1].key : 0);
  const double radius = std::min(guess > 0 ? guess : kInfinity, solution_.cost());
  if (too_coarse_for(radius)) {
    for (Selection *selection : {&points_, &sites_}) {
      if (!selection->whole()) selection->clear();
    }
    grid_radius_.edit() = 0;
  }
  const auto is_due = [this](const Selection &selection) {
    return !selection.whole() && (selection.size() == 0 || takes_all(selection));
  };
  if (is_due(points_) || takes_all(points_)) age_.edit() = 0;
  if (is_due(points_)) draw(points_, radius);
  if (sites_apart() && is_due(sites_)) draw(sites_, radius);

  drop_closed_centers();
  centers_.clear();
  pins_.clear();
  for (Index center = 0; center < solution_.size(); ++center) {
    centers_.push_back(sites().include_center(center));
    if (solution_[center].pinned) pins_.push_back(centers_.back());
  }
  points_.build_index();
  sites_.build_index();
}

void WorkingSet::drop_closed_centers() {
  points_.drop_closed_centers();
  sites_.drop_closed_centers();
}

void WorkingSet::draw(Selection &selection, double radius) {
  const Index count = selection.table().size();
  if (takes_all(selection)) {
    for (Index entry = 0; entry < count; ++entry) {
      selection.include(entry);
    }
    return;
  }
  const std::vector<Index> sizes = find_strata(selection, radius, kWorkingSet.cells_per_radius);
  const double quota = quota_for(sizes, static_cast<double>(capacity()));
  take(selection, sizes, has_grid() && sizes.size() > 1 ? std::min(quota, 1.0) : quota);
  if (may_leave_out(selection) > 0) outnumber_outliers(radius);
}

// A search could otherwise leave out a stratum that has more points than there are outliers.
void WorkingSet::outnumber_outliers(double radius) {
  const double quota = outliers(space_) + 1.0;
  const double room = std::max(static_cast<double>(capacity()),
                               kWorkingSet.members_per_outlier * quota * space_.options.k);
  double cells = kWorkingSet.cells_per_radius;
  std::vector<Index> sizes = find_strata(points_, radius, cells);
  while (has_grid() && cells > kWorkingSet.fewest_cells && quota_for(sizes, room) < quota) {
    cells /= 2;
    sizes = find_strata(points_, radius, cells);
  }
  take(points_, sizes, quota);
}

// Selection sampling, which gives each stratum its quota to within one.
void WorkingSet::take(Selection &selection, std::vector<Index> left, double quota) {
  std::vector<double> wanted(left.size());
  for (double &members : wanted) members = std::floor(quota + random.fraction());
  for (Index entry = 0; entry < count_of(strata_); ++entry) {
    space_.meter.tick(entry);
    const Index stratum = strata_[entry];
    if (random.fraction() * left[stratum]-- >= wanted[stratum]) continue;
    selection.include(entry);
    wanted[stratum] -= 1;
  }
}

// Returns their sizes.
std::vector<Index> WorkingSet::find_strata(const Selection &selection, double radius,
                                           double cells_per_radius) {
  std::vector<Index> sizes(number_strata(selection, radius, cells_per_radius));
  for (const Index stratum : strata_) ++sizes[stratum];
  return sizes;
}

// Returns how many there are.
Index WorkingSet::number_strata(const Selection &selection, double radius,
                                double cells_per_radius) {
  const Cloud &cloud = selection.table().cloud();
  strata_.assign(cloud.size(), 0);
  const double side = has_grid() ? space_.metric.length(radius) / cells_per_radius : 0;
  if (side > 0 && side < kInfinity) {
    // On a sphere even an infinite radius has a length, and a snapshot holds only finite values.
    grid_radius_.edit() = std::min(radius, std::numeric_limits<double>::max());
    IdMap cells;
    Index count = 0;
    for (Index entry = 0; entry < cloud.size(); ++entry) {
      space_.meter.charge(4);  // a hash, and a look-up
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
  const bool of_points = &selection.table() == &space_.points;
  if (has_grid() || !of_points || cost == 0 || cost == kInfinity) return 1;
  const Index rings = kWorkingSet.rings;
  for (Index point = 0; point < cloud.size(); ++point) {
    space_.meter.tick(point);
    const double ring = std::min(solution_.distance(point) / cost * rings, rings - 1.0);
    strata_[point] = solution_.owner(point) * rings + static_cast<Index>(ring);
  }
  return solution_.size() * rings;
}

void WorkingSet::rebuild() {
  for (Selection *selection : {&points_, &sites_}) {
    selection->rebuild();
    selection->build_index();
  }
}

void WorkingSet::check() const {
  points_.check();
  sites_.check();
}

void WorkingSet::save(Writer &out) const {
  out.u64(*age_);
  out.f64(*grid_radius_);
  points_.save(out);
  sites_.save(out);
}

void WorkingSet::load(Reader &in) {
  age_.edit() = in.u64();
  grid_radius_.edit() = in.amount();
  points_.load(in);
  sites_.load(in);
  const auto is_sound = [this](const Selection &selection) {
    for (Index place = 0; place < selection.size(); ++place) {
      const Index center = solution_.find(selection[place].key);
      if (center == kNone) continue;
      const bool of_sites = &selection.table() == &space_.sites();
      if (!of_sites || solution_[center].id != selection[place].id) return false;
    }
    return true;
  };
  Reader::require(is_sound(points_) && is_sound(sites_), "the working set misnames a center");
  Reader::require(sites_apart() || sites_.size() == 0, "the working set has sites twice");
}

}  // namespace dc::radius
