// Finds, in one pass over the whole input, the points or the sites that a pool most lacks.
//
// It starts from a few positions that carry mass. The *critical radius* of a point or a site is the
// distance at which the mass around it first exceeds a threshold.
#pragma once

#include <utility>
#include <vector>

#include "kcenter/bound/sweep.hpp"
#include "kcenter/working_set.hpp"

namespace dc::radius {

class Survey {
 public:
  Survey(const Space &space, const Solution &solution, WorkingSet &pool)
      : space_(space), pool_(pool), sweep_(space, solution) {}

  // Sets the masses for the next pass.
  void clear() { sweep_.clear(); }
  void add(const Cloud &cloud, Index index, double mass) { sweep_.add(cloud, index, mass); }

  // With masses on points: the least critical radius of any site, or `radius` if that is less.
  // Sites with a smaller one join the pool.
  double least_among_sites(double threshold, double radius);
  // With masses on sites: the greatest critical radius of any point, or `radius` if that is more.
  // Points that reach `radius` join the pool.
  double greatest_among_points(double threshold, double radius);

 private:
  // Of the entries that see the masses alike, only the most extreme few are worth keeping.
  struct Finding {
    Index entry = kNone;
    double critical = 0;
  };

  double answer(const Question &question);
  void examine(const Question &question, Index entry);
  [[nodiscard]] double load_within(double radius) const;
  double critical_radius(double threshold);

  const Space &space_;
  WorkingSet &pool_;
  Sweep sweep_;
  std::vector<Finding> findings_;
  Row row_;  // from the entry in hand to the sources
  std::vector<std::pair<double, double>> sorted_;
};

}  // namespace dc::radius
