#include "differential/twin.hpp"

#include <algorithm>

#include "differential/mistakes.hpp"
#include "differential/plans.hpp"
#include "differential/readings.hpp"
#include "harness/anatomy.hpp"
#include "harness/expect.hpp"

namespace harness {

void expect_same_snapshot(const Bytes &found, const Bytes &wanted) {
  if (found == wanted) return;
  const auto first = std::mismatch(found.begin() + kObjectiveAt, found.end(),
                                   wanted.begin() + kObjectiveAt, wanted.end());
  expect(false, "the snapshots, of ", found.size(), " and ", wanted.size(),
         " bytes, differ at byte ", first.first - found.begin(),
         "; the working state is from byte ", Anatomy(wanted).method_version);
}

Twin::Twin(dc_options options, Dice &dice, Tally &tally)
    : dice_(dice),
      tally_(tally),
      restore_rate_(dice.pick({0.0, 0.15, 1.0, 1.0})),
      failure_rate_(dice.pick({0.0, 0.15, 0.5})),
      reading_rate_(dice.pick({0.0, 0.1, 0.5})),
      saboteur_(options) {
  options.distance = Saboteur::distance;
  options.user = &saboteur_;
  engine_ = create(options);
}

std::optional<dc_status> Twin::take(const Step &step, const Audit &audit, const Bytes &snapshot,
                                    const Counts &counts) {
  if (!plan_ && dice_.chance(restore_rate_))
    within([&] { restore(snapshot); }, "restoring the twin");
  if (dice_.chance(failure_rate_)) {
    make_mistake(engine_.get(), audit, step, dice_);
    tally_.reach(Path::kBadInput);
    within([&] { expect_same_snapshot(save(engine()), snapshot); }, "the twin after bad input");
  }
  if (step.kind == Step::Kind::kPlan) plan_ = take_plan(engine(), step);
  const Plan plan = step.kind == Step::Kind::kApply ? std::move(plan_) : nullptr;
  if (plan) expect_status(dc_plan_run(plan.get()), DC_OK);
  const bool improves = step.kind == Step::Kind::kImprove;
  const Call call = [&] { return try_step(engine_.get(), step, plan.get()); };
  for (;;) {
    if (dice_.chance(reading_rate_)) within([&] { read(audit); }, "reading the twin");
    if (!dice_.chance(failure_rate_) || (improves && plan_)) return call();
    if (const std::optional<dc_status> status = sabotage(call, counts)) return status;
    if (improves) return std::nullopt;
    within(
        [&] {
          expect(dc_last_error(engine())[0] != '\0', "the failure has no message");
          expect_same_snapshot(save(engine()), snapshot);
          if (audit.model().steps() > 0) expect_same(view_of(engine()), audit.view(), "the state");
        },
        "the twin after the failure \"", dc_last_error(engine()), '"');
  }
}

void Twin::restore(const Bytes &snapshot) {
  const dc_distance_fn distance =
      options_of(engine()).metric == DC_CALLBACK ? Saboteur::distance : nullptr;
  dc_engine *loaded = nullptr;
  const Call call = [&] {
    return dc_load(snapshot.data(), snapshot.size(), distance, &saboteur_, &loaded);
  };
  if (dice_.chance(failure_rate_ / 4)) {
    expect_status(dc_check_snapshot(snapshot.data(), snapshot.size(), distance, nullptr, 0), DC_OK);
    const bool failed = !saboteur_.run(nullptr, call, {kAllocation, dice_.below(200), 0});
    const Engine spare(loaded);
    expect(failed == (loaded == nullptr), "the status and the engine of dc_load disagree");
    expect(saboteur_.counts()[kDistance] == 0, "dc_load measured a distance");
  }
  engine_ = load(snapshot, distance, &saboteur_);
  expect_same_snapshot(save(engine()), snapshot);
  tally_.reach(Path::kRestored);
}

// After a load or a failure, a reader rebuilds some of the caches, and may fail half way.
void Twin::read(const Audit &audit) {
  if (audit.model().points().empty()) return;
  const std::uint64_t id = audit.model().points().begin()->first;
  const std::size_t points = audit.model().points().size();
  if (dice_.chance(failure_rate_)) {
    const Call call = [&] { return dc_center_of(engine(), &id, 1, nullptr, nullptr); };
    const bool measures = audit.model().options().metric == DC_CALLBACK;
    expect_status(sabotage(call, {0, measures ? points : 0, 10}).value_or(DC_OK), DC_OK);
  }
  check_any_reading(engine(), audit, dice_);
}

// The last moments of a call are few, and have the most to undo.
std::optional<dc_status> Twin::sabotage(const Call &call, const Counts &counts) {
  constexpr std::array kPaths = {Path::kCancelled, Path::kFailedDistance, Path::kOutOfMemory};
  Moment moment = dice_.pick({kReport, kReport, kDistance, kDistance, kAllocation});
  if (counts.at(moment) == 0) moment = counts[kReport] > 0 ? kReport : kAllocation;
  const std::size_t count = std::max<std::size_t>(counts.at(moment), 1);
  const std::size_t from_end = dice_.below(dice_.chance(0.3) ? count / 8 + 1 : count);

  expect_status(dc_set_progress(engine_.get(), Saboteur::progress, &saboteur_), DC_OK);
  const std::optional<dc_status> status =
      saboteur_.run(engine_.get(), call, {moment, count - 1 - from_end, dice_.word()});
  expect_status(dc_set_progress(engine_.get(), nullptr, nullptr), DC_OK);
  if (!status) tally_.reach(kPaths.at(moment));
  if (!status && moment != kAllocation) tally_.reach(Path::kIntrusion);
  return status;
}

}  // namespace harness
