// The centers that the caller sees: all of the paper's, and *extras*, which follow a plan as far as
// the credit allows. docs/internals/hybrid.md proves the two inequalities that this keeps.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "model/solution.hpp"
#include "strategy/hybrid/stand_ins.hpp"
#include "strategy/strategy.hpp"

namespace dc::hybrid {

struct Params {
  // The extras that may open for each unit of fractional movement. Each closes at most once, so
  // the recourse that this buys is twice as much.
  double openings_per_movement = 5;
  // Following the plan must lower the cost by this part of it, times the part of the credit that it
  // takes. So a scarce credit is kept for the moves that matter.
  double gain_for_all_credit = 0.25;
};

class Extras {
 public:
  Extras(const Space &space, Solution &shown, const Solution &paper, const Solution &plan)
      : space_(space),
        shown_(shown),
        paper_(paper),
        plan_(plan),
        account_(space.journal),
        stand_ins_(space, shown, paper) {}

  // Opens the paper's new centers, which is free.
  void follow_paper();
  // Ends a step that the paper has ended with this result. Returns a lower bound that holds for the
  // extras' sites too, and proves the guarantee whenever the paper's does.
  double settle(const StepResult &paper, double guarantee);

  void rebuild() { stand_ins_.rebuild(); }
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct Account {
    Index endowment = 0;  // the credit that takes no movement
    std::uint64_t spent = 0;
  };

  enum class Which { kUnplanned, kDeparted, kAll };

  [[nodiscard]] bool is_extra(Index center) const;
  [[nodiscard]] bool is_planned(Index center) const;
  void endow(Index endowment);
  void follow_plan(double credit);
  void keep_limit();
  void keep_cost();
  void close_extras(Which which);

  const Space &space_;
  Solution &shown_;
  const Solution &paper_;
  const Solution &plan_;
  Durable<Account> account_;
  StandIns stand_ins_;

  std::vector<Index> missing_;  // sites
};

}  // namespace dc::hybrid
