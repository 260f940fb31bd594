// Follows an input at its own pace: a Replica, the backlog that it is taking, and the one that
// waits.
//
// All that it holds is a function of the steps that it was told of and the work that it was given.
// A step that is under way is a cache: a snapshot holds the state before it and the work that it
// has had, and a restored planner does that work again.
#pragma once

#include <memory>
#include <vector>

#include "engine/planning/replica.hpp"

namespace dc {

// Its changes last once they are committed. The `leader` is the space that it follows, and `shown`
// are the centers that are open there.
class Planner {
 public:
  struct Slice {
    std::uint64_t work = 0;
    Index repairs = 0;
    bool moved = false;  // the planned centers may have changed
  };

  explicit Planner(const Space &leader);

  [[nodiscard]] const Replica &replica() const { return *replica_; }
  [[nodiscard]] bool behind() const { return running() || waiting_->head().has_steps; }
  [[nodiscard]] bool running() const { return state_->running; }
  // After a load, until the running step is back where it was. Slices then add nothing to its work.
  [[nodiscard]] bool repeating() const {
    return running() && !state_->failed && replica_->work() < state_->work;
  }
  [[nodiscard]] bool plans(const std::vector<Center> &centers) const;
  // Whether the planned centers are about to give way to the shown ones.
  [[nodiscard]] bool overruled() const;
  // The replica's bound, lowered to hold for the leader's input. `unknown_sites` says that a
  // center may be open where the replica has no site.
  [[nodiscard]] double lower_bound(bool unknown_sites) const;

  // ---- The leader's steps

  void added(Role role, const Table &table, Index index) { waiting_->add(role, table, index); }
  void leaving(Role role, const Table::Entry &entry);
  void impose(std::int32_t cause) { waiting_->impose(cause); }
  void end_step(const Settings &settings, double duration) {
    waiting_->end_step(settings, duration);
  }
  // For one that is not behind, but was not told of the leader's last steps.
  void learn_difference(const Space &leader, const Solution &shown);

  // ---- Its own. There is at most one slice between two commits.

  // It must be behind. The slice ends early with the replica's step.
  Slice work(std::uint64_t amount, const Space &leader, const Solution &shown);
  // After a slice has failed and was rolled back. The next takes both backlogs as one,
  // which may be rid of the point at fault.
  void give_up_step() noexcept;
  // Takes both backlogs as one and commits, with no fiber. It must be behind, and if it throws, the
  // planner is of no use.
  void catch_up(const std::vector<Center> &shown, dc_progress_fn progress, void *user);

  void commit() noexcept;
  void roll_back() noexcept;
  void warm_up();
  void reserve(Index points) { replica_->reserve(points); }

  [[nodiscard]] std::size_t bytes() const;
  void save(Writer &out) const;
  // Writes an engine's own state, as that of a planner which is not behind.
  static void save(const Space &space, const std::vector<Center> &centers, const Strategy &strategy,
                   Writer &out);
  // For the same options and metric as `like`, and keys below the limit.
  static std::unique_ptr<Planner> load(Reader &in, const Space &like, Key key_limit);
  // Fails unless the backlogs lead from the replica's input to the leader's.
  void verify(const Space &leader) const;

 private:
  struct State {
    bool running = false;
    bool failed = false;
    std::uint64_t work = 0;  // that the running step has had
    double lost = 0;         // to the proof, by the points that have left
  };

  explicit Planner(std::unique_ptr<Replica> replica);
  template <class Test>
  [[nodiscard]] bool any_backlog(Test test) const {
    return test(*waiting_) || (running() && test(*in_hand_));
  }
  void start_over();
  void count_losses();

  std::unique_ptr<Replica> replica_;
  std::unique_ptr<Backlog> in_hand_;
  std::unique_ptr<Backlog> waiting_;
  Journal journal_;
  Durable<State> state_;

  // Since the last commit.
  bool started_ = false;
  bool worked_ = false;
};

}  // namespace dc
