// The calls that move centers apart from an update: improving, and taking and applying plans.
#include <algorithm>

#include "engine/engine.hpp"
#include "engine/options.hpp"
#include "engine/planning/deferred.hpp"
#include "engine/planning/plan.hpp"

namespace dc {

Deferred *Engine::deferred() const {
  return space_.options.deferred != 0 ? static_cast<Deferred *>(&strategy_) : nullptr;
}

// Each slice is kept as it ends, and only the last may move centers.
bool Engine::improve(std::uint64_t work) {
  begin_call();
  while (last_.result.pending && work > 0) {
    Deferred::Slice slice;
    try {
      slice = deferred()->improve(work);
    } catch (...) {
      valid_ = Valid::kSolution;
      throw;
    }
    last_.result = deferred()->result();
    repairs_ += last_.result.repairs;
    if (slice.ready) {
      space_.meter.count(slice.work);
      run_step(0, deferred()->planned_cause(), [this] { deferred()->hand_over(); });
      return !last_.result.pending;
    }
    work -= std::min(work, slice.work);
    space_.meter.charge(slice.work);
  }
  record_no_step();
  return !last_.result.pending;
}

std::unique_ptr<Plan> Engine::plan(std::uint32_t k, double beta) const {
  if (space_.options.strategy != DC_CERTIFIED) {
    fail(DC_ERR_INVALID_ARGUMENT, "a plan needs the strategy DC_CERTIFIED");
  }
  const Plan::WhatIf what_if{k, beta};
  require_possible(what_if.in(space_.options));

  Plan::Frozen frozen{identity_, {}, ledger_.centers(), last_.cost};
  std::sort(frozen.centers.begin(), frozen.centers.end(), has_lower_key);
  const auto save = [&](Writer out) {
    if (deferred() != nullptr) deferred()->save_planner(out);
    if (deferred() == nullptr) Planner::save(space_, frozen.centers, strategy_, out);
    return out.size();
  };
  frozen.planner.resize(save(Writer()));
  save(Writer(frozen.planner.data()));
  return std::make_unique<Plan>(space_, std::move(frozen), what_if);
}

// The plan is tried on the present points before the step, so that a refusal spoils no cache.
void Engine::apply(Plan &plan) {
  begin_call();
  const Moves moves = plan.moves_now(identity_.get(), space_, solution_);
  const dc_options wanted = plan.what_if().in(space_.options);
  const bool reconfigures = Settings::of(wanted) != Settings::of(space_.options);

  Handover handover(space_, solution_);
  handover.aim(moves);
  while (moves.count() > 0 && !handover.ready()) space_.meter.charge(handover.place_next());
  if (moves.count() > 0) plan.require_gain(solution_.cost(), handover.cost());
  if (moves.count() == 0 && !reconfigures) plan.require_gain(solution_.cost(), solution_.cost());

  const bool strange =
      std::any_of(moves.opening.begin(), moves.opening.end(),
                  [this](const Center &center) { return space_.site_of(center) == kNone; });
  if (moves.count() == 0 && !reconfigures && deferred() == nullptr) {
    record_no_step();
  } else {
    run_step(deferred() != nullptr ? 0 : 1, DC_MOVE_PLAN, [&] {
      space_.options = wanted;
      if (moves.count() > 0) handover.complete();
      if (deferred() != nullptr) return deferred()->replace_planner(plan.planner());
      if (reconfigures) strategy_.options_changed();
      if (strange) strategy_.centers_given();
    });
  }
  plan.mark_applied();
}

}  // namespace dc
