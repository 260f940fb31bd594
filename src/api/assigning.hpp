// Writing nearest centers to the caller's arrays, for an engine and for a view.
#pragma once

#include "model/center_set.hpp"

namespace dc {

// nearest(n) answers for the n-th of `count`.
template <class Nearest>
void write_nearest(const CenterSet &centers, std::size_t count, Label *labels, double *distances,
                   Nearest nearest) {
  if (count > 0 && centers.size() == 0) fail(DC_ERR_INFEASIBLE, "no center is open");
  for (std::size_t n = 0; n < count; ++n) {
    const CenterSet::Nearest found = nearest(n);
    if (labels != nullptr) labels[n] = centers.in_slot(found.slot).label;
    if (distances != nullptr) distances[n] = found.distance;
  }
}

// The positions must be valid.
inline void assign_positions(const CenterSet &centers, const double *positions, std::size_t count,
                             Label *labels, double *distances) {
  const Metric &metric = centers.metric();
  CenterSet::Scratch scratch;
  write_nearest(centers, count, labels, distances, [&](std::size_t n) {
    return centers.nearest(metric.embed(positions + n * metric.dimension(), scratch.at), scratch);
  });
}

}  // namespace dc
