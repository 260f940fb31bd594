// The certified strategy for k-median and facility location: when to work on the bound, and when to
// move.
//
// Method. Raising the bound costs time, and moving costs recourse. The bound may use the credit in
// its work budget, and the centers move once a proof is too thin to keep on that. Past demand then
// has its say, and with a price it may move them sooner.
// Cost. A bid or two for each change, and a repair each time that the cost has drifted by a few
// percent.
#include <algorithm>
#include <set>
#include <vector>

#include "kmedian/bound/ascent.hpp"
#include "strategy/certified/back_off.hpp"
#include "strategy/certified/certified.hpp"
#include "strategy/certified/sum_foresight.hpp"
#include "strategy/certified/sum_repair.hpp"
#include "strategy/certified/work_budget.hpp"

namespace dc {
namespace kmedian {
namespace {

// These are parts of beta's excess over 1.
struct UpkeepParams {
  // While less than this is to spare, each change spends what it earns at once, which spreads the
  // work over many steps.
  static constexpr double kCalmSpare = 0.1;
  // A climb, which is a pause, ends when this much is.
  static constexpr double kClimbSpare = 0.01;
  // Moves for the sake of past demand leave this much.
  static constexpr double kForesightSpare = 0.05;
};

class CertifiedSum final : public Strategy {
 public:
  CertifiedSum(const Space &space, Solution &solution)
      : space_(space),
        solution_(solution),
        bound_(space, solution, Lagrangian::Sites::kInBoxes),
        sample_(space, solution, bound_),
        random_(space.journal, Random{space.options.seed}),
        budget_(bound_),
        back_off_(space),
        foresight_(space, solution) {}

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }

  void begin_step(std::size_t changes) override {
    changes_ = 0;
    disturbed_ = false;
    centers_at_start_ = solution_.version();
    foresight_.begin_step(changes, bound_.instance().total_weight());
    sample_.begin_step(changes);
    back_off_.count_changes(changes);
  }
  void point_added(Index point) override {
    foresight_.point_added(point);
    changes_ += sample_.point_added(point) ? 1 : 0;
  }
  void point_leaving(Index point) override {
    foresight_.point_leaving(point);
    changes_ += sample_.point_leaving(point) ? 1 : 0;
  }
  void site_added(Index site) override {
    bound_.site_added(site);
    foresight_.site_added();
    ++changes_;
  }
  void site_leaving(Index site) override {
    bound_.site_leaving(site);
    ++changes_;
  }
  void pins_changed() override { back_off_.reset(); }
  void options_changed() override {
    disturbed_ = true;
    back_off_.reset();
    foresight_.options_changed();
  }

  // The changes have been taken. This raises the bound, and moves centers if that is not enough.
  StepResult settle() override {
    result_ = {};
    disturbed_ |= solution_.version() != centers_at_start_;
    foresight_.end_changes(disturbed_);
    if (space_.points.size() == 0) return settle_without_points();

    const bool empty = solution_.size() == 0;
    const bool unplaced = empty || (disturbed_ && solution_.size() == solution_.pins());
    if (empty) solution_.open(random_.edit().below(space_.sites().size()));
    disturbed_ |= sample_.follow_input() || empty;
    if (disturbed_) bound_.survey();

    const bool holds = !unplaced && solution_.size() <= space_.center_limit() && raise_bound();
    if (!holds || foresight_.due()) {
      const std::vector<Center> settled = empty ? std::vector<Center>() : solution_.list();
      if (holds) result_.cause = DC_MOVE_PRICE;
      if (!holds) repair(settled);
      if (!unplaced) look_back(settled);  // the first centers are chosen for the present alone
    }

    bound_.end_step();
    result_.lower_bound = sample_.extrapolate(bound_.value());
    result_.estimated = sample_.active();
    return result_;
  }

  // A client that leaves takes its weight times its price from the bound, at most.
  void expose(Exposure &out) const override { out = {bound_.prices().highest(), kLargestCost, {}}; }

  void reserve(Index points) override {
    bound_.reserve(points);
    foresight_.reserve(points);
  }
  [[nodiscard]] std::size_t bytes() const override { return bytes_of(bound_.prices(), foresight_); }

  void step_cancelled() override { bound_.step_cancelled(); }
  void rebuild() override {
    bound_.rebuild();
    sample_.rebuild();
  }

  void check() override {
    bound_.check();
    sample_.check();
  }

  [[nodiscard]] std::uint32_t state_version() const override { return 2; }

  void save(Writer &out) const override {
    out.u64(random_->state);
    budget_.save(out);
    back_off_.save(out);
    bound_.save(out);
    sample_.save(out);
    foresight_.save(out);
  }

  void load(Reader &in) override {
    random_.edit() = Random{in.u64()};
    budget_.load(in);
    back_off_.load(in);
    bound_.load(in);
    sample_.load(in);
    foresight_.load(in);
  }

  void adopt() override {
    bound_.adopt();
    foresight_.adopt();
  }

 private:
  [[nodiscard]] Guarantee wanted() const { return guarantee_on(sample_, guarantee()); }
  bool kept() { return wanted().kept(sample_.cost(), bound_.value()); }
  bool may_rest() {
    return kept() || back_off_.excuses(sample_.cost()) ||
           (back_off_.pausing() && sample_.cost() <= back_off_.factor() * bound_.value());
  }

  StepResult settle_without_points() {
    for (Index center = solution_.size(); center-- > 0;) {
      const bool unwanted = space_.pays_to_open() || solution_.size() > space_.center_limit();
      if (unwanted && !solution_[center].pinned) solution_.close(center);
    }
    sample_.follow_input();
    bound_.end_step();
    return {solution_.cost()};
  }

  void look_back(const std::vector<Center> &settled) {
    const double most = wanted().cost_for(bound_.value(), UpkeepParams::kForesightSpare);
    const std::uint64_t before = solution_.version();
    foresight_.look_back(settled, std::max(most - sample_.cost(), 0.0), random_.edit());
    if (solution_.version() == before) return;
    // The moves were judged on a sample, and a center that opens again may lower the bound.
    sample_.review();
    bound_.survey();
    changes_ = 0;
    disturbed_ = true;
    if (!raise_bound()) repair(settled);
  }

  // False if that is not enough.
  bool raise_bound() {
    if (changes_ == 0 && !disturbed_ && kept()) return true;
    const double cost = sample_.cost();
    if (bound_.unpriced() && cost > 0) {
      bound_.aim(cost, solution_.size(), wanted().gap());
      start_cold(bound_);
    }
    const Budget income(space_.meter, budget_.earn(changes_));
    const Budget credit(space_.meter, budget_.credit());
    const double calm = wanted().bound_for(cost, UpkeepParams::kCalmSpare);
    if (bound_.value() < calm) {
      bound_.aim(std::min(cost, 2 * bound_.value()), solution_.size(), wanted().gap());
      while (bound_.value() < calm && !income.spent() && bound_.steering().smoothing > 0 &&
             bound_.instance().size() > 0) {
        bound_.ascend(1);
      }
    }
    if (!may_rest()) climb(bound_, wanted().bound_for(cost, UpkeepParams::kClimbSpare), credit);
    budget_.spend(credit.used());
    return may_rest();
  }

  void repair(const std::vector<Center> &centers) {
    std::vector<Key> settled;
    for (const Center &center : centers) {
      if (solution_.find(center.key) != kNone) settled.push_back(center.key);
    }
    ++result_.repairs;
    const Budget whole(space_.meter, kInfinity);
    sample_.review();
    if (solution_.size() <= space_.center_limit() && serve_all_for_nothing()) return;
    SumRepair repair(solution_, bound_, sample_, random_.edit(), settled);
    count_of(settled) == solution_.pins() ? repair.from_scratch() : repair.with_few_moves();
    bound_.aim(sample_.cost(), solution_.size(), wanted().gap());

    Index stayed = 0;
    for (const Key key : settled) stayed += solution_.find(key) != kNone ? 1 : 0;
    budget_.repaired(solution_.size() + count_of(settled) - 2 * stayed);
    if (!kept()) {
      back_off_.start(whole.used(), sample_.cost(), bound_.value());
    } else if (!back_off_.pausing()) {
      back_off_.reset();
    }
  }

  // The optimum is 0 if each point that costs anything can have a center of its own.
  bool serve_all_for_nothing() {
    if (space_.has_declared_sites() || sample_.active() || bound_.value() > 0) return false;
    if (space_.pays_to_open() && space_.options.opening_cost > 0) return false;
    const auto costs = [this](Index point) {
      return space_.points[point].value > 0 && solution_.distance(point) > 0;
    };
    Index needed = solution_.size();
    for (Index point = 0; point < space_.points.size(); ++point) needed += costs(point) ? 1 : 0;
    if (needed > space_.center_limit()) return false;
    // Under a callback a point may pay although a center stands on it.
    std::set<Coordinates> taken;
    const auto take = [&taken](const Cloud &cloud, Index member) {
      Coordinates place;
      cloud.read(member, place);
      return taken.insert(std::move(place)).second;
    };
    for (Index center = 0; center < solution_.size(); ++center) take(solution_.cloud(), center);
    for (Index point = 0; point < space_.points.size(); ++point) {
      if (costs(point) && take(space_.points.cloud(), point)) solution_.open(point);
    }
    bound_.catch_up();
    return solution_.cost() == 0;
  }

  const Space &space_;
  Solution &solution_;
  Lagrangian bound_;
  Sample sample_;
  Durable<Random> random_;
  WorkBudget budget_;
  BackOff back_off_;
  Foresight foresight_;

  // For the present step.
  Index changes_ = 0;       // to the instance
  bool disturbed_ = false;  // by more than those: the centers, the options or the sample
  std::uint64_t centers_at_start_ = 0;
  StepResult result_;
};

}  // namespace
}  // namespace kmedian

std::unique_ptr<Strategy> make_certified_sum(const Space &space, Solution &solution) {
  return std::make_unique<kmedian::CertifiedSum>(space, solution);
}

}  // namespace dc
