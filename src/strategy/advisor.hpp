// A strategy that runs on centers of its own, which the caller never sees. They have no labels, so
// this keeps their durable record in place of the engine's ledger.
#pragma once

#include <vector>

#include "strategy/runner.hpp"

namespace dc {

class Advisor : public Runner {
 public:
  Advisor(const Space &space, Factory make) : Runner(space, make), centers_(space.journal) {}

  // As the last step left them, in the order of their keys.
  [[nodiscard]] const std::vector<Center> &centers() const { return *centers_; }
  // For a load.
  void restore(std::vector<Center> centers) {
    solution().restore(centers);
    centers_.edit() = std::move(centers);
  }

  StepResult settle() {
    const StepResult result = Runner::settle();
    if (moved()) centers_.edit() = solution().list();
    return result;
  }

  void rebuild() {
    solution().restore(centers());
    solution().assign_all();
    strategy().rebuild();
  }

  void check() {
    DC_INVARIANT(centers().size() == solution().size());
    for (const Center &center : centers()) DC_INVARIANT(solution().has(center));
    Runner::check();
  }

 private:
  Durable<std::vector<Center>> centers_;  // of which the Solution is a cache
};

}  // namespace dc
