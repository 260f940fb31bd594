// The last touches to a cover. None uncovers more points than the outliers.
//
// Cost: a few balls for each new center.
#pragma once

#include <vector>

#include "kcenter/search/past_demand.hpp"
#include "kcenter/search/swaps.hpp"

namespace dc::radius {

class Finish {
 public:
  struct Params {
    // A new center is placed at the best of so many sites, drawn from those that cover so many of
    // the farthest points that it must.
    Index candidates = 16;
    Index screening_points = 4;
    // What a point that one other center covers counts for, against one that none does.
    double shared = 0.3;
    // And a past visit to a place that no other center covers.
    double past = 10;
  };

  Finish(const Space &space, WorkingSet &set, Balls &balls, Coverage &coverage,
         const std::vector<Standing> &standings, const PastDemand &past)
      : space_(space),
        set_(set),
        balls_(balls),
        coverage_(coverage),
        standings_(standings),
        past_(past) {}

  // Puts the centers that were open back in place of new ones, wherever the radius allows.
  void undo_needless_changes();
  // A new center may go anywhere at no further recourse. Of the sites that keep the cover, each
  // takes one that covers past demand and leaves few points near the radius, since the next stray
  // is likely among those.
  void place_well();

 private:
  void list_new_sites();
  void take_out(Index site);
  void list_candidates();
  [[nodiscard]] bool suffices(Index site);
  [[nodiscard]] double strain(double distance) const;
  double relief(Index site);
  std::int64_t past_relief(Index site);

  const Space &space_;
  WorkingSet &set_;
  Balls &balls_;
  Coverage &coverage_;
  const std::vector<Standing> &standings_;
  const PastDemand &past_;

  std::vector<Index> new_sites_;
  std::vector<Index> candidates_;
  std::vector<Index> hits_;  // by site
  IdMap past_covers_;        // how many slots cover each place of past demand, since take_out
  Neighbors near_;
  Coordinates scratch_;
};

}  // namespace dc::radius
