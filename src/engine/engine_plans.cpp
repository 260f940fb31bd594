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
      const std::uint64_t recourse = ledger_.recourse();
      run_step(0, deferred()->planned_cause(), [this] { deferred()->hand_over(); });
      // It was no step if centers only passed to other sites at their own positions.
      if (ledger_.recourse() == recourse) --steps_;
      return !last_.result.pending;
    }
    if (!slice.repeated) work -= std::min(work, slice.work);
    try {
      space_.meter.charge(slice.work);
    } catch (const Failure &) {
      deferred()->call_cancelled();
      throw;
    }
  }
  record_no_step();
  return !last_.result.pending;
}

std::unique_ptr<Plan> Engine::plan(std::uint32_t k, double beta) const {
  if (space_.options.strategy != DC_CERTIFIED) {
    fail(DC_ERR_INVALID_ARGUMENT, "a plan needs the strategy DC_CERTIFIED");
  }
  if (k != 0 && space_.pays_to_open()) {
    fail(DC_ERR_INVALID_ARGUMENT, "a plan for facility location takes no k");
  }
  const Plan::WhatIf what_if{k, beta};
  require_possible(what_if.in(space_.options));

  Plan::Frozen frozen{identity_, {}, ledger_.centers(), last_.cost};
  std::sort(frozen.centers.begin(), frozen.centers.end(), has_lower_key);
  const auto save = [&](Writer out) {
    if (deferred() != nullptr) {
      deferred()->save_planner(out);
    } else {
      Planner::save(space_, frozen.centers, strategy_, out);
    }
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
  Handover handover(space_, solution_);
  if (moves.count() > 0) {
    handover.aim(moves);
    while (!handover.ready()) space_.meter.charge(handover.place_next());
    plan.require_gain(solution_, handover.cost());
  }

  const bool reconfigures = plan.reconfigures(space_.options);
  const auto make_moves = [&] {
    space_.options = plan.what_if().in(space_.options);
    if (moves.count() > 0) handover.complete();
    if (deferred() != nullptr) return deferred()->replace_planner(plan.planner());
    if (reconfigures) strategy_.options_changed();
    const auto has_left = [this](const Center &center) { return space_.site_of(center) == kNone; };
    if (std::any_of(moves.opening.begin(), moves.opening.end(), has_left)) {
      strategy_.centers_given();
    }
  };
  if (moves.count() > 0 || reconfigures || last_.result.pending) {
    run_step(deferred() != nullptr ? 0 : 1, DC_MOVE_PLAN, make_moves);
  } else {
    record_no_step();
  }
  plan.mark_applied();
}

}  // namespace dc
