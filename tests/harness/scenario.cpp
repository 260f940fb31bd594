#include "harness/scenario.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "harness/expect.hpp"
#include "support/size.h"

namespace harness {
namespace {

constexpr std::size_t kMatrixSide = 14;

// Any cost table, but for a zero diagonal where points are the sites.
std::vector<double> cost_table(const dc_options &options, Dice &dice) {
  const bool ties = dice.chance(0.5);
  std::vector<double> table(options.matrix_rows * options.matrix_columns);
  for (double &cost : table) cost = ties ? static_cast<double>(dice.below(4)) : dice.fraction();
  if (options.sites == DC_SITES_DECLARED) return table;
  for (std::size_t i = 0; i < kMatrixSide; ++i) table[i * kMatrixSide + i] = 0;
  return table;
}

// Distances between random vertices of a cube, whose axes have different lengths.
std::vector<double> metric_table(Dice &dice) {
  std::array<std::size_t, kMatrixSide> vertices{};
  for (std::size_t &vertex : vertices) vertex = dice.below(64);
  std::vector<double> table;
  for (const std::size_t from : vertices) {
    for (const std::size_t to : vertices) table.push_back(static_cast<double>(from ^ to) / 64);
  }
  return table;
}

void choose_matrix(Scenario &scenario, Dice &dice) {
  dc_options &options = scenario.options;
  const bool any_table = options.strategy == DC_CERTIFIED && dice.chance(0.6);
  const bool oblong = any_table && options.sites == DC_SITES_DECLARED;
  options.dimension = 1;
  options.matrix_rows = kMatrixSide;
  options.matrix_columns = oblong ? kMatrixSide / 2 : kMatrixSide;
  std::vector<double> table = any_table ? cost_table(options, dice) : metric_table(dice);
  for (double &cost : table) cost *= scenario.scale;
  scenario.matrix = std::make_shared<const std::vector<double>>(std::move(table));
  options.matrix = scenario.matrix->data();
}

void choose_metric(Scenario &scenario, Dice &dice) {
  dc_options &options = scenario.options;
  const bool certified = options.strategy == DC_CERTIFIED;
  options.metric =
      static_cast<std::int32_t>(dice.below((certified ? DC_SQUARED_EUCLIDEAN : DC_CALLBACK) + 1));
  options.dimension = dice.pick({1U, 2U, 2U, 3U, 9U});
  if (options.metric == DC_MATRIX) choose_matrix(scenario, dice);
  if (options.metric == DC_CALLBACK) options.distance = certified ? uphill : city_blocks;
  if (options.metric == DC_HAVERSINE) {
    options.dimension = 2;
    scenario.scale = dice.pick({1e-9, 1.0, 180.0, 180.0});
    scenario.offset = dice.pick({0.0, 45.0, -89.5});
  }
}

std::uint64_t from_environment(const char *name) {
  const char *value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no test sets any
  return value == nullptr ? 0 : std::strtoull(value, nullptr, 10);
}

}  // namespace

double typical_distance(const Scenario &scenario) {
  constexpr double kKilometresPerDegree = 111;
  switch (scenario.options.metric) {
    case DC_HAVERSINE:
      return scenario.scale * kKilometresPerDegree;
    case DC_ANGULAR:
      return scenario.scale / (scenario.scale + scenario.offset);
    case DC_COSINE:
      return std::pow(scenario.scale / (scenario.scale + scenario.offset), 2);
    case DC_SQUARED_EUCLIDEAN:
      return scenario.scale * scenario.scale;
    default:
      return scenario.scale;
  }
}

void vary_matrix(Scenario &scenario, Dice &dice) {
  dc_options &options = scenario.options;
  const double reach = options.radius > 0 ? options.radius : options.penalty;
  const bool missing = options.penalty > 0 && dice.chance(0.5);
  for (std::size_t row = 0; row < options.matrix_rows; ++row) {
    const double *first = options.matrix + row * options.matrix_columns;
    for (double &entry :
         scenario.whole_matrix.emplace_back(first, first + options.matrix_columns)) {
      if (missing && entry > reach) entry = INFINITY;
      if (entry == 0 && dice.chance(0.3)) entry = -2e-16;
    }
  }
  const std::size_t later = dice.below(6);
  options.matrix_rows -= later;
  options.matrix_columns -= later;
  std::vector<double> corner;
  for (std::size_t row = 0; row < options.matrix_rows; ++row) {
    const double *first = scenario.whole_matrix[row].data();
    corner.insert(corner.end(), first, first + options.matrix_columns);
  }
  scenario.matrix = std::make_shared<const std::vector<double>>(std::move(corner));
  options.matrix = scenario.matrix->data();
}

Scenario plain_scenario(std::int32_t strategy, std::int32_t objective, std::uint64_t seed) {
  Scenario scenario;
  scenario.seed = seed;
  dc_options &options = scenario.options;
  dc_options_init(&options, sizeof options);
  options.strategy = strategy;
  options.objective = objective;
  options.dimension = 2;
  options.k = 3;
  options.opening_cost = 0.25;
  options.seed = seed;
  return scenario;
}

Scenario sampled_scenario(std::int32_t objective, std::uint64_t seed) {
  Scenario scenario = plain_scenario(DC_CERTIFIED, objective, seed);
  scenario.options.proof_limit = 3;
  scenario.options.dimension = 8;
  scenario.most_points = 2600;
  scenario.weights = Weights::kMild;
  return scenario;
}

Scenario with_costs(Scenario scenario, double spacing) {
  dc_options &options = scenario.options;
  options.penalty = 2.5 * spacing;
  if (options.strategy != DC_CERTIFIED) return scenario;
  options.move_cost = spacing / 2;
  if (options.objective == DC_FACILITY_LOCATION) options.radius = spacing;
  if (options.objective == DC_K_CENTER) options.outliers = 1 + scenario.most_points / 100;
  return scenario;
}

Scenario random_scenario(std::int32_t strategy, std::int32_t objective, std::uint64_t seed) {
  Dice dice(seed * 8 + static_cast<std::uint64_t>(strategy * 4 + objective));
  Scenario scenario = plain_scenario(strategy, objective, seed);
  scenario.layout = dice.pick({Layout::kUniform, Layout::kUniform, Layout::kClusters, Layout::kGrid,
                               Layout::kTwoPlaces, Layout::kNineDecades});
  scenario.weights =
      dice.pick({Weights::kUnit, Weights::kMild, Weights::kManyZeros, Weights::kSkewed});
  scenario.scale = dice.pick({1.0, 1.0, 1e-9, 1e12});
  if (scenario.scale == 1 && dice.chance(0.5)) scenario.offset = 1e9;

  dc_options &options = scenario.options;
  const std::int32_t live = strategy == DC_CERTIFIED ? DC_SITES_LIVE : DC_SITES_SEEN;
  options.sites = dice.pick<std::int32_t>({DC_SITES_SEEN, live, DC_SITES_DECLARED});
  options.k = dice.pick({1U, 2U, 3U, 3U, 4U, 6U});
  options.beta = dice.pick({1.0, 1.02, 1.1, 1.1, 1.5, 3.0});
  options.epsilon = dice.pick({0.1, 0.25, 0.5});
  choose_metric(scenario, dice);
  options.opening_cost = typical_distance(scenario) * dice.pick({0.0, 0.01, 0.3, 0.3, 1.0, 100.0});
  return scenario;
}

Scenario varied_scenario(std::int32_t strategy, std::int32_t objective, std::uint64_t seed) {
  Scenario scenario = random_scenario(strategy, objective, seed);
  scenario.running = true;
  Dice dice(~seed * 8 + static_cast<std::uint64_t>(strategy * 4 + objective));
  dc_options &options = scenario.options;
  const bool certified = strategy == DC_CERTIFIED;
  if (certified && options.metric == DC_ANGULAR && dice.chance(0.7)) options.metric = DC_COSINE;
  const double typical = typical_distance(scenario);
  options.penalty = typical * dice.pick({0.0, 0.05, 0.25, 0.5, 1.0, 1e3});
  if (certified) options.move_cost = typical * dice.pick({0.0, 0.0, 0.1, 10.0});
  if (certified && objective == DC_K_CENTER) options.outliers = dice.pick({0U, 0U, 1U, 2U, 5U});
  if (certified && objective != DC_K_CENTER && options.penalty > 0 && dice.chance(0.4)) {
    // Only on a matrix do the model and the engine agree on which points are at the very edge.
    options.radius = typical * (options.metric == DC_MATRIX ? 0.25 : dice.pick({0.0713, 0.2871}));
  }
  if (options.metric == DC_MATRIX) vary_matrix(scenario, dice);
  return scenario;
}

double city_blocks(const double *point, const double *site, std::size_t dimension,
                   void * /*user*/) {
  double sum = 0;
  for (std::size_t axis = 0; axis < dimension; ++axis) sum += std::abs(point[axis] - site[axis]);
  return sum;
}

double uphill(const double *point, const double *site, std::size_t dimension, void *user) {
  return city_blocks(point, site, dimension, user) + std::max(site[0] - point[0], 0.0);
}

void for_each_seed(std::uint64_t count, const std::function<void(std::uint64_t)> &test) {
  const std::uint64_t only = from_environment("DC_TEST_SEED");
  const std::uint64_t last = only != 0 ? only : test_size(count);
  for (std::uint64_t seed = only != 0 ? only : 1; seed <= last; ++seed) {
    within([&] { test(seed); }, "the run with DC_TEST_SEED=", seed);
  }
}

void for_each_method(const std::function<void(std::int32_t, std::int32_t)> &test) {
  for (const std::int32_t strategy : kStrategies) {
    for (const std::int32_t objective : kObjectives) {
      within([&] { test(strategy, objective); }, "strategy ", strategy, ", objective ", objective);
    }
  }
}

std::string describe(const dc_options &options) {
  constexpr std::array kStrategy = {"certified", "competitive", "hybrid"};
  constexpr std::array kObjective = {"", "k-center", "k-median", "facility location"};
  constexpr std::array kMetric = {"Euclidean", "Manhattan",         "Chebyshev",
                                  "haversine", "angular",           "matrix",
                                  "callback",  "squared Euclidean", "cosine"};
  constexpr std::array kSites = {"seen", "live", "declared"};
  std::ostringstream out;
  out << kStrategy.at(options.strategy) << ' ' << kObjective.at(options.objective) << ", "
      << kMetric.at(options.metric) << " in dimension " << options.dimension << ", "
      << kSites.at(options.sites) << " sites, k " << options.k << ", beta " << options.beta
      << ", epsilon " << options.epsilon << ", opening cost " << options.opening_cost
      << ", proof limit " << options.proof_limit << ", seed " << options.seed;
  if (options.move_cost > 0) out << ", move cost " << options.move_cost;
  if (options.penalty > 0) out << ", penalty " << options.penalty;
  if (options.radius > 0) out << ", radius " << options.radius;
  if (options.outliers > 0) out << ", outliers " << options.outliers;
  dc_options usual;
  dc_options_init(&usual, sizeof usual);
  if (options.departed_limit != usual.departed_limit) {
    out << ", departed limit " << options.departed_limit;
  }
  if (options.forget != 0) out << ", forget";
  if (options.deferred != 0) out << ", deferred";
  return out.str();
}

std::ostream &operator<<(std::ostream &out, const Scenario &scenario) {
  constexpr std::array kLayout = {"uniform", "clusters", "grid", "two places", "nine decades"};
  constexpr std::array kWeights = {"unit", "mild", "many zero", "skewed"};
  return out << describe(scenario.options) << "; "
             << kLayout.at(static_cast<std::size_t>(scenario.layout)) << ", "
             << kWeights.at(static_cast<std::size_t>(scenario.weights)) << " weights, scale "
             << scenario.scale << ", offset " << scenario.offset;
}

}  // namespace harness
