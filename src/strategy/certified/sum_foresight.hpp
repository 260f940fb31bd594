// The moves that past demand calls for: those that pay their price, and better ways to make the
// ones that the proof has forced. docs/internals/move-cost.md gives the method and its limits.
//
// Method. It remembers demand, and looks back on it when enough is at stake: once the points that
// came and went have cost as much as a move, and at growing intervals while none do.
// Cost. A few operations for each change. A look back is a few milliseconds for ten centers, and
// changes must earn its work before the next.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "kmedian/past/merit.hpp"

namespace dc::kmedian {

class Foresight {
 public:
  Foresight(const Space &space, Solution &solution);

  // ---- As Observer

  void begin_step(std::size_t changes, double total_weight);
  void point_added(Index point);
  void point_leaving(Index point);
  void site_added() { stir(); }
  void options_changed();
  // `disturbed` says that more than the points has changed: the centers, or the options.
  void end_changes(bool disturbed);

  // Whether it is time to look for moves that pay.
  [[nodiscard]] bool due() const;
  // Makes those moves if they are due, and reconsiders what the step has done to the `settled`
  // centers, which may add `room` to the cost. There must be a center and a point.
  void look_back(const std::vector<Center> &settled, double room, Random &random);

  void reserve(Index points) { past_.reserve(points); }
  [[nodiscard]] std::size_t bytes() const { return past_.bytes(); }
  void save(Writer &out) const;
  void load(Reader &in);
  void adopt() { past_.forget(); }

 private:
  struct State {
    // Since it last looked for moves that pay.
    double churn = 0;     // about what the points that came and went cost, for each unit of time
    double at_stake = 0;  // the churn, summed over time
    double waited = 0;

    double interval = 0;  // the longest that it will wait
    double credit = 0;    // of work, or a debt
    double tenure = 0;  // the mean time since drift last took a center's place, or since the start
  };

  [[nodiscard]] double price() const { return space_.options.move_cost; }
  [[nodiscard]] bool solvent() const { return state_->credit >= 0; }
  [[nodiscard]] Outlook outlook(double mean_stay, double mean_age) const;
  void earn(double work);
  void add_churn(double cost);
  void stir();
  void count_change(Index point);

  const Space &space_;
  Solution &solution_;
  PastDemand past_;
  Durable<State> state_;

  // For the present step.
  std::size_t changes_ = 0;
  double churn_ = 0;
  double mean_cost_ = 0;  // of a unit of weight, before it
};

}  // namespace dc::kmedian
