// The certified strategy for k-center. docs/k-center.md describes the method.
#include <algorithm>
#include <cmath>

#include "bounds/radius/bound.hpp"
#include "certified/certified.hpp"
#include "certified/radius/cases.hpp"
#include "certified/radius/planner.hpp"

namespace dc {
namespace radius {
namespace {

constexpr std::uint32_t kMethodVersion = 1;

// Budgets, in units of the meter.
constexpr double kSearchWork = 2e7;
constexpr double kSearchWorkPerPair = 40;  // of a point and a center
constexpr double kFirstBatchWork = 3e8;
constexpr double kQuickCasesWork = 3e5;
constexpr double kCasesWork = 1e7;
// A failure is paid off at this rate for each change, before the next attempt.
constexpr double kWorkPerChange = 2e4;
constexpr std::uint64_t kFirstPause = 16;

constexpr std::size_t kMovesPerChange = 16;
constexpr std::size_t kMovesPerSite = 16;
constexpr std::size_t kMovesPerCenter = 200;
// Up to this many points, a proof by cases is tried before any center moves.
constexpr Index kFewPoints = 256;
// While backing off, cost over bound may grow by this factor.
constexpr double kRelaxation = 1.04;
constexpr double kPrecision = 0.005;

// After a failure to prove beta, the strategy makes do with a larger factor for a while.
struct BackOff {
  std::uint64_t changes_left = 0;
  std::uint64_t pause = 0;  // the changes that it began with, which double if the next try fails
  double factor = 1;
  double cost = 0;  // that passes even with no bound at all
};

class Certified final : public Strategy {
 public:
  Certified(const Space &space, Solution &solution)
      : space_(space),
        solution_(solution),
        bound_(space, solution),
        cases_(space, solution, bound_.pool()),
        planner_(space, solution, bound_.pool()),
        back_off_(space.journal) {}

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }
  Verdict settle() override;

  void begin_step(std::size_t changes) override {
    changes_ = changes;
    if (back_off_->changes_left == 0) return;
    back_off_.edit().changes_left -= std::min<std::uint64_t>(changes, back_off_->changes_left);
  }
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
    cases_.drop();
    back_off_.edit() = {};
  }
  void rebuild() override {
    bound_.rebuild();
    cases_.rebuild();
  }
  void save(Writer &out) const override;
  void load(Reader &in) override;

 private:
  [[nodiscard]] double proved() const { return std::max(bound_.radius(), cases_.radius()); }
  [[nodiscard]] bool backing_off() const { return back_off_->changes_left > 0; }
  [[nodiscard]] double needed_for(double cost) const;
  [[nodiscard]] bool holds(double cost) const { return proved() >= needed_for(cost); }
  [[nodiscard]] bool may_rest() const;
  [[nodiscard]] Index free_centers() const { return space_.options.k - solution_.pins(); }
  [[nodiscard]] double precision() const { return std::min(kPrecision, (guarantee() - 1) / 4); }

  [[nodiscard]] Index center_at(const Cloud &cloud, Index index) const;

  void close_least_useful();
  bool open_at_farthest_point();
  void repair();
  bool prove(Effort effort);
  bool change_few(const Budget &budget);
  bool change_freely(const Budget &budget);
  void back_off(const Budget &spent);
  void carry_out(const Plan &plan);

  const Space &space_;
  Solution &solution_;
  Bound bound_;
  CaseProof cases_;
  Planner planner_;
  Durable<BackOff> back_off_;
  std::size_t changes_ = 0;
};

Verdict Certified::settle() {
  if (solution_.size() > space_.options.k) close_least_useful();
  while (!may_rest() && open_at_farthest_point()) {
  }
  if (!may_rest()) repair();
  return {net_of_rounding(space_.metric, proved())};
}

// The radius whose proof vouches for this cost. The cost itself always does, being then optimal.
double Certified::needed_for(double cost) const {
  const double factor = backing_off() ? back_off_->factor : space_.options.beta;
  double bound = cost / factor;
  if (factor * bound < cost) bound = std::nextafter(bound, kInfinity);
  return std::min(cost, gross_of_rounding(space_.metric, bound));
}

bool Certified::may_rest() const {
  return holds(solution_.cost()) || (backing_off() && solution_.cost() <= back_off_->cost);
}

// The first center at this position, or kNone.
Index Certified::center_at(const Cloud &cloud, Index index) const {
  for (Index center = 0; center < solution_.size(); ++center) {
    if (solution_.cloud().coincides(center, cloud, index)) return center;
  }
  return kNone;
}

// A new pin has left one center too many.
void Certified::close_least_useful() {
  std::vector<double> radii(solution_.size());  // of each center's points, were it to close
  Coordinates at;
  Row row;
  for (Index point = 0; point < space_.points.size(); ++point) {
    const Index owner = solution_.owner(point);
    solution_.cloud().row(as_point(space_.points.cloud().read(point, at)), row);
    row[owner] = kInfinity;
    const double second = *std::min_element(row.begin(), row.begin() + solution_.size());
    radii[owner] = std::max(radii[owner], second);
  }
  Index least = kNone;
  for (Index center = 0; center < solution_.size(); ++center) {
    if (!solution_[center].pinned && (least == kNone || radii[center] < radii[least]))
      least = center;
  }
  solution_.close(least);
}

// With no more points than k, each needs a center of its own, and there is nothing to search for.
bool Certified::open_at_farthest_point() {
  const Index k = space_.options.k;
  if (space_.has_declared_sites() || space_.options.metric == DC_CALLBACK) return false;
  if (space_.points.size() > k || solution_.size() == k) return false;
  solution_.open(solution_.farthest());
  return true;
}

void Certified::repair() {
  const bool first = solution_.size() == solution_.pins() && solution_.size() < space_.options.k;
  const double pairs =
      (space_.points.size() + 4.0 * static_cast<double>(changes_)) * space_.options.k;
  const Budget budget(space_.meter,
                      (first ? kFirstBatchWork : kSearchWork) + kSearchWorkPerPair * pairs);
  bound_.begin();
  planner_.begin();
  const bool proved =
      (!first && (prove(Effort::kQuick) || change_few(budget))) || change_freely(budget);
  if (!proved) {
    const double best = planner_.plan().radius;
    if (!first)
      planner_.fall_back([&](double cost) { return cost <= (1 + 2 * precision()) * best; });
    back_off(budget);
  } else {
    if (!first) planner_.fall_back([this](double cost) { return holds(cost); });
    if (!backing_off()) back_off_.edit() = {};
  }
  if (first) planner_.use_every_center();
  carry_out(planner_.plan());
}

bool Certified::prove(Effort effort) {
  const double cost = planner_.plan().radius;
  if (holds(cost)) return true;
  if (bound_.prove(needed_for(cost), cases_.in_use() ? Effort::kQuick : effort)) {
    cases_.drop();
    return true;
  }
  if (!cases_.in_use() && space_.points.size() > kFewPoints) return false;
  const Budget budget(space_.meter, cases_.in_use() ? kCasesWork : kQuickCasesWork);
  return cases_.decide(needed_for(cost), budget) == CaseProof::Outcome::kProved;
}

// Allows one new center, then two, and so on, until the best plan with so few can be proved.
bool Certified::change_few(const Budget &budget) {
  for (Index most_new = 1; most_new <= free_centers() && !budget.spent();
       most_new += std::max<Index>(most_new / 2, 1)) {
    const Planner::Limits limits{most_new, kMovesPerChange * (most_new + 4), precision(), proved()};
    const bool improved = planner_.improve(limits, budget);
    if ((improved || most_new == 1) && prove(Effort::kPatient)) return true;
  }
  return false;
}

bool Certified::change_freely(const Budget &budget) {
  if (planner_.plan().radius < kInfinity && solution_.size() > solution_.pins() &&
      bound_.prove(needed_for(planner_.plan().radius), Effort::kThorough)) {
    return true;
  }
  planner_.start_afresh();
  const std::size_t moves = std::min<std::size_t>(kMovesPerCenter * free_centers(),
                                                  kMovesPerSite * bound_.pool().sites.size());
  planner_.improve({free_centers(), moves, precision(), proved()}, budget);
  const Budget cases(space_.meter, kCasesWork);
  for (;;) {
    const double cost = planner_.plan().radius;
    if (holds(cost) || bound_.prove(needed_for(cost), Effort::kThorough)) return true;
    const CaseProof::Outcome outcome = cases_.decide(needed_for(cost), cases);
    if (outcome != CaseProof::Outcome::kCovered) return outcome == CaseProof::Outcome::kProved;
    if (!planner_.propose(cases_.cover())) return false;
  }
}

void Certified::back_off(const Budget &spent) {
  const double cost = planner_.plan().radius;
  double radius = needed_for(cost);
  for (double fall = 1.02; fall < 16; fall *= fall) {
    radius /= fall;
    if (radius == 0 || bound_.prove(radius, Effort::kQuick)) break;
  }
  BackOff &state = back_off_.edit();
  const auto paid_off = static_cast<std::uint64_t>(spent.used() / kWorkPerChange);
  state.changes_left = state.pause = std::min(paid_off, std::max(2 * state.pause, kFirstPause));
  const double factor = kRelaxation * cost / proved();
  const bool bounded = factor < kLargestValue;
  state.factor = std::max(bounded ? factor : 0, space_.options.beta);
  state.cost = bounded ? 0 : std::min(kRelaxation * cost, std::numeric_limits<double>::max());
}

// Two centers never share a position, so a new one gives way to its twin.
void Certified::carry_out(const Plan &plan) {
  const Pool &pool = bound_.pool();
  std::vector<std::uint8_t> planned(pool.sites.size());
  for (const Index site : plan.sites) planned[site] = 1;
  std::vector<Key> leaving;
  for (Index center = 0; center < solution_.size(); ++center) {
    if (std::exchange(planned[pool.centers()[center]], 0) == 0) {
      leaving.push_back(solution_[center].key);
    }
  }
  for (const Index site : plan.sites) {
    if (planned[site] == 0) continue;
    const Index twin = center_at(pool.sites.cloud(), site);
    if (twin == kNone) {
      solution_.open(pool.sites.origin(site));
    } else {
      leaving.erase(std::remove(leaving.begin(), leaving.end(), solution_[twin].key),
                    leaving.end());
    }
  }
  for (const Key key : leaving) solution_.close(solution_.find(key));
}

void Certified::save(Writer &out) const {
  out.u32(kMethodVersion);
  out.u64(back_off_->changes_left);
  out.u64(back_off_->pause);
  out.f64(back_off_->factor);
  out.f64(back_off_->cost);
  bound_.save(out);
  cases_.save(out);
}

void Certified::load(Reader &in) {
  Reader::require(in.u32() == kMethodVersion, "the k-center method's version is unknown");
  back_off_.edit() = {in.u64(), in.u64(), in.amount(), in.amount()};
  Reader::require(back_off_->factor >= 1 && back_off_->changes_left <= back_off_->pause &&
                      back_off_->pause <= kLargestCounter,
                  "the back-off is out of range");
  bound_.load(in);
  cases_.load(in);
}

}  // namespace
}  // namespace radius

std::unique_ptr<Strategy> make_certified_radius(const Space &space, Solution &solution) {
  return std::make_unique<radius::Certified>(space, solution);
}

}  // namespace dc
