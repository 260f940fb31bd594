// The certified strategy for k-center.
//
// Method: rest while the cost is within beta of a proved radius. Otherwise raise the bound, and
// then cover the points that are beyond beta times it with few changes. docs/internals/k-center.md
// has the whole of it. Cost: an update that needs no repair is a neighbour query among the
// witnesses.
#include <algorithm>
#include <cmath>

#include "kcenter/bound/bound.hpp"
#include "kcenter/bound/cases.hpp"
#include "kcenter/search/planner.hpp"
#include "strategy/certified/back_off.hpp"
#include "strategy/certified/certified.hpp"

namespace dc {
namespace radius {
namespace {

struct StrategyParams {
  // A renewal is tried before any move if the bound falls short by less than this factor, or if
  // this share of the points has changed since the last. Otherwise it would seldom spare the move.
  double short_by = 1.03;
  double least_age = 0.02;
  double stale_age = 0.25;
  // The new centers that one point may take before the bound is renewed all the same.
  Index few_new = 2;
  // And those before it is renewed thoroughly.
  Index more_new = 9;

  // The moves to cover one radius, for each center, in a repair and in a first batch.
  std::size_t moves_per_center = 20;
  std::size_t first_moves_per_center = 60;
  std::size_t least_moves = 1000;
  // The work of a search, in distances: this, and some more for each point of the working set.
  double least_work = 5e7;
  double work_per_point = 1e4;
  // A share of the radius that is not worth a search, unless beta is close to 1.
  double precision = 0.005;

  // Up to this many points, a proof by cases is tried before any center moves.
  Index few_points = 256;
  double quick_cases_work = 3e5;
  double cases_work = 1e7;
};

constexpr StrategyParams kStrategy;

class Certified final : public Strategy {
 public:
  Certified(const Space &space, Solution &solution)
      : space_(space),
        solution_(solution),
        bound_(space, solution),
        set_(bound_.working_set()),
        cases_(space, solution, set_),
        planner_(space, solution, set_),
        back_off_(space) {}

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }
  StepResult settle() override;

  void begin_step(std::size_t changes) override;
  void point_added(Index point) override {
    bound_.point_added(point);
    if (!space_.has_declared_sites()) cases_.site_added(point);
  }
  void point_leaving(Index point) override {
    bound_.point_leaving(point);
    cases_.point_leaving(point);
  }
  void site_added(Index site) override {
    bound_.site_added(site);
    cases_.site_added(site);
  }
  void site_leaving(Index site) override {
    bound_.site_leaving(site);
    cases_.drop();  // it may have been pinned
  }
  void pins_changed() override {
    bound_.pins_changed();
    options_changed();
  }
  void centers_given() override { pins_changed(); }
  void options_changed() override {
    cases_.drop();
    back_off_.reset();
  }
  void rebuild() override {
    bound_.rebuild();
    cases_.rebuild();
    planner_.rebuild();
  }

  [[nodiscard]] std::uint32_t state_version() const override { return 2; }
  void save(Writer &out) const override {
    back_off_.save(out);
    bound_.save(out);
    cases_.save(out);
  }
  void load(Reader &in) override {
    back_off_.load(in);
    bound_.load(in);
    cases_.load(in);
  }

 private:
  [[nodiscard]] double proved() const { return std::max(bound_.radius(), cases_.radius()); }
  [[nodiscard]] double needed() const;
  [[nodiscard]] double allowed() const;
  [[nodiscard]] bool holds() const { return proved() >= needed(); }
  [[nodiscard]] bool may_rest() const { return holds() || back_off_.excuses(solution_.cost()); }
  [[nodiscard]] double precision() const {
    return std::min(kStrategy.precision, (guarantee() - 1) / 4);
  }
  [[nodiscard]] Budget search_budget() const;
  [[nodiscard]] SwapSearch::Limits unlimited(std::size_t moves_per_center) const;

  void follow_moved_centers();
  bool open_for_farthest_point();
  void repair(bool first);
  void shed();
  bool restore();
  bool prove_quickly();
  bool prove_at_last();

  const Space &space_;
  Solution &solution_;
  Bound bound_;
  WorkingSet &set_;
  CaseProof cases_;
  Planner planner_;
  BackOff back_off_;

  std::vector<Name> before_;  // the centers at the start of the step, if their points may move
  std::vector<Key> fresh_;    // the centers that this step has opened ahead of the search
  Row row_;
  Coordinates scratch_;
};

void Certified::begin_step(std::size_t changes) {
  bound_.begin_step(changes);
  back_off_.count_changes(changes);
  fresh_.clear();
  before_.clear();
  if (space_.options.sites != DC_SITES_LIVE || changes < 2) return;
  for (Index center = 0; center < solution_.size(); ++center) {
    before_.push_back({solution_[center].id, solution_[center].key});
  }
}

StepResult Certified::settle() {
  const Index k = space_.options.k;
  if (!may_rest()) follow_moved_centers();
  const bool first = solution_.size() == solution_.pins();
  // With no more points than centers each gets its own, and there is nothing to search for.
  const bool plenty = space_.points.size() <= k && !space_.has_declared_sites();
  while ((first || plenty) && solution_.size() < k && !may_rest() && open_for_farthest_point()) {
  }
  if (solution_.size() > k || !may_rest()) repair(first);
  // The search drops the centers that the radius does not need, but a first batch should get all k.
  while (first && solution_.size() < k && solution_.cost() > 0 && open_for_farthest_point()) {
  }
  return {net_of_rounding(space_.metric, proved())};
}

// The radius whose proof vouches for the cost. The cost itself always does, being then optimal.
double Certified::needed() const {
  const double cost = solution_.cost();
  const double factor = back_off_.factor();
  double bound = cost / factor;
  if (factor * bound < cost) bound = std::nextafter(bound, kInfinity);
  return std::min(cost, gross_of_rounding(space_.metric, bound));
}

// The largest cost that the proof vouches for, short by more than needed() adds for rounding.
double Certified::allowed() const {
  const double bound = net_of_rounding(space_.metric, proved()) * (1 - 1e-9);
  return std::max(proved(), std::min(back_off_.factor() * bound, kLargestValue * kLargestValue));
}

Budget Certified::search_budget() const {
  return {set_.effort(), kStrategy.least_work + kStrategy.work_per_point * set_.points().size()};
}

SwapSearch::Limits Certified::unlimited(std::size_t moves_per_center) const {
  const std::size_t moves = kStrategy.least_moves + moves_per_center * solution_.free_centers();
  return {kNone, std::min(moves, moves_per_center * set_.sites().size())};
}

// A live center closes when its point moves. The point's new position is where to start from.
void Certified::follow_moved_centers() {
  std::vector<Index> sites;
  Cloud taken(space_.metric);
  taken.assign(solution_.cloud());
  for (const Name &center : before_) {
    const Index point = space_.points.find(center.id);
    if (point == kNone || space_.points[point].key == center.key) continue;
    bool twin = taken.size() >= space_.options.k;
    for (Index other = 0; other < taken.size() && !twin; ++other) {
      twin = taken.coincides(other, space_.points.cloud(), point);
    }
    if (twin) continue;
    taken.push(space_.points.cloud(), point);
    sites.push_back(point);
    fresh_.push_back(space_.points[point].key);
  }
  if (!sites.empty()) solution_.replace(sites, {});
}

// One step of the farthest-first traversal. Returns false if no site brings that point closer.
bool Certified::open_for_farthest_point() {
  const Index point = solution_.farthest();
  Index site = point;
  if (space_.has_declared_sites() || !space_.metric.built_in()) {
    const Probe from = as_point(space_.points.cloud().read(point, scratch_));
    site = space_.sites().cloud().nearest(from, row_);
    if (row_[site] >= solution_.cost()) return false;
  }
  solution_.open(site);
  fresh_.push_back(space_.sites()[site].key);
  return true;
}

void Certified::repair(bool first) {
  const Budget whole(set_.effort(), kInfinity);
  set_.gather();
  planner_.begin(fresh_);
  if (solution_.size() > space_.options.k) shed();
  if (first || !restore()) {
    // In a first batch no center is at stake, so the best plan is kept even if a worse would do.
    const std::size_t moves = first ? kStrategy.first_moves_per_center : kStrategy.moves_per_center;
    planner_.descend(first ? 0 : allowed(), precision(), unlimited(moves), search_budget());
    if (first && !holds()) bound_.renew(needed(), false);
    if (!prove_at_last()) return back_off_.start(whole.used(), solution_.cost(), proved());
  }
  if (!back_off_.pausing()) back_off_.reset();
}

// A new pin or a lower k has left too many centers. The search may still trade those that close
// here for those that stay, at no recourse.
void Certified::shed() {
  if (solution_.cost() > 0) bound_.renew(solution_.cost(), false);
  if (solution_.cost() > 0 && holds()) bound_.renew(kInfinity, false);
  planner_.shed(std::max(allowed(), solution_.cost()));
}

// Tries ever more bound and ever larger changes, and ends on the least that is good enough.
bool Certified::restore() {
  if (holds()) return true;
  const bool renews =
      proved() == 0 || bound_.age() >= kStrategy.stale_age ||
      (needed() <= kStrategy.short_by * proved() && bound_.age() >= kStrategy.least_age) ||
      space_.points.size() <= kStrategy.few_points;
  const auto reach = [this](SwapSearch::Limits limits) {
    return planner_.reach(allowed(), limits, search_budget());
  };
  if (renews && prove_quickly()) return true;
  if (reach({kStrategy.few_new, 0})) return true;
  if (!renews && prove_quickly()) return true;
  if (reach({kStrategy.more_new, 0})) return true;
  bound_.renew(needed(), true);
  return holds() || reach(unlimited(kStrategy.moves_per_center));
}

bool Certified::prove_quickly() {
  bound_.renew(needed(), false);
  if (bound_.radius() >= needed()) {
    cases_.drop();
  } else if (cases_.in_use() || space_.points.size() <= kStrategy.few_points) {
    const double work = cases_.in_use() ? kStrategy.cases_work : kStrategy.quick_cases_work;
    cases_.decide(needed(), Budget(set_.effort(), work));
  }
  return holds();
}

// Where the relaxation is too weak, a proof by cases either succeeds or yields better centers.
bool Certified::prove_at_last() {
  if (!holds()) bound_.renew(needed(), true);
  const Budget budget(set_.effort(), kStrategy.cases_work);
  while (!holds()) {
    const double radius = needed();
    const CaseProof::Outcome outcome = cases_.decide(radius, budget);
    if (outcome != CaseProof::Outcome::kCovered) return outcome == CaseProof::Outcome::kProved;
    if (!planner_.propose(cases_.cover(), radius)) return false;
  }
  return true;
}

}  // namespace
}  // namespace radius

std::unique_ptr<Strategy> make_certified_radius(const Space &space, Solution &solution) {
  return std::make_unique<radius::Certified>(space, solution);
}

}  // namespace dc
