#include "offline/record.hpp"

#include "harness/expect.hpp"

namespace harness {
namespace {

dc_status try_recording(dc_history *history, const Step &step) {
  const double *values = step.values.empty() ? nullptr : step.values.data();
  if (step.kind == Step::Kind::kRemoveSites) {
    return dc_history_remove_sites(history, step.removed.data(), step.removed.size());
  }
  if (step.kind == Step::Kind::kAddSites) {
    return dc_history_add_sites(history, step.added.data(), step.positions.data(), values,
                                step.added.size());
  }
  return dc_history_update(history, step.removed.data(), step.removed.size(), step.added.data(),
                           step.positions.data(), values, step.added.size());
}

void expect_ok(const History &history, dc_status status) {
  expect(status == DC_OK, dc_status_string(status), ": ", dc_history_last_error(history.get()));
}

}  // namespace

History record(const dc_options &options, const std::vector<Step> &steps) {
  dc_history *created = nullptr;
  expect_status(dc_history_create(&options, &created), DC_OK);
  History history(created);
  for (const Step &step : steps) expect_ok(history, try_recording(created, step));
  return history;
}

Hindsight solve(const History &history, double beta, std::uint64_t work_limit) {
  Hindsight found;
  expect_ok(history,
            dc_history_solve(history.get(), beta, work_limit, &found.result, sizeof found.result));
  std::size_t count = 0;
  expect_ok(history, dc_history_trace(history.get(), nullptr, nullptr, 0, &count));
  found.optima.resize(count);
  found.movement.resize(count);
  expect_ok(history, dc_history_trace(history.get(), found.optima.data(), found.movement.data(),
                                      count, &count));
  return found;
}

}  // namespace harness
