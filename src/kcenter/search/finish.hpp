// The last touches to a plan. Neither raises its radius over the pool.
#pragma once

#include <algorithm>
#include <vector>

#include "kcenter/bound/incidence.hpp"

namespace dc::radius {

struct Plan {
  std::vector<Index> sites;  // places in the pool, no more than k, with every pin
  double radius = kInfinity;
};

inline bool contains(const std::vector<Index> &sites, Index site) {
  return std::find(sites.begin(), sites.end(), site) != sites.end();
}

// A plan's radius must be below the incidence's reach.
class Finish {
 public:
  Finish(const Space &space, WorkingSet &pool, Incidence &incidence)
      : space_(space), pool_(pool), incidence_(incidence) {}

  // Puts the centers that the plan closes back in place of new ones, wherever its radius allows.
  void undo_needless_changes(Plan &plan);
  // A new center may go anywhere at no further recourse. Of the sites that keep the radius, each
  // takes one that leaves few points near it, since the next outlier is likely to be among those.
  void place_well(Plan &plan);

 private:
  void count_covers(Index site, double radius, int change);
  Index count_uncovered(Index site, double radius);
  void list_candidates(double radius);
  double relief(Index site, double radius);

  const Space &space_;
  WorkingSet &pool_;
  Incidence &incidence_;

  std::vector<Index> closed_;
  std::vector<Index> covers_;  // by point

  std::vector<Index> others_;
  std::vector<double> distances_;  // by point, to the others
  std::vector<Index> own_;         // the points that the others leave uncovered
  std::vector<Index> candidates_;
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::radius
