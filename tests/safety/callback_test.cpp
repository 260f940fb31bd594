// Callbacks that fail, cancel, throw or call back into their engine.
#include <cmath>
#include <numeric>
#include <utility>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/intrusion.hpp"
#include "reference.hpp"

namespace harness {
namespace {

constexpr std::size_t kNever = SIZE_MAX;

// A distance that fails on one chosen call.
struct Tripwire {
  static double distance(const double *point, const double *site, std::size_t dimension,
                         void *user) {
    Tripwire &self = *static_cast<Tripwire *>(user);
    if (self.calls++ != self.fail_at) return city_blocks(point, site, dimension, nullptr);
    constexpr std::array<double, 3> kBadValues = {NAN, -1, INFINITY};
    return kBadValues.at(self.fail_at % (self.has_penalty ? 2 : 3));
  }

  // The call's status, with its n-th distance failing.
  template <class Call>
  dc_status trip(std::size_t n, Call call) {
    calls = 0;
    fail_at = n;
    const dc_status status = call();
    fail_at = kNever;
    expect_status(status, calls > n ? DC_ERR_CALLBACK : DC_OK);
    expect(calls <= n + 1, "the callback was called again after it failed");
    return status;
  }

  std::size_t calls = 0;
  std::size_t fail_at = kNever;
  bool has_penalty = false;  // which makes infinity a distance
};

dc_options with_distance(dc_options options, dc_distance_fn distance, void *user) {
  options.metric = DC_CALLBACK;
  options.distance = distance;
  options.user = user;
  return options;
}

// One engine meets all the failures, so whatever one of them left behind would add up. It is
// each of a step's first hundred distances, and then ever fewer.
void failing_distances_lose_nothing() {
  for_each_short_workload([](const Scenario &scenario) {
    Tripwire wire;
    wire.has_penalty = scenario.options.penalty > 0;
    const dc_options options = with_distance(scenario.options, Tripwire::distance, &wire);
    const Reference reference(options, make_steps(scenario));
    const Engine engine = create(options);
    for (std::size_t step = 0; step < reference.steps.size(); ++step) {
      const auto call = [&] { return try_step(engine.get(), reference.steps[step]); };
      for (std::size_t n = 0; wire.trip(n, call) != DC_OK; n += 1 + n / 100) {
        within([&] { reference.expect_nothing_lost(engine.get(), step); }, "step ", step,
               ", distance ", n);
      }
      expect_same(view_of(engine.get()), reference.after[step], "the state after failures");
    }
  });
}

// There are too many distances here to fail each, so it is one at a random place in a step. The
// steps that move centers, where the most can go wrong, are all among those that fail.
void failing_distances_lose_nothing_in_a_large_window() {
  for_each_long_workload([](const Scenario &scenario) {
    Tripwire counter;
    Tripwire wire;
    wire.has_penalty = scenario.options.penalty > 0;
    const Engine calm = create(with_distance(scenario.options, Tripwire::distance, &counter));
    const Engine engine = create(with_distance(scenario.options, Tripwire::distance, &wire));
    Dice dice(scenario.seed);
    for (const Step &step : make_slide(scenario)) {
      const View before = view_of(calm.get());
      counter.calls = 0;
      take_step(calm.get(), step);
      const bool moved = dc_recourse(calm.get()) != before.stats.recourse;
      if (counter.calls > 0 && (moved || dice.chance(0.02))) {
        const auto call = [&] { return try_step(engine.get(), step); };
        expect_status(wire.trip(dice.below(counter.calls), call), DC_ERR_CALLBACK);
        expect_same(view_of(engine.get()), before, "the state after the failure");
      }
      take_step(engine.get(), step);
      expect_same(view_of(engine.get()), view_of(calm.get()), "a later state");
    }
  });
}

void assigning_reports_a_failing_distance() {
  Tripwire wire;
  const Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_MEDIAN, 1);
  const Engine engine = create(with_distance(scenario.options, Tripwire::distance, &wire));
  const Step batch = make_batch(scenario, 0, 10);
  take_step(engine.get(), batch);
  std::array<double, 10> distances{};
  const auto assign = [&] {
    return dc_assign(engine.get(), batch.positions.data(), 10, nullptr, distances.data());
  };
  std::size_t n = 0;
  while (wire.trip(n, assign) != DC_OK) ++n;
  const View view = view_of(engine.get());
  expect_same(n, 10 * view.centers.size(), "the number of distances");
  const double cost = std::accumulate(distances.begin(), distances.end(), 0.0);
  expect(std::abs(cost - view.stats.cost) <= 1e-12 * cost, "the distances are wrong");
}

void exceptions_stay_inside() {
  const auto throwing = [](const double *point, const double *site, std::size_t dimension,
                           void *armed) {
    if (*static_cast<bool *>(armed)) throw 1;  // NOLINT(hicpp-exception-baseclass)
    return city_blocks(point, site, dimension, nullptr);
  };
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    const Scenario scenario = plain_scenario(strategy, objective, 1);
    bool armed = false;
    const dc_options options = with_distance(scenario.options, throwing, &armed);
    const Reference reference(options, {make_batch(scenario, 0, 6), make_batch(scenario, 6, 6)});
    const Engine engine = create(options);
    take_step(engine.get(), reference.steps[0]);
    armed = true;
    expect_status(try_step(engine.get(), reference.steps[1]), DC_ERR_INTERNAL);
    armed = false;
    reference.expect_nothing_lost(engine.get(), 1);
    expect_same_run(engine.get(), reference.steps, reference.after, 1);
  });
}

// Enough points that every method reports its progress several times.
constexpr std::size_t kLargeBatch = 2500;

struct Canceller {
  static std::int32_t progress(std::uint64_t work, void *user) {
    Canceller &self = *static_cast<Canceller *>(user);
    self.growing &= work > self.work;
    self.work = work;
    return self.reports++ == self.cancel_at ? 1 : 0;
  }

  std::size_t cancel_at = kNever;
  std::size_t reports = 0;
  std::uint64_t work = 0;
  bool growing = true;
};

void check_cancelling(const Scenario &scenario) {
  Step batch = make_batch(scenario, 20, kLargeBatch);
  batch.removed = {3, 4, 5};
  std::vector<Step> steps = {make_batch(scenario, 0, 20), batch, make_batch(scenario, 3, 3)};
  if (scenario.options.sites == DC_SITES_DECLARED) {
    steps.insert(steps.begin(), steps[0])->kind = Step::Kind::kAddSites;
  }
  const std::size_t large = steps.size() - 2;
  const Reference reference(scenario.options, steps);
  const Engine engine = create(scenario.options);
  for (std::size_t n = 0; n < large; ++n) take_step(engine.get(), steps[n]);
  Canceller canceller;
  expect_status(dc_set_progress(engine.get(), Canceller::progress, &canceller), DC_OK);
  for (std::size_t n = 0;; n = 3 * n + 1) {
    canceller = {n};
    const dc_status status = try_step(engine.get(), batch);
    expect(canceller.growing, "the work did not grow from report to report");
    expect_status(status, canceller.reports > n ? DC_ERR_CANCELLED : DC_OK);
    if (status == DC_OK) break;
    reference.expect_nothing_lost(engine.get(), large);
  }
  expect(canceller.reports >= 2, "a large batch made only ", canceller.reports, " reports");
  expect_same(view_of(engine.get()), reference.after[large], "the state after the batch");

  canceller = {0};
  expect_status(dc_set_progress(engine.get(), nullptr, nullptr), DC_OK);
  expect_same_run(engine.get(), steps, reference.after, large + 1);
}

void cancelling_keeps_the_earlier_state() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    Scenario scenario = plain_scenario(strategy, objective, 1);
    scenario.options.beta = 1.5;
    scenario.options.opening_cost = 50;
    // Few sites, or a sample of them, keep the work from being quadratic.
    if (strategy != DC_CERTIFIED) scenario.options.sites = DC_SITES_DECLARED;
    scenario.options.proof_limit = kLargeBatch / 10;
    check_cancelling(scenario);
  });
}

// Tries every call on its engine from inside a callback, and then tries to destroy it.
struct Intruder {
  static double distance(const double *point, const double *site, std::size_t dimension,
                         void *user) {
    static_cast<Intruder *>(user)->intrude();
    return city_blocks(point, site, dimension, nullptr);
  }

  static std::int32_t progress(std::uint64_t /*work*/, void *user) {
    static_cast<Intruder *>(user)->intrude();
    return 0;
  }

  void intrude() {
    if (engine == nullptr) return;
    ++intrusions;
    if (const char *call = first_admitted_call(engine)) admitted = call;
  }

  void expect_refused() {
    expect(std::exchange(intrusions, 0) > 0, "the callback was never called");
    expect(admitted.empty(), admitted, " was admitted");
  }

  dc_engine *engine = nullptr;
  std::size_t intrusions = 0;
  std::string admitted = {};
};

void a_distance_cannot_reenter() {
  const Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, 1);
  Intruder intruder;
  const dc_options options = with_distance(scenario.options, Intruder::distance, &intruder);
  const Reference reference(options, {make_batch(scenario, 0, 6), make_batch(scenario, 6, 2)});
  const Engine engine = create(options);
  intruder.engine = engine.get();
  expect_same_run(engine.get(), reference.steps, reference.after);
  intruder.expect_refused();

  const Position at = {1, 2};
  double distance = 0;
  expect_status(dc_assign(engine.get(), at.data(), 1, nullptr, &distance), DC_OK);
  intruder.expect_refused();
  expect_same(view_of(engine.get()), reference.after.back(), "the state");
}

void progress_cannot_reenter() {
  const Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, 1);
  const Reference reference(scenario.options, {make_batch(scenario, 0, kLargeBatch)});
  const Engine engine = create(scenario.options);
  Intruder intruder{engine.get()};
  expect_status(dc_set_progress(engine.get(), Intruder::progress, &intruder), DC_OK);
  expect_same_run(engine.get(), reference.steps, reference.after);
  intruder.expect_refused();
}

// A distance may well be computed with the help of another engine.
void a_callback_may_use_another_engine() {
  const auto through_engine = [](const double *point, const double *site, std::size_t /*dimension*/,
                                 void *user) {
    auto *helper = static_cast<dc_engine *>(user);
    const std::uint64_t id = 0;
    double distance = NAN;
    dc_update(helper, &id, 1, &id, site, nullptr, 1);
    dc_assign(helper, point, 1, nullptr, &distance);
    return distance;
  };
  Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, 1);
  scenario.steps = 10;
  dc_options lone = scenario.options;
  lone.metric = DC_MANHATTAN;
  lone.sites = DC_SITES_LIVE;
  const Engine helper = create(lone);
  take_step(helper.get(), make_batch(scenario, 0, 1));

  const Reference reference(with_distance(scenario.options, city_blocks, nullptr),
                            make_steps(scenario));
  const Engine engine = create(with_distance(scenario.options, through_engine, helper.get()));
  expect_same_run(engine.get(), reference.steps, reference.after);
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(failing_distances_lose_nothing),
      THROWING_TEST(failing_distances_lose_nothing_in_a_large_window),
      THROWING_TEST(assigning_reports_a_failing_distance),
      THROWING_TEST(exceptions_stay_inside),
      THROWING_TEST(cancelling_keeps_the_earlier_state),
      THROWING_TEST(a_distance_cannot_reenter),
      THROWING_TEST(progress_cannot_reenter),
      THROWING_TEST(a_callback_may_use_another_engine),
  };
  return run_chosen(tests, argc, argv);
}
