#include "kcenter/search/planner.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>

namespace dc::radius {
namespace {

constexpr Planner::Params kPlanner;

// A site covers what is strictly within the radius.
double radius_for(double cost) { return std::nextafter(cost, kInfinity); }

}  // namespace

Planner::Planner(const Space &space, Solution &solution, WorkingSet &set, const PastDemand &past)
    : space_(space),
      solution_(solution),
      set_(set),
      balls_(set),
      coverage_(space, set, balls_),
      swaps_(space, set, balls_, coverage_, standings_),
      search_(space, set, coverage_, swaps_),
      finish_(space, set, balls_, coverage_, standings_, past) {}

void Planner::begin(const std::vector<Key> &fresh) {
  // Slices count every query, so there the work may not depend on what a cache has kept.
  if (space_.metric.is_sliced()) coverage_.forget();
  balls_.clear();
  closed_.clear();
  standings_.assign(set_.sites().size(), Standing::kNew);
  for (const Index site : set_.centers()) standings_[site] = Standing::kOpen;
  for (const Index site : set_.pins()) standings_[site] = Standing::kPinned;
  for (const Key key : fresh) standings_[set_.sites().find(key)] = Standing::kNew;
  old_count_ = count_of(set_.centers()) - count_of(fresh);
  open_ = set_.centers();
  std::sort(open_.begin(), open_.end());
}

void Planner::assign(const std::vector<Index> &sites, double radius) {
  standings_.resize(set_.sites().size(), Standing::kNew);
  balls_.set_radius(radius);
  coverage_.assign(sites);
  set_.charge(set_.points().size());
}

bool Planner::reach(double cost, SwapSearch::Limits limits, double work) {
  const Budget budget(set_.effort(), work);
  best_ = open_;
  for (int pass = 0; pass <= kPlanner.corrections; ++pass) {
    include_points_beyond(kPlanner.near_miss * cost);
    assign(open_, radius_for(cost));
    if (!search_.run(limits, budget)) break;
    finish();
    carry_out(draft_);
    if (solution_.cost() <= cost) return true;
  }
  carry_out(best_);
  return false;
}

void Planner::descend(double floor, double precision, SwapSearch::Limits limits, double work) {
  best_ = open_;
  double least = solution_.cost();
  double reached = least;
  double step = kPlanner.first_step;
  for (int pass = 0; pass <= kPlanner.corrections && least > floor; ++pass) {
    include_points_beyond(kPlanner.near_miss * reached);
    const Budget budget(set_.effort(), pass == 0 ? work : work / kPlanner.corrections);
    draft_ = open_;
    // A correction aims a little above what the sample allowed.
    double target = pass == 0 ? reached * (1 - step) : reached * (1 + precision);
    for (reached = solution_.cost(); reached > floor && !budget.spent();) {
      assign(draft_, std::max(target, radius_for(floor)));
      const bool covered = search_.run(limits, budget);
      if (covered) {
        coverage_.list_sites(draft_);
        reached = radius_of(draft_);
        if (pass > 0) break;
      } else if (pass > 0) {
        if ((target *= 1 + kPlanner.first_step / 2) >= reached) break;
        continue;
      } else if (step <= precision) {
        break;
      } else {
        step = step > 1e-3 ? step / kPlanner.step_cut : 0;
      }
      target = reached * (1 - step);
    }
    if (reached == solution_.cost()) break;
    assign(draft_, radius_for(reached));
    finish();
    carry_out(draft_);
    if (solution_.cost() < least) best_ = open_;
    least = std::min(least, solution_.cost());
    if (solution_.cost() <= reached * (1 + precision)) break;
  }
  carry_out(best_);
}

void Planner::bargain(double price, double floor, double work) {
  const Budget budget(set_.effort(), work);
  const double present = solution_.cost() + price * changes();
  include_points_beyond(kPlanner.near_miss * solution_.cost());
  best_ = draft_ = open_;
  double least = present;
  double reached = solution_.cost();
  double best_reached = reached;
  for (int in_vain = 0; in_vain < kPlanner.patience && reached > floor; ++in_vain) {
    const double affordable = std::min<double>((least - floor) / price, 2.0 * space_.options.k);
    const Index spare = space_.options.k - count_of(open_);
    const auto most_new = static_cast<Index>(std::min(affordable, (affordable + spare) / 2));
    assign(draft_, reached * (1 - kPlanner.rung));
    if (!search_.run({most_new, 0}, budget)) break;
    finish_.undo_needless_changes();
    coverage_.list_sites(draft_);
    reached = radius_of(draft_);
    if (reached + price * changes_to(draft_) >= least) continue;
    least = reached + price * changes_to(draft_);
    best_reached = reached;
    best_ = draft_;
    in_vain = -1;
  }
  if (least == present) return;
  assign(best_, radius_for(best_reached));
  best_ = open_;
  finish();
  carry_out(draft_);
  if (solution_.cost() + price * changes() >= present) go_back();  // the sample has misled
}

Index Planner::changes_to(const std::vector<Index> &sites) const {
  const auto opened =
      static_cast<Index>(std::count_if(sites.begin(), sites.end(), [this](Index site) {
        return standings_[site] == Standing::kNew;
      }));
  return opened + old_count_ - (count_of(sites) - opened);
}

std::vector<Key> Planner::fresh() const {
  std::vector<Key> keys;
  for (const Index site : open_) {
    if (standings_[site] == Standing::kNew) keys.push_back(set_.sites()[site].key);
  }
  return keys;
}

bool Planner::propose(const std::vector<Index> &sites, double radius) {
  const double before = solution_.cost();
  assign(sites, radius);
  finish();
  carry_out(draft_);
  return solution_.cost() < before;
}

void Planner::shed(double cost) {
  assign(open_, radius_for(cost));
  swaps_.start();
  while (coverage_.open_count() > space_.options.k) swaps_.apply({kNone, swaps_.cheapest_site()});
  coverage_.list_sites(draft_);
  carry_out(draft_);
}

// The farthest come first, and only so many that the set stays a sample.
void Planner::include_points_beyond(double distance) {
  if (set_.points().whole()) return;
  const std::vector<double> &distances = solution_.distances();
  changes_.clear();
  for (Index point = 0; point < count_of(distances); ++point) {
    space_.meter.tick(point);
    if (distances[point] > distance) changes_.push_back(point);
  }
  set_.charge(distances.size());
  const Index most = std::min(set_.points().size() / 8 + outliers(space_), count_of(changes_));
  std::partial_sort(
      changes_.begin(), changes_.begin() + most, changes_.end(),
      [&](Index a, Index b) { return std::tie(distances[b], a) < std::tie(distances[a], b); });
  for (Index n = 0; n < most; ++n) set_.points().include(changes_[n]);
}

// The cost over the working set of sites that cover it.
double Planner::radius_of(const std::vector<Index> &sites) {
  const Selection &points = set_.points();
  distances_.resize(points.size());
  for (Index point = 0; point < points.size(); ++point) {
    distances_[point] = points.departed(point) ? 0 : kInfinity;
  }
  for (const Index site : sites) {
    const Ball ball = balls_.points_of(site);
    for (Index n = 0; n < ball.count; ++n) {
      distances_[ball.places[n]] = std::min(distances_[ball.places[n]], ball.distances[n]);
    }
  }
  if (points.size() <= outliers(space_)) return 0;
  const auto last_served = distances_.begin() + outliers(space_);
  std::nth_element(distances_.begin(), last_served, distances_.end(), std::greater<>());
  return *last_served;
}

void Planner::finish() {
  finish_.undo_needless_changes();
  finish_.place_well();
  coverage_.list_sites(draft_);
}

void Planner::carry_out(const std::vector<Index> &sites) {
  if (sites == open_) return;
  const Selection &members = set_.sites();
  Moves moves;
  changes_.clear();
  std::set_difference(sites.begin(), sites.end(), open_.begin(), open_.end(),
                      std::back_inserter(changes_));
  for (const Index site : changes_) {
    const auto is_it = [&](const Center &center) { return center.key == members[site].key; };
    moves.opening.push_back(members.departed(site)
                                ? *std::find_if(closed_.begin(), closed_.end(), is_it)
                                : space_.center_at(members.origin(site)));
  }
  changes_.clear();
  std::set_difference(open_.begin(), open_.end(), sites.begin(), sites.end(),
                      std::back_inserter(changes_));
  for (const Index site : changes_) {
    moves.closing.push_back(members[site].key);
    if (members.departed(site)) closed_.push_back(solution_[solution_.find(members[site].key)]);
  }
  solution_.apply(std::move(moves));
  open_ = sites;
}

}  // namespace dc::radius
