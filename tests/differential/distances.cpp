#include "differential/distances.hpp"

#include <algorithm>
#include <cmath>

#include "differential/refusals.hpp"

namespace harness {
namespace {

// Symmetric, but a detour may be a hundred times shorter than the direct way.
double erratic(const double *point, const double *site, std::size_t dimension, void *user) {
  int exponent = 0;
  const double digits = std::abs(std::frexp(point[0] + site[0], &exponent));
  const double factor = std::pow(10.0, 2 * std::fmod(digits * 0x1p20, 1) - 1);
  return factor * city_blocks(point, site, dimension, user);
}

// No place is at distance 0 from itself.
double with_toll(const double *point, const double *site, std::size_t dimension, void *user) {
  return city_blocks(point, site, dimension, user) + std::abs(site[0]) / 8;
}

double downhill_only(const double *point, const double *site, std::size_t dimension, void *user) {
  return site[0] > point[0] ? INFINITY : city_blocks(point, site, dimension, user);
}

void draw_callback(Stream &stream, Dice &dice) {
  struct Callback {
    const char *name;
    dc_distance_fn distance;
  };
  dc_options &options = stream.scenario.options;
  const Callback metric{"metric", city_blocks};
  const Callback callback = dice.pick<Callback>(
      {metric,
       metric,
       {"uphill", uphill},
       {"erratic", erratic},
       {"toll", with_toll},
       options.penalty > 0 ? Callback{"downhill only", downhill_only} : metric});
  stream.distances = callback.name;
  stream.is_metric = callback.distance == city_blocks;
  options.distance = callback.distance;
}

// Each is more than the one before allows.
enum class Table { kMetric, kSymmetric, kAsymmetric, kAnyDiagonal, kOblong };

// For an entry that nothing ties to the others. Some tables have many ties, and some a few short
// cuts between places that are otherwise far apart.
double free_entry(std::size_t style, Dice &dice) {
  if (style == 0) return static_cast<double>(dice.below(5)) / 4;
  if (style == 1) return dice.chance(0.15) ? dice.fraction() / 100 : 1;
  return dice.fraction();
}

void draw_table(Scenario &scenario, Table kind, Dice &dice) {
  const std::size_t rows = dice.pick({9, 14, 30, 50});
  const std::size_t columns = kind == Table::kOblong ? rows - 2 : rows;
  const std::size_t style = dice.below(4);
  // The metric is that of city blocks on a grid, which doubles hold exactly.
  std::vector<Position> places(rows);
  for (Position &place : places) {
    place = {static_cast<double>(dice.below(32)) / 64, static_cast<double>(dice.below(32)) / 64};
  }
  std::vector<double> table(rows * columns);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      double &entry = table[row * columns + column];
      if (kind == Table::kMetric) {
        entry = scenario.scale * city_blocks(places[row].data(), places[column].data(), 2, nullptr);
      } else if (kind == Table::kSymmetric && column < row) {
        entry = table[column * columns + row];
      } else if (row != column || kind >= Table::kAnyDiagonal) {
        entry = scenario.scale * free_entry(style, dice);
      }
    }
  }
  // So that chance cannot make the table one of a stricter kind.
  if (kind == Table::kAsymmetric) table[1] = table[columns] + scenario.scale;
  if (kind == Table::kAnyDiagonal) table[0] = scenario.scale;
  scenario.matrix = std::make_shared<const std::vector<double>>(std::move(table));
  scenario.options.matrix = scenario.matrix->data();
  scenario.options.matrix_rows = rows;
  scenario.options.matrix_columns = columns;
}

void draw_matrix(Stream &stream, Dice &dice) {
  constexpr std::array kNames = {"metric", "symmetric", "asymmetric", "any diagonal", "oblong"};
  constexpr std::array kRefusals = {"", "", "symmetric", "diagonal", "square"};
  const dc_options &options = stream.scenario.options;
  Table loosest = options.sites == DC_SITES_DECLARED ? Table::kOblong : Table::kAsymmetric;
  if (options.strategy != DC_CERTIFIED) loosest = Table::kSymmetric;
  std::size_t kind = 0;
  for (;;) {
    kind = dice.below(kNames.size());
    draw_table(stream.scenario, static_cast<Table>(kind), dice);
    if (static_cast<Table>(kind) <= loosest) break;
    expect_refused(options, kRefusals.at(kind));
  }
  stream.distances = kNames.at(kind);
  stream.is_metric = static_cast<Table>(kind) == Table::kMetric;
  vary_matrix(stream.scenario, dice);
}

}  // namespace

void draw_distances(Stream &stream, Dice &dice) {
  if (stream.scenario.options.metric == DC_CALLBACK) draw_callback(stream, dice);
  if (stream.scenario.options.metric == DC_MATRIX) draw_matrix(stream, dice);
}

}  // namespace harness
