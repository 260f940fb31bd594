#include "differential/stream.hpp"

#include "differential/draw.hpp"
#include "differential/last_words.hpp"
#include "differential/plans.hpp"
#include "differential/promises.hpp"
#include "differential/readings.hpp"
#include "differential/twin.hpp"
#include "harness/anatomy.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

class Player {
 public:
  Player(const Stream &stream, Tally &tally)
      : stream_(stream),
        tally_(tally),
        dice_(stream.scenario.seed + 1),
        trouble_(stream.scenario.seed + 2),
        audit_(stream.scenario.options),
        counter_(stream.scenario.options),
        twin_(stream.scenario.options, trouble_, tally) {
    dc_options options = stream.scenario.options;
    options.distance = Saboteur::distance;
    options.user = &counter_;
    calm_ = create(options);
    expect_status(dc_set_progress(calm_.get(), Saboteur::progress, &counter_), DC_OK);
    snapshot_ = save(calm_.get());
  }

  [[nodiscard]] const View &view() const { return audit_.view(); }

  // False if the engines refused the step, as they may. The later steps rely on it.
  bool take(const Step &step) {
    if (!plan_ && dice_.chance(0.01)) drop_working_state();
    if (step.kind == Step::Kind::kPlan) plan_.emplace(calm_.get(), step, audit_);
    const bool applies = step.kind == Step::Kind::kApply;
    if (applies) within([&] { plan_->run(); }, "the plan");
    const Call call = [&] { return try_step(calm_.get(), step, applies ? plan_->get() : nullptr); };
    const dc_status status = counter_.run(calm_.get(), call).value_or(DC_ERR_INTERNAL);
    const bool stale = applies && status == DC_ERR_STALE;
    expect(status == DC_OK || stale || may_refuse(status), dc_status_string(status), ": ",
           dc_last_error(calm_.get()));
    const std::optional<dc_status> twins = twin_.take(step, audit_, snapshot_, counter_.counts());
    if (!twins) return follow_failed_twin();
    expect(twins == status, "the twin's status is \"", dc_status_string(*twins),
           "\": ", dc_last_error(twin_.engine()));
    if (applies) {
      plan_->check_application(audit_.view(), view_of(calm_.get()), stale);
      tally_.reach(stale ? Path::kStalePlan : Path::kAppliedPlan);
      plan_.reset();
    }

    if (status == DC_OK) {
      snapshot_ = save(calm_.get());
      audit_.follow(calm_.get(), step);
      tally_.count_step(snapshot_);
      check_promises({stream_, audit_, snapshot_, dice_, tally_});
      check_any_reading(calm_.get(), audit_, dice_);
    }
    within([&] { expect_same_snapshot(save(calm_.get()), snapshot_); },
           "calls that change nothing");
    expect_same(view_of(twin_.engine()), view_of(calm_.get()), "the twin");
    within([&] { expect_same_snapshot(save(twin_.engine()), snapshot_); }, "the twin");
    return status == DC_OK || stale;
  }

 private:
  void restore() {
    calm_ = load(snapshot_, Saboteur::distance, &counter_);
    expect_status(dc_set_progress(calm_.get(), Saboteur::progress, &counter_), DC_OK);
  }

  // The stream goes on from wherever the failure has left the twin.
  bool follow_failed_twin() {
    snapshot_ = save(twin_.engine());
    restore();
    within([&] { audit_.follow_failure(twin_.engine()); }, "the twin after a failure");
    (void)audit_.challenge_bound(2000);
    tally_.reach(Path::kFailedImprove);
    return true;
  }

  // As a release does whose method has changed. The other strategies read a part of the old state.
  void drop_working_state() {
    if (audit_.model().options().strategy != DC_CERTIFIED || audit_.model().steps() == 0) return;
    const View before = view_of(calm_.get());
    poke<std::uint32_t>(snapshot_, Anatomy(snapshot_).method_version, 1);
    seal(snapshot_);
    restore();
    if (audit_.model().options().deferred != 0) {
      audit_.follow_failure(calm_.get());
    } else {
      expect_same(view_of(calm_.get()), before, "the engine without its working state");
    }
    snapshot_ = save(calm_.get());
    twin_.restore(snapshot_);
    tally_.reach(Path::kDroppedState);
  }

  [[nodiscard]] bool may_refuse(dc_status status) const {
    return status == DC_ERR_INVALID_ARGUMENT && !stream_.is_metric &&
           stream_.scenario.options.strategy != DC_CERTIFIED;
  }

  const Stream &stream_;
  Tally &tally_;
  Dice dice_;
  Dice trouble_;
  Audit audit_;
  Saboteur counter_;  // which never strikes
  Engine calm_;
  Twin twin_;
  std::optional<HeldPlan> plan_;
  Bytes snapshot_;  // of the calm engine
};

}  // namespace

void play_stream(std::uint64_t seed, Tally &tally, std::ostream *trace) {
  tally.begin_stream();
  const Stream stream = draw_stream(seed);
  const std::string description = text(stream);
  if (trace != nullptr) *trace << description << '\n';
  std::optional<Player> player;
  within([&] { player.emplace(stream, tally); }, description);
  bool goes_on = true;
  for (std::size_t n = 0; n < stream.steps.size() && goes_on; ++n) {
    const Step &step = stream.steps[n];
    note_context(text("step ", n, " of ", description));
    if (trace != nullptr) *trace << "\nStep " << n << ": " << step << '\n' << std::flush;
    within([&] { goes_on = player->take(step); }, "step ", n, ": ", step, "\n  of ", description);
    if (trace != nullptr) *trace << player->view();
  }
}

}  // namespace harness
