// Draws a scenario's positions, weights and opening costs.
#pragma once

#include <algorithm>
#include <cmath>

#include "harness/dice.hpp"
#include "harness/scenario.hpp"
#include "harness/step.hpp"

namespace harness {

class Source {
 public:
  Source(const Scenario &scenario, Dice &dice)
      : scenario_(scenario), options_(scenario.options), dice_(dice) {
    for (Position &hub : hubs_) {
      hub.resize(options_.dimension);
      for (double &value : hub) value = dice_.fraction();
    }
  }

  void add_point(Step &step, std::uint64_t id) {
    add(step, id, options_.matrix_rows);
    if (scenario_.weights != Weights::kUnit) step.values.push_back(weight());
  }

  void add_site(Step &step, std::uint64_t id) {
    add(step, id, options_.matrix_columns);
    step.values.push_back(options_.opening_cost * dice_.pick({0.0, 0.1, 1.0, 1.0, 1.0, 3.0, 1e4}));
  }

 private:
  void add(Step &step, std::uint64_t id, std::size_t matrix_side) {
    step.added.push_back(id);
    if (options_.metric == DC_MATRIX) {
      step.positions.push_back(static_cast<double>(dice_.below(matrix_side)));
      return;
    }
    const bool repeat = !drawn_.empty() && dice_.chance(0.15);
    drawn_.push_back(repeat ? drawn_[dice_.below(drawn_.size())] : position());
    step.positions.insert(step.positions.end(), drawn_.back().begin(), drawn_.back().end());
  }

  Position position() {
    Position at = in_unit_cube();
    for (double &value : at) value = scenario_.offset + (value - 0.5) * scenario_.scale;
    if (options_.metric == DC_HAVERSINE) {
      at = {std::clamp(at[0], -90.0, 90.0), std::clamp(2 * at[1], -360.0, 360.0)};
    }
    const bool zero = std::all_of(at.begin(), at.end(), [](double value) { return value == 0; });
    if (zero && (options_.metric == DC_ANGULAR || options_.metric == DC_COSINE))
      at[0] = scenario_.scale;
    return at;
  }

  Position in_unit_cube() {
    const Layout layout = scenario_.layout;
    Position at = hubs_.at(dice_.below(layout == Layout::kTwoPlaces ? 2 : hubs_.size()));
    const double decade = std::pow(10.0, -9 * dice_.fraction());
    for (double &value : at) {
      if (layout == Layout::kUniform) value = dice_.fraction();
      if (layout == Layout::kClusters) value += 0.1 * dice_.fraction();
      if (layout == Layout::kGrid) value = static_cast<double>(dice_.below(5)) / 4;
      if (layout == Layout::kNineDecades) value = 0.5 + decade * (dice_.fraction() - 0.5);
    }
    return at;
  }

  double weight() {
    if (scenario_.weights == Weights::kSkewed) return std::pow(10.0, 8 * dice_.fraction() - 4);
    if (scenario_.weights == Weights::kManyZeros && dice_.chance(0.5)) return 0;
    return 0.5 + 2 * dice_.fraction();
  }

  const Scenario &scenario_;
  const dc_options &options_;
  Dice &dice_;
  std::array<Position, 5> hubs_;
  std::vector<Position> drawn_;
};

}  // namespace harness
