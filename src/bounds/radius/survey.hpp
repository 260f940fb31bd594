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
  Survey(const Space &space, const Solution &solution, Pool &pool)
      : space_(space), solution_(solution), pool_(pool), sources_(space.metric) {}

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
  // Of the entries that see the masses alike, only the most extreme few are worth keeping.
  struct Finding {
    Index entry = kNone;
    double critical = 0;
  };

  struct Question {
    Role role;  // of the entries
    double threshold;
    double radius;
  };
  // Points of one cluster that wait to be measured, and the sources that can be near them.
  struct Batch {
    Cloud cloud;
    std::vector<Index> points;
    std::vector<Index> sources;
  };

  double answer(const Question &question);
  void pass_in_order(const Question &question);
  bool prepare_batches(const Question &question);
  void pass_by_cluster(const Question &question);
  void weigh(const Question &question, const Cloud &cloud, Span span, Index source);
  void examine(const Question &question, Index entry, double load);
  double critical_radius(double threshold);
  [[nodiscard]] const Table &entries(Role role) const;

  const Space &space_;
  const Solution &solution_;
  Pool &pool_;
  Cloud sources_;
  std::vector<double> masses_;
  std::vector<Finding> findings_;
  std::vector<Batch> batches_;  // by center

  std::vector<double> loads_;
  std::vector<std::pair<double, double>> sorted_;
  Neighbors neighbors_;
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::radius
