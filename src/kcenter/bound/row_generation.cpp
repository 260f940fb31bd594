#include "kcenter/bound/row_generation.hpp"

#include <algorithm>
#include <array>

namespace dc::radius {
namespace {

// For each center: a packing of this weight is not worth another round, and one of more than this
// may trade some for radius.
constexpr double kAmpleWeight = 1.2;
constexpr double kFairWeight = 1.07;
// From this round on, any proof will do.
constexpr int kChoosyRounds = 2;
// A lighter witness is not worth its upkeep.
constexpr double kLeastWeight = 0.06;

// A proof aims this much higher than it must, so that it survives a rise of the cost. On part of
// the sites it aims higher still, since the others will take some of that away.
constexpr double kSpareRadius = 1.015;
constexpr double kSpareRadiusOnSample = 1.1;
// It climbs there by this factor at a time.
constexpr double kRung = 1.02;
constexpr int kRoundsPerRung = 2;

// A point that is covered no more than this is missed: in a bounded attempt, and in an exact one.
constexpr double kWellCovered = 0.8;
constexpr double kNearlyCovered = 0.95;
// A bounded attempt leaves out smaller fractions of a site when it looks for such points.
constexpr double kLeastFraction = 0.1;

// An exact attempt calls the simplex method only if so many rounds leave the rows undecided.
constexpr int kRoundsBeforeSimplex = 6;
// The relaxation is decided to within this much coverage.
constexpr double kTolerance = 1e-6;
// A solver that leaves a row with less has gone wrong.
constexpr double kLeastSolvedCoverage = 1 - 100 * kTolerance;

struct Patience {
  int rounds;  // between two passes over the whole input
  int passes;
  double promising;  // the weight, for each center, that justifies a pass to find more points
  double discount;   // on witnesses that are about to leave
  double work;       // in allowances
};

// By effort, short of the exact one.
constexpr std::array<Patience, 3> kPatience = {{
    {2, 2, 1, 0.6, 1},
    {10, 4, 0.95, 0, 1},
    {40, 32, 0, 0, 4},
}};

// A pass that stops early counts as at least this share of one.
constexpr double kLeastPass = 0.34;
// An allowance, in units of the meter, is this and some more for each pair of a point and a center.
constexpr double kLeastAllowance = 1e7;
constexpr double kAllowancePerPair = 10;

}  // namespace

RowGeneration::RowGeneration(const Space &space, const Solution &solution, WorkingSet &pool,
                             Certificate &certificate)
    : space_(space),
      pool_(pool),
      certificate_(certificate),
      incidence_(space, pool),
      covering_(space, pool, incidence_),
      separator_(space, solution, pool, incidence_, covering_),
      trim_(space, solution, pool, incidence_),
      last_cover_(space.journal) {}

void RowGeneration::begin() {
  seeds_.clear();
  for (const Witness &witness : certificate_.witnesses()) {
    const Index point = pool_.points.include(space_.points.find(witness.name.id));
    seeds_.push_back({point, witness.weight});
  }
  covering_.forget_cover();
  for (const Weighted &share : last_cover_.all()) {
    const Index site = space_.sites().find(share.name.id, share.name.key);
    if (site != kNone) covering_.suggest_fraction(pool_.sites.include(site), share.weight);
  }
  started_ = false;
}

bool RowGeneration::prove(double needed, Effort effort) {
  const double spare = pool_.sites.whole() ? kSpareRadius : kSpareRadiusOnSample;
  const double wished = effort == Effort::kExact ? needed : spare * needed;
  const bool rows_serve =
      started_ && wished <= incidence_.reach() && needed <= separator_.highest_radius();
  if (!rows_serve) start(wished);
  const bool proved = effort == Effort::kExact ? decide(needed) : attempt(needed, wished, effort);
  remember_cover();
  return proved;
}

void RowGeneration::remember_cover() {
  std::vector<Weighted> &shares = last_cover_.edit_all();
  shares.clear();
  for (const Covering::Share &share : covering_.cover()) {
    const Index site = pool_.sites.origin(share.site);
    if (site == kNone || share.fraction == 0) continue;
    shares.push_back({name_of(space_.sites(), site), std::min(share.fraction, 1.0)});
  }
}

// A later start in the same step takes its seeds from the last packing.
void RowGeneration::start(double reach) {
  if (std::exchange(started_, true)) {
    seeds_.clear();
    for (Index row = 0; row < count_of(packing_.weights); ++row) {
      const double weight = packing_.weights[row];
      if (weight > 0) seeds_.push_back({incidence_.point(row), weight});
    }
  }
  packing_.weights.clear();
  separator_.start(reach, seeds_);
}

bool RowGeneration::attempt(double needed, double wished, Effort effort) {
  const Patience patience = kPatience[static_cast<std::size_t>(effort)];
  const double pairs = static_cast<double>(space_.points.size()) * space_.options.k;
  const Budget budget(space_.meter, patience.work * (kLeastAllowance + kAllowancePerPair * pairs));
  discount_ = patience.discount;
  for (double passes = 0; passes < patience.passes && !budget.spent();) {
    grow(needed, patience.rounds, budget);
    if (proves()) {
      climb(wished, budget);
      if (adopt(needed)) return true;
      wished = packing_.radius / kRung;
      passes += std::max(trim_.progress(), kLeastPass);
    } else {
      if (packing_.total <= patience.promising * pool_.free_centers()) return false;
      if (!separator_.find_missed_points(kWellCovered)) return false;
      passes += 1;
    }
  }
  return false;
}

// Raises the packing's radius for as long as that leaves it a fair weight.
void RowGeneration::climb(double wished, const Budget &budget) {
  const double fair = kFairWeight * pool_.free_centers();
  while (packing_.total > fair && !budget.spent()) {
    const double rung = std::min({kRung * packing_.radius, wished, separator_.highest_radius()});
    if (rung <= packing_.radius) return;
    spare_ = packing_;
    grow(rung, kRoundsPerRung, budget);
    if (packing_.total > fair) continue;
    std::swap(packing_, spare_);
    packing_.weights.resize(incidence_.rows());
    return;
  }
}

// Solves for the rows, adds the points that the cover misses, and repeats.
void RowGeneration::grow(double radius, int rounds, const Budget &budget) {
  set_radius(radius);
  for (int round = 1; !weigh_lonely_row(); ++round) {
    covering_.improve(discount_);
    const double enough = (round >= kChoosyRounds ? 1 : kAmpleWeight) * pool_.free_centers();
    const bool last = round == rounds || budget.spent();
    if (last || covering_.rough_weight() > enough) {
      packing_.total = covering_.pack(kLeastWeight, packing_.weights);
      if (last || packing_.total > enough) return;
    }
    const bool grown =
        !incidence_.crowded() && separator_.add_missed_points(kWellCovered, kLeastFraction);
    if (!grown && separator_.coverage_of_rows() == 1) rounds = round + 1;
  }
}

// The simplex method is called only when the rows stop growing and are still undecided. Each call
// is followed by a new row or a new site, so this ends.
bool RowGeneration::decide(double radius) {
  for (int stalled = 0;;) {
    set_radius(radius);
    const bool exactly = stalled == kRoundsBeforeSimplex;
    if (!weigh_lonely_row()) solve_rows(exactly);
    if (proves()) {
      if (adopt(radius)) return true;
    } else if (const double coverage = separator_.coverage_of_rows(); exactly || coverage == 1) {
      if (coverage < kLeastSolvedCoverage) fail(DC_ERR_INTERNAL, "a covering program is unsolved");
      const double threshold = coverage - kTolerance;
      const bool missed =
          separator_.add_missed_points(threshold, 0) || separator_.find_missed_points(threshold);
      if (!missed) return false;
    } else if (!separator_.add_missed_points(kNearlyCovered, 0)) {
      ++stalled;
      continue;
    }
    stalled = exactly ? kRoundsBeforeSimplex - 1 : 0;
  }
}

void RowGeneration::solve_rows(bool exactly) {
  exactly ? covering_.solve_exactly() : covering_.improve(0);
  const bool promising = covering_.rough_weight() > pool_.free_centers();
  packing_.total = promising ? covering_.pack(exactly ? 0 : kLeastWeight, packing_.weights) : 0;
}

void RowGeneration::set_radius(double radius) {
  incidence_.set_radius(radius);
  packing_.radius = radius;
}

// A point with no site near it is proof enough.
bool RowGeneration::weigh_lonely_row() {
  for (Index row = 0; row < incidence_.rows(); ++row) {
    if (incidence_.sites(row).count > 0) continue;
    packing_.weights.assign(incidence_.rows(), 0);
    packing_.weights[row] = packing_.total = pool_.free_centers() + 1;
    return true;
  }
  return false;
}

// Makes the packing the certificate, unless the sites outside the pool undo it.
bool RowGeneration::adopt(double needed) {
  spare_ = packing_;
  if (!pool_.sites.whole() && !trim_.fit(spare_, pool_.free_centers(), needed)) return false;
  certificate_.clear();
  for (Index row = 0; row < incidence_.rows(); ++row) {
    const double weight = spare_.weights[row];
    if (weight > 0) certificate_.add(pool_.points.origin(incidence_.point(row)), weight);
  }
  certificate_.claim(spare_.radius);
  return true;
}

void RowGeneration::save(Writer &out) const {
  out.u32(last_cover_.size());
  for (const Weighted &share : last_cover_.all()) {
    out.u64(share.name.id);
    out.u64(share.name.key);
    out.f64(share.weight);
  }
}

void RowGeneration::load(Reader &in) {
  for (Index left = in.count(sizeof(Weighted)); left > 0; --left) {
    const Weighted share{{in.u64(), in.u64()}, in.amount()};
    Reader::require(share.weight <= 1, "a site is more than open");
    last_cover_.push_back(share);
  }
}

}  // namespace dc::radius
