// The certified strategy for k-center. docs/internals/k-center.md describes the method.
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

constexpr std::uint32_t kMethodVersion = 1;

// Budgets, in units of the meter.
constexpr double kSearchWork = 2e7;
constexpr double kSearchWorkPerPair = 40;  // of a point and a center
constexpr double kPointsPerChange = 4;  // each change of a batch earns the work of so many points
constexpr double kFirstBatchWork = 3e8;
constexpr double kQuickCasesWork = 3e5;
constexpr double kCasesWork = 1e7;

// The moves of a search for one radius. With few new centers, these and some for each.
constexpr std::size_t kLeastMoves = 64;
constexpr std::size_t kMovesPerNewCenter = 16;
// With any number of them, the lesser of these.
constexpr std::size_t kMovesPerSite = 16;
constexpr std::size_t kMovesPerCenter = 200;
// A share of the radius that is not worth a search, unless beta is close to 1.
constexpr double kPrecision = 0.005;

// Up to this many points, a proof by cases is tried before any center moves.
constexpr Index kFewPoints = 256;
// After a failure, weaker bounds are tried. Each falls by the square of the last factor.
constexpr double kFirstFall = 1.02;
constexpr double kLargestFall = 16;

class Certified final : public Strategy {
 public:
  Certified(const Space &space, Solution &solution)
      : space_(space),
        solution_(solution),
        bound_(space, solution),
        cases_(space, solution, bound_.pool()),
        planner_(space, solution, bound_.pool()),
        back_off_(space) {}

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }
  StepResult settle() override;

  void begin_step(std::size_t changes) override {
    changes_ = changes;
    back_off_.count_changes(changes);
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
    back_off_.reset();
  }
  void options_changed() override {
    bound_.options_changed();
    cases_.drop();
    back_off_.reset();
  }
  void rebuild() override {
    bound_.rebuild();
    cases_.rebuild();
  }
  [[nodiscard]] std::uint32_t state_version() const override { return kMethodVersion; }
  void save(Writer &out) const override;
  void load(Reader &in) override;

 private:
  [[nodiscard]] double proved() const { return std::max(bound_.radius(), cases_.radius()); }
  [[nodiscard]] double needed_for(double cost) const;
  [[nodiscard]] bool holds(double cost) const { return proved() >= needed_for(cost); }
  [[nodiscard]] bool may_rest() const;
  [[nodiscard]] Index free_centers() const { return space_.options.k - solution_.pins(); }
  [[nodiscard]] double precision() const { return std::min(kPrecision, (guarantee() - 1) / 4); }

  [[nodiscard]] Index center_at(const Cloud &cloud, Index index) const;

  void close_least_useful();
  bool open_at_farthest_point();
  void repair();
  bool place_first_centers();
  bool restore();
  [[nodiscard]] Budget search_budget(double least) const;
  bool prove(Effort effort);
  bool prove_thoroughly();
  bool change_few(const Budget &budget);
  bool change_freely(const Budget &budget);
  void back_off(double work);
  void carry_out(const Plan &plan);

  const Space &space_;
  Solution &solution_;
  Bound bound_;
  CaseProof cases_;
  Planner planner_;
  BackOff back_off_;
  std::size_t changes_ = 0;
};

StepResult Certified::settle() {
  while (solution_.size() > space_.options.k) close_least_useful();
  while (!may_rest() && open_at_farthest_point()) {
  }
  if (!may_rest()) repair();
  return {net_of_rounding(space_.metric, proved())};
}

// The radius whose proof vouches for this cost. The cost itself always does, being then optimal.
double Certified::needed_for(double cost) const {
  const double factor = back_off_.factor();
  double bound = cost / factor;
  if (factor * bound < cost) bound = std::nextafter(bound, kInfinity);
  return std::min(cost, gross_of_rounding(space_.metric, bound));
}

bool Certified::may_rest() const {
  return holds(solution_.cost()) || back_off_.excuses(solution_.cost());
}

// The first center at this position, or kNone.
Index Certified::center_at(const Cloud &cloud, Index index) const {
  for (Index center = 0; center < solution_.size(); ++center) {
    if (solution_.cloud().coincides(center, cloud, index)) return center;
  }
  return kNone;
}

// A new pin or a lower k has left too many centers.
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
  const Budget whole(space_.meter, kInfinity);
  bound_.begin();
  planner_.begin();
  const bool first = solution_.size() == solution_.pins() && free_centers() > 0;
  if (!(first ? place_first_centers() : restore())) {
    back_off(whole.used());
  } else if (!back_off_.pausing()) {
    back_off_.reset();
  }
  carry_out(planner_.plan());
}

// No center is at stake, so the best plan is kept, whether or not a worse one would do.
bool Certified::place_first_centers() {
  const bool proved = change_freely(search_budget(kFirstBatchWork));
  planner_.use_every_center();
  return proved;
}

// Tries ever larger changes, and ends on the least that is good enough.
bool Certified::restore() {
  if (prove(Effort::kQuick) || change_few(search_budget(kSearchWork)) || prove_thoroughly() ||
      change_freely(search_budget(kSearchWork))) {
    planner_.fall_back([this](double cost) { return holds(cost); });
    return true;
  }
  const double nearly_best = (1 + 2 * precision()) * planner_.plan().radius;
  planner_.fall_back([nearly_best](double cost) { return cost <= nearly_best; });
  return false;
}

Budget Certified::search_budget(double least) const {
  const double points = space_.points.size() + kPointsPerChange * static_cast<double>(changes_);
  return {space_.meter, least + kSearchWorkPerPair * points * space_.options.k};
}

bool Certified::prove_thoroughly() {
  const double cost = planner_.plan().radius;
  return holds(cost) || bound_.prove(needed_for(cost), Effort::kThorough);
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
    const Planner::Limits limits{most_new, kLeastMoves + kMovesPerNewCenter * most_new, precision(),
                                 proved()};
    const bool improved = planner_.improve(limits, budget);
    if ((improved || most_new == 1) && prove(Effort::kPatient)) return true;
  }
  return false;
}

bool Certified::change_freely(const Budget &budget) {
  planner_.start_afresh();
  const std::size_t moves = std::min<std::size_t>(kMovesPerCenter * free_centers(),
                                                  kMovesPerSite * bound_.pool().sites.size());
  planner_.improve({free_centers(), moves, precision(), proved()}, budget);
  const Budget cases(space_.meter, kCasesWork);
  while (!prove_thoroughly()) {
    const CaseProof::Outcome outcome = cases_.decide(needed_for(planner_.plan().radius), cases);
    if (outcome != CaseProof::Outcome::kCovered) return outcome == CaseProof::Outcome::kProved;
    if (!planner_.propose(cases_.cover())) return false;
  }
  return true;
}

void Certified::back_off(double work) {
  const double cost = planner_.plan().radius;
  double radius = needed_for(cost);
  for (double fall = kFirstFall; fall < kLargestFall; fall *= fall) {
    radius /= fall;
    if (radius == 0 || bound_.prove(radius, Effort::kQuick)) break;
  }
  back_off_.start(work, cost, proved());
}

// Two centers never share a position, so a new one gives way to its twin.
void Certified::carry_out(const Plan &plan) {
  const WorkingSet &pool = bound_.pool();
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
  back_off_.save(out);
  bound_.save(out);
  cases_.save(out);
}

void Certified::load(Reader &in) {
  back_off_.load(in);
  bound_.load(in);
  cases_.load(in);
}

}  // namespace
}  // namespace radius

std::unique_ptr<Strategy> make_certified_radius(const Space &space, Solution &solution) {
  return std::make_unique<radius::Certified>(space, solution);
}

}  // namespace dc
