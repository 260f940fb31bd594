// Each distance kernel against a plain version, for each instruction set that this machine runs.
#include "geometry/kernels/distances.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "base/random.hpp"
#include "support/check.h"

namespace {

using dc::Shape;
using Position = std::vector<double>;

constexpr std::array kShapes = {Shape::kEuclidean, Shape::kSquared, Shape::kManhattan,
                                Shape::kChebyshev, Shape::kArc};
constexpr double kSphere = 7;
constexpr double kUntouched = -1;

// The arc comes from an arctangent, which is accurate at every angle.
double plain_distance(Shape shape, const Position &a, const Position &b) {
  long double squares = 0;
  long double opposite_squares = 0;
  long double sum = 0;
  long double largest = 0;
  for (std::size_t c = 0; c < a.size(); ++c) {
    const long double difference = std::abs(static_cast<long double>(a[c]) - b[c]);
    const long double opposite = static_cast<long double>(a[c]) + b[c];
    squares += difference * difference;
    opposite_squares += opposite * opposite;
    sum += difference;
    largest = std::max(largest, difference);
  }
  if (shape == Shape::kEuclidean) return static_cast<double>(std::sqrt(squares));
  if (shape == Shape::kSquared) return static_cast<double>(squares);
  if (shape == Shape::kManhattan) return static_cast<double>(sum);
  if (shape == Shape::kChebyshev) return static_cast<double>(largest);
  return static_cast<double>(2 * kSphere *
                             std::atan2(std::sqrt(squares), std::sqrt(opposite_squares)));
}

struct Sample {
  const dc::DistanceKernels &kernels;
  Shape shape;
  std::vector<Position> positions;
  std::vector<double> blocks;

  // A kernel reads whole blocks, and what lies past the end may be anything, even very near.
  Sample(dc::Target target, Shape given, std::vector<Position> members)
      : kernels(dc::distance_kernels(target)), shape(given), positions(std::move(members)) {
    const std::size_t width = positions[0].size();
    blocks.resize(dc::whole_blocks(positions.size()) * width);
    for (std::size_t i = 0; i < dc::whole_blocks(positions.size()); ++i) {
      for (std::size_t c = 0; c < width; ++c) {
        blocks[(i / dc::kBlock * width + c) * dc::kBlock + i % dc::kBlock] =
            positions[i < positions.size() ? i : 0][c];
      }
    }
  }

  [[nodiscard]] std::size_t room() const { return dc::whole_blocks(positions.size()) + dc::kBlock; }
  [[nodiscard]] dc::Scan scan(const Position &from) const {
    return {shape, kSphere, from.size(), blocks.data(), positions.size(), from.data()};
  }

  [[nodiscard]] std::vector<double> row(const Position &from) const {
    std::vector<double> distances(room() + 1, kUntouched);
    kernels.row(scan(from), distances.data());
    assert_true(distances.back() == kUntouched);
    distances.resize(positions.size());
    return distances;
  }
};

void normalize(Position &position) {
  const double length = plain_distance(Shape::kEuclidean, position, Position(position.size()));
  for (double &value : position) value /= length;
}

// Among ordinary positions are copies of the first, and some barely off it or off its opposite.
std::vector<Position> draw(Shape shape, std::size_t width, std::size_t count, dc::Random &random) {
  std::vector<Position> positions(count, Position(width));
  for (std::size_t i = 0; i < count; ++i) {
    const dc::Index kind = i == 0 ? dc::kNone : random.below(8);
    const double pull = kind < 2 ? 1 : (kind == 2 ? -1 : 0);
    const double spread = kind == 0 ? 0 : (kind < 3 ? std::pow(1e-12, random.fraction()) : 1);
    for (std::size_t c = 0; c < width; ++c) {
      positions[i][c] = pull * positions[0][c] + spread * (random.fraction() - 0.5);
    }
    if (shape == Shape::kArc && kind != 0) normalize(positions[i]);
  }
  return positions;
}

template <class Check>
void for_each_target(Check check) {
  for (const dc::Target target : {dc::Target::kBaseline, dc::Target::kAvx2, dc::Target::kAvx512}) {
    if (target <= dc::best_target()) check(target);
  }
}

// The counts fall on both sides of every vector's and every unrolled loop's edge.
template <class Check>
void for_each_sample(Check check) {
  for_each_target([&](dc::Target target) {
    dc::Random random;
    for (const Shape shape : kShapes) {
      for (const std::size_t width : {1, 2, 3, 10, 129}) {
        for (const std::size_t count : {1, 2, 3, 5, 7, 8, 9, 13, 16, 17, 24, 25, 32, 33, 71}) {
          check(Sample(target, shape, draw(shape, width, count, random)));
        }
      }
    }
  });
}

void rows_match_the_plain_version(void ** /*state*/) {
  for_each_sample([](const Sample &sample) {
    const Position &from = sample.positions[0];
    const std::vector<double> row = sample.row(from);
    const double tolerance = sample.shape == Shape::kArc ? 2e-12 : 1e-14;
    for (std::size_t i = 0; i < row.size(); ++i) {
      assert_near(row[i], plain_distance(sample.shape, from, sample.positions[i]), tolerance);
    }
  });
}

void arcs_are_accurate_at_every_angle(void ** /*state*/) {
  constexpr int kAngles = 3000;
  std::vector<Position> circle;
  for (int i = 0; i <= kAngles; ++i) circle.push_back({std::cos(i * 1e-3), std::sin(i * 1e-3)});
  for_each_target([&](dc::Target target) {
    const std::vector<double> row = Sample(target, Shape::kArc, circle).row(circle[0]);
    for (int i = 0; i <= kAngles; ++i) assert_near(row[i], kSphere * i * 1e-3, 5e-15);
  });
}

void a_distance_is_the_same_from_both_ends(void ** /*state*/) {
  for_each_sample([](const Sample &sample) {
    std::vector<std::vector<double>> rows;
    rows.reserve(sample.positions.size());
    for (const Position &from : sample.positions) rows.push_back(sample.row(from));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) assert_true(rows[i][j] == rows[j][i]);
      assert_true(rows[i][i] == 0);
    }
  });
}

void check_near_list(const Sample &sample, const std::vector<double> &row, double radius) {
  std::vector<std::int64_t> indexes(sample.room() + 1, -1);
  std::vector<double> distances(sample.room() + 1, kUntouched);
  const std::size_t count = sample.kernels.near(sample.scan(sample.positions[0]), radius,
                                                indexes.data(), distances.data());
  assert_true(indexes.back() == -1 && distances.back() == kUntouched);
  std::size_t expected = 0;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] >= radius) continue;
    assert_int_equal(indexes[expected], i);
    assert_true(distances[expected++] == row[i]);
  }
  assert_int_equal(count, expected);
}

void near_keeps_exactly_what_the_row_has_below_the_radius(void ** /*state*/) {
  for_each_sample([](const Sample &sample) {
    const std::vector<double> row = sample.row(sample.positions[0]);
    check_near_list(sample, row, dc::kInfinity);
    for (const double distance : row) {
      check_near_list(sample, row, distance);
      check_near_list(sample, row, std::nextafter(distance, dc::kInfinity));
    }
  });
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(rows_match_the_plain_version),
      cmocka_unit_test(arcs_are_accurate_at_every_angle),
      cmocka_unit_test(a_distance_is_the_same_from_both_ends),
      cmocka_unit_test(near_keeps_exactly_what_the_row_has_below_the_radius),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
