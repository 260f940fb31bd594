// Finds better centers with few changes. It works on the pool, and leaves the Solution alone.
#pragma once

#include <vector>

#include "bounds/radius/survey.hpp"
#include "certified/radius/swap_search.hpp"

namespace dc::radius {

struct Plan {
  std::vector<Index> sites;  // places in the pool, no more than k, with every pin
  double radius = kInfinity;
};

class Planner {
 public:
  Planner(const Space &space, const Solution &solution, Pool &pool);

  // Follows Pool::gather. The plan is then to keep the open centers.
  void begin();
  // The best so far. Its radius is that over all points.
  [[nodiscard]] const Plan &plan() const { return plan_; }

  struct Limits {
    Index most_new;     // no fewer than the plan has
    std::size_t moves;  // for each radius that is tried
    double precision;   // a share of the radius that is not worth a search
    double floor;       // a lower bound on the radius
    double least_gain;  // a share of the radius that is not worth a change
  };
  // Lowers the plan's radius as far as it can, and returns whether it did.
  bool improve(const Limits &limits, const Budget &budget);
  // Considers these sites, as they are or with needless changes undone.
  bool propose(const std::vector<Index> &sites);
  // Considers the farthest-first traversal from the pins.
  void start_afresh();
  // Opens the centers that the plan has left unused, where they bring any point closer.
  void use_every_center();

 private:
  void descend(const Limits &limits, const Budget &budget);
  bool cover(double radius, const Limits &limits, const Budget &budget);
  double measure(const std::vector<Index> &sites);
  void scout_sites();
  bool accept_draft(double least_gain);
  void undo_needless_changes();
  void traverse(std::vector<Index> &sites);

  const Space &space_;
  const Solution &solution_;
  Pool &pool_;
  Incidence incidence_;
  SwapSearch search_;
  Survey survey_;

  Plan plan_;
  Plan draft_;                     // its radius is that over the pool
  std::vector<double> distances_;  // by point, to the sites last measured
  std::vector<Miss> misses_;
  std::vector<Index> covers_;
  std::vector<Index> closed_;
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::radius
