// All the distances within a cloud, for a search that would otherwise measure them many times.
#pragma once

#include <memory>
#include <vector>

#include "geometry/cloud.hpp"

namespace dc {

class DistanceTable {
 public:
  // Whether a table would pay, and be of a size that a host can be expected to bear for a moment.
  [[nodiscard]] static bool suits(const Metric &metric, Index size);

  // Its distances are those of a row, to the last bit.
  DistanceTable(const Cloud &cloud, Meter &meter);

  [[nodiscard]] double between(Index from, Index to) const { return distances_[size_ * from + to]; }
  // The members that are no farther from this one than a limit, or than their own, in order.
  void within(Index from, double limit, Neighbors &out) const { list(from, &limit, true, out); }
  void within(Index from, const std::vector<double> &limits, Neighbors &out) const {
    list(from, limits.data(), false, out);
  }

 private:
  void list(Index from, const double *limits, bool one_limit, Neighbors &out) const;

  const DistanceKernels &kernels_ = distance_kernels();
  Meter &meter_;
  std::size_t size_;
  std::unique_ptr<double[]> distances_;
};

}  // namespace dc
