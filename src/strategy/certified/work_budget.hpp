// How much work the bound may have before the centers must move, and how long to wait after a proof
// was not found.
//
// This is ski rental: a repair grants about as much work as it is worth to put off the next one. So
// upkeep stays in proportion to the recourse that it saves.
#pragma once

#include "kmedian/instance.hpp"

namespace dc {

// The work of repricing every client once.
double sweep_work(const Instance &instance);

class WorkBudget {
 public:
  explicit WorkBudget(Journal &journal) : state_(journal) {}

  [[nodiscard]] double credit() const { return state_->credit; }
  // Notes that the instance has changed this many times.
  void pass(Index changes, const Instance &instance);
  void spend(double work);
  void repaired(Index recourse, const Instance &instance);

  // The last repair found no proof, and got the cost to this multiple of the bound.
  void excuse(double ratio, const Instance &instance);
  // Whether too little has changed since then to try again.
  [[nodiscard]] bool excuses(double cost, double bound) const;

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct State {
    double credit = 0;
    double excused_ratio = 0;
    Index excused_changes = 0;
  };

  Durable<State> state_;
};

}  // namespace dc
