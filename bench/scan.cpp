#include "scan.hpp"

#include <algorithm>
#include <cmath>

#include "stopwatch.hpp"

namespace bench {
namespace {

constexpr double kEarthDiameter = 2 * 6371.0088;
constexpr double kRadiansPerDegree = M_PI / 180;

std::vector<double> unit_vector(double latitude, double longitude) {
  const double ring = std::cos(latitude * kRadiansPerDegree);
  return {ring * std::cos(longitude * kRadiansPerDegree),
          ring * std::sin(longitude * kRadiansPerDegree), std::sin(latitude * kRadiansPerDegree)};
}

}  // namespace

Scanner::Scanner(const stream &rows, std::size_t first, std::size_t count)
    : on_globe_(stream_options(&rows, DC_K_CENTER).metric == DC_HAVERSINE),
      count_(count),
      columns_(on_globe_ ? 3 : rows.recipe.dimension, std::vector<double>(count)),
      distances_(count) {
  std::vector<double> position(rows.recipe.dimension);
  for (std::size_t i = 0; i < count; ++i) {
    stream_row(&rows, first + i, position.data());
    if (on_globe_) position = unit_vector(position[0], position[1]);
    for (std::size_t c = 0; c < columns_.size(); ++c) columns_[c][i] = position[c];
  }
}

// A column at a time, over stretches short enough for their sums to stay in the first-level cache.
const std::vector<double> &Scanner::scan(std::size_t from) {
  constexpr std::size_t kStretch = 1024;
  for (std::size_t begin = 0; begin < count_; begin += kStretch) {
    const std::size_t length = std::min(kStretch, count_ - begin);
    double *out = &distances_[begin];
    std::fill_n(out, length, 0);
    for (const std::vector<double> &column : columns_) {
      const double origin = column[from];
      const double *values = &column[begin];
      for (std::size_t i = 0; i < length; ++i) {
        out[i] += (values[i] - origin) * (values[i] - origin);
      }
    }
    for (std::size_t i = 0; i < length; ++i) out[i] = std::sqrt(out[i]);
    if (!on_globe_) continue;
    for (std::size_t i = 0; i < length; ++i) {
      out[i] = kEarthDiameter * std::asin(std::min(out[i] / 2, 1.0));
    }
  }
  return distances_;
}

std::size_t Scanner::lower(std::size_t from, std::vector<double> &nearest) {
  scan(from);
  double largest = 0;
  for (std::size_t i = 0; i < count_; ++i) {
    nearest[i] = std::min(nearest[i], distances_[i]);
    largest = std::max(largest, nearest[i]);
  }
  return std::find(nearest.begin(), nearest.end(), largest) - nearest.begin();
}

double Scanner::time() {
  constexpr std::size_t kRounds = 15;
  constexpr std::size_t kValuesInRound = 4'000'000;
  const std::size_t scans = 1 + kValuesInRound / (count_ * columns_.size());
  std::vector<double> times(kRounds);
  for (double &time : times) {
    const double start = cpu_microseconds();
    for (std::size_t from = 0; from < scans; ++from) scan(from % count_);
    time = (cpu_microseconds() - start) / static_cast<double>(scans);
  }
  return *std::min_element(times.begin(), times.end());
}

}  // namespace bench
