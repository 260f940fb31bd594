// A seeded choice of options and of the kind of data that an engine will get.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include "dyncluster.h"
#include "harness/dice.hpp"

namespace harness {

inline constexpr std::array<std::int32_t, 3> kStrategies = {DC_CERTIFIED, DC_COMPETITIVE,
                                                            DC_HYBRID};
inline constexpr std::array<std::int32_t, 3> kObjectives = {DC_K_CENTER, DC_K_MEDIAN,
                                                            DC_FACILITY_LOCATION};
inline constexpr std::array<std::int32_t, 2> kSumObjectives = {DC_K_MEDIAN, DC_FACILITY_LOCATION};

enum class Layout { kUniform, kClusters, kGrid, kTwoPlaces, kNineDecades };
enum class Weights { kUnit, kMild, kManyZeros, kSkewed };

struct Scenario {
  std::uint64_t seed = 0;
  dc_options options{};
  std::shared_ptr<const std::vector<double>> matrix;  // keeps options.matrix alive
  Layout layout = Layout::kClusters;
  Weights weights = Weights::kUnit;
  double scale = 1;  // of the differences between coordinates, or of the matrix
  double offset = 0;
  std::size_t most_points = 12;
  std::size_t most_sites = 8;  // if they are declared
  std::size_t steps = 40;
  // Whether make_steps also starts from given centers, changes options and the duration, tracks
  // reassignments and extends the matrix.
  bool running = false;
  std::vector<std::vector<double>> whole_matrix;  // by rows: what the matrix may grow to
};

// About how far apart two points are, so that costs can be made to matter.
double typical_distance(const Scenario &scenario);

// Adds rounding noise to the matrix. Routes go missing where the penalty hides it, so that a metric
// stays one. The engine then starts with a corner, of up to five rows and columns fewer.
void vary_matrix(Scenario &scenario, Dice &dice);

// Euclidean clusters in the plane, k = 3, and otherwise the default options.
Scenario plain_scenario(std::int32_t strategy, std::int32_t objective, std::uint64_t seed);

// A plain scenario for certified k-median or facility location, in which make_slide has too many
// points, of too many dimensions, for an exact bound.
Scenario sampled_scenario(std::int32_t objective, std::uint64_t seed);

// Turns on every cost that the method accepts, in a scenario whose points are in the unit cube and
// about `spacing` from their centers. Only facility location gets a radius, which hides distances.
Scenario with_costs(Scenario scenario, double spacing);

// Any options that the strategy accepts, with any layout, weights, scale and offset.
Scenario random_scenario(std::int32_t strategy, std::int32_t objective, std::uint64_t seed);

// A random scenario that is running, with any penalty, radius, outliers and move cost that the
// strategy accepts. It may have the cosine, or a matrix with rounding noise and missing routes.
Scenario varied_scenario(std::int32_t strategy, std::int32_t objective, std::uint64_t seed);

// Distance callbacks. The second is not symmetric: climbing the first axis counts double.
double city_blocks(const double *point, const double *site, std::size_t dimension, void *user);
double uphill(const double *point, const double *site, std::size_t dimension, void *user);

// Runs the test on seeds 1 to test_size(count), and names the seed that fails. In the environment,
// DC_TEST_SEED=S asks for that seed alone.
void for_each_seed(std::uint64_t count, const std::function<void(std::uint64_t)> &test);

// Runs the test on each strategy with each objective.
void for_each_method(const std::function<void(std::int32_t, std::int32_t)> &test);

std::string describe(const dc_options &options);
std::ostream &operator<<(std::ostream &out, const Scenario &scenario);

}  // namespace harness
