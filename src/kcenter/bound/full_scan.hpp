// Weighs every point, or every site, against a few weighted sources: the check of a result that was
// found on a sample.
//
// Method: the points are read cluster by cluster, each against the sources that reach its ball.
// Cost: for each entry, a vectorised distance to each source nearby.
#pragma once

#include <vector>

#include "geometry/neighbor_index.hpp"
#include "model/solution.hpp"

namespace dc::radius {

class FullScan {
 public:
  struct Finding {
    double load;
    Index entry;
  };

  FullScan(const Space &space, const Solution &solution)
      : space_(space),
        solution_(solution),
        sources_(space.metric),
        index_(space.metric),
        tile_(space.metric) {}

  void clear();
  void add(const double *source, double mass);

  // An entry's load is the mass of the sources strictly within the radius. The worst come first.
  const std::vector<Finding> &overloaded_sites(double radius);
  const std::vector<Finding> &points_covered_at_most(double load, double radius);

 private:
  void scan(Role role, double radius);
  void scan_cluster(Index center, double radius);
  void scan_tile(double radius);

  const Space &space_;
  const Solution &solution_;
  Cloud sources_;
  std::vector<double> masses_;
  NeighborIndex index_;
  Role source_role_ = Role::kPoint;
  double limit_ = 0;

  std::vector<Index> nearby_;  // the sources that may reach the tile
  Cloud tile_;
  std::vector<Index> entries_;  // of the tile
  std::vector<double> loads_;
  std::vector<Finding> findings_;
  Neighbors near_;
  Coordinates scratch_;
};

}  // namespace dc::radius
