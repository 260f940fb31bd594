#include "kcenter/search/finish.hpp"

namespace dc::radius {
namespace {

constexpr Index kMostCandidates = 32;
// Candidates are screened by this many of the points that they must cover.
constexpr Index kScreeningPoints = 8;

// Close to 0 for a point well inside the radius, and 1 for one at it or beyond.
double strain(double distance, double radius) {
  double share = std::min(distance / radius, 1.0);
  for (int squarings = 0; squarings < 3; ++squarings) share *= share;
  return share;
}

}  // namespace

void Finish::undo_needless_changes(Plan &plan) {
  closed_.clear();
  for (const Index center : pool_.centers()) {
    if (!contains(plan.sites, center)) closed_.push_back(center);
  }
  if (closed_.empty()) return;
  covers_.assign(pool_.points.size(), 0);
  for (const Index site : plan.sites) count_covers(site, plan.radius, 1);
  for (Index &site : plan.sites) {
    if (contains(pool_.centers(), site)) continue;
    count_covers(site, plan.radius, -1);
    const Index uncovered = count_uncovered(site, plan.radius);
    const auto back = std::find_if(closed_.begin(), closed_.end(), [&](Index center) {
      return count_uncovered(center, plan.radius) == uncovered;
    });
    if (back != closed_.end()) {
      site = *back;
      closed_.erase(back);
    }
    count_covers(site, plan.radius, 1);
  }
  for (const Index center : closed_) {
    if (plan.sites.size() < space_.options.k) plan.sites.push_back(center);
  }
}

void Finish::count_covers(Index site, double radius, int change) {
  for (const Incidence::Link &link : incidence_.points_within_reach(site)) {
    if (link.distance <= radius) covers_[link.index] += change;
  }
}

Index Finish::count_uncovered(Index site, double radius) {
  Index count = 0;
  for (const Incidence::Link &link : incidence_.points_within_reach(site)) {
    count += link.distance <= radius && covers_[link.index] == 0 ? 1 : 0;
  }
  return count;
}

void Finish::place_well(Plan &plan) {
  if (plan.radius == 0) return;
  for (Index &site : plan.sites) {
    if (contains(pool_.centers(), site)) continue;
    others_ = plan.sites;
    others_.erase(std::find(others_.begin(), others_.end(), site));
    incidence_.measure_from(others_, distances_);
    list_candidates(plan.radius);
    double most = relief(site, plan.radius);
    for (const Index candidate : candidates_) {
      const double gain = relief(candidate, plan.radius);
      if (gain <= most) continue;
      most = gain;
      site = candidate;
    }
  }
}

// A random few of the sites that cover a random few of the points that the others leave.
void Finish::list_candidates(double radius) {
  own_.clear();
  for (Index point = 0; point < pool_.points.size(); ++point) {
    if (distances_[point] > radius) own_.push_back(point);
  }
  candidates_.clear();
  if (own_.empty()) return;
  for (Index site = 0; site < pool_.sites.size(); ++site) candidates_.push_back(site);
  for (Index n = 0; n < std::min(kScreeningPoints, count_of(own_)); ++n) {
    std::swap(own_[n], own_[n + pool_.random.below(count_of(own_) - n)]);
    pool_.sites.cloud().row(as_point(pool_.points.cloud().read(own_[n], scratch_)), row_);
    const auto misses = [&](Index site) { return row_[site] > radius; };
    candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(), misses),
                      candidates_.end());
  }
  while (candidates_.size() > kMostCandidates) {
    swap_remove(candidates_, pool_.random.below(count_of(candidates_)));
  }
}

// The strain that a site takes off the points, or -1 if it leaves one of them uncovered.
double Finish::relief(Index site, double radius) {
  double sum = 0;
  std::size_t own_covered = 0;
  for (const Incidence::Link &link : incidence_.points_within_reach(site)) {
    const double before = distances_[link.index];
    if (link.distance > radius || link.distance >= before) continue;
    own_covered += before > radius ? 1 : 0;
    sum += strain(before, radius) - strain(link.distance, radius);
  }
  return own_covered == own_.size() ? sum : -1;
}

}  // namespace dc::radius
