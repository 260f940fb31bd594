// What a user would do for k-center instead: Gonzalez's farthest-first traversal, afresh at each
// update. That is slow, so it samples the stream in bursts of consecutive updates. The compiler
// vectorises it for this processor, and it compares squared chords, to take no root or arcsine.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <set>
#include <vector>

#include "flags.hpp"
#include "report.hpp"
#include "stopwatch.hpp"

namespace bench {
namespace {

constexpr const char *kUsage =
    R"(  --k N               10
  --every N           1000; a burst starts after each multiple of this many steps
  --burst N           100 updates
)";

constexpr double kEarthDiameter = 2 * 6371.0088;
constexpr double kRadiansPerDegree = M_PI / 180;

std::vector<double> unit_vector(double latitude, double longitude) {
  const double ring = std::cos(latitude * kRadiansPerDegree);
  return {ring * std::cos(longitude * kRadiansPerDegree),
          ring * std::sin(longitude * kRadiansPerDegree), std::sin(latitude * kRadiansPerDegree)};
}

// It starts from the same point while that lives, which keeps its recourse low.
class Traversal {
 public:
  Traversal(const stream &rows, std::size_t row_count, std::size_t k)
      : on_globe_(stream_options(&rows, DC_K_CENTER).metric == DC_HAVERSINE),
        window_(rows.recipe.window),
        k_(k),
        columns_(on_globe_ ? 3 : rows.recipe.dimension, std::vector<double>(row_count)) {
    std::vector<double> position(rows.recipe.dimension);
    for (std::size_t row = 0; row < row_count; ++row) {
      stream_row(&rows, row, position.data());
      if (on_globe_) position = unit_vector(position[0], position[1]);
      for (std::size_t c = 0; c < columns_.size(); ++c) columns_[c][row] = position[c];
    }
  }

  // Solves the window as it stands after `step`, and returns the radius.
  double solve(std::size_t step) {
    const std::size_t first = (step + 1) / 2;
    const std::size_t end = window_ + step / 2;
    if (start_ < first || start_ >= end) start_ = end - 1;
    nearest_.assign(end - first, std::numeric_limits<double>::max());
    centers_.clear();
    std::size_t farthest = start_;
    for (std::size_t round = 0; round < k_; ++round) {
      centers_.insert(farthest);
      farthest = first + lower(first, farthest);
    }
    const double chord = std::sqrt(nearest_[farthest - first]);
    return on_globe_ ? kEarthDiameter * std::asin(std::min(chord / 2, 1.0)) : chord;
  }

  [[nodiscard]] const std::set<std::size_t> &centers() const { return centers_; }

 private:
  // Takes a new center into account, and returns the index of the farthest point.
  std::size_t lower(std::size_t first, std::size_t center) {
    const std::size_t count = nearest_.size();
    squares_.assign(count, 0);
    for (const std::vector<double> &column : columns_) {
      const double origin = column[center];
      const double *values = &column[first];
      for (std::size_t i = 0; i < count; ++i) {
        squares_[i] += (values[i] - origin) * (values[i] - origin);
      }
    }
    double largest = 0;
    for (std::size_t i = 0; i < count; ++i) {
      nearest_[i] = std::min(nearest_[i], squares_[i]);
      largest = std::max(largest, nearest_[i]);
    }
    return std::find(nearest_.begin(), nearest_.end(), largest) - nearest_.begin();
  }

  bool on_globe_;
  std::size_t window_;
  std::size_t k_;
  std::vector<std::vector<double>> columns_;  // on the globe, of unit vectors
  std::vector<double> squares_;
  std::vector<double> nearest_;
  std::size_t start_ = 0;
  std::set<std::size_t> centers_;
};

// The cost is that of the states at which the bursts start.
Report sample(const stream &rows, const Flags &flags) {
  const std::size_t every = flags.count("every", 1000);
  const std::size_t length = flags.count("burst", 100);
  if (every == 0 || every > rows.updates) flags.refuse("--every must be from 1 to --steps");
  Traversal traversal(rows, rows.recipe.window + rows.updates + length, flags.count("k", 10));
  const std::size_t bursts = rows.updates / every;
  double first_time = 0;
  double time = 0;
  double cost = 0;
  std::vector<std::size_t> changes;
  for (std::size_t burst = 1; burst <= bursts; ++burst) {
    double began = cpu_microseconds();
    cost += traversal.solve(burst * every);
    first_time += cpu_microseconds() - began;
    for (std::size_t update = 1; update <= length; ++update) {
      const std::set<std::size_t> before = traversal.centers();
      began = cpu_microseconds();
      traversal.solve(burst * every + update);
      time += cpu_microseconds() - began;
      std::set_symmetric_difference(before.begin(), before.end(), traversal.centers().begin(),
                                    traversal.centers().end(), std::back_inserter(changes));
    }
  }
  const auto updates = static_cast<double>(bursts * length);
  Report report;
  report.add("first_s", first_time / static_cast<double>(bursts) / 1e6);
  report.add("mean_us", time / updates);
  report.add("cost", cost / static_cast<double>(bursts));
  report.add("recourse", static_cast<double>(changes.size()) / updates);
  return report;
}

}  // namespace
}  // namespace bench

int main(int count, char **arguments) {
  using namespace bench;
  const Flags flags(count, arguments, std::string(kStreamUsage) + kUsage);
  stream rows = flags.open_stream(flags.text("stream", "letter"));
  sample(rows, flags).print(flags.has("json"));
  stream_close(&rows);
}
