// All the distances within a cloud, for a search that would otherwise measure them many times.
#pragma once

#include <memory>

#include "geometry/cloud.hpp"

namespace dc {

class DistanceTable {
 public:
  // Whether a table would pay, and be of a size that a host can be expected to bear for a moment.
  [[nodiscard]] static bool suits(const Metric &metric, Index size);

  // Its distances are those of a row, to the last bit.
  DistanceTable(const Cloud &cloud, Meter &meter);

  // The members whose distance from this one is below limit_of(member), in order.
  template <class LimitOf>
  void within(Index from, LimitOf limit_of, Neighbors &out) const {
    meter_.charge(size_ / 2);
    out.reserve(size_ + kBlock);
    const double *row = &distances_[size_ * from];
    std::int64_t *const indexes = out.indexes.data();
    double *const distances = out.distances.data();
    std::size_t kept = 0;
    for (std::size_t member = 0; member < size_; ++member) {
      indexes[kept] = static_cast<std::int64_t>(member);
      kept += row[member] < limit_of(member) ? 1 : 0;
    }
    for (std::size_t n = 0; n < kept; ++n) distances[n] = row[indexes[n]];
    out.count = static_cast<Index>(kept);
  }

 private:
  Meter &meter_;
  std::size_t size_;
  std::unique_ptr<double[]> distances_;
};

}  // namespace dc
