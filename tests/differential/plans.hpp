// A plan, with what the engine was like when it was taken.
#pragma once

#include "harness/audit.hpp"

namespace harness {

Plan take_plan(const dc_engine *engine, const Step &step);

class HeldPlan {
 public:
  HeldPlan(const dc_engine *engine, const Step &step, const Audit &audit)
      : plan_(take_plan(engine, step)), what_if_(step.values), then_(audit) {}

  [[nodiscard]] dc_plan *get() const { return plan_.get(); }
  // Holds its costs and its bound to the input of that time.
  void run();
  // A plan that is fresh must not be refused, and a deferred engine makes no move but those listed.
  void check_application(const View &before, const View &after, bool refused) const;

 private:
  Plan plan_;
  std::vector<double> what_if_;
  Audit then_;
  std::vector<std::uint64_t> closing_;
  std::vector<Position> opening_;
};

}  // namespace harness
