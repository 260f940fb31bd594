#include "differential/readings.hpp"

#include <algorithm>

#include "harness/expect.hpp"
#include "harness/scenario.hpp"

namespace harness {
namespace {

void read_options(const dc_engine *engine, const Audit &audit, Dice & /*dice*/) {
  const dc_options found = options_of(engine);
  const dc_options &wanted = audit.model().options();
  expect_same(describe(found), describe(wanted), "dc_get_options");
  expect(found.matrix_rows == wanted.matrix_rows && found.matrix_columns == wanted.matrix_columns,
         "the matrix has another shape");
  const auto same = [](double a, double b) { return std::max(a, 0.0) == std::max(b, 0.0); };
  expect(std::equal(found.matrix, found.matrix + found.matrix_rows * found.matrix_columns,
                    wanted.matrix, same),
         "the matrix has other entries");
}

void read_service(const dc_engine *engine, const Audit &audit, Dice & /*dice*/) {
  check_service(engine, audit.model(), audit.view(), audit.centers());
}

// Where points have been, so that these are seldom the positions of live ones.
void assign_positions(const dc_engine *engine, const Audit &audit, Dice &dice) {
  const std::vector<Position> &departed = audit.model().departed();
  if (departed.empty() || audit.view().centers.empty()) return;
  const Position &position = departed[dice.below(departed.size())];
  expect_status(dc_check_positions(engine, position.data(), 1, nullptr, 0), DC_OK);
  check_nearest(engine, audit.model(), audit.view(), position);
}

// A row with many ties.
void assign_rows(const dc_engine *engine, const Audit &audit, Dice &dice) {
  const dc_options &options = audit.model().options();
  if (options.metric != DC_MATRIX || audit.view().centers.empty()) return;
  std::vector<double> row(options.matrix_columns);
  for (double &entry : row) entry = static_cast<double>(dice.below(4));
  Served wanted{0, 4};
  for (const View::Center &center : audit.view().centers) {
    const double distance = row.at(static_cast<std::size_t>(center.position[0]));
    if (distance < wanted.distance) wanted = {center.label, distance};
  }
  Served found;
  expect_status(dc_check_rows(engine, row.data(), 1, nullptr, 0), DC_OK);
  expect_status(dc_assign_rows(engine, row.data(), 1, &found.label, &found.distance), DC_OK);
  expect(found.label == wanted.label && found.distance == wanted.distance,
         "dc_assign_rows is wrong");
}

void look_up_all_points(const dc_engine *engine, const Audit &audit, Dice & /*dice*/) {
  std::vector<std::uint64_t> ids;
  std::vector<double> positions;
  for (const auto &[id, point] : audit.model().points()) {
    ids.push_back(id);
    positions.insert(positions.end(), point.position.begin(), point.position.end());
  }
  std::vector<std::uint64_t> by_id(ids.size());
  std::vector<std::uint64_t> by_position(ids.size());
  expect_status(dc_check_ids(engine, ids.data(), ids.size(), nullptr, 0), DC_OK);
  expect_status(dc_center_of(engine, ids.data(), ids.size(), by_id.data(), nullptr), DC_OK);
  expect_status(dc_assign(engine, positions.data(), ids.size(), by_position.data(), nullptr),
                DC_OK);
  expect(by_id == by_position, "dc_center_of and dc_assign disagree on a batch");
}

}  // namespace

void check_any_reading(const dc_engine *engine, const Audit &audit, Dice &dice) {
  dice.pick({read_options, read_service, assign_positions, assign_rows, look_up_all_points})(
      engine, audit, dice);
}

}  // namespace harness
