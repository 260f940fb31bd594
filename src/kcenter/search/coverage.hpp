// How often each point of a working set is covered by some sites, and what closing each would lose.
//
// Each chosen site has a *slot*. Points may carry weights, and a slot's *loss* is the weight that
// it alone covers. The counts are a cache that outlives a search, so the next one at the same
// radius measures only what has changed. Slot numbers depend on history, and must decide nothing.
// Cost: opening or closing a site reads its ball.
#pragma once

#include <cstdint>
#include <vector>

#include "kcenter/balls.hpp"

namespace dc::radius {

class Coverage {
 public:
  struct Slot {
    Index site = kNone;  // kNone if vacant
    Index alone = 0;     // the points that no other slot covers
    std::int64_t loss = 0;
    Key key = 0;
    Index member = 0;  // of the index
  };
  // A point that is not covered, and how far it is from the site that last covered it.
  struct Exposed {
    Index point;
    double distance;
  };

  Coverage(const Space &space, WorkingSet &set, Balls &balls)
      : set_(set), balls_(balls), index_(space.metric) {}

  void forget() { radius_ = 0; }
  // Starts over from these sites, at the radius of the Balls, with no weights. Every point that
  // they miss is then exposed, at no distance.
  void assign(const std::vector<Index> &sites);

  Index open(Index site);
  void close(Index slot);
  void add_weight(Index point, Index weight);

  [[nodiscard]] const std::vector<Slot> &slots() const { return slots_; }
  [[nodiscard]] Index slot_of(Index site) const { return numbers_.find(set_.sites()[site].key); }
  [[nodiscard]] Index open_count() const { return count_of(slots_) - count_of(vacant_); }
  [[nodiscard]] Index uncovered() const { return uncovered_; }
  // In order of place.
  void list_sites(std::vector<Index> &sites) const;
  // The slots within a distance of a point. Valid until the next call.
  const Neighbors &slots_near(const double *point, double distance);

  // These two only grow, and may repeat themselves, until the caller clears them.
  std::vector<Exposed> exposed;
  std::vector<Index> changed;  // slots

 private:
  Index occupy(Index site);
  void vacate(Index slot);
  void keep_only(const std::vector<Index> &sites);
  void count_all();
  Tally recount(Index point);

  WorkingSet &set_;
  Balls &balls_;
  double radius_ = 0;
  std::vector<Slot> slots_;
  std::vector<Index> vacant_;
  IdMap numbers_;  // of the slots, by key
  NeighborIndex index_;
  std::vector<Index> slots_in_index_;  // by member
  Index uncovered_ = 0;
  std::vector<Index> places_;
  Neighbors near_;
  Coordinates scratch_;
};

}  // namespace dc::radius
