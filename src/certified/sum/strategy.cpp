// The certified strategy for k-median and facility location: when to work on the bound, and when to
// move.
//
// Each change to the market earns credit, which pays for raising the bound. While there is credit
// the centers stay. Once a proof is too thin to keep at that rate, they move. So the time an update
// stays bounded on average, and none of it is saved at the price of recourse.
#include <algorithm>

#include "bounds/sum/sample.hpp"
#include "certified/certified.hpp"
#include "certified/sum/repair.hpp"

namespace dc {
namespace {

constexpr std::uint32_t kMethodVersion = 1;

class CertifiedSum final : public Strategy {
 public:
  CertifiedSum(const Space &space, Solution &solution)
      : space_(space),
        solution_(solution),
        bound_(space, solution),
        sample_(space, solution, bound_),
        state_(space.journal, {Random{space.options.seed}}) {}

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

  Verdict settle() override {
    if (space_.points.size() == 0) return settle_without_points();
    const bool forced = solution_.version() != centers_at_start_ || solution_.size() == 0;
    if (forced) {
      restore(true);
    } else {
      const bool redrawn = sample_.follow_input();
      if (redrawn || ((changes_ > 0 || !kept()) && !keep_up())) restore(redrawn);
    }
    return verdict();
  }

  void rebuild() override { bound_.rebuild(); }

  void save(Writer &out) const override {
    out.u32(kMethodVersion);
    out.u64(state_->random.state);
    out.f64(state_->credit);
    out.f64(state_->excused_ratio);
    out.u32(state_->excused_changes);
    bound_.save(out);
    sample_.save(out);
  }

  void load(Reader &in) override {
    Reader::require(in.u32() == kMethodVersion, "the strategy's state has an unknown version");
    state_.edit() = {Random{in.u64()}, in.amount(), in.amount(), in.u32()};
    bound_.load(in);
    sample_.load(in);
  }

 private:
  struct State {
    Random random;
    double credit = 0;  // in units of work
    // After a failed proof, the next attempt waits for this many changes or a worse ratio.
    double excused_ratio = 0;
    Index excused_changes = 0;
  };

  [[nodiscard]] const Market &market() const { return bound_.market(); }

  // A sample gets part of the factor, and leaves the rest for its own error.
  [[nodiscard]] Promise promise() const {
    return Promise(sample_.active() ? 1 + 0.6 * (guarantee() - 1) : guarantee());
  }
  double cost() { return sample_.active() ? market().cost() : solution_.cost(); }
  bool kept() { return promise().kept(cost(), bound_.value()); }

  Verdict verdict() {
    const double bound = std::min(bound_.value(), cost());
    if (!sample_.active()) return {bound};
    return {cost() > 0 ? solution_.cost() * (bound / cost()) : solution_.cost(), true};
  }

  Verdict settle_without_points() {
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
    const double row = sweep_work(market()) / (market().size() + 1);
    State &state = state_.edit();
    const double income = changes_ * (0 * row + 2e5 / (market().size() + 16));
    state.credit /= 1 + changes_ / (2 * (market().size() + 16));
    state.credit = std::min(state.credit + income, 30 * sweep_work(market()) + 1e5);
    state.excused_changes -= std::min(state.excused_changes, changes_);

    const Budget budget(space_.meter, state.credit);
    const Promise wanted = promise();
    if (bound_.value() < wanted.bound_for(cost(), 0.03)) {
      bound_.aim(std::min(cost(), 2 * bound_.value()), solution_.size(), wanted.gap());
      if (!budget.spent()) bound_.nudge(2);
    }
    const bool excused =
        state.excused_changes > 0 && cost() <= state.excused_ratio * bound_.value();
    if (!kept() && !excused) bound_.climb(wanted.bound_for(cost(), 0.01), budget);
    state.credit = std::max(state.credit - budget.used(), 0.0);
    return kept() || excused;
  }

  // `urgent` says that the bound has had no upkeep in this step.
  void restore(bool urgent) {
    std::vector<Key> settled;
    for (Index center = 0; center < solution_.size(); ++center) {
      settled.push_back(solution_[center].key);
    }
    if (solution_.size() == 0) solution_.open(state_.edit().random.below(space_.sites().size()));
    bound_.follow_centers();
    if (!sample_.follow_input()) sample_.review();
    const bool first = settled.size() == bound_.prices().pins();
    const bool too_many = solution_.size() > space_.center_limit();
    if (urgent && !first && !too_many && keep_up()) return;
    if (!too_many && serve_all_for_nothing()) return;

    // Centers that were found on one sample are tried on the next, drawn around them.
    constexpr int kMostRounds = 6;
    for (int round = 1;; ++round) {
      const bool moved = adopt(repair(bound_, promise(), settled, state_.edit().random));
      if (!sample_.active() || !moved) break;
      if (first && round == 1) {
        sample_.redraw();
      } else if (round == kMostRounds) {
        sample_.set_rates();
        break;
      } else if (!sample_.review() && kept()) {
        break;
      }
    }
    bound_.aim(cost(), solution_.size(), promise().gap());
    Index kept_centers = 0;
    for (const Key key : settled) kept_centers += solution_.find(key) != kNone ? 1 : 0;
    const double recourse = solution_.size() + count_of(settled) - 2 * kept_centers;
    state_.edit().credit += 6 * std::clamp(recourse, 1.0, 4.0) * sweep_work(market());
    excuse();
  }

  // The optimum is 0 if each point that costs anything can have a center of its own.
  bool serve_all_for_nothing() {
    if (!market().members_are_sites() || sample_.active() || bound_.value() > 0) return false;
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
  bool adopt(const Draft &draft) {
    const std::uint64_t before = solution_.version();
    for (const Index site : draft.sites()) {
      if (solution_.find(market().key_of(site)) == kNone)
        solution_.open(market().table_index(site));
    }
    for (Index center = solution_.size(); center-- > 0;) {
      if (!draft.is_open(market().site_of(solution_[center]))) solution_.close(center);
    }
    bound_.follow_centers();
    return solution_.version() != before;
  }

  void excuse() {
    State &state = state_.edit();
    state.excused_changes = 0;
    if (kept() || bound_.value() == 0) return;
    state.excused_changes = market().size() / 32;
    state.excused_ratio = std::min(cost() / bound_.value(), 1e300) * 1.02;
  }

  const Space &space_;
  Solution &solution_;
  SumBound bound_;
  Sample sample_;
  Durable<State> state_;

  // For the present step.
  Index changes_ = 0;  // to the market
  std::uint64_t centers_at_start_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_certified_sum(const Space &space, Solution &solution) {
  return std::make_unique<CertifiedSum>(space, solution);
}

}  // namespace dc
