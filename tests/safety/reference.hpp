// An undisturbed run, to compare with one in which calls fail.
#pragma once

#include <functional>

#include "harness/driver.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"
#include "support/size.h"

namespace harness {

struct Reference {
  Reference(const dc_options &options, std::vector<Step> taken) : steps(std::move(taken)) {
    const Engine engine = create(options);
    for (const Step &step : steps) {
      before.push_back(view_of(engine.get()));
      snapshots.push_back(save(engine.get()));
      take_step(engine.get(), step);
      after.push_back(view_of(engine.get()));
    }
  }

  // For an engine that has just failed to take this step.
  void expect_nothing_lost(const dc_engine *engine, std::size_t step) const {
    expect(dc_last_error(engine)[0] != '\0', "the failure has no message");
    expect_same(view_of(engine), before[step], "the state after the failure");
    expect(save(engine) == snapshots[step], "the failure changed the snapshot");
  }

  std::vector<Step> steps;
  std::vector<View> before;
  std::vector<Bytes> snapshots;  // before each step
  std::vector<View> after;
};

// Short mixed workloads for every method. Between them they have each kind of sites, pins, each
// kind of cost, and the calls of a running system.
inline void for_each_short_workload(const std::function<void(Scenario)> &test) {
  const auto shorten = [&test](Scenario scenario, std::int32_t sites) {
    scenario.options.sites = sites;
    scenario.options.k = 2;
    scenario.most_points = 7;
    scenario.most_sites = 5;
    scenario.steps = 12;
    within([&] { test(scenario); }, scenario);
  };
  for_each_seed(1, [&](std::uint64_t seed) {
    for_each_method([&](std::int32_t strategy, std::int32_t objective) {
      const Scenario scenario = plain_scenario(strategy, objective, seed);
      shorten(scenario, DC_SITES_SEEN);
      shorten(scenario, DC_SITES_DECLARED);
    });
    for_each_method([&](std::int32_t strategy, std::int32_t objective) {
      Scenario scenario = with_costs(plain_scenario(strategy, objective, seed + objective), 0.2);
      scenario.running = true;
      const bool live = strategy == DC_CERTIFIED && objective == DC_K_MEDIAN;
      shorten(scenario, live ? DC_SITES_LIVE : DC_SITES_SEEN);
    });
  });
}

// For make_slide: windows too large for a method to look at every point, or for a sample to hold
// them all, and windows with each kind of cost.
inline void for_each_long_workload(const std::function<void(Scenario)> &test) {
  for_each_seed(1, [&](std::uint64_t seed) {
    const auto lengthen = [&](Scenario scenario, std::size_t window, bool costly = false) {
      scenario.layout = seed % 2 == 1 ? Layout::kClusters : Layout::kUniform;
      scenario.weights = seed % 3 == 2 ? Weights::kSkewed : Weights::kMild;
      scenario.options.sites = seed % 4 == 3 ? DC_SITES_DECLARED : DC_SITES_SEEN;
      scenario.options.opening_cost = 0.01 * static_cast<double>(window);
      scenario.most_points = window;
      scenario.most_sites = 100;
      scenario.steps = test_size(400);
      if (costly) scenario = with_costs(scenario, 0.2);
      within([&] { test(scenario); }, "a window of ", window, " in ", scenario);
    };
    for_each_method([&](std::int32_t strategy, std::int32_t objective) {
      const bool pooled = strategy == DC_CERTIFIED && objective == DC_K_CENTER;
      lengthen(plain_scenario(strategy, objective, seed), pooled ? 9000 : 200);
    });
    for (const std::int32_t objective : kSumObjectives) {
      Scenario scenario = sampled_scenario(objective, seed);
      scenario.options.beta = 1.5;
      lengthen(scenario, scenario.most_points);
    }
    for (const std::int32_t objective : kObjectives) {
      Scenario scenario = plain_scenario(DC_CERTIFIED, objective, seed);
      scenario.options.beta = 2;
      lengthen(scenario, 300, true);
    }
  });
}

// Hundreds of centers, with tracked reassignments: single updates, a step that moves every point,
// and a lower k. The certified strategy runs them again with each kind of cost.
inline void for_each_wide_workload(
    const std::function<void(const Scenario &, const std::vector<Step> &)> &test) {
  for_each_seed(1, [&](std::uint64_t seed) {
    for_each_method([&](std::int32_t strategy, std::int32_t objective) {
      Scenario scenario = plain_scenario(strategy, objective, seed);
      scenario.layout = Layout::kUniform;
      scenario.options.k = 200;
      scenario.options.beta = 1.5;
      scenario.options.opening_cost = strategy == DC_CERTIFIED ? 0.03 : 0.001;
      scenario.most_points = strategy == DC_CERTIFIED ? 600 : 220;
      scenario.steps = 8;
      std::vector<Step> steps = make_slide(scenario);
      steps.insert(steps.begin(), {Step::Kind::kTrack, {}, {}, {}, {1}});
      steps.push_back(make_batch(scenario, scenario.steps, scenario.most_points));
      steps.back().removed = steps.back().added;
      steps.push_back({Step::Kind::kReconfigure, {}, {}, {}, {190, 1.4, 0}});
      steps.push_back(make_batch(scenario, 0, 2));
      test(scenario, steps);
      if (strategy != DC_CERTIFIED) return;
      within([&] { test(with_costs(scenario, 0.03), steps); }, "the run with costs");
    });
  });
}

}  // namespace harness
