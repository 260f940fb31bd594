// Entry points for deferred work and for plans.
#include "api/handle.hpp"
#include "engine/planning/plan.hpp"

struct dc_plan {
  explicit dc_plan(std::unique_ptr<dc::Plan> plan) : core(std::move(plan)) {}

  dc::Gate gate;
  std::unique_ptr<dc::Plan> core;
};

namespace {

// Lists the centers that a plan opens, by id, or those that it closes, by label.
dc_status list_centers(const dc_plan *plan, bool opening, uint64_t *names, double *positions,
                       size_t capacity, size_t *count) {
  if (count != nullptr) *count = 0;
  return dc::reading(plan, [&] {
    const dc::Plan::Result &result = plan->core->result();
    const std::vector<dc::Center> &centers = opening ? result.opening : result.closing;
    const bool wanted = names != nullptr || positions != nullptr;
    if (!dc::start_list(centers.size(), wanted, capacity, count)) return;
    for (const dc::Center &center : centers) {
      const std::vector<double> &position = center.position;
      if (names != nullptr) *names++ = opening ? center.id : center.label;
      if (positions != nullptr) positions = std::copy(position.begin(), position.end(), positions);
    }
  });
}

}  // namespace

dc_status dc_improve(dc_engine *engine, uint64_t work, int32_t *done) {
  if (done != nullptr) *done = 0;
  return dc::writing(engine, [&] {
    const bool none_left = engine->core->improve(work);
    if (done != nullptr) *done = none_left ? 1 : 0;
  });
}

dc_status dc_plan_create(const dc_engine *engine, uint32_t k, double beta, dc_plan **plan,
                         char *message, size_t capacity) {
  if (plan != nullptr) *plan = nullptr;
  return dc::explaining(engine, message, capacity, [&] {
    dc::require(plan, "plan");
    *plan = std::make_unique<dc_plan>(engine->core->plan(k, beta)).release();
  });
}

void dc_plan_destroy(dc_plan *plan) {
  if (plan != nullptr && !plan->gate.busy()) delete plan;
}

const char *dc_plan_last_error(const dc_plan *plan) {
  return plan == nullptr ? "plan is NULL" : plan->gate.last_error();
}

dc_status dc_plan_set_progress(dc_plan *plan, dc_progress_fn progress, void *user) {
  return dc::writing(plan, [&] { plan->core->set_progress(progress, user); });
}

dc_status dc_plan_run(dc_plan *plan) {
  return dc::writing(plan, [&] { plan->core->run(); });
}

dc_status dc_plan_costs(const dc_plan *plan, double *before, double *after, double *lower_bound) {
  return dc::reading(plan, [&] {
    const dc::Plan::Result &result = plan->core->result();
    if (before != nullptr) *before = result.cost_before;
    if (after != nullptr) *after = result.cost_after;
    if (lower_bound != nullptr) *lower_bound = result.lower_bound;
  });
}

dc_status dc_plan_opening(const dc_plan *plan, uint64_t *origins, double *positions,
                          size_t capacity, size_t *count) {
  return list_centers(plan, true, origins, positions, capacity, count);
}

dc_status dc_plan_closing(const dc_plan *plan, uint64_t *labels, double *positions, size_t capacity,
                          size_t *count) {
  return list_centers(plan, false, labels, positions, capacity, count);
}

dc_status dc_apply(dc_engine *engine, dc_plan *plan) {
  return dc::writing(engine, [&] {
    dc::require(plan, "plan");
    const dc::Gate::Holding holding(plan->gate, "the plan is busy: another thread is using it");
    engine->core->apply(*plan->core);
  });
}
