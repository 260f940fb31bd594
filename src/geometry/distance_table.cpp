#include "geometry/distance_table.hpp"

#include <algorithm>

namespace dc {
namespace {

struct TableParams {
  // With fewer coordinates, a distance is measured about as quickly as it is fetched.
  static constexpr std::size_t kLeastWidth = 48;
  // The default proof_limit and an eighth: 170 MB.
  static constexpr Index kLargest = 4608;
  // So many coordinates stay in the second-level cache while each member is measured against them.
  static constexpr std::size_t kTileValues = 24576;
};

}  // namespace

bool DistanceTable::suits(const Metric &metric, Index size) {
  return metric.built_in() && metric.width() >= TableParams::kLeastWidth &&
         size <= TableParams::kLargest;
}

// Built-in metrics are symmetric, so each pair is measured once.
DistanceTable::DistanceTable(const Cloud &cloud, Meter &meter)
    : meter_(meter), size_(cloud.size()), distances_(new double[size_ * size_]) {
  if (size_ == 0) return;
  Coordinates at;
  Row row;
  cloud.read(0, at);
  const auto tile =
      static_cast<Index>((TableParams::kTileValues / at.size() / (2 * kBlock) + 1) * 2 * kBlock);
  for (Index begin = 0; begin < cloud.size(); begin += tile) {
    const Span span{begin, std::min(begin + tile, cloud.size())};
    for (Index from = 0; from < span.end; ++from) {
      cloud.row(as_point(cloud.read(from, at)), span, row);
      for (Index to = span.begin; to < span.end; ++to) {
        distances_[size_ * from + to] = distances_[size_ * to + from] = row[to - span.begin];
      }
    }
  }
}

}  // namespace dc
