// The offline optimum against the plain linear program, and its bound when the work runs out.
#include <algorithm>
#include <cmath>

#include "harness/cmocka.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"
#include "offline/plain_program.hpp"
#include "offline/record.hpp"

namespace harness {
namespace {

constexpr std::uint64_t kSeeds = 24;
constexpr double kRecourseTolerance = 1e-4;
constexpr double kCostTolerance = 1e-5;
constexpr double kExactSolverRounding = 1e-8;  // of its input, to simple fractions

std::vector<Step> steps_without_pins(const Scenario &scenario) {
  std::vector<Step> steps = make_steps(scenario);
  const auto is_pin = [](const Step &step) {
    return step.kind == Step::Kind::kPin || step.kind == Step::Kind::kUnpin;
  };
  steps.erase(std::remove_if(steps.begin(), steps.end(), is_pin), steps.end());
  return steps;
}

// The state after each step that changed the input.
std::vector<Model> states_of(const dc_options &options, const std::vector<Step> &steps) {
  std::vector<Model> states;
  Model model(options);
  for (const Step &step : steps) {
    model.apply(step);
    if (model.steps() > states.size()) states.push_back(model);
  }
  return states;
}

// On a sphere, the model and the library measure tiny distances differently.
Scenario small_scenario(Scenario scenario) {
  dc_options &options = scenario.options;
  if (options.metric == DC_HAVERSINE || options.metric == DC_ANGULAR ||
      options.metric == DC_COSINE) {
    scenario.layout = Layout::kUniform;
    scenario.scale = 1;
    scenario.offset = 0;
  }
  options.k = std::min(options.k, 3U);
  scenario.most_points = 6;
  scenario.most_sites = 5;
  scenario.steps = 12;
  scenario.running = false;
  return scenario;
}

void check_trace(const Hindsight &found) {
  expect(std::is_sorted(found.movement.begin(), found.movement.end()), "the movement falls");
  const double last = found.movement.empty() ? 0 : found.movement.back();
  expect(std::abs(last - found.result.recourse) <= 1e-9, "the movement ends at ", last);
}

// Recourse jumps as beta passes a tie, so the result must lie between those of two close betas.
void check_against_plain(const Scenario &scenario) {
  const std::vector<Step> steps = steps_without_pins(scenario);
  const std::vector<Model> states = states_of(scenario.options, steps);
  const Hindsight found = solve(record(scenario.options, steps), scenario.options.beta);
  expect(found.result.exact == 1, "the result is not exact");
  expect(found.result.steps == states.size() && found.optima.size() == states.size(), "steps");
  check_trace(found);

  std::vector<double> tight;
  std::vector<double> loose;
  for (std::size_t step = 0; step < states.size(); ++step) {
    const double optimum = plain_optimum(states[step]);
    expect(std::abs(found.optima[step] - optimum) <= kCostTolerance * optimum, "step ", step,
           " has the optimum ", optimum, ", not ", found.optima[step]);
    tight.push_back(scenario.options.beta * optimum * (1 + kExactSolverRounding));
    loose.push_back(scenario.options.beta * optimum * (1 + kCostTolerance));
  }
  const double recourse = found.result.recourse;
  const double most = plain_recourse(states, tight);
  expect(recourse <= most * (1 + kRecourseTolerance), recourse, " is above ", most);
  if (recourse >= most * (1 - kRecourseTolerance)) return;
  const double least = plain_recourse(states, loose);
  expect(recourse >= least * (1 - kRecourseTolerance), recourse, " is below ", least);
}

template <std::int32_t kObjective>
void matches_the_plain_program() {
  for_each_seed(kSeeds, [](std::uint64_t seed) {
    const Scenario scenario = small_scenario(random_scenario(DC_CERTIFIED, kObjective, seed));
    within([&] { check_against_plain(scenario); }, scenario);
  });
}

void penalties_and_radii_match_the_plain_program() {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(kSeeds, [&](std::uint64_t seed) {
      const Scenario scenario = small_scenario(varied_scenario(DC_CERTIFIED, objective, seed));
      if (scenario.options.penalty == 0 || scenario.options.outliers > 0) return;
      within([&] { check_against_plain(scenario); }, scenario);
    });
  }
}

void check_budgets(const History &history, double beta) {
  const Hindsight whole = solve(history, beta);
  const double optimum = whole.result.recourse;
  double best_bound = 0;
  for (std::uint64_t limit = 1; limit < whole.result.work; limit *= 2) {
    const Hindsight part = solve(history, beta, limit);
    expect(part.result.recourse <= optimum * (1 + 1e-6), part.result.recourse, " is no bound");
    expect(part.result.exact == 0 || part.result.recourse == optimum, "it is wrongly marked exact");
    expect(part.result.work <= limit + whole.result.work / 10, part.result.work, " for ", limit);
    expect(std::equal(part.optima.begin(), part.optima.end(), whole.optima.begin()), "optima");
    check_trace(part);
    if (part.result.exact == 0) best_bound = std::max(best_bound, part.result.recourse);
  }
  expect(best_bound >= optimum / 5, "the best bound on ", optimum, " is only ", best_bound);

  const Hindsight again = solve(history, beta);
  expect(again.result.work == whole.result.work && again.movement == whole.movement, "no repeat");
}

void little_work_gives_a_lower_bound() {
  for (const std::int32_t objective : kObjectives) {
    Scenario scenario = plain_scenario(DC_CERTIFIED, objective, 1);
    scenario.most_points = 24;
    const History history = record(scenario.options, make_steps(scenario));
    within([&] { check_budgets(history, 1.2); }, scenario);
  }
}

// While its proof holds, the certified strategy's centers are one of the solutions to choose from.
void no_proved_run_moves_less() {
  std::size_t compared = 0;
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(kSeeds, [&](std::uint64_t seed) {
      const Scenario scenario = small_scenario(random_scenario(DC_CERTIFIED, objective, seed));
      const std::vector<Step> steps = steps_without_pins(scenario);
      const std::vector<View> views = run(scenario.options, steps);
      const auto is_proved = [](const View &view) { return view.stats.proof == DC_PROOF_EXACT; };
      if (!std::all_of(views.begin(), views.end(), is_proved)) return;
      const Hindsight found = solve(record(scenario.options, steps), scenario.options.beta);
      const auto online = static_cast<double>(views.back().stats.recourse);
      expect(found.result.recourse <= online + 1e-6, found.result.recourse, " is above ", online);
      ++compared;
    });
  }
  expect(compared > 0, "no run was proved throughout");
}

}  // namespace
}  // namespace harness

int main() {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(matches_the_plain_program<DC_K_CENTER>),
      THROWING_TEST(matches_the_plain_program<DC_K_MEDIAN>),
      THROWING_TEST(matches_the_plain_program<DC_FACILITY_LOCATION>),
      THROWING_TEST(penalties_and_radii_match_the_plain_program),
      THROWING_TEST(little_work_gives_a_lower_bound),
      THROWING_TEST(no_proved_run_moves_less),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
