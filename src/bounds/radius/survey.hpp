// Checks what was found on a pool against the whole input, in one pass.
//
// Both checks start from a few positions that carry mass: witnesses with their weights, or sites
// with the fractions to which they are open. The *critical radius* of a point or a site is the
// distance at which the mass around it first exceeds a threshold.
#pragma once

#include <utility>
#include <vector>

#include "bounds/radius/pool.hpp"

namespace dc::radius {

class Survey {
 public:
  Survey(const Space &space, Pool &pool) : space_(space), pool_(pool), sources_(space.metric) {}

  // Sets the masses for the next pass.
  void clear();
  void add(const Cloud &cloud, Index index, double mass);

  // With masses on points: the least critical radius of any site, or `radius` if that is less.
  // Sites with a smaller one join the pool.
  double least_among_sites(double threshold, double radius);
  // With masses on sites: the greatest critical radius of any point, or `radius` if that is more.
  // Points that reach `radius` join the pool.
  double greatest_among_points(double threshold, double radius);

 private:
  // Of the entries that see the masses alike, only the most extreme is worth keeping.
  struct Finding {
    Index entry = kNone;
    double critical = 0;
  };

  double pass(Role role, double threshold, double radius);
  void examine(Index entry, Probe probe, double threshold, double radius);
  double critical_radius(double threshold);

  const Space &space_;
  Pool &pool_;
  Cloud sources_;
  std::vector<double> masses_;
  std::vector<Finding> findings_;

  std::vector<double> loads_;
  std::vector<std::pair<double, double>> sorted_;
  Neighbors neighbors_;
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::radius
