// A strategy and the Solution that it moves. This is the one place that tells both of a change.
#pragma once

#include <memory>

#include "model/solution.hpp"
#include "strategy/strategy.hpp"

namespace dc {

class Runner {
 public:
  using Factory = std::unique_ptr<Strategy> (*)(const Space &, Solution &);

  Runner(const Space &space, Factory make, Labeller *labeller = nullptr)
      : space_(space), solution_(space, labeller), strategy_(make(space, solution_)) {}

  [[nodiscard]] const Solution &solution() const { return solution_; }
  [[nodiscard]] const Strategy &strategy() const { return *strategy_; }
  // Whoever changes the centers must tell the strategy.
  Solution &solution() { return solution_; }
  Strategy &strategy() { return *strategy_; }

  void begin_step(std::size_t changes) {
    version_at_start_ = solution_.version();
    strategy_->begin_step(changes);
  }
  // Whether the centers may have changed since begin_step.
  [[nodiscard]] bool moved() const { return solution_.version() != version_at_start_; }

  // After the table has appended the entry.
  void added(Role role, Index index) {
    if (role == Role::kSite) return strategy_->site_added(index);
    solution_.point_added();
    strategy_->point_added(index);
  }

  // Before the table removes it. A center that cannot outlast its site closes.
  void leaving(Role role, Index index) {
    if (role == Role::kSite || space_.options.sites == DC_SITES_LIVE) {
      const Index center = solution_.find(space_.table(role)[index].key);
      if (center != kNone) solution_.close(center);
    }
    if (role == Role::kSite) return strategy_->site_leaving(index);
    strategy_->point_leaving(index);
    solution_.point_leaving(index);
  }

  void check() {
    solution_.check();
    strategy_->check();
  }

 protected:
  const Space &space_;

 private:
  Solution solution_;
  std::unique_ptr<Strategy> strategy_;
  std::uint64_t version_at_start_ = 0;
};

}  // namespace dc
