// The strategy of an engine with the option `deferred`. It moves a center only where a step would
// not be feasible otherwise. The certified strategy runs in a Planner, as far as it is given work,
// and a Handover brings its centers over.
#pragma once

#include <memory>
#include <mutex>

#include "engine/planning/handover.hpp"
#include "engine/planning/planner.hpp"

namespace dc {

class Deferred final : public Strategy, private Undoable {
 public:
  struct Slice {
    std::uint64_t work = 0;
    bool repeated = false;  // it was done before a load, and is no part of what the call may do
    bool ready = false;     // for `hand_over`
  };

  Deferred(const Space &space, Solution &solution);

  [[nodiscard]] double guarantee() const override { return space_.options.beta; }

  void begin_step(std::size_t changes) override;
  void point_added(Index point) override { planner_->added(Role::kPoint, space_.points, point); }
  void point_leaving(Index point) override;
  void site_added(Index site) override { planner_->added(Role::kSite, space_.declared, site); }
  void site_leaving(Index site) override { leaving(Role::kSite, site); }
  void pins_changed() override { overrule(DC_MOVE_CALLER); }
  void options_changed() override { moves_stale_ = true; }
  void centers_given() override { overrule(DC_MOVE_CALLER); }
  StepResult settle() override;

  [[nodiscard]] bool pending() const { return planner_->behind() || moves_.count() > 0; }
  // Between steps: does some of `work`, and commits it. Work must be pending. If it throws, rebuild
  // must follow.
  Slice improve(std::uint64_t work);
  void call_cancelled() noexcept;
  // How things stand, with the repairs of the last slice or step.
  [[nodiscard]] StepResult result() const;
  // These two are a step's changes. The first makes the planned moves, and the second takes a
  // plan's own planner in place of this one.
  void hand_over();
  void replace_planner(std::shared_ptr<Planner> planner);
  [[nodiscard]] std::int32_t planned_cause() const {
    return planner_->replica().outcome().last_move;
  }

  void reserve(Index points) override {
    planner_->reserve(points);
    handover_.reserve(points);
  }
  [[nodiscard]] std::size_t bytes() const override;
  void rebuild() override;
  void check() override;

  // It rises whenever the certified strategy's does.
  [[nodiscard]] std::uint32_t state_version() const override {
    return planner_->replica().advisor().strategy().state_version();
  }
  void save(Writer &out) const override;
  void save_planner(Writer &out) const;
  void load(Reader &in) override;
  void adopt() override;

 private:
  // Of the moves.
  struct Progress {
    bool outdated = false;  // the input has changed since the planner set out from the open centers
    bool urgent = false;    // a call was cancelled before it came to them
    Index placed = 0;       // by the handover
  };

  void commit() noexcept override;
  void roll_back() noexcept override;

  void leaving(Role role, Index index);
  void overrule(std::int32_t cause);
  void keep_feasible();

  [[nodiscard]] Moves planned_moves() const;
  void drop_moves();
  void review_moves();
  void find_moves();
  [[nodiscard]] bool moves_are_useless() const;

  [[nodiscard]] std::uint64_t planners_share(std::uint64_t work) const;
  std::uint64_t give_planner(std::uint64_t work);
  Slice give_handover(std::uint64_t work);

  const Space &space_;
  Solution &solution_;
  std::shared_ptr<Planner> planner_;
  Durable<Progress> progress_;

  Moves moves_;  // from the open centers to the planned ones
  std::uint64_t centers_seen_ = 0;
  bool had_points_ = false;
  bool moves_stale_ = false;
  Handover handover_;
  mutable std::mutex saving_;  // a planner's state is not its own while it is being saved

  // For the present step.
  bool changed_input_ = false;
  bool was_pending_ = false;
  Index repairs_ = 0;
  std::shared_ptr<Planner> replaced_;
};

}  // namespace dc
