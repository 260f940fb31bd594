#include "differential/draw.hpp"

#include <algorithm>
#include <cmath>

#include "differential/distances.hpp"
#include "differential/refusals.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

void draw_method(dc_options &options, Dice &dice) {
  options.objective = dice.pick({DC_K_CENTER, DC_K_MEDIAN, DC_FACILITY_LOCATION});
  options.strategy =
      dice.pick({DC_CERTIFIED, DC_CERTIFIED, DC_CERTIFIED, DC_COMPETITIVE, DC_HYBRID});
  options.metric =
      dice.pick({DC_EUCLIDEAN, DC_EUCLIDEAN, DC_MANHATTAN, DC_CHEBYSHEV, DC_HAVERSINE, DC_ANGULAR,
                 DC_MATRIX, DC_MATRIX, DC_CALLBACK, DC_CALLBACK, DC_SQUARED_EUCLIDEAN, DC_COSINE});
  options.sites = dice.pick({DC_SITES_SEEN, DC_SITES_SEEN, DC_SITES_LIVE, DC_SITES_DECLARED});
  options.dimension = dice.pick({1U, 2U, 2U, 2U, 3U, 3U, 4U, 7U, 13U});
  options.k = dice.pick({0U, 1U, 2U, 2U, 3U, 3U, 4U, 6U, 9U});
  options.proof_limit = dice.pick({0U, 0U, 4U, 12U, 25U, 4096U, UINT32_MAX});
  options.beta = dice.pick({0.99, 1.0, 1.001, 1.02, 1.05, 1.1, 1.1, 1.5, 3.0});
  options.epsilon = dice.pick({0.0, 0.02, 0.1, 0.25, 0.5, 1.0});
  options.seed = dice.word();
  options.outliers = dice.chance(0.5) ? 0 : dice.pick({1U, 1U, 2U, 3U, 5U, 12U});
  options.departed_limit = dice.pick({0U, 1U, 5U, 20U, 65536U, UINT32_MAX});
  options.forget = dice.chance(0.25) ? 1 : 0;
  options.deferred = dice.chance(0.4) ? 1 : 0;
}

// In units of the typical distance.
void draw_costs(dc_options &options, double unit, Dice &dice) {
  const auto now_and_then = [&](double chance, std::initializer_list<double> amounts) {
    return dice.chance(chance) ? unit * dice.pick(amounts) : 0;
  };
  options.opening_cost = now_and_then(0.9, {0.01, 0.3, 1.0, 1.0, 3.0, 100.0});
  options.move_cost = now_and_then(0.35, {0.01, 0.1, 1.0, 10.0});
  options.penalty = now_and_then(0.4, {0.05, 0.25, 0.5, 1.0, 1e3});
  // Only on a matrix do the model and the engine agree on which points are at the very edge.
  options.radius = options.metric == DC_MATRIX ? now_and_then(0.3, {0.125, 0.25})
                                               : now_and_then(0.3, {0.0713, 0.2871});
}

void draw_data(Scenario &scenario, Dice &dice) {
  scenario.layout = dice.pick({Layout::kUniform, Layout::kUniform, Layout::kUniform,
                               Layout::kClusters, Layout::kClusters, Layout::kClusters,
                               Layout::kGrid, Layout::kTwoPlaces, Layout::kNineDecades});
  scenario.weights =
      dice.pick({Weights::kUnit, Weights::kMild, Weights::kManyZeros, Weights::kSkewed});
  if (scenario.options.metric == DC_HAVERSINE) {
    scenario.scale = dice.pick({1e-9, 1.0, 30.0, 180.0, 180.0});
    scenario.offset = dice.pick({0.0, 45.0, -89.5});
  } else {
    scenario.scale = dice.pick({1.0, 1.0, 1e-9, 1e12});
    if (scenario.scale == 1) scenario.offset = dice.pick({0.0, 0.0, 1.0, 1e9});
  }
  scenario.most_points = dice.pick({6, 12, 12, 24, 24, 40, 40, 64});
  scenario.most_sites = dice.pick({3, 8, 8, 16, 30});
  scenario.steps = dice.pick({12, 25, 25, 50});
  scenario.running = true;
}

// Puts dc_improve and plans among the steps. A plan's k has room for any pins.
std::vector<Step> with_planning(const std::vector<Step> &steps, const dc_options &options,
                                Dice &dice) {
  const double improving = options.deferred != 0 ? dice.pick({0.1, 0.5, 0.75}) : 0.02;
  const double planning = options.strategy == DC_CERTIFIED ? dice.pick({0.0, 0.05, 0.3}) : 0;
  const double most_work = dice.pick({30.0, 3e3, 1e5, 1e7});
  const auto is_start = [](const Step &step) { return step.kind == Step::Kind::kStart; };
  bool has_plan = false;
  std::vector<Step> all;
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    all.push_back(*step);
    if (std::any_of(step + 1, steps.end(), is_start)) continue;
    while (dice.chance(improving)) {
      const double work =
          dice.chance(0.1) ? INFINITY : std::floor(std::pow(most_work, dice.fraction()));
      all.push_back({Step::Kind::kImprove, {}, {}, {}, {work}});
    }
    if (!has_plan && dice.chance(planning)) {
      const double fewer = options.sites == DC_SITES_DECLARED ? 0 : 1;
      const double k =
          options.objective == DC_FACILITY_LOCATION ? 0 : dice.pick({0.0, 0.0, fewer, 14.0});
      all.push_back({Step::Kind::kPlan, {}, {}, {}, {k, dice.pick({0.0, 0.0, 1.02, 1.5})}});
      has_plan = true;
    }
    if (has_plan && dice.chance(0.5)) {
      all.push_back({Step::Kind::kApply, {}, {}, {}, {}});
      has_plan = false;
    }
  }
  return all;
}

// A slide has the long runs of single changes that wear a bound down.
std::vector<Step> draw_steps(const Scenario &scenario, Dice &dice) {
  const bool slides = dice.chance(0.3);
  std::vector<Step> steps = slides ? make_slide(scenario) : make_steps(scenario);
  const auto insert = [&](Step::Kind kind, double value) {
    const auto at = steps.begin() + static_cast<std::ptrdiff_t>(dice.below(steps.size()));
    steps.insert(at, {kind, {}, {}, {}, {value}});
  };
  if (slides) insert(Step::Kind::kTrack, 1);
  while (dice.chance(0.3)) insert(Step::Kind::kSetDuration, dice.pick({0.0, 1e-12, 1.0, 1e12}));
  return with_planning(steps, scenario.options, dice);
}

}  // namespace

Stream draw_stream(std::uint64_t seed) {
  Dice dice(seed);
  Stream stream;
  Scenario &scenario = stream.scenario;
  scenario.seed = dice.word();
  dc_options_init(&scenario.options, sizeof scenario.options);
  draw_method(scenario.options, dice);
  draw_data(scenario, dice);
  draw_costs(scenario.options, typical_distance(scenario), dice);
  refuse_and_mend(scenario.options, dice);
  draw_distances(stream, dice);
  stream.steps = draw_steps(scenario, dice);
  return stream;
}

std::ostream &operator<<(std::ostream &out, const Stream &stream) {
  return out << stream.scenario << "; " << stream.distances << " distances, up to "
             << stream.scenario.most_points << " points";
}

}  // namespace harness
