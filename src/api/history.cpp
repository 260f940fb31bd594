// Entry points of the offline optimum.
#include "offline/history.hpp"

#include <memory>

#include "api/gate.hpp"
#include "engine/options.hpp"
#include "lp/solver.hpp"
#include "offline/hindsight.hpp"

struct dc_history {
  explicit dc_history(const dc_options &options) : core(options) {}

  dc::Gate gate;
  dc::offline::History core;
  dc::offline::Hindsight last;
};

namespace {

constexpr std::uint64_t kDefaultWork = 10'000'000'000;

dc_status record(dc_history *history, const dc::Changes &changes) {
  return dc::writing(history, [&] { history->core.record(changes); });
}

}  // namespace

dc_status dc_history_create(const dc_options *options, dc_history **history) {
  return dc::attempt([&] {
    dc::require(history, "history");
    *history = nullptr;
    dc::require(options, "options");
    if (!dc::lp::has_solver()) {
      dc::fail(DC_ERR_UNSUPPORTED, "a history needs GLPK, which this library was built without");
    }
    dc_options whole = dc::read_options(options);
    // These play no part, so no value of theirs is refused.
    whole.strategy = DC_CERTIFIED;
    whole.beta = dc::default_options().beta;
    whole.move_cost = 0;
    dc::require_valid(whole);
    if (whole.outliers > 0) dc::fail(DC_ERR_INVALID_ARGUMENT, "a history allows no outliers");
    if (whole.forget != 0) {
      dc::fail(DC_ERR_INVALID_ARGUMENT, "a history records every point, and so cannot forget");
    }
    *history = std::make_unique<dc_history>(whole).release();
  });
}

void dc_history_destroy(dc_history *history) {
  if (history != nullptr && !history->gate.busy()) delete history;
}

const char *dc_history_last_error(const dc_history *history) {
  return history == nullptr ? "history is NULL" : history->gate.last_error();
}

dc_status dc_history_set_progress(dc_history *history, dc_progress_fn progress, void *user) {
  return dc::writing(history, [&] { history->core.space().meter.set_progress(progress, user); });
}

dc_status dc_history_update(dc_history *history, const uint64_t *delete_ids, size_t delete_count,
                            const uint64_t *insert_ids, const double *positions,
                            const double *weights, size_t insert_count) {
  return record(history, {dc::Role::kPoint, delete_ids, delete_count, insert_ids, positions,
                          weights, insert_count});
}

dc_status dc_history_add_sites(dc_history *history, const uint64_t *ids, const double *positions,
                               const double *opening_costs, size_t count) {
  return record(history, {dc::Role::kSite, nullptr, 0, ids, positions, opening_costs, count});
}

dc_status dc_history_remove_sites(dc_history *history, const uint64_t *ids, size_t count) {
  return record(history, {dc::Role::kSite, ids, count, nullptr, nullptr, nullptr, 0});
}

dc_status dc_history_solve(dc_history *history, double beta, uint64_t work_limit,
                           dc_offline *result, size_t size) {
  return dc::writing(history, [&] {
    dc::require(result, "result");
    if (!dc::is_amount(beta) || beta < 1) {
      dc::fail(DC_ERR_INVALID_ARGUMENT, "beta is %g; it must be at least 1, and at most 1e150",
               beta);
    }
    dc::Meter &meter = history->core.space().meter;
    meter.restart();
    const auto work = static_cast<double>(work_limit == 0 ? kDefaultWork : work_limit);
    history->last = dc::offline::look_back(history->core, beta, work);
    const dc_offline ours{history->last.exact ? 1 : 0, 0, history->core.steps(), meter.work(),
                          history->last.recourse};
    dc::write_sized(ours, result, size);
  });
}

dc_status dc_history_trace(const dc_history *history, double *optima, double *recourse,
                           size_t capacity, size_t *count) {
  if (count != nullptr) *count = 0;
  return dc::reading(history, [&] {
    const dc::offline::Hindsight &last = history->last;
    const bool wanted = optima != nullptr || recourse != nullptr;
    if (!dc::start_list(last.optima.size(), wanted, capacity, count)) return;
    if (optima != nullptr) std::copy(last.optima.begin(), last.optima.end(), optima);
    if (recourse != nullptr) std::copy(last.movement.begin(), last.movement.end(), recourse);
  });
}
