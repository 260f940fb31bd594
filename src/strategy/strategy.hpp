// What the engine asks of a strategy.
#pragma once

#include "model/observer.hpp"

namespace dc {

struct StepResult {
  double lower_bound = 0;
  bool estimated = false;
  double fractional_recourse = 0;  // in all, so far
  Index retired_sites = 0;         // in this step
};

class Strategy : public Observer {
 public:
  // The factor by which the cost may exceed the lower bound.
  [[nodiscard]] virtual double guarantee() const = 0;

  // Ends a step: opens and closes centers in the Solution. If there are points there are sites, and
  // at least one center must be open afterwards.
  virtual StepResult settle() = 0;

  // For a strategy that keeps sites after their points have left: how many it has, live ones too.
  [[nodiscard]] virtual Index sites_kept() const { return 0; }

  // The version of what save writes and load reads, from 1. The engine stores it.
  [[nodiscard]] virtual std::uint32_t state_version() const = 0;
  // Runs in place of load on the state of an earlier version, and may leave any of it unread.
  virtual void upgrade(std::uint32_t /*version*/, Reader & /*in*/) { adopt(); }
};

}  // namespace dc
