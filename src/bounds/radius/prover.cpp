#include "bounds/radius/prover.hpp"

#include <algorithm>
#include <array>

namespace dc::radius {
namespace {

// A proof with this much weight for each center is not worth improving.
constexpr double kAmpleWeight = 1.2;
// With less than this, a proof is sought again at the radius that is needed.
constexpr double kFairWeight = 1.1;
constexpr double kFairWeightOnSample = 1.03;
// A quick attempt shuns witnesses that are about to leave.
constexpr double kStaleDiscount = 0.6;
// A lighter witness is not worth its upkeep.
constexpr double kLeastWeight = 0.06;

// From this round on, any proof will do.
constexpr int kChoosyRounds = 2;
// A proof aims this much higher than it must, so that it survives a rise of the cost. On part of
// the sites it aims higher still, since the others will take some of that away.
constexpr double kSpareRadius = 1.015;
constexpr double kSpareRadiusOnSample = 1.1;
// The aim comes down by this factor at a time.
constexpr double kRung = 1.02;
constexpr int kRoundsPerRungOnSample = 2;
// An exact attempt calls the simplex method only if so many rounds leave the rows undecided.
constexpr int kRoundsBeforeSimplex = 6;
// Less spare weight than this share is all kept.
constexpr double kWorthSharing = 0.01;

// A round adds a row for each center, and these.
constexpr Index kExtraRows = 6;
// The first rows are points at least this share of the radius from the open centers.
constexpr double kFarOut = 0.9;
// Smaller fractions of a site are left out when looking for the points that a cover misses.
constexpr double kLeastFraction = 0.1;
// A point that is covered no more than this is missed: in a bounded attempt, and in an exact one.
constexpr double kWellCovered = 0.8;
constexpr double kNearlyCovered = 0.95;
// The relaxation is decided to within this much coverage.
constexpr double kTolerance = 1e-6;

struct Patience {
  int rounds;
  int surveys;
};

// By effort, short of the exact one.
constexpr std::array<Patience, 3> kPatience = {{{2, 2}, {10, 3}, {40, 8}}};

}  // namespace

Prover::Prover(const Space &space, const Solution &solution, Pool &pool, Certificate &certificate)
    : space_(space),
      pool_(pool),
      certificate_(certificate),
      incidence_(space, pool),
      covering_(space, pool, incidence_),
      survey_(space, solution, pool),
      last_cover_(space.journal) {}

void Prover::begin() {
  free_centers_ = certificate_.free_centers();
  seeds_.clear();
  for (const Witness &witness : certificate_.witnesses()) {
    const Index point = pool_.points.include(space_.points.find(witness.name.id));
    seeds_.push_back({point, std::min(witness.weight, 1.0)});
  }
  covering_.forget_cover();
  for (const Weighted &share : last_cover_.all()) {
    const Index site = space_.sites().find(share.name.id, share.name.key);
    if (site != kNone) covering_.suggest_fraction(pool_.sites.include(site), share.weight);
  }
  started_ = false;
}

bool Prover::prove(double needed, Effort effort) {
  const double spare = pool_.sites.whole() ? kSpareRadius : kSpareRadiusOnSample;
  const double wished = effort == Effort::kExact ? needed : spare * needed;
  if (!started_ || wished > incidence_.reach()) start(wished);
  const bool proved = effort == Effort::kExact ? decide(needed) : attempt(needed, wished, effort);
  remember_cover();
  return proved;
}

void Prover::remember_cover() {
  std::vector<Weighted> &shares = last_cover_.edit_all();
  shares.clear();
  for (const Covering::Share &share : covering_.cover()) {
    const Index site = pool_.sites.origin(share.site);
    if (site == kNone || share.fraction == 0) continue;
    shares.push_back({name_of(space_.sites(), site), std::min(share.fraction, 1.0)});
  }
}

void Prover::start(double radius) {
  if (std::exchange(started_, true)) {
    seeds_.clear();
    for (Index row = 0; row < count_of(packing_); ++row) {
      if (packing_[row] > 0)
        seeds_.push_back({incidence_.point(row), std::min(packing_[row], 1.0)});
    }
  }
  incidence_.reset(radius);
  covering_.forget_weights();
  packing_.clear();
  cover_by_pins();
  for (const Seed &seed : seeds_) {
    if (coverage_[seed.point] > 0) continue;
    incidence_.add(seed.point);
    covering_.suggest_weight(incidence_.rows() - 1, seed.weight);
  }
  misses_.clear();
  for (Index point = 0; point < pool_.points.size(); ++point) {
    const double distance = pool_.distance(point);
    if (distance >= kFarOut * radius && coverage_[point] == 0)
      misses_.push_back({0, distance, point});
  }
  incidence_.add_apart(misses_, free_centers_ + kExtraRows);
}

bool Prover::attempt(double needed, double wished, Effort effort) {
  const double discount = effort == Effort::kQuick ? kStaleDiscount : 0;
  const Patience patience = kPatience[static_cast<std::size_t>(effort)];
  double radius = wished;
  for (int surveys = 0; surveys < patience.surveys; ++surveys) {
    for (; radius > needed; radius = std::min(radius / kRung, std::nextafter(radius, 0.0))) {
      grow(radius, pool_.sites.whole() ? 1 : kRoundsPerRungOnSample, discount);
      if (weight_ > (pool_.sites.whole() ? kFairWeight : kFairWeightOnSample) * free_centers_)
        break;
    }
    if (radius <= needed) grow(needed, patience.rounds, discount);
    if (proves() && adopt(needed)) return true;
    if (!proves() && (effort == Effort::kQuick || !find_missed_points(kWellCovered))) return false;
  }
  return false;
}

// Solves for the rows, adds the points that the cover misses, and repeats.
void Prover::grow(double radius, int rounds, double discount) {
  incidence_.set_radius(radius);
  for (int round = 1; !weigh_lonely_row(); ++round) {
    covering_.improve(discount);
    const double enough = (round >= kChoosyRounds ? 1 : kAmpleWeight) * free_centers_;
    const bool last = round == rounds;
    if (last || covering_.rough_weight() > enough) {
      weight_ = covering_.pack(kLeastWeight, packing_);
      if (last || weight_ > enough) return;
    }
    if (!incidence_.crowded() && add_missed_points(kWellCovered, kLeastFraction)) continue;
    if (rows_are_covered()) rounds = round + 1;
  }
}

// The simplex method is called only when the rows stop growing and are still undecided. Each call
// is followed by a new row or a new site, so this ends.
bool Prover::decide(double radius) {
  for (int stalled = 0;;) {
    incidence_.set_radius(radius);
    const bool exactly = stalled == kRoundsBeforeSimplex;
    if (!weigh_lonely_row()) solve_rows(exactly);
    if (proves()) {
      if (adopt(radius)) return true;
    } else if (exactly || rows_are_covered()) {
      const double coverage = rows_are_covered() ? 1 : cover_scale() * covering_.least_coverage();
      if (coverage < 1 - 100 * kTolerance) fail(DC_ERR_INTERNAL, "a covering program is unsolved");
      const double threshold = coverage - kTolerance;
      if (!add_missed_points(threshold, 0) && !find_missed_points(threshold)) return false;
    } else if (!add_missed_points(kNearlyCovered, 0)) {
      ++stalled;
      continue;
    }
    stalled = exactly ? kRoundsBeforeSimplex - 1 : 0;
  }
}

void Prover::solve_rows(bool exactly) {
  exactly ? covering_.solve_exactly() : covering_.improve(0);
  const bool promising = covering_.rough_weight() > free_centers_;
  weight_ = promising ? covering_.pack(exactly ? 0 : kLeastWeight, packing_) : 0;
}

// A point with no site near it is proof enough.
bool Prover::weigh_lonely_row() {
  for (Index row = 0; row < incidence_.rows(); ++row) {
    if (incidence_.sites(row).count > 0) continue;
    packing_.assign(incidence_.rows(), 0);
    packing_[row] = weight_ = free_centers_ + 1;
    return true;
  }
  return false;
}

// Sites outside the pool may use up half of the spare weight, and then some of the spare radius.
bool Prover::adopt(double needed) {
  double radius = incidence_.radius();
  double most_load = 1;
  if (!pool_.sites.whole()) {
    const double spare = weight_ / std::max<Index>(free_centers_, 1) - 1;
    if (spare > kWorthSharing) most_load += spare / 2;
    survey_.clear();
    for (Index row = 0; row < incidence_.rows(); ++row) {
      if (packing_[row] > 0)
        survey_.add(pool_.points.cloud(), incidence_.point(row), packing_[row]);
    }
    radius = survey_.least_among_sites(most_load, radius);
  }
  if (radius <= certificate_.radius()) return radius >= needed;
  certificate_.clear();
  for (Index row = 0; row < incidence_.rows(); ++row) {
    const double weight = round_to_grain(packing_[row] / most_load);
    if (weight > 0) certificate_.add(pool_.points.origin(incidence_.point(row)), weight);
  }
  certificate_.claim(radius);
  return radius >= needed;
}

bool Prover::rows_are_covered() const {
  return incidence_.rows() == 0 || cover_scale() * covering_.least_coverage() >= 1;
}

// The factor that makes the cover use exactly the centers there are.
double Prover::cover_scale() const {
  return covering_.cover_mass() > 0 ? free_centers_ / covering_.cover_mass() : 0;
}

void Prover::cover_by_pins() {
  coverage_.assign(pool_.points.size(), 0);
  for (const Index pin : pool_.pins()) {
    for (const Incidence::Link &link : incidence_.points_within_reach(pin)) {
      if (link.distance < incidence_.radius()) coverage_[link.index] = kInfinity;
    }
  }
}

// Adds rows for points of the pool that are covered no more than `threshold`, if there are any.
bool Prover::add_missed_points(double threshold, double least_fraction) {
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
    if (coverage_[point] <= threshold && !incidence_.is_row(point)) {
      misses_.push_back({coverage_[point], pool_.distance(point), point});
    }
  }
  return incidence_.add_apart(misses_, free_centers_ + kExtraRows) > 0;
}

// Brings such points from outside into the pool, if there are any.
bool Prover::find_missed_points(double threshold) {
  if (pool_.points.whole()) return false;
  survey_.clear();
  for (const Index pin : pool_.pins()) survey_.add(pool_.sites.cloud(), pin, 1);
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction > 0) {
      survey_.add(pool_.sites.cloud(), share.site, cover_scale() * share.fraction);
    }
  }
  const std::size_t before = pool_.size();
  survey_.greatest_among_points(threshold, incidence_.radius());
  return pool_.size() > before;
}

void Prover::save(Writer &out) const {
  out.u32(last_cover_.size());
  for (const Weighted &share : last_cover_.all()) {
    out.u64(share.name.id);
    out.u64(share.name.key);
    out.f64(share.weight);
  }
}

void Prover::load(Reader &in) {
  for (Index left = in.count(sizeof(Weighted)); left > 0; --left) {
    const Weighted share{{in.u64(), in.u64()}, in.amount()};
    Reader::require(share.weight <= 1, "a site is more than open");
    last_cover_.push_back(share);
  }
}

}  // namespace dc::radius
