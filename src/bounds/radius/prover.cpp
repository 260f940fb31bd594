#include "bounds/radius/prover.hpp"

#include <algorithm>

namespace dc::radius {
namespace {

// A proof with this much weight to spare is not worth improving.
constexpr double kAmpleWeight = 1.2;
// With less than this, a proof is sought again at the radius that is needed.
constexpr double kFairWeight = 1.08;
constexpr int kRoundsAtWished = 2;
constexpr int kQuickRounds = 6;
constexpr int kThoroughRounds = 40;
constexpr int kRoundsToImprove = 4;
constexpr int kMostSurveys = 6;
constexpr double kRowsPerCenter = 1;
constexpr Index kExtraRows = 6;
// Smaller fractions of a site are left out when looking for the points that a cover misses.
constexpr double kLeastFraction = 0.05;
constexpr double kWellCovered = 0.9;
// The relaxation is decided to within this share of k, and this much coverage.
constexpr double kTolerance = 1e-6;
// Bounds the memory that the rows of a bounded attempt take.
constexpr double kMostPairs = 1e8;

}  // namespace

Prover::Prover(const Space &space, Pool &pool, Certificate &certificate)
    : space_(space),
      pool_(pool),
      certificate_(certificate),
      incidence_(space, pool),
      covering_(space, pool, incidence_),
      survey_(space, pool) {}

void Prover::begin() {
  free_centers_ = certificate_.free_centers();
  seeds_.clear();
  for (const Witness &witness : certificate_.witnesses()) {
    const Index point = pool_.points.include(space_.points.find(witness.name.id));
    seeds_.push_back({point, std::min(witness.weight, 1.0)});
  }
}

bool Prover::prove(double needed, double wished, Effort effort) {
  start(wished);
  const bool proved =
      attempt(needed, wished, effort) || (effort == Effort::kExact && decide(needed));
  seeds_.clear();
  for (Index row = 0; row < count_of(weights_); ++row) {
    if (weights_[row] > 0) seeds_.push_back({incidence_.point(row), std::min(weights_[row], 1.0)});
  }
  return proved;
}

void Prover::start(double radius) {
  incidence_.reset(radius);
  covering_.reset();
  cover_by_pins();
  for (const Seed &seed : seeds_) {
    if (coverage_[seed.point] > 0) continue;
    incidence_.add(seed.point);
    covering_.suggest(incidence_.rows() - 1, seed.weight);
  }
  misses_.clear();
  for (Index point = 0; point < pool_.points.size(); ++point) {
    const double distance = pool_.distance(point);
    if (distance >= radius * 0.9 && coverage_[point] == 0) misses_.push_back({0, distance, point});
  }
  incidence_.add_apart(misses_, static_cast<Index>(kRowsPerCenter * free_centers_) + kExtraRows);
}

bool Prover::attempt(double needed, double wished, Effort effort) {
  const int rounds = effort == Effort::kThorough ? kThoroughRounds : kQuickRounds;
  int surveys = 0;
  double radius = wished;
  for (int round = 1, last = rounds; round <= last; ++round) {
    incidence_.set_radius(radius);
    solve(false);
    if (round == kRoundsAtWished && weight_ < kFairWeight * free_centers_) radius = needed;
    const bool crowded = static_cast<double>(incidence_.rows()) * pool_.sites.size() > kMostPairs;
    const bool proves = weight_ > free_centers_;
    if (weight_ <= kAmpleWeight * free_centers_ && !(proves && round >= kRoundsToImprove)) {
      const double scale = std::max(free_centers_ / covering_.cover_mass(), 1.0);
      const bool added = !crowded && add_missed_points(proves ? 1 : scale, kWellCovered);
      if (added || radius < incidence_.radius()) continue;
      if (!proves) {
        if (covering_.cover_mass() > free_centers_ * covering_.least_coverage()) continue;
        if (radius > needed) {
          radius = needed;
          continue;
        }
        if (pool_.points.whole() || ++surveys > kMostSurveys) return false;
        if (!find_missed_points(scale, kWellCovered)) return false;
        last = round + rounds;
        continue;
      }
    }
    if (adopt(needed)) return true;
    if (++surveys > kMostSurveys) return false;
    last = round + rounds;
  }
  return false;
}

// Each round adds a row or a site, so it ends.
bool Prover::decide(double radius) {
  for (;;) {
    incidence_.set_radius(radius);
    solve(true);
    if (weight_ > free_centers_) {
      if (adopt(radius)) return true;
      continue;
    }
    const double mass = covering_.cover_mass();
    const double scale = mass > 0 ? std::max(free_centers_ / mass, 1.0) : 1;
    const double threshold = std::min(scale * covering_.least_coverage(), 1.0) - kTolerance;
    if (add_missed_points(scale, threshold)) continue;
    if (!find_missed_points(scale, threshold)) return false;
  }
}

void Prover::solve(bool exactly) {
  for (Index row = 0; row < incidence_.rows(); ++row) {
    if (incidence_.sites(row).count > 0) continue;
    // No site is near this point, so it is proof enough.
    weights_.assign(incidence_.rows(), 0);
    weights_[row] = weight_ = free_centers_ + 1;
    return;
  }
  exactly ? covering_.solve_exactly() : covering_.improve();
  weights_ = covering_.packing();
  weight_ = covering_.packing_weight();
}

// Sites outside the pool may use up half of the spare weight, and then some of the spare radius.
bool Prover::adopt(double needed) {
  double radius = incidence_.radius();
  double limit = 1;
  if (!pool_.sites.whole()) {
    const double spare = weight_ / std::max(free_centers_, 1.0) - 1;
    if (spare > 0.01) limit += spare / 2;
    survey_.clear();
    for (Index row = 0; row < incidence_.rows(); ++row) {
      if (weights_[row] > 0)
        survey_.add(pool_.points.cloud(), incidence_.point(row), weights_[row]);
    }
    radius = survey_.least_among_sites(limit, radius);
  }
  if (radius <= certificate_.radius()) return radius >= needed;
  certificate_.clear();
  for (Index row = 0; row < incidence_.rows(); ++row) {
    const double weight = round_to_grain(weights_[row] / limit);
    if (weight > 0) certificate_.add(pool_.points.origin(incidence_.point(row)), weight);
  }
  certificate_.claim(radius);
  return radius >= needed;
}

void Prover::cover_by_pins() {
  coverage_.assign(pool_.points.size(), 0);
  for (const Index pin : pool_.pins()) {
    for (const Incidence::Link &link : incidence_.points_within_reach(pin)) {
      if (link.distance < incidence_.radius()) coverage_[link.index] = kInfinity;
    }
  }
}

bool Prover::add_missed_points(double scale, double threshold) {
  cover_by_pins();
  const double radius = incidence_.radius();
  const double least = threshold == kWellCovered ? kLeastFraction : 0;
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction <= least) continue;
    const double mass = scale * share.fraction;
    for (const Incidence::Link &link : incidence_.points_within_reach(share.site)) {
      coverage_[link.index] += link.distance < radius ? mass : 0;
    }
  }
  misses_.clear();
  for (Index point = 0; point < pool_.points.size(); ++point) {
    if (coverage_[point] <= threshold && !incidence_.is_row(point)) {
      misses_.push_back({coverage_[point], pool_.distance(point), point});
    }
  }
  const Index limit = static_cast<Index>(kRowsPerCenter * free_centers_) + kExtraRows;
  return incidence_.add_apart(misses_, limit) > 0;
}

// Returns whether the pool has grown.
bool Prover::find_missed_points(double scale, double threshold) {
  survey_.clear();
  for (const Index pin : pool_.pins()) survey_.add(pool_.sites.cloud(), pin, 1);
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction > 0) survey_.add(pool_.sites.cloud(), share.site, scale * share.fraction);
  }
  const std::size_t before = pool_.size();
  cover_radius_ = survey_.greatest_among_points(threshold, incidence_.radius());
  return pool_.size() > before;
}

}  // namespace dc::radius
