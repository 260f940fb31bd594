#include "geometry/distance_table.hpp"

#include <algorithm>

#include "base/testing.hpp"
#include "geometry/locality.hpp"

namespace dc {
namespace {

struct TableParams {
  // The default proof_limit and an eighth: 170 MB.
  static constexpr Index kLargest = 4608;
  // So many coordinates stay in the second-level cache while each member is measured against them.
  static constexpr std::size_t kTileValues = or_miniature(24576, 1);
};

}  // namespace

bool DistanceTable::suits(const Metric &metric, Index size) {
  return suits_table(metric) && size <= TableParams::kLargest;
}

// The metric is symmetric, so each pair is measured once.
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
      std::copy_n(row.data(), span.end - span.begin, &distances_[size_ * from + span.begin]);
    }
    // A few columns at a time, so that each line of the cache is filled at once.
    for (Index first = 0; first < span.begin; first += kBlock) {
      for (Index to = span.begin; to < span.end; ++to) {
        for (Index from = first; from < first + kBlock; ++from) {
          distances_[size_ * to + from] = between(from, to);
        }
      }
    }
  }
}

void DistanceTable::list(Index from, const double *limits, bool one_limit, Neighbors &out) const {
  meter_.charge(size_ / 2);
  out.reserve(size_ + kBlock);
  out.count =
      static_cast<Index>(kernels_.within(&distances_[size_ * from], size_, limits, one_limit,
                                         out.indexes.data(), out.distances.data()));
}

}  // namespace dc
