// The competitive strategy keeps the paper's invariants on seeded streams and in the cases that the
// paper passes over, and refuses distances on which it cannot.
#include "competitive/invariants.hpp"

#include <cmath>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"
#include "support/size.h"

namespace harness {
namespace {

void check_stream(const Scenario &scenario, double weight_scale) {
  Invariants invariants(scenario.options);
  std::size_t index = 0;
  for (Step &step : make_steps(scenario)) {
    for (double &value : step.values) value *= step.kind == Step::Kind::kUpdate ? weight_scale : 1;
    within([&] { invariants.take(step); }, "step ", index++, ": ", step, "\n  of ", scenario);
  }
}

// Calls adjust(scenario) on each before it runs.
template <class Adjust>
void check_streams(std::uint64_t seeds, Adjust adjust, double weight_scale = 1) {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(seeds, [&](std::uint64_t seed) {
      Scenario scenario = random_scenario(DC_COMPETITIVE, objective, seed);
      scenario.most_points = 24;
      scenario.most_sites = 16;
      adjust(scenario);
      check_stream(scenario, weight_scale);
    });
  }
}

void on_streams_of_every_kind() {
  check_streams(20, [](Scenario &scenario) { scenario.steps = 60; });
}

void with_penalties_and_changing_options() {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(30, [&](std::uint64_t seed) {
      check_stream(varied_scenario(DC_COMPETITIVE, objective, seed), 1);
    });
  }
}

void over_nine_decades() {
  check_streams(12, [](Scenario &scenario) {
    scenario.layout = Layout::kNineDecades;
    scenario.weights = Weights::kSkewed;
  });
}

void with_no_room_in_beta_or_epsilon() {
  check_streams(6, [](Scenario &scenario) {
    scenario.options.beta = 1;
    scenario.options.epsilon = 1e-300;
  });
}

void with_the_most_room_in_beta_and_epsilon() {
  check_streams(6, [](Scenario &scenario) {
    scenario.options.beta = scenario.seed % 2 == 0 ? 1e150 : 1;
    scenario.options.epsilon = scenario.options.objective == DC_K_CENTER ? 0.5 : 1;
  });
}

void at_both_ends_of_the_range_of_doubles() {
  const auto adjust = [](Scenario &scenario) {
    Dice dice(scenario.seed);
    scenario.options.metric = dice.pick<std::int32_t>({DC_EUCLIDEAN, DC_MANHATTAN});
    scenario.offset = 0;
    scenario.scale = dice.pick({1e-320, 1e-300, 1e-160, 1e145});
    scenario.options.opening_cost = dice.pick({5e-324, scenario.scale, 1e145});
  };
  for (const double weight_scale : {1e-140, 1.0, 1e135}) {
    within([&] { check_streams(5, adjust, weight_scale); }, "weights times ", weight_scale);
  }
}

dc_options on_a_line(std::int32_t objective, std::uint32_t k, std::int32_t sites) {
  dc_options options = plain_scenario(DC_COMPETITIVE, objective, 0).options;
  options.dimension = 1;
  options.k = k;
  options.sites = sites;
  return options;
}

// Points drift along a line, ten at a step, and leave mass behind on every stretch of it.
void departed_sites_are_retired() {
  constexpr std::uint64_t kBatch = 10;
  for (const std::int32_t objective : kObjectives) {
    dc_options options = on_a_line(objective, 2, DC_SITES_SEEN);
    options.departed_limit = 384;
    Invariants invariants(options);
    Dice dice(1);
    Step step;
    for (std::uint64_t first = 0; first < 1200; first += kBatch) {
      step = {Step::Kind::kUpdate, step.added, {}, {}, {}};
      for (std::uint64_t id = first; id < first + kBatch; ++id) {
        step.added.push_back(id);
        step.positions.push_back(0.002 * static_cast<double>(id) + dice.fraction());
      }
      invariants.take(step);
      const std::size_t departed = invariants.sites_kept() - kBatch;
      expect(departed <= 384 + invariants.stats().centers + kBatch, departed, " sites are kept");
    }
  }
}

// With this many sites a chase starts from short reaches. The second batch lies far from all mass.
void in_large_batches() {
  for (const std::int32_t objective : kSumObjectives) {
    for (const Weights weights : {Weights::kManyZeros, Weights::kSkewed}) {
      Scenario scenario = plain_scenario(DC_COMPETITIVE, objective, 1);
      scenario.options.k = 12;
      scenario.options.penalty = weights == Weights::kSkewed ? 2 : 0;
      scenario.weights = weights;
      Invariants invariants(scenario.options);
      invariants.take(make_batch(scenario, 0, 270));
      scenario.offset = 10;
      invariants.take(make_batch(scenario, 270, 60));
    }
  }
}

void a_cheaper_site_replaces_a_dear_center() {
  Invariants invariants(on_a_line(DC_FACILITY_LOCATION, 0, DC_SITES_DECLARED));
  invariants.take({Step::Kind::kAddSites, {}, {1}, {1}, {1e6}});
  invariants.take({Step::Kind::kUpdate, {}, {1}, {0}, {}});
  invariants.take({Step::Kind::kAddSites, {}, {2}, {-1}, {1}});
  expect_same(invariants.stats().cost, 2.0, "the cost");
}

// The ball around 0 has its center at 10. Then the radius shrinks, and the mass moves within it.
void a_center_far_off_its_point_does_not_cover_for_it() {
  Invariants invariants(on_a_line(DC_K_CENTER, 1, DC_SITES_DECLARED));
  invariants.take({Step::Kind::kAddSites, {}, {1, 2}, {10, -10.5}, {}});
  invariants.take({Step::Kind::kUpdate, {}, {1}, {0}, {}});
  invariants.take({Step::Kind::kUpdate, {1}, {2}, {-8.5}, {}});
  expect_same(invariants.stats().cost, 2.0, "the cost");
}

void weightless_points_open_no_more_than_one_center() {
  for (const std::int32_t objective : {DC_K_MEDIAN, DC_FACILITY_LOCATION}) {
    Invariants invariants(on_a_line(objective, 3, DC_SITES_SEEN));
    invariants.take({Step::Kind::kUpdate, {}, {1, 2, 3}, {0, 100, 1e4}, {0, 0, 0}});
    expect_same<std::uint64_t>(invariants.stats().centers, 1, "the number of centers");
  }
}

// A step that is taken must keep the guarantee, and one that is refused must say why.
bool is_refused(dc_engine *engine, const Step &step) {
  const View before = view_of(engine);
  const dc_status status = try_step(engine, step);
  const View after = view_of(engine);
  expect(after.stats.proof == DC_PROOF_EXACT, "the guarantee was given up in\n", after);
  if (status == DC_OK) return false;
  expect_status(status, DC_ERR_INVALID_ARGUMENT);
  const std::string message = dc_last_error(engine);
  expect(message.find("triangle inequality") != std::string::npos, "it said: ", message);
  expect_same(after, before, "the state after a refusal");
  return true;
}

void a_matrix_that_is_no_metric_keeps_the_guarantee_or_is_refused() {
  constexpr std::size_t kSide = 16;
  std::size_t refusals = 0;
  for_each_seed(36, [&](std::uint64_t seed) {
    Dice dice(seed);
    std::vector<double> matrix(kSide * kSide);
    for (std::size_t a = 0; a < kSide; ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        matrix[a * kSide + b] = matrix[b * kSide + a] = std::pow(1e6, dice.fraction());
      }
    }
    dc_options options = on_a_line(kObjectives.at(seed % 3), 2, DC_SITES_SEEN);
    options.opening_cost = 1e4;
    options.metric = DC_MATRIX;
    options.matrix = matrix.data();
    options.matrix_rows = options.matrix_columns = kSide;
    const Engine engine = create(options);
    for (std::uint64_t id = 0; id < kSide; ++id) {
      const Step step{Step::Kind::kUpdate, {}, {id}, {static_cast<double>(id)}, {}};
      refusals += is_refused(engine.get(), step) ? 1 : 0;
    }
  });
  if (!checks_at_full_size("that some matrix is refused")) return;
  expect(refusals > 0, "nothing was refused");
}

// Inserts points at 0, 1, 2, ... in one batch. The first has no weight, and so draws no ball.
void expect_refusal(std::int32_t objective, std::uint32_t k, dc_distance_fn distance) {
  dc_options options = on_a_line(objective, k, DC_SITES_SEEN);
  options.opening_cost = 1e4;
  options.metric = DC_CALLBACK;
  options.distance = distance;
  Step step;
  for (std::uint64_t id = 0; id < 20; ++id) {
    step.added.push_back(id);
    step.positions.push_back(static_cast<double>(id));
    step.values.push_back(id == 0 ? 0 : 1);
  }
  expect(is_refused(create(options).get(), step), "objective ", objective, " accepted it");
}

void a_point_that_is_far_from_itself_is_refused() {
  for (const std::int32_t objective : kObjectives) {
    expect_refusal(objective, 2, [](const double *point, const double *site, std::size_t, void *) {
      return *point == *site ? 1e6 : 1;
    });
  }
}

void a_shortcut_between_far_points_is_refused() {
  for (const std::int32_t objective : {DC_K_MEDIAN, DC_FACILITY_LOCATION}) {
    expect_refusal(objective, 1, [](const double *point, const double *site, std::size_t, void *) {
      return *point == *site ? 0 : (*point * *site == 0 ? 1 : 1e6);
    });
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(on_streams_of_every_kind),
      THROWING_TEST(with_penalties_and_changing_options),
      THROWING_TEST(over_nine_decades),
      THROWING_TEST(with_no_room_in_beta_or_epsilon),
      THROWING_TEST(with_the_most_room_in_beta_and_epsilon),
      THROWING_TEST(at_both_ends_of_the_range_of_doubles),
      THROWING_TEST(in_large_batches),
      THROWING_TEST(departed_sites_are_retired),
      THROWING_TEST(a_cheaper_site_replaces_a_dear_center),
      THROWING_TEST(a_center_far_off_its_point_does_not_cover_for_it),
      THROWING_TEST(weightless_points_open_no_more_than_one_center),
      THROWING_TEST(a_matrix_that_is_no_metric_keeps_the_guarantee_or_is_refused),
      THROWING_TEST(a_point_that_is_far_from_itself_is_refused),
      THROWING_TEST(a_shortcut_between_far_points_is_refused),
  };
  if (argc > 1) cmocka_set_test_filter(argv[1]);
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
