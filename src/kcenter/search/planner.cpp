#include "kcenter/search/planner.hpp"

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
constexpr double kNearMiss = 0.93;
// A pool that errs by less than this is not worth another search.
constexpr double kPoolError = 1.005;
constexpr Index kRowsPerRound = 4;

}  // namespace

Planner::Planner(const Space &space, const Solution &solution, WorkingSet &pool)
    : space_(space),
      solution_(solution),
      pool_(pool),
      incidence_(space, pool),
      search_(space, pool, incidence_),
      finish_(space, pool, incidence_),
      survey_(space, solution, pool) {}

void Planner::begin() {
  plans_.resize(1);
  plans_[0].sites = pool_.centers();
  plans_[0].radius = solution_.cost();
  incidence_.reset(solution_.cost());
}

bool Planner::improve(const Limits &limits, const Budget &budget) {
  const double before = plan().radius;
  for (int surveys = 0; surveys < kMostSurveys; ++surveys) {
    draft_ = plan();
    descend(limits, budget);
    if (surveys == 0 && !pool_.sites.whole()) {
      scout_sites();
      descend(limits, budget);
    }
    const double on_pool = draft_.radius;
    if (on_pool >= plan().radius) break;
    accept_draft();
    if (draft_.radius <= kPoolError * on_pool) break;
  }
  return plan().radius < before;
}

bool Planner::propose(const std::vector<Index> &sites) {
  draft_.sites = sites;
  draft_.radius = measure(sites);
  return draft_.radius < plan().radius && accept_draft();
}

void Planner::start_afresh() {
  draft_.sites = pool_.pins();
  draft_.radius = traverse(draft_.sites);
  if (draft_.radius >= plan().radius) return;
  if (accept_draft()) incidence_.reset(std::nextafter(plan().radius, kInfinity));
}

void Planner::use_every_center() {
  if (plan().sites.size() < space_.options.k) traverse(plans_.back().sites);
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
  for (std::size_t moves = limits.moves; search_.run(moves, budget);) {
    const double reached = measure(search_.sites());
    if (reached < draft_.radius) {
      draft_.sites = search_.sites();
      draft_.radius = reached;
    }
    if (reached < radius) return true;
    if (budget.spent() || incidence_.crowded()) break;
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
  incidence_.measure_from(sites, distances_);
  return *std::max_element(distances_.begin(), distances_.end());
}

// For each new site of the draft, brings into the pool those that serve its own rows best.
void Planner::scout_sites() {
  if (draft_.radius >= solution_.cost()) return;
  incidence_.set_radius(std::nextafter(draft_.radius, kInfinity));
  for (const Index site : draft_.sites) {
    if (contains(pool_.centers(), site)) continue;
    survey_.clear();
    Index own_rows = 0;
    for (Index row = 0; row < incidence_.rows(); ++row) {
      const auto shares = [&](Index other) {
        return other != site && incidence_.covers(other, row);
      };
      if (!incidence_.covers(site, row)) continue;
      if (std::any_of(draft_.sites.begin(), draft_.sites.end(), shares)) continue;
      survey_.add(pool_.points.cloud(), incidence_.point(row), 1);
      ++own_rows;
    }
    if (own_rows > 0) survey_.least_among_sites(own_rows - 0.5, draft_.radius);
  }
}

bool Planner::accept_draft() {
  finish_.undo_needless_changes(draft_);
  finish_.place_well(draft_);
  draft_.radius = measure(draft_.sites);
  if (!pool_.points.whole()) {
    survey_.clear();
    for (const Index site : draft_.sites) survey_.add(pool_.sites.cloud(), site, 1);
    draft_.radius = survey_.greatest_among_points(0, kNearMiss * draft_.radius);
  }
  if (draft_.radius >= plan().radius) return false;
  plans_.push_back(draft_);
  return true;
}

// Adds the site nearest to the farthest point that one brings closer, until there are k. Returns
// the radius over the pool.
double Planner::traverse(std::vector<Index> &sites) {
  const Cloud &points = pool_.points.cloud();
  distances_.assign(points.size(), kInfinity);
  for (const Index site : sites) pool_.serve_from(site, distances_);
  double beyond_help = 0;  // the farthest of the points that no site brings closer
  for (;;) {
    const auto farthest = std::max_element(distances_.begin(), distances_.end());
    if (sites.size() == space_.options.k || *farthest == 0) return std::max(*farthest, beyond_help);
    const auto point = static_cast<Index>(farthest - distances_.begin());
    const Index site = pool_.sites.cloud().nearest(as_point(points.read(point, scratch_)), row_);
    if (row_[site] < *farthest) {
      sites.push_back(site);
      pool_.serve_from(site, distances_);
    } else {
      beyond_help = std::max(beyond_help, std::exchange(*farthest, 0));
    }
  }
}

}  // namespace dc::radius
