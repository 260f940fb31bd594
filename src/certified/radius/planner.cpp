#include "certified/radius/planner.hpp"

#include <algorithm>
#include <cmath>

namespace dc::radius {
namespace {

// The radius to try next lies below the best so far by a share that adapts between these.
constexpr double kFirstStep = 0.02;
constexpr double kLargestStep = 0.5;
constexpr double kSmallestStep = 0.002;
constexpr int kMostSurveys = 8;
// A survey also collects the points that come this close to the radius.
constexpr double kNearMiss = 0.98;
// A pool that errs by less than this is not worth another search.
constexpr double kPoolError = 1.005;
constexpr Index kRowsPerRound = 4;

bool contains(const std::vector<Index> &sites, Index site) {
  return std::find(sites.begin(), sites.end(), site) != sites.end();
}

}  // namespace

Planner::Planner(const Space &space, const Solution &solution, Pool &pool)
    : space_(space),
      solution_(solution),
      pool_(pool),
      incidence_(space, pool),
      search_(space, pool, incidence_),
      survey_(space, pool) {}

void Planner::begin() {
  plan_.sites = pool_.centers();
  plan_.radius = solution_.cost();
  incidence_.reset(plan_.radius);
}

bool Planner::improve(const Limits &limits, const Budget &budget) {
  const double before = plan_.radius;
  bool scouted = pool_.sites.whole();
  for (int surveys = 0; surveys < kMostSurveys; ++surveys) {
    draft_ = plan_;
    descend(limits, budget);
    if (!std::exchange(scouted, true)) {
      scout_sites();
      descend(limits, budget);
    }
    const double on_pool = draft_.radius;
    if (on_pool >= std::min(plan_.radius, before * (1 - limits.least_gain))) break;
    accept_draft(limits.least_gain);
    if (draft_.radius <= kPoolError * on_pool) break;
  }
  return plan_.radius < before;
}

bool Planner::propose(const std::vector<Index> &sites) {
  incidence_.set_radius(plan_.radius);
  draft_.sites = sites;
  draft_.radius = measure(sites);
  return draft_.radius < plan_.radius && accept_draft(0);
}

void Planner::start_afresh() {
  draft_.sites = pool_.pins();
  traverse(draft_.sites);
  draft_.radius = *std::max_element(distances_.begin(), distances_.end());
  if (draft_.radius >= plan_.radius) return;
  incidence_.set_radius(incidence_.radius());
  if (accept_draft(0)) incidence_.reset(plan_.radius);
}

void Planner::use_every_center() {
  if (plan_.sites.size() < space_.options.k) traverse(plan_.sites);
}

void Planner::descend(const Limits &limits, const Budget &budget) {
  for (double step = kFirstStep; draft_.radius > limits.floor && !budget.spent();) {
    const double above_floor = std::nextafter(limits.floor, kInfinity);
    const double radius = std::max(draft_.radius * (1 - step), above_floor);
    if (cover(radius, limits, budget)) {
      step = std::min(2 * step, kLargestStep);
    } else if (step <= limits.precision) {
      return;
    } else {
      step = step > kSmallestStep ? step / 4 : 0;
    }
  }
}

// Looks for sites that are strictly within `radius` of all the pool. The draft keeps the best seen.
bool Planner::cover(double radius, const Limits &limits, const Budget &budget) {
  incidence_.set_radius(radius);
  search_.start(draft_.sites, limits.most_new);
  for (std::size_t moves = limits.moves; search_.run(moves);) {
    const double reached = measure(search_.sites());
    if (reached < draft_.radius) {
      draft_.sites = search_.sites();
      draft_.radius = reached;
    }
    if (reached < radius) return true;
    if (budget.spent()) break;
    misses_.clear();
    for (Index point = 0; point < pool_.points.size(); ++point) {
      if (distances_[point] < radius) continue;
      misses_.push_back({-distances_[point], pool_.distance(point), point});
    }
    incidence_.add_apart(misses_, kRowsPerRound + limits.most_new);
  }
  return false;
}

// The radius of these sites over the pool; infinite if it is not below the incidence's reach.
double Planner::measure(const std::vector<Index> &sites) {
  distances_.assign(pool_.points.size(), kInfinity);
  for (const Index site : sites) {
    for (const Incidence::Link &link : incidence_.points_within_reach(site)) {
      distances_[link.index] = std::min(distances_[link.index], link.distance);
    }
  }
  return *std::max_element(distances_.begin(), distances_.end());
}

// For each new site of the draft, brings into the pool those that serve its own rows best.
void Planner::scout_sites() {
  for (const Index site : draft_.sites) {
    if (contains(pool_.centers(), site)) continue;
    incidence_.set_radius(draft_.radius);
    survey_.clear();
    double count = 0;
    for (Index row = 0; row < incidence_.rows(); ++row) {
      const Slice<Index> sites = incidence_.sites(row);
      const bool shared = std::any_of(draft_.sites.begin(), draft_.sites.end(), [&](Index other) {
        return other != site && std::binary_search(sites.begin(), sites.end(), other);
      });
      const bool covered = std::binary_search(sites.begin(), sites.end(), site);
      if (shared || (!covered && false)) continue;
      survey_.add(pool_.points.cloud(), incidence_.point(row), 1);
      ++count;
    }
    if (count > 0) survey_.least_among_sites(count - 0.5, draft_.radius);
  }
}

bool Planner::accept_draft(double least_gain) {
  undo_needless_changes();
  if (!pool_.points.whole()) {
    survey_.clear();
    for (const Index site : draft_.sites) survey_.add(pool_.sites.cloud(), site, 1);
    draft_.radius = survey_.greatest_among_points(0, kNearMiss * draft_.radius);
  }
  (void)least_gain;
  if (draft_.radius >= plan_.radius) return false;
  plan_ = draft_;
  return true;
}

// Puts closed centers back in place of new sites, wherever the draft's radius allows.
void Planner::undo_needless_changes() {
  closed_.clear();
  for (const Index center : pool_.centers()) {
    if (!contains(draft_.sites, center)) closed_.push_back(center);
  }
  if (closed_.empty()) return;
  const auto for_each_covered = [this](Index site, auto visit) {
    for (const Incidence::Link &link : incidence_.points_within_reach(site)) {
      if (link.distance <= draft_.radius) visit(covers_[link.index]);
    }
  };
  const auto count_uncovered = [&](Index site) {
    Index count = 0;
    for_each_covered(site, [&count](Index covers) { count += covers == 0 ? 1 : 0; });
    return count;
  };
  covers_.assign(pool_.points.size(), 0);
  for (const Index site : draft_.sites) for_each_covered(site, [](Index &covers) { ++covers; });
  for (Index &site : draft_.sites) {
    if (contains(pool_.centers(), site)) continue;
    for_each_covered(site, [](Index &covers) { --covers; });
    const Index uncovered = count_uncovered(site);
    const auto back = std::find_if(closed_.begin(), closed_.end(), [&](Index center) {
      return count_uncovered(center) == uncovered;
    });
    if (back != closed_.end()) {
      site = *back;
      closed_.erase(back);
    }
    for_each_covered(site, [](Index &covers) { ++covers; });
  }
  while (draft_.sites.size() < space_.options.k && !closed_.empty()) {
    draft_.sites.push_back(closed_.back());
    closed_.pop_back();
  }
  draft_.radius = measure(draft_.sites);
}

// Adds the site nearest to the farthest point that one brings closer, until there are k.
void Planner::traverse(std::vector<Index> &sites) {
  const Cloud &points = pool_.points.cloud();
  std::vector<double> open_distances;  // 0 for a point that no site brings closer
  distances_.assign(points.size(), kInfinity);
  open_distances = distances_;
  const auto serve_from = [&](Index site) {
    points.row(as_site(pool_.sites.cloud().read(site, scratch_)), row_);
    for (Index point = 0; point < points.size(); ++point) {
      distances_[point] = std::min(distances_[point], row_[point]);
      open_distances[point] = std::min(open_distances[point], row_[point]);
    }
  };
  for (const Index site : sites) serve_from(site);
  while (sites.size() < space_.options.k) {
    const auto farthest = std::max_element(open_distances.begin(), open_distances.end());
    if (*farthest == 0 && !sites.empty()) return;
    const auto point = static_cast<Index>(farthest - open_distances.begin());
    const Index site = pool_.sites.cloud().nearest(as_point(points.read(point, scratch_)), row_);
    if (row_[site] < std::exchange(*farthest, 0)) {
      sites.push_back(site);
      serve_from(site);
    }
  }
}

}  // namespace dc::radius
