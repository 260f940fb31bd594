// Finds better centers with few changes. It works on the pool, and leaves the Solution alone.
#pragma once

#include <algorithm>
#include <vector>

#include "kcenter/bound/survey.hpp"
#include "kcenter/search/finish.hpp"
#include "kcenter/search/swap_search.hpp"

namespace dc::radius {

class Planner {
 public:
  Planner(const Space &space, const Solution &solution, WorkingSet &pool);

  // Follows WorkingSet::gather. The plan is then to keep the open centers.
  void begin();
  // The best so far. Its radius is that over all points.
  [[nodiscard]] const Plan &plan() const { return plans_.back(); }

  struct Limits {
    Index most_new;     // no fewer than the plan has
    std::size_t moves;  // for each radius that is tried
    double precision;   // a share of the radius that is not worth a search
    double floor;       // a lower bound on the radius
  };
  // Lowers the plan's radius as far as it can, and returns whether it did.
  bool improve(const Limits &limits, const Budget &budget);
  // Considers these sites, as they are or with needless changes undone.
  bool propose(const std::vector<Index> &sites);
  // Considers the farthest-first traversal from the pins.
  void start_afresh();
  // Goes back to the earliest plan whose radius is good enough, if there is one.
  template <class GoodEnough>
  void fall_back(GoodEnough good_enough) {
    const auto first = std::find_if(plans_.begin(), plans_.end(),
                                    [&](const Plan &plan) { return good_enough(plan.radius); });
    if (first != plans_.end()) plans_.erase(first + 1, plans_.end());
  }
  // Opens the centers that the plan has left unused, where they bring any point closer.
  void use_every_center();

 private:
  void descend(const Limits &limits, const Budget &budget);
  bool cover(double radius, const Limits &limits, const Budget &budget);
  double measure(const std::vector<Index> &sites);
  void scout_sites();
  bool accept_draft();
  double traverse(std::vector<Index> &sites);

  const Space &space_;
  const Solution &solution_;
  WorkingSet &pool_;
  Incidence incidence_;
  SwapSearch search_;
  Finish finish_;
  Survey survey_;

  std::vector<Plan> plans_;        // each better than the last, and as a rule with more changes
  Plan draft_;                     // its radius is that over the pool
  std::vector<double> distances_;  // by point, to the sites last measured
  std::vector<Miss> misses_;
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::radius
