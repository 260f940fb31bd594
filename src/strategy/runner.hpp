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
    began_empty_ = solution_.size() == 0;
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

  // Each of these changes the table too, which must be the space's for that role.
  void add(Role role, Table &table, const Table::Entry &entry, const double *position) {
    space_.meter.charge(kWorkOfChange);
    table.add(entry, position);
    added(role, table.size() - 1);
  }
  void remove(Role role, Table &table, Id id) {
    space_.meter.charge(kWorkOfChange);
    const Index index = table.find(id);
    leaving(role, index);
    table.remove(index);
  }

  StepResult settle() {
    const bool forced = moved();
    StepResult result = strategy_->settle();
    if (forced) result.cause = DC_MOVE_REMOVAL;
    if (began_empty_) result.cause = DC_MOVE_FIRST;
    return result;
  }

  void reserve(Index points) {
    solution_.reserve(points);
    strategy_->reserve(points);
  }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(solution_, *strategy_); }

  void check() {
    solution_.check();
    strategy_->check();
  }

 private:
  // What storing or removing an entry costs, in distances.
  static constexpr std::uint64_t kWorkOfChange = 256;

  const Space &space_;
  Solution solution_;
  std::unique_ptr<Strategy> strategy_;
  std::uint64_t version_at_start_ = 0;
  bool began_empty_ = false;
};

}  // namespace dc
