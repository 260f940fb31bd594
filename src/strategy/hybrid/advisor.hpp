// A strategy that runs on centers of its own, which the caller never sees. This does for it what
// the engine does for the strategy that it runs.
#pragma once

#include <memory>
#include <vector>

#include "model/solution.hpp"
#include "strategy/strategy.hpp"

namespace dc::hybrid {

class Advisor {
 public:
  using Factory = std::unique_ptr<Strategy> (*)(const Space &, Solution &);

  Advisor(const Space &space, Factory make);

  [[nodiscard]] const Solution &solution() const { return solution_; }
  [[nodiscard]] const Strategy &strategy() const { return *strategy_; }
  // Whoever changes the centers must tell the strategy.
  Solution &solution() { return solution_; }
  Strategy &strategy() { return *strategy_; }

  // Whether the centers may have changed since begin_step.
  [[nodiscard]] bool moved() const { return solution_.version() != version_at_start_; }

  void begin_step(std::size_t changes);
  void point_added(Index point);
  void point_leaving(Index point);
  void site_leaving(Index site);
  StepResult settle();

  void rebuild();
  void check();
  // Between steps, each center is at a site or is among the `shown` ones.
  void save_centers(Writer &out) const;
  void load_centers(const Solution &shown, Reader &in);

 private:
  const Space &space_;
  Solution solution_;
  std::unique_ptr<Strategy> strategy_;
  Durable<std::vector<Center>> centers_;  // of which the Solution is a cache
  std::uint64_t version_at_start_ = 0;
};

// An index into space.sites(), or kNone if the center has outlived its point.
inline Index site_of(const Space &space, const Center &center) {
  return space.sites().find(center.id, center.key);
}

// Opens a center at the site if there is none, and returns it. No two may share a position, so one
// that stood there under another key closes.
Index open_in_place(const Space &space, Solution &solution, Index site);

}  // namespace dc::hybrid
