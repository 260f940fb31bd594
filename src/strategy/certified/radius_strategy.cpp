// The certified strategy for k-center.
//
// Method: rest while the cost is within beta of a proved radius. Otherwise raise the bound, or
// cover the points that are beyond beta times it with few changes. With a price on moves, also
// make those that pay. docs/internals/k-center.md has the whole of it.
// Cost: an update that needs no repair is a neighbour query among the witnesses.
#include <algorithm>
#include <cmath>

#include "base/testing.hpp"
#include "kcenter/bound/bound.hpp"
#include "kcenter/bound/cases.hpp"
#include "kcenter/horizon.hpp"
#include "kcenter/search/planner.hpp"
#include "strategy/certified/back_off.hpp"
#include "strategy/certified/certified.hpp"

namespace dc {
namespace radius {
namespace {

struct StrategyParams {
  // The radius that can be proved may drift from its estimate by this share, times the root of the
  // share of the points that have changed since.
  double drift = 0.03;
  // A higher bound is sought to spare a few moves if the estimate is this much above the present
  // one, and before any number of moves if it is that much above.
  double worth_a_probe = 1.005;
  double worth_a_search = 1.02;
  // The most new centers that count as few.
  Index few_new = 4;

  // The share of its budget that a thorough renewal gets while more moves may still do.
  double early_share = 0.25;

  // The estimate is stale after changes to this share of the points.
  double stale_age = 0.2;
  // To keep it true however large beta is, a renewal seeks a bound this close to the cost.
  double usual_gap = 1.1;
  // With a price on moves, no cost below this share of the estimate is tried.
  double least_share = 0.95;

  // The moves to cover one radius, for each center, in a repair and in a first batch.
  std::size_t moves_per_center = 20;
  std::size_t first_moves_per_center = 30;
  std::size_t least_moves = 300;
  // The work of a search, in distances: this, and some more for each point of the working set.
  double least_work = 5e7;
  double work_per_point = 1e4;
  // A share of the radius that is not worth a search, unless beta is close to 1.
  double precision = 0.005;

  // Up to this many points, a proof by cases is tried before any center moves.
  Index few_points = or_miniature(256, 12);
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
        past_(space, solution),
        planner_(space, solution, set_, past_),
        back_off_(space),
        horizon_(space) {}

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }
  StepResult settle() override;
  void expose(Exposure &out) const override;

  void begin_step(std::size_t changes) override;
  void point_added(Index point) override {
    bound_.point_added(point);
    if (!space_.has_declared_sites()) cases_.site_added(point);
  }
  void point_leaving(Index point) override {
    bound_.point_leaving(point);
    cases_.point_leaving(point);
    past_.point_leaving(point);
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
    cases_.drop();
    back_off_.reset();
  }
  void centers_given() override { pins_changed(); }
  void options_changed() override {
    cases_.drop();
    back_off_.reset();
    horizon_.options_changed();
  }
  [[nodiscard]] std::size_t bytes() const override {
    return bytes_of(bound_, planner_, past_.index());
  }
  void rebuild() override {
    bound_.rebuild();
    cases_.rebuild();
    past_.rebuild();
    planner_.rebuild();
  }
  void check() override {
    bound_.check();
    cases_.check();
    past_.check();
  }

  [[nodiscard]] std::uint32_t state_version() const override { return 3; }
  void save(Writer &out) const override {
    back_off_.save(out);
    bound_.save(out);
    cases_.save(out);
    past_.save(out);
    horizon_.save(out);
  }
  void load(Reader &in) override {
    back_off_.load(in);
    bound_.load(in);
    cases_.load(in);
    past_.load(in);
    horizon_.load(in);
  }

 private:
  [[nodiscard]] double proved() const { return std::max(bound_.radius(), cases_.radius()); }
  [[nodiscard]] double needed() const;
  [[nodiscard]] double allowed() const;
  [[nodiscard]] double hoped() const;
  [[nodiscard]] bool holds() const { return proved() >= needed(); }
  [[nodiscard]] bool may_rest() const { return holds() || back_off_.excuses(solution_.cost()); }
  [[nodiscard]] double precision() const {
    return std::min(kStrategy.precision, (guarantee() - 1) / 4);
  }
  [[nodiscard]] double search_work() const;
  [[nodiscard]] SwapSearch::Limits unlimited(std::size_t moves_per_center) const;

  void follow_moved_centers();
  bool open_for_farthest_point();
  void repair(bool first, bool bargains);
  void renew() { bound_.renew(std::max(needed(), solution_.cost() / kStrategy.usual_gap), false); }
  void descend(bool first);
  void shed();
  bool restore();
  bool change_few();
  bool prove_quickly();
  bool prove_at_last();

  const Space &space_;
  Solution &solution_;
  Bound bound_;
  WorkingSet &set_;
  CaseProof cases_;
  PastDemand past_;
  Planner planner_;
  BackOff back_off_;
  Horizon horizon_;

  std::uint64_t centers_at_start_ = 0;
  std::vector<Name> before_;  // the centers at the start of the step, if their points may move
  std::vector<Key> fresh_;    // the centers that this step has opened ahead of the search
  Row row_;
  Coordinates scratch_;
};

void Certified::begin_step(std::size_t changes) {
  bound_.begin_step(changes);
  back_off_.count_changes(changes);
  past_.begin_step();
  horizon_.begin_step(changes, solution_.cost());
  centers_at_start_ = solution_.version();
  fresh_.clear();
  before_.clear();
  if (space_.options.sites != DC_SITES_LIVE || changes < 2) return;
  for (Index center = 0; center < solution_.size(); ++center) {
    before_.push_back(solution_[center].name());
  }
}

StepResult Certified::settle() {
  const Index k = space_.options.k;
  horizon_.points_changed(solution_.cost());
  if (!may_rest()) follow_moved_centers();
  const bool first = solution_.size() == solution_.pins();
  // With no more points than centers each gets its own, and there is nothing to search for.
  const bool plenty = space_.points.size() <= k && !space_.has_declared_sites();
  while ((first || plenty) && solution_.size() < k && !may_rest() && open_for_farthest_point()) {
  }
  const bool bargains = !first && horizon_.search_is_due(solution_.cost(), bound_.radius());
  Index recourse = 0;
  const bool must_move = solution_.size() > k || !may_rest();
  if (must_move || bargains) {
    repair(first, bargains);
    if (!first) recourse = planner_.changes();
  }
  // The search drops the centers that the radius does not need, but a first batch should get all k.
  while (first && solution_.size() < k && solution_.cost() > 0 && open_for_farthest_point()) {
  }
  if (solution_.version() != centers_at_start_) set_.drop_closed_centers();
  horizon_.end_step(solution_.cost(), bound_.estimate(), recourse, bargains);
  StepResult result{net_of_rounding(space_.metric, proved())};
  result.repairs = must_move ? 1 : 0;
  if (bargains && !must_move) result.cause = DC_MOVE_PRICE;
  return result;
}

// A proof by cases needs every one of its witnesses.
void Certified::expose(Exposure &out) const {
  const Certificate &certificate = bound_.certificate();
  if (certificate.radius() >= cases_.radius()) {
    out.spare = std::max(certificate.surplus(), 0.0);
    out.witnesses = certificate.witnesses();
    return;
  }
  out.spare = 1;
  out.witnesses.clear();
  for (const Id id : cases_.witnesses()) out.witnesses.push_back({id, 1});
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

// The largest cost that a new proof might vouch for.
double Certified::hoped() const {
  const double drift = kStrategy.drift * std::sqrt(std::min(bound_.age(), 2.0));
  return back_off_.factor() * bound_.estimate() * (1 + drift);
}

double Certified::search_work() const {
  return kStrategy.least_work + kStrategy.work_per_point * set_.points().size();
}

SwapSearch::Limits Certified::unlimited(std::size_t moves_per_center) const {
  const std::size_t moves = kStrategy.least_moves + moves_per_center * solution_.free_centers();
  return {kNone, std::min(moves, moves_per_center * set_.sites().size())};
}

// A live center closes when its point moves. The point's new position is where to start from.
void Certified::follow_moved_centers() {
  Moves moves;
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
    moves.opening.push_back(space_.center_at(point));
    fresh_.push_back(space_.points[point].key);
  }
  solution_.apply(std::move(moves));
}

// One step of the farthest-first traversal. Returns false if no site brings that point closer.
bool Certified::open_for_farthest_point() {
  const Index point = solution_.farthest();
  Index site = point;
  if (space_.has_declared_sites() || !space_.metric.symmetric()) {
    const Probe from = as_point(space_.points.cloud().read(point, scratch_));
    site = space_.sites().cloud().nearest(from, row_);
    if (row_[site] >= solution_.cost()) return false;
  }
  solution_.open(site);
  fresh_.push_back(space_.sites()[site].key);
  return true;
}

void Certified::repair(bool first, bool bargains) {
  const Budget whole(set_.effort(), kInfinity);
  bound_.gather();
  planner_.begin(fresh_);
  if (solution_.size() > space_.options.k) shed();
  if (bargains) {
    if (bound_.age() > kStrategy.stale_age || bound_.estimate() == 0)
      bound_.renew(solution_.cost(), false);
    planner_.bargain(horizon_.price(), kStrategy.least_share * bound_.estimate(), search_work());
  }
  if (first || !restore()) {
    descend(first);
    if (first && !holds()) renew();
    if (!prove_at_last()) return back_off_.start(whole.used(), solution_.cost(), proved());
  }
  if (!back_off_.pausing()) back_off_.reset();
}

// In a first batch no center is at stake, so the best plan is kept even if a worse would do.
void Certified::descend(bool first) {
  const std::size_t moves = first ? kStrategy.first_moves_per_center : kStrategy.moves_per_center;
  while (true) {
    planner_.descend(first ? 0 : allowed(), precision(), unlimited(moves), search_work());
    if (!set_.too_coarse_for(solution_.cost())) return;
    fresh_ = planner_.fresh();
    bound_.gather();
    planner_.begin(fresh_);
  }
}

// A new pin or a lower k has left too many centers. The search may still trade those that close
// here for those that stay, at no recourse.
void Certified::shed() {
  if (space_.points.size() > 0) bound_.renew(kInfinity, false);
  planner_.shed(std::max(allowed(), solution_.cost()));
}

// Tries ever more bound and ever larger changes, and ends on the least that is good enough.
bool Certified::restore() {
  if (holds()) return true;
  const bool small = space_.points.size() <= kStrategy.few_points || cases_.in_use();
  if (small || bound_.estimate() == 0 ? prove_quickly() : change_few()) return true;
  if (planner_.reach(allowed(), {space_.options.k, 0}, search_work())) return true;
  bound_.renew(needed(), true, kStrategy.early_share);
  return holds() || planner_.reach(allowed(), unlimited(kStrategy.moves_per_center), search_work());
}

// A search is much cheaper than a proof. So it comes first, and the proof is for the cost it found.
bool Certified::change_few() {
  if (solution_.cost() <= hoped() && bound_.prove(needed())) return true;
  for (Index most_new = 1; most_new <= kStrategy.few_new; most_new *= 2) {
    const SwapSearch::Limits limits{most_new, 0};
    if (proved() > 0 && planner_.reach(allowed(), limits, search_work())) return true;
    if (hoped() <= kStrategy.worth_a_probe * allowed()) continue;
    if (!planner_.reach(hoped(), limits, search_work())) continue;
    if (holds() || bound_.prove(needed())) return true;
    planner_.go_back();
  }
  if (hoped() > kStrategy.worth_a_search * allowed()) renew();
  return holds();
}

bool Certified::prove_quickly() {
  renew();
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
