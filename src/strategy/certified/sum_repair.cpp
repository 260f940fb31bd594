#include "strategy/certified/sum_repair.hpp"

#include <algorithm>
#include <tuple>

#include "kmedian/bound/ascent.hpp"
#include "kmedian/search/local_search.hpp"
#include "strategy/certified/work_budget.hpp"

namespace dc {
namespace {

// The fraction of the factor's excess that a repair leaves unused, so that it lasts.
constexpr double kSpare = 0.1;
// A large instance leaves more, since there a thin proof is dear to keep.
constexpr double kWideSpare = 0.45;
// A quick move must gain this part of the gap, of one center's share of the cost.
constexpr double kLeastGain = 0.5;
// On a instance whose sweeps take less work than this, no effort is spared to save a move.
constexpr double kSmallMarket = 1e5;
// Budgets count a sweep as at least this much work, so that small markets get many.
constexpr double kLeastSweep = 1 << 19;
// A draft adds up its cost in another order than the engine does.
constexpr double kSumError = 1 + 1e-12;

class Repair {
 public:
  Repair(Lagrangian &bound, Guarantee promise, const std::vector<Key> &settled, Random &random)
      : bound_(bound),
        instance_(bound.instance()),
        promise_(promise),
        search_(bound.prices(), settled, random),
        start_(instance_) {
    search_.keep_limit(start_);
  }

  Trial from_scratch() {
    Trial best = best_nearby(start_);
    anneal(bound_, within(best, 0.5), promise_.gap(), sweeps(60));
    search_.explore(best, bound_.value() * (1 + promise_.gap() / 50), sweeps(8));
    prove(best);
    search_.retreat(best, best.cost(), sweeps(2));
    return best;
  }

  Trial with_few_moves() {
    const bool large = sweep_work(instance_) > kSmallMarket;
    if (large) {
      Trial draft = start_;
      if (try_quickly(draft)) return draft;
    }
    Trial best = best_nearby(start_);
    const double enough = promise_.bound_for(start_.cost(), large ? kWideSpare : kSpare);
    anneal(bound_, std::min(enough, within(best, 0.1)), promise_.gap() / 4, sweeps(60));
    if (!large && kept(start_)) return start_;
    if (best.cost() > goal()) search_.explore(best, goal(), sweeps(4));
    prove(best);
    return fewest_moves(best, std::max(goal(), best.cost()));
  }

 private:
  [[nodiscard]] Budget sweeps(double count) const {
    return {instance_.space().meter, count * (sweep_work(instance_) + kLeastSweep)};
  }
  bool kept(const Trial &draft) { return promise_.kept(draft.cost() * kSumError, bound_.value()); }
  // The bound that is this part of the gap below a draft's cost.
  [[nodiscard]] double within(const Trial &draft, double part) const {
    return draft.cost() / (1 + part * promise_.gap());
  }
  double goal() { return promise_.cost_for(bound_.value(), kSpare); }

  // Moves that gain little are the sign of a weak bound rather than of poor centers.
  bool try_quickly(Trial &draft) {
    const double least_gain = kLeastGain * promise_.gap() * bound_.value() / draft.size();
    if (least_gain == 0) return false;
    search_.advance(draft, promise_.cost_for(bound_.value(), kWideSpare), least_gain, sweeps(16));
    if (kept(draft)) return true;
    bound_.aim(draft.cost(), draft.size(), promise_.gap());
    climb(bound_, promise_.bound_for(draft.cost(), kSpare), sweeps(8));
    if (!kept(draft)) return false;
    search_.retreat(draft, goal(), sweeps(2));
    return true;
  }

  // Its cost is the best guess at the optimum, and so sets the scale for the bound.
  Trial best_nearby(Trial draft) {
    search_.descend(draft, sweeps(32));
    bound_.aim(draft.cost(), draft.size(), promise_.gap());
    return draft;
  }

  void prove(const Trial &best) {
    if (kept(best)) return;
    anneal(bound_, within(best, 1 - kSpare), promise_.gap() / 16, sweeps(120));
  }

  // The better of two ways: on from the present centers, and back from the best ones.
  Trial fewest_moves(Trial back, double goal) {
    if (start_.cost() <= goal * kSumError) return start_;
    Trial onward = start_;
    search_.advance(onward, goal, 0, sweeps(16));
    search_.retreat(onward, goal, sweeps(4));
    search_.retreat(back, goal, sweeps(4));
    const auto rank = [&](const Trial &draft) {
      const bool will_do = draft.cost() <= goal * kSumError || kept(draft);
      return std::tuple(!will_do, search_.recourse(draft), draft.cost());
    };
    return rank(onward) <= rank(back) ? onward : back;
  }

  Lagrangian &bound_;
  const Instance &instance_;
  Guarantee promise_;
  LocalSearch search_;
  Trial start_;
};

}  // namespace

double Guarantee::gap() const { return std::clamp(factor_ - 1, 0.01, 0.2); }

Trial repair(Lagrangian &bound, Guarantee promise, const std::vector<Key> &settled,
             Random &random) {
  Repair repair(bound, promise, settled, random);
  return settled.size() == bound.prices().pins() ? repair.from_scratch() : repair.with_few_moves();
}

}  // namespace dc
