#include "kcenter/bound/separation.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

// A round adds a row for each center, and these.
constexpr Index kExtraRows = 6;
// The first rows are points at least this share of the radius from the open centers.
constexpr double kOutskirts = 0.9;

}  // namespace

Separation::Separation(const Space &space, const Solution &solution, WorkingSet &pool,
                       Incidence &incidence, Covering &covering)
    : pool_(pool), incidence_(incidence), covering_(covering), survey_(space, solution, pool) {}

void Separation::start(double reach, const std::vector<Seed> &seeds) {
  incidence_.reset(reach);
  covering_.forget_weights();
  cover_by_pins();
  for (const Seed &seed : seeds) {
    if (coverage_[seed.point] > 0) continue;
    incidence_.add(seed.point);
    covering_.suggest_weight(incidence_.rows() - 1, std::min(seed.weight, 1.0));
  }
  misses_.clear();
  for (Index point = 0; point < pool_.points.size(); ++point) {
    const double distance = pool_.distance(point);
    if (distance < kOutskirts * reach || coverage_[point] > 0) continue;
    misses_.push_back({0, distance, point});
  }
  add_misses();
}

double Separation::highest_radius() {
  double radius = incidence_.reach();
  for (const Index pin : pool_.pins()) {
    for (const Incidence::Link &link : incidence_.points_within_reach(pin)) {
      if (incidence_.is_row(link.index)) radius = std::min(radius, link.distance);
    }
  }
  return radius;
}

double Separation::coverage_of_rows() const {
  return incidence_.rows() == 0 ? 1 : std::min(cover_scale() * covering_.least_coverage(), 1.0);
}

bool Separation::add_missed_points(double threshold, double least_fraction) {
  cover_by_pins();
  const double radius = incidence_.radius();
  const double scale = cover_scale();
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction <= least_fraction) continue;
    const double mass = scale * share.fraction;
    for (const Incidence::Link &link : incidence_.points_within_reach(share.site)) {
      coverage_[link.index] += mass * static_cast<double>(link.distance < radius);
    }
  }
  misses_.clear();
  for (Index point = 0; point < pool_.points.size(); ++point) {
    if (coverage_[point] > threshold || incidence_.is_row(point)) continue;
    misses_.push_back({coverage_[point], pool_.distance(point), point});
  }
  return add_misses();
}

bool Separation::find_missed_points(double threshold) {
  if (pool_.points.whole()) return false;
  survey_.clear();
  for (const Index pin : pool_.pins()) survey_.add(pool_.sites.cloud(), pin, 1);
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction == 0) continue;
    survey_.add(pool_.sites.cloud(), share.site, cover_scale() * share.fraction);
  }
  const std::size_t before = pool_.size();
  survey_.greatest_among_points(threshold, incidence_.radius());
  return pool_.size() > before;
}

double Separation::cover_scale() const {
  return covering_.cover_mass() > 0 ? pool_.free_centers() / covering_.cover_mass() : 0;
}

void Separation::cover_by_pins() {
  coverage_.assign(pool_.points.size(), 0);
  for (const Index pin : pool_.pins()) {
    for (const Incidence::Link &link : incidence_.points_within_reach(pin)) {
      if (link.distance < incidence_.radius()) coverage_[link.index] = kInfinity;
    }
  }
}

bool Separation::add_misses() {
  return incidence_.add_apart(misses_, pool_.free_centers() + kExtraRows) > 0;
}

}  // namespace dc::radius
