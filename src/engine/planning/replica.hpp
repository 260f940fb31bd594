// The certified strategy on a private copy of the input. A step here may take any time, or stop
// halfway, since nobody reads from it but its results.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/fiber.hpp"
#include "engine/planning/backlog.hpp"
#include "strategy/advisor.hpp"

namespace dc {

class Replica {
 public:
  // What the last step ended on.
  struct Outcome {
    Settings settings;
    double lower_bound = 0;
    bool estimated = false;
    std::int32_t last_move = DC_MOVE_NONE;
    std::uint64_t unindexed = 0;  // changes since the indexes were built afresh
  };

  Replica(const dc_options &options, const Metric &metric);

  [[nodiscard]] const Space &space() const { return space_; }
  [[nodiscard]] const Advisor &advisor() const { return advisor_; }
  // These two, and the advisor's centers, change only at the very end of a step.
  [[nodiscard]] const Outcome &outcome() const { return *outcome_; }
  [[nodiscard]] const Exposure &exposure() const { return *exposure_; }
  // Of the step that has just ended.
  [[nodiscard]] Index repairs() const { return repairs_; }

  // The caches must be valid for a step. Work is charged to the space's meter.
  [[nodiscard]] bool valid() const { return valid_; }
  void rebuild();
  // Takes the backlog as one step.
  void take(const Backlog &backlog);
  // The same, but it stops once the step has had this much work in all. Returns whether it has
  // ended. If not, the next call must name the same backlog.
  bool take_until(const Backlog &backlog, std::uint64_t work);
  // What the step that is under way has done.
  [[nodiscard]] std::uint64_t work() const { return fiber_.busy() ? space_.meter.work() : 0; }
  void commit() noexcept { space_.journal.commit(); }
  void roll_back() noexcept;

  // The caller may have extended its matrix.
  void share_matrix(const Metric &metric) { space_.share_matrix(metric); }
  // For so many points: now, or at the start of the next step if one is under way.
  void reserve(Index points);

  // It saves the state before any step that is under way.
  void save(Writer &out) const;
  // Writes an engine's own state in the same form.
  static void save(const Space &space, const std::vector<Center> &centers, const Strategy &strategy,
                   Writer &out);
  static std::unique_ptr<Replica> load(Reader &in, const Space &like, Keys &keys);

 private:
  static void save(const Outcome &outcome, const Exposure &exposure, const Space &space,
                   const std::vector<Center> &centers, const Strategy &strategy, Writer &out);
  void take_changes(const Backlog &backlog);
  void impose(const std::vector<Center> &centers);

  Space space_;
  Advisor advisor_;
  Durable<Outcome> outcome_;
  Durable<Exposure> exposure_;
  Index repairs_ = 0;
  Index room_ = 0;
  bool valid_ = false;
  std::vector<double> position_;
  Fiber fiber_;  // last, since a step that it abandons may refer to the others
};

}  // namespace dc
