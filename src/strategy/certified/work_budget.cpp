#include "strategy/certified/work_budget.hpp"

#include <algorithm>

namespace dc::kmedian {
namespace {

struct BudgetParams {
  // The bids that a change earns.
  static constexpr double kIncome = 1;
  // Once a sweep is more work than the first, its excess earns only the second. A large instance's
  // cost drifts more than it jitters, so more work puts off few moves.
  static constexpr double kFullyPaidSweep = 4e6;
  static constexpr double kLargeIncome = 0.2;
  // While the instance turns over it earns this much work too, whatever its size. That is plenty
  // for a small one, where time hardly matters.
  static constexpr double kSmallIncome = 1e5;
  // A repair grants this many sweeps for each opening or closing, and counts at most so many.
  static constexpr double kGrant = 1;
  static constexpr double kMostRewarded = 4;
  // A sweep counts as no more work than this, or a large instance would pause for seconds.
  static constexpr double kLargestSweep = 4e6;
  // Credit fades over this many changes for each client, and stays below this many sweeps.
  static constexpr double kLifetime = 2;
  static constexpr double kMostSweeps = 30;
};

}  // namespace

double WorkBudget::earn(Index changes) {
  const double size = bound_.instance().size();
  const double turnover = changes / (size + 16);
  const double sweep = bound_.sweep_work();
  const double paid = std::min(sweep, BudgetParams::kFullyPaidSweep);
  const double earned = turnover * (BudgetParams::kSmallIncome + BudgetParams::kIncome * paid +
                                    BudgetParams::kLargeIncome * (sweep - paid));
  const double most = BudgetParams::kMostSweeps * std::min(sweep, BudgetParams::kLargestSweep) +
                      BudgetParams::kSmallIncome / 2;
  credit_.edit() = std::min(credit() / (1 + turnover / BudgetParams::kLifetime), most) + earned;
  return earned;
}

void WorkBudget::spend(double work) { credit_.edit() = std::max(credit() - work, 0.0); }

void WorkBudget::repaired(Index recourse) {
  credit_.edit() += BudgetParams::kGrant *
                    std::clamp<double>(recourse, 1, BudgetParams::kMostRewarded) *
                    std::min(bound_.sweep_work(), BudgetParams::kLargestSweep);
}

}  // namespace dc::kmedian
