// Seeded points, and the shortest ways to give them to an engine.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/driver.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"

namespace harness {

using Values = std::vector<double>;
using Ids = std::vector<std::uint64_t>;

inline double uniform(Dice &dice) { return dice.fraction(); }
inline double cauchy(Dice &dice) { return std::tan(M_PI * (dice.fraction() - 0.5)); }
inline double normal(Dice &dice) {
  const double length = std::sqrt(-2 * std::log(1 - dice.fraction()));
  return length * std::cos(2 * M_PI * dice.fraction());
}

inline Values draw(double (*distribution)(Dice &), std::size_t count, Dice &dice) {
  Values values(count);
  for (double &value : values) value = distribution(dice);
  return values;
}

inline Ids ids_from(std::uint64_t first, std::size_t count) {
  Ids ids(count);
  std::iota(ids.begin(), ids.end(), first);
  return ids;
}

inline void update(const Engine &engine, const Ids &removed, const Ids &added = {},
                   const Values &positions = {}) {
  take_step(engine.get(), {Step::Kind::kUpdate, removed, added, positions, {}});
}

// An engine with these points, under ids from 0.
inline Engine filled(const dc_options &options, const Values &positions) {
  Engine engine = create(options);
  update(engine, {}, ids_from(0, positions.size() / options.dimension), positions);
  return engine;
}

// The options point into `entries`.
inline void use_matrix(dc_options &options, const Values &entries, std::size_t columns) {
  options.metric = DC_MATRIX;
  options.matrix = entries.data();
  options.matrix_rows = entries.size() / columns;
  options.matrix_columns = columns;
}

inline void expect_proved(const Engine &engine) {
  const dc_stats stats = stats_of(engine.get());
  expect(stats.proof == DC_PROOF_EXACT, "the proof is ", stats.proof, ", with the cost ",
         stats.cost, " and the bound ", stats.lower_bound, " for ", stats.points, " points of ",
         describe(options_of(engine.get())));
}

}  // namespace harness
