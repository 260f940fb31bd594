// Runs by the protocol of the paper's appendix D, on one of three sources of points.
#pragma once

#include <string>
#include <vector>

#include "dyncluster.h"
#include "harness/step.hpp"

namespace harness {

struct Trial {
  static constexpr int kCenters = 4;
  static constexpr double kBeta = 1.5;
  static constexpr double kEpsilon = 0.25;

  [[nodiscard]] dc_options options(std::int32_t strategy, std::int32_t objective) const;

  std::string name;
  std::int32_t metric;
  std::uint32_t dimension;
  std::vector<Step> steps;  // the first declares a site at each point, under its id
  double unit;              // the mean distance between two sites
  std::vector<std::vector<double>> distances;  // between them, in units
};

// The program's argument is "cities", "uci" for the paper's three data sets, or none for seeded
// points. If that data is absent, this says so and returns false.
bool choose_trials(int argc, char **argv);
const std::vector<Trial> &trials();

}  // namespace harness
