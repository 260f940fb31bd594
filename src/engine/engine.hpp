// One time step: check it, apply it, let the strategy settle, and keep all of it or none.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "engine/feed.hpp"
#include "engine/ledger.hpp"
#include "engine/view.hpp"
#include "model/changes.hpp"
#include "strategy/runner.hpp"

namespace dc {

class Deferred;
class Plan;
struct Settings;

// The centers that dc_start takes.
struct GivenCenters {
  const Id *ids;
  const double *positions;  // null if the ids name sites
  std::size_t count;
};

class Engine {
 public:
  // The options must be valid and of full size.
  explicit Engine(const dc_options &options);

  // Steps.
  void update(const Changes &changes);
  void start(const GivenCenters &given, const Changes &changes);
  void pin(Id id, bool pinned);
  void reconfigure(std::uint32_t k, double beta, double move_cost);
  void apply(Plan &plan);
  // A step only if it moves centers. Returns whether no work is left.
  bool improve(std::uint64_t work);

  // Changes that are no steps.
  void set_duration(double duration);
  void reserve(std::size_t points);
  void track_reassignments(bool on);
  void extend_matrix(const double *rows, std::size_t row_count, const double *columns,
                     std::size_t column_count);

  [[nodiscard]] const Space &space() const { return space_; }
  [[nodiscard]] const Ledger &ledger() const { return ledger_; }
  [[nodiscard]] const Feed &feed() const { return feed_; }
  [[nodiscard]] const Strategy &strategy() const { return runner_.strategy(); }
  [[nodiscard]] dc_stats stats() const;
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] std::unique_ptr<Plan> plan(std::uint32_t k, double beta) const;
  // This alone may run during any other call.
  [[nodiscard]] View::Share view() const noexcept { return view_.get(); }
  // After a load or a failure, the first reader rebuilds these while any others wait. Only the
  // solution needs distances to be measured for that.
  [[nodiscard]] const CenterSet &centers() const;
  [[nodiscard]] const Solution &solution() const;

  // Everything but the options. load runs on a new engine, and never calls the distance callback.
  void save(Writer &out) const;
  void load(Reader &in, std::uint32_t format);

 private:
  // Which caches are valid. Each includes those before it.
  enum class Valid { kNothing, kCenters, kSolution, kStrategy };

  // What the last step ended on. It stays readable while the caches are invalid.
  struct Outcome {
    StepResult result;
    double cost = 0;
    double guarantee = 0;
    Index unserved = 0;
    Index departed = 0;
  };

  // `cause` is that of any moves, unless it is DC_MOVE_NONE and leaves that to the strategy.
  template <class Apply>
  void step(std::size_t changes, std::int32_t cause, Apply apply) {
    begin_call();
    run_step(changes, cause,
             std::ref(apply));  // a reference fits in the function without allocating
  }
  void run_step(std::size_t changes, std::int32_t cause, const std::function<void()> &apply);
  void begin_call();
  void note_cancelled_step() noexcept;
  void undo_step(const Settings &settings) noexcept;
  void record_no_step() noexcept;
  void rebuild(Valid wanted) const;
  void rebuild_for_reading(Valid wanted) const;
  void check_caches();

  // Null without that option.
  [[nodiscard]] Deferred *deferred() const;
  void require_possible(const dc_options &wanted) const;
  void apply(const Changes &changes);
  void unpin(Index center);
  void open_given(const GivenCenters &given);
  Center given_center(const GivenCenters &given, std::size_t n);

  void load_working_state(Reader &in);
  [[nodiscard]] std::uint64_t sites_known_retired() const;
  void check_loaded_cost();

  Space space_;
  Ledger ledger_;
  mutable Runner runner_;
  Solution &solution_ = runner_.solution();
  Strategy &strategy_ = runner_.strategy();
  Feed feed_;
  Checker checker_;

  LatestView view_;
  const std::shared_ptr<const void> identity_ = std::make_shared<char>();  // its plans share this

  std::uint64_t steps_ = 0;
  std::uint64_t retired_sites_ = 0;
  std::uint64_t repairs_ = 0;
  std::int32_t last_move_ = DC_MOVE_NONE;
  Outcome last_;
  mutable std::atomic<Valid> valid_{Valid::kNothing};
  mutable std::optional<Table::Edits> undone_;  // if set, the only points that need placing again
  mutable std::mutex rebuilding_;
};

}  // namespace dc
