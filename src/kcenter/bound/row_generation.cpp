#include "kcenter/bound/row_generation.hpp"

#include <algorithm>
#include <tuple>

namespace dc::radius {
namespace {

constexpr RowGeneration::Params kRows;
// The relaxation is decided to within this much coverage.
constexpr double kTolerance = 1e-6;

}  // namespace

RowGeneration::RowGeneration(const Space &space, const Solution &solution, WorkingSet &set,
                             FullScan &scan)
    : space_(space),
      solution_(solution),
      set_(set),
      scan_(scan),
      balls_(set),
      covering_(space, set, balls_),
      last_cover_(space.journal) {}

// Both warm starts go by id, so that they follow points that have moved.
void RowGeneration::begin(const std::vector<Witness> &witnesses, bool prefer_young) {
  balls_.clear();
  covering_.clear();
  distances_.clear();
  discount_ = prefer_young ? kRows.discount : 0;
  oldest_ = kLargestCounter;
  for (Index point = 0; point < set_.points().size(); ++point) {
    if (!set_.points().departed(point)) oldest_ = std::min(oldest_, set_.points()[point].key);
  }
  for (const Witness &witness : witnesses) {
    add_row(set_.points().include(space_.points.find(witness.id)), std::min(witness.weight, 1.0));
  }
  for (const Hint &hint : last_cover_.all()) {
    const Index entry = space_.sites().find(hint.site.id);
    const Index site =
        entry != kNone ? set_.sites().include(entry) : set_.sites().find(hint.site.key);
    if (site != kNone) covering_.add_column(site, hint.fraction);
  }
  if (!covering_.cover().empty()) return;
  for (const Index center : set_.centers()) covering_.add_column(center, 1);
}

void RowGeneration::add_row(Index point, double weight) {
  const auto later = static_cast<double>(std::max(set_.points()[point].key, oldest_) - oldest_);
  const double staleness = std::max(1 - later / (kRows.stale_share * space_.points.size()), 0.0);
  covering_.add_row(point, weight, 1 - discount_ * staleness);
}

// A point that a pin covers can carry no weight, and so is no row.
void RowGeneration::set_radius(double radius) {
  balls_.set_radius(radius);
  covering_.fit();
  if (set_.pins().empty()) return;
  measure_coverage(0, kInfinity);
  covering_.keep_rows([this](Index row) { return coverage_[covering_.rows()[row]] == 0; });
}

double RowGeneration::solve(double radius, double least, int rounds, const Budget &budget) {
  set_radius(radius);
  double growth = 0;
  for (int round = 1;; ++round) {
    if (round % kRows.rounds_per_trim == 0) balls_.trim();
    covering_.keep_heaviest_rows(kRows.least_rows +
                                 std::size_t{kRows.rows_per_center} * space_.options.k +
                                 kRows.rows_per_outlier * std::size_t{outliers(space_)});
    measure_coverage(1, kRows.least_fraction);
    const bool grown = add_missed_points(kRows.well_covered);
    if (pack_lonely_rows()) return kInfinity;
    const double before = covering_.rough_value();
    covering_.improve();
    const double rough = covering_.rough_value();
    const double value = rough > least ? covering_.pack(kRows.least_weight, packing_) : rough;
    growth = std::max(rough - before, kRows.fade * growth);
    const double hope = std::max(rough, cover_mass()) + growth * (rounds - round) / 2;
    const bool hopeless =
        round > 1 && hope <= least && (!grown || round > kRows.blind_share * rounds);
    if (value > least || round == rounds || hopeless || budget.spent()) return value;
  }
}

// The simplex method is called only when the rows stop growing and are still undecided. Each call
// is followed by a new row or by the answer, so this ends.
Verdict RowGeneration::decide(double radius, bool insist) {
  const double free = solution_.free_centers();
  for (int stalled = 0;;) {
    set_radius(radius);
    if (pack_lonely_rows()) return Verdict::kPacked;
    const bool exactly = stalled >= rounds_before_simplex();
    if (!exactly && !insist && stalled >= kRows.rounds_before_giving_up) return Verdict::kTooClose;
    exactly ? covering_.solve_exactly() : covering_.improve();
    // In a large program most of the weight may lie on light rows.
    const double least_weight = stalled < kRows.rounds_before_simplex ? kRows.least_weight : 0;
    if (covering_.rough_value() > free && covering_.pack(least_weight, packing_) > free) {
      return Verdict::kPacked;
    }

    const double scale = cover_mass() > 0 ? free / cover_mass() : 0;
    measure_coverage(scale, 0);
    double least = 1;
    for (const Index point : covering_.rows()) least = std::min(least, coverage_[point]);
    if (exactly || least == 1) {
      if (least < 1 - 100 * kTolerance) fail(DC_ERR_INTERNAL, "a covering program is unsolved");
      const double threshold = least - kTolerance;
      if (!add_missed_points(threshold) && !include_missed_points(scale, threshold)) {
        return Verdict::kCovered;
      }
    } else if (!add_missed_points((1 + kRows.well_covered) / 2)) {
      ++stalled;
      continue;
    }
    stalled = exactly ? rounds_before_simplex() - 1 : 0;
  }
}

int RowGeneration::rounds_before_simplex() const {
  const auto rows = static_cast<double>(covering_.rows().size());
  return kRows.rounds_before_simplex +
         static_cast<int>(std::min(rows * rows / kRows.pairs_per_round, 1e9));
}

// More points with no site near them than there are outliers are proof enough.
bool RowGeneration::pack_lonely_rows() {
  packing_.witnesses.clear();
  packing_.radius = balls_.radius();
  packing_.cap = solution_.free_centers() + 1;
  for (const Index point : covering_.rows()) {
    if (balls_.sites_of(point).count > 0) continue;
    packing_.witnesses.push_back({set_.points()[point].id, packing_.cap});
    if (packing_.witnesses.size() > outliers(space_)) return true;
  }
  return false;
}

double RowGeneration::cover_mass() const {
  double mass = 0;
  for (const Covering::Share &share : covering_.cover()) mass += share.fraction;
  return mass;
}

void RowGeneration::measure_coverage(double scale, double least_fraction) {
  coverage_.assign(set_.points().size(), 0);
  const auto cover = [this](Index site, double mass) {
    const Ball points = balls_.points_of(site);
    for (const Index point : points) coverage_[point] += mass;
    set_.charge(points.count);
  };
  for (const Index pin : set_.pins()) cover(pin, kInfinity);
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction > least_fraction) cover(share.site, scale * share.fraction);
  }
}

// The least covered come first, and of those the farthest from the open centers.
bool RowGeneration::add_missed_points(double threshold) {
  misses_.clear();
  distances_.resize(coverage_.size(), -1);
  for (Index point = 0; point < count_of(coverage_); ++point) {
    if (coverage_[point] > threshold || covering_.is_row(point)) continue;
    if (set_.points().departed(point)) continue;
    space_.meter.charge(8);  // finding its point, in a large table
    if (distances_[point] < 0) distances_[point] = set_.distance(point);
    misses_.push_back({coverage_[point], distances_[point], point});
  }
  const bool any = !misses_.empty();
  set_.charge(coverage_.size() + 32 * misses_.size());
  // So many rows would overfill a packing if they were all apart, and more would be wasted.
  const std::size_t most =
      covering_.rows().size() + 2 * (std::size_t{space_.options.k} + outliers(space_) + 2);
  const auto is_blocked = [this](const Miss &miss) { return coverage_[miss.point] == kInfinity; };
  // The first few block most of the others, which then need no sorting.
  for (std::size_t few = 16; !misses_.empty() && covering_.rows().size() < most; few *= 2) {
    space_.meter.charge(4 * misses_.size());
    const auto end = misses_.begin() + std::min(few, misses_.size());
    std::partial_sort(misses_.begin(), end, misses_.end(), [](const Miss &a, const Miss &b) {
      return std::tie(a.coverage, b.distance, a.point) < std::tie(b.coverage, a.distance, b.point);
    });
    for (auto miss = misses_.begin(); miss != end && covering_.rows().size() < most; ++miss) {
      if (is_blocked(*miss)) continue;
      add_row(miss->point, 0);
      coverage_[miss->point] = kInfinity;
      if (covering_.rows().size() > kRows.close_rows_per_outlier * outliers(space_))
        block_around(miss->point);
    }
    misses_.erase(std::remove_if(misses_.begin(), misses_.end(), is_blocked), misses_.end());
  }
  return any;
}

// A cost table has no distances between points, so the site nearest to this one stands in for it.
void RowGeneration::block_around(Index point) {
  const Ball sites = balls_.sites_of(point);
  std::pair nearest(kInfinity, kNone);
  for (Index n = 0; n < sites.count; ++n) {
    nearest = std::min(nearest, {sites.distances[n], sites.places[n]});
  }
  if (sites.count == 0) return;
  const double radius = std::max(kRows.spacing * balls_.radius(), nearest.first);
  set_.points().near(as_site(set_.sites().read(nearest.second)), radius, near_);
  for (Index n = 0; n < near_.count; ++n) coverage_[near_.index(n)] = kInfinity;
}

// Brings into a sample the points that the cover misses most, and returns whether there were any.
bool RowGeneration::include_missed_points(double scale, double threshold) {
  if (set_.points().whole()) return false;
  scan_.clear();
  for (const Index pin : set_.pins()) scan_.add(set_.sites().read(pin), 1);
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction > 0) scan_.add(set_.sites().read(share.site), scale * share.fraction);
  }
  const std::size_t before = set_.size();
  for (const auto &finding : scan_.points_covered_at_most(threshold, balls_.radius())) {
    set_.points().include(finding.entry);
    if (set_.size() > before + before / 16) break;
  }
  return set_.size() > before;
}

void RowGeneration::remember_cover() {
  std::vector<Hint> &hints = last_cover_.edit_all();
  hints.clear();
  for (const Covering::Share &share : covering_.cover()) {
    if (share.fraction == 0 || (space_.forgets() && set_.sites().departed(share.site))) continue;
    hints.push_back({set_.sites()[share.site], std::min(share.fraction, 1.0)});
  }
}

void RowGeneration::forget_site(Id id) {
  for (Index hint = last_cover_.size(); hint-- > 0;) {
    if (last_cover_[hint].site.id == id) last_cover_.swap_remove(hint);
  }
}

void RowGeneration::save(Writer &out) const {
  out.u32(last_cover_.size());
  for (const Hint &hint : last_cover_.all()) {
    out.u64(hint.site.id);
    out.u64(hint.site.key);
    out.f64(hint.fraction);
  }
}

void RowGeneration::load(Reader &in) {
  for (Index left = in.count(sizeof(Hint)); left > 0; --left) {
    const Hint hint{{in.u64(), in.u64()}, in.amount()};
    Reader::require(hint.fraction <= 1, "a site is more than open");
    last_cover_.push_back(hint);
  }
}

}  // namespace dc::radius
