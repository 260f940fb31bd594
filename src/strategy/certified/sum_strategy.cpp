// The certified strategy for k-median and facility location: when to work on the bound, and when to
// move.
//
// Raising the bound costs time, and moving costs recourse. The bound may use the credit that the
// allowance grants, and the centers move once a proof is too thin to keep on that.
#include <algorithm>

#include "kmedian/bound/ascent.hpp"
#include "kmedian/sample.hpp"
#include "strategy/certified/certified.hpp"
#include "strategy/certified/sum_repair.hpp"
#include "strategy/certified/work_budget.hpp"

namespace dc {
namespace {

constexpr std::uint32_t kMethodVersion = 1;

// These are parts of beta's excess over 1. A sample must be proved to the first, which leaves the
// rest for its own error. Prices get upkeep while less than the second is to spare, and a climb
// ends when the third is.
constexpr double kSampleShare = 0.6;
constexpr double kCalmSpare = 0.03;
constexpr double kClimbSpare = 0.01;

constexpr Index kBidsOfUpkeep = 2;
constexpr int kMostRounds = 6;

class CertifiedSum final : public Strategy {
 public:
  CertifiedSum(const Space &space, Solution &solution)
      : space_(space),
        solution_(solution),
        bound_(space, solution),
        sample_(space, solution, bound_),
        random_(space.journal, Random{space.options.seed}),
        allowance_(space.journal) {}

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }

  void begin_step(std::size_t changes) override {
    changes_ = 0;
    centers_at_start_ = solution_.version();
    sample_.begin_step(changes);
  }
  void point_added(Index point) override { changes_ += sample_.point_added(point) ? 1 : 0; }
  void point_leaving(Index point) override { changes_ += sample_.point_leaving(point) ? 1 : 0; }
  void site_added(Index site) override {
    bound_.site_added(site);
    ++changes_;
  }
  void site_leaving(Index site) override {
    bound_.site_leaving(site);
    ++changes_;
  }

  void options_changed() override { centers_at_start_ = solution_.version() - 1; }

  StepResult settle() override {
    if (space_.points.size() == 0) return settle_without_points();
    const bool forced = solution_.version() != centers_at_start_ || solution_.size() == 0;
    if (forced) {
      restore(true);
    } else {
      const bool redrawn = sample_.follow_input();
      if (redrawn || ((changes_ > 0 || !kept()) && !keep_up())) restore(redrawn);
    }
    return result();
  }

  void rebuild() override { bound_.rebuild(); }

  [[nodiscard]] std::uint32_t state_version() const override { return kMethodVersion; }

  void save(Writer &out) const override {
    out.u64(random_->state);
    allowance_.save(out);
    bound_.save(out);
    sample_.save(out);
  }

  void load(Reader &in) override {
    random_.edit() = Random{in.u64()};
    allowance_.load(in);
    bound_.load(in);
    sample_.load(in);
  }

 private:
  [[nodiscard]] const Instance &instance() const { return bound_.instance(); }

  [[nodiscard]] Guarantee promise() const {
    return Guarantee(sample_.active() ? 1 + kSampleShare * (guarantee() - 1) : guarantee());
  }
  double cost() { return sample_.active() ? instance().cost() : solution_.cost(); }
  bool kept() { return promise().kept(cost(), bound_.value()); }

  StepResult result() {
    const double bound = std::min(bound_.value(), cost());
    if (!sample_.active()) return {bound};
    return {cost() > 0 ? solution_.cost() * (bound / cost()) : solution_.cost(), true};
  }

  StepResult settle_without_points() {
    for (Index center = solution_.size(); center-- > 0;) {
      const bool unwanted = space_.pays_to_open() || solution_.size() > space_.center_limit();
      if (unwanted && !solution_[center].pinned) solution_.close(center);
    }
    bound_.follow_centers();
    sample_.follow_input();
    return {solution_.cost()};
  }

  // Works on the bound alone. False if that is not enough.
  bool keep_up() {
    allowance_.pass(changes_, instance());
    const Budget budget(space_.meter, allowance_.credit());
    const Guarantee wanted = promise();
    if (bound_.value() < wanted.bound_for(cost(), kCalmSpare)) {
      bound_.aim(std::min(cost(), 2 * bound_.value()), solution_.size(), wanted.gap());
      if (!budget.spent()) bound_.nudge(kBidsOfUpkeep);
    }
    const bool excused = allowance_.excuses(cost(), bound_.value());
    if (!kept() && !excused) climb(bound_, wanted.bound_for(cost(), kClimbSpare), budget);
    allowance_.spend(budget.used());
    return kept() || excused;
  }

  // `untended` says that the bound has had no upkeep in this step.
  void restore(bool untended) {
    std::vector<Key> settled;
    for (Index center = 0; center < solution_.size(); ++center) {
      settled.push_back(solution_[center].key);
    }
    if (solution_.size() == 0) solution_.open(random_.edit().below(space_.sites().size()));
    bound_.follow_centers();
    if (!sample_.follow_input()) sample_.review();
    const bool first = settled.size() == bound_.prices().pins();
    if (solution_.size() <= space_.center_limit()) {
      if (untended && !first && keep_up()) return;
      if (serve_all_for_nothing()) return;
    }
    move_from(settled, first);
    bound_.aim(cost(), solution_.size(), promise().gap());
    allowance_.repaired(recourse_from(settled), instance());
    if (!kept() && bound_.value() > 0) allowance_.excuse(cost() / bound_.value(), instance());
  }

  // Centers that were found on one sample are tried on the next, drawn around them.
  void move_from(const std::vector<Key> &settled, bool first) {
    for (int round = 1;; ++round) {
      const bool moved = adopt(repair(bound_, promise(), settled, random_.edit()));
      if (!sample_.active() || !moved) return;
      if (round == kMostRounds) return sample_.set_rates();
      if (first && round == 1) {
        sample_.redraw();
      } else if (!sample_.review() && kept()) {
        return;
      }
    }
  }

  [[nodiscard]] Index recourse_from(const std::vector<Key> &settled) const {
    Index stayed = 0;
    for (const Key key : settled) stayed += solution_.find(key) != kNone ? 1 : 0;
    return solution_.size() + count_of(settled) - 2 * stayed;
  }

  // The optimum is 0 if each point that costs anything can have a center of its own.
  bool serve_all_for_nothing() {
    if (!instance().members_are_sites() || sample_.active() || bound_.value() > 0) return false;
    if (space_.pays_to_open() && space_.options.opening_cost > 0) return false;
    const auto costs = [this](Index point) {
      return space_.points[point].value > 0 && solution_.distance(point) > 0;
    };
    Index needed = solution_.size();
    for (Index point = 0; point < space_.points.size(); ++point) needed += costs(point) ? 1 : 0;
    if (needed > space_.center_limit()) return false;
    for (Index point = 0; point < space_.points.size(); ++point) {
      if (costs(point) && solution_.find(space_.points[point].key) == kNone) solution_.open(point);
    }
    bound_.follow_centers();
    return solution_.cost() == 0;
  }

  // Whether anything changed.
  bool adopt(const Trial &draft) {
    const std::uint64_t before = solution_.version();
    for (const Index site : draft.sites()) {
      const bool open = solution_.find(instance().key_of(site)) != kNone;
      if (!open) solution_.open(instance().table_index(site));
    }
    for (Index center = solution_.size(); center-- > 0;) {
      if (!draft.is_open(instance().site_of(solution_[center]))) solution_.close(center);
    }
    bound_.follow_centers();
    return solution_.version() != before;
  }

  const Space &space_;
  Solution &solution_;
  Lagrangian bound_;
  Sample sample_;
  Durable<Random> random_;
  WorkBudget allowance_;

  // For the present step.
  Index changes_ = 0;  // to the instance
  std::uint64_t centers_at_start_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_certified_sum(const Space &space, Solution &solution) {
  return std::make_unique<CertifiedSum>(space, solution);
}

}  // namespace dc
