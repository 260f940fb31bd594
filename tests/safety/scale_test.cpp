// The promises of a step with hundreds of centers, where the local structures take over from scans.
#include "harness/audit.hpp"
#include "harness/cmocka.hpp"
#include "reference.hpp"

namespace harness {
namespace {

void the_audit_holds() {
  for_each_wide_workload([](const Scenario &scenario, const std::vector<Step> &steps) {
    const Engine engine = create(scenario.options);
    Audit audit(scenario.options);
    for (const Step &step : steps) {
      take_step(engine.get(), step);
      within([&] { audit.follow(engine.get(), step); }, step);
    }
    expect(audit.view().stats.centers >= 100, "only ", audit.view().stats.centers, " are open");
  });
}

void restoring_changes_no_result() {
  for_each_wide_workload([](const Scenario &scenario, const std::vector<Step> &steps) {
    const Reference reference(scenario.options, steps);
    Engine engine = create(scenario.options);
    for (std::size_t n = 0; n < steps.size(); ++n) {
      if (n % 2 == 1) engine = load(save(engine.get()));
      expect(save(engine.get()) == reference.snapshots[n], "the snapshots differ at step ", n);
      take_step(engine.get(), steps[n]);
      within([&] { expect_same(view_of(engine.get()), reference.after[n], "a state"); }, "step ",
             n);
    }
  });
}

void cancelling_loses_nothing() {
  const auto count_down = [](std::uint64_t /*work*/, void *left) {
    return (*static_cast<std::size_t *>(left))-- == 0 ? 1 : 0;
  };
  std::size_t cancelled = 0;
  for_each_wide_workload([&](const Scenario &scenario, const std::vector<Step> &steps) {
    const Reference reference(scenario.options, steps);
    const Engine engine = create(scenario.options);
    std::size_t left = 0;
    expect_status(dc_set_progress(engine.get(), count_down, &left), DC_OK);
    for (std::size_t n = 0; n < steps.size(); ++n) {
      for (std::size_t reports = 0;; reports = 6 * reports + 1, ++cancelled) {
        left = reports;
        const dc_status status = try_step(engine.get(), steps[n]);
        if (status == DC_OK) break;
        expect_status(status, DC_ERR_CANCELLED);
        reference.expect_nothing_lost(engine.get(), n);
      }
      within([&] { expect_same(view_of(engine.get()), reference.after[n], "a state"); }, "step ",
             n);
    }
  });
  expect(cancelled > 0, "no step was long enough to cancel");
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(the_audit_holds),
      THROWING_TEST(restoring_changes_no_result),
      THROWING_TEST(cancelling_loses_nothing),
  };
  return run_chosen(tests, argc, argv);
}
