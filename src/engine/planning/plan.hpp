// The moves that an engine's strategy would make, worked out on a copy that shares nothing with it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/planning/planner.hpp"

namespace dc {

class Plan {
 public:
  // What it asks about in place of the engine's own values, or 0.
  struct WhatIf {
    std::uint32_t k;
    double beta;

    [[nodiscard]] dc_options in(dc_options options) const;
  };
  // What it keeps of its engine.
  struct Frozen {
    std::shared_ptr<const void> engine;  // to know it again
    std::vector<std::uint8_t> planner;   // as Planner::save writes it
    std::vector<Center> centers;         // in the order of their keys
    double cost;
  };
  struct Result {
    std::vector<Center> opening;
    std::vector<Center> closing;  // in label order
    double cost_before;
    double cost_after;
    double lower_bound;
  };

  Plan(const Space &space, Frozen frozen, WhatIf what_if);

  [[nodiscard]] const WhatIf &what_if() const { return what_if_; }
  [[nodiscard]] std::size_t dimension() const { return like_.metric.dimension(); }

  void set_progress(dc_progress_fn progress, void *user) {
    progress_ = progress;
    user_ = user;
  }
  // If it throws, it may run again.
  void run();
  // Fails unless it has run.
  [[nodiscard]] const Result &result() const;

  // What is left to do of it on its engine. Fails if it is another engine, or the moves cannot be
  // made any more.
  [[nodiscard]] Moves moves_now(const void *engine, const Space &space,
                                const Solution &solution) const;
  [[nodiscard]] bool reconfigures(const dc_options &options) const;
  // Fails unless it lowers the cost, has to close centers for its k, or changes the cost no more
  // than it was planned to.
  void require_gain(const Solution &solution, double cost_after) const;
  // With the proof that it found. Null unless its engine is deferred.
  [[nodiscard]] const std::shared_ptr<Planner> &planner() const { return planner_; }
  void mark_applied() noexcept;

 private:
  Space like_;  // the options and the metric
  Frozen frozen_;
  WhatIf what_if_;
  dc_progress_fn progress_ = nullptr;
  void *user_ = nullptr;

  std::optional<Result> result_;
  std::shared_ptr<Planner> planner_;
  bool applied_ = false;
};

}  // namespace dc
