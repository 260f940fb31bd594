#include "competitive/trials.hpp"

#include <cmath>
#include <cstdio>

#include "harness/model.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

std::vector<Trial> chosen;

void add_trial(const char *name, std::int32_t metric, const dataset &data, std::uint64_t seed) {
  Dice dice(seed);
  const auto dimension = static_cast<std::uint32_t>(data.dimension);
  Trial trial{name, metric, dimension, make_paper_stream(data, dice), 0, {}};
  Model model(trial.options(DC_COMPETITIVE, DC_K_MEDIAN));
  model.apply(trial.steps[0]);
  for (const auto &[from_id, from] : model.sites()) {
    std::vector<double> &row = trial.distances.emplace_back();
    for (const auto &[to_id, to] : model.sites()) {
      row.push_back(static_cast<double>(model.distance(from.position, to.position)));
      trial.unit += row.back() / std::pow(model.sites().size(), 2);
    }
  }
  for (std::vector<double> &row : trial.distances) {
    for (double &distance : row) distance /= trial.unit;
  }
  chosen.push_back(std::move(trial));
}

bool add_loaded(const char *name, std::int32_t metric, std::uint64_t seed = 0) {
  dataset data{};
  if (!dataset_load(name, &data)) return false;
  add_trial(name, metric, data, data.count + seed);
  dataset_free(&data);
  return true;
}

void add_seeded(const char *name, Layout layout) {
  Scenario scenario = plain_scenario(DC_COMPETITIVE, DC_K_MEDIAN, 1);
  scenario.layout = layout;
  Step points = make_batch(scenario, 0, 1000);
  add_trial(name, DC_EUCLIDEAN, {points.added.size(), 2, points.positions.data(), nullptr, nullptr},
            scenario.seed);
}

}  // namespace

dc_options Trial::options(std::int32_t strategy, std::int32_t objective) const {
  dc_options options = plain_scenario(strategy, objective, 0).options;
  options.metric = metric;
  options.dimension = dimension;
  options.sites = DC_SITES_DECLARED;
  options.k = kCenters;
  options.beta = kBeta;
  options.epsilon = kEpsilon;
  return options;
}

bool choose_trials(int argc, char **argv) {
  if (argc < 2) {
    add_seeded("uniform points", Layout::kUniform);
    add_seeded("clusters", Layout::kClusters);
  } else if (argv[1] == std::string("cities")) {
    if (add_loaded("cities", DC_HAVERSINE)) return add_loaded("cities", DC_HAVERSINE, 1);
    std::puts("Skipped: install libtimezonemap-data, or set DC_CITIES");
  } else {
    for (const char *name : {"glass", "wine-red", "airfoil"}) add_loaded(name, DC_EUCLIDEAN);
    if (chosen.empty()) std::puts("Skipped: set DC_DATA_DIR to a folder with the UCI data sets");
  }
  return !chosen.empty();
}

const std::vector<Trial> &trials() { return chosen; }

}  // namespace harness
