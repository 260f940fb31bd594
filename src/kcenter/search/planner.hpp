// Moves the centers of the Solution to a smaller radius, with few changes.
//
// Method: a radius is a set covering problem for the SwapSearch, and the least radius is found by
// steps that shrink. A plan that covers the working set is carried out on the Solution, which gives
// its true cost. On a sample, the points that it misses join the set and the search goes on.
// Cost: that of the search, and one light pass over the working set for each radius.
#pragma once

#include <vector>

#include "kcenter/search/finish.hpp"
#include "kcenter/search/swap_search.hpp"

namespace dc::radius {

class Planner {
 public:
  struct Params {
    // The radius to try next lies below the best so far by this share, which each failure cuts.
    double first_step = 0.04;
    double step_cut = 3;
    // A plan for a sample is corrected so many times.
    int corrections = 6;
    // A correction takes in the points that come this close to the radius too.
    double near_miss = 0.98;
    // With a price, radii this share apart are compared, until so many in a row bring no gain.
    double rung = 0.02;
    int patience = 3;
  };

  Planner(const Space &space, Solution &solution, WorkingSet &set, const PastDemand &past);

  [[nodiscard]] std::size_t bytes() const { return bytes_of(balls_, swaps_, changes_, distances_); }
  void rebuild() { coverage_.forget(); }
  // Follows WorkingSet::gather. Centers with the keys of `fresh` were opened in this very step, so
  // they are free to move.
  void begin(const std::vector<Key> &fresh);

  // Brings the cost down to `cost`, or else changes nothing and returns false.
  bool reach(double cost, SwapSearch::Limits limits, double work);
  // Undoes the last reach.
  void go_back() { carry_out(best_); }
  // Lowers the cost toward `floor`, until a share `precision` of it is out of reach.
  void descend(double floor, double precision, SwapSearch::Limits limits, double work);
  // Makes the moves that lower the cost most, less `price` for each opening and closing, if any
  // gain. No cost below `floor` is tried.
  void bargain(double price, double floor, double work);
  // The openings and closings since the step began.
  [[nodiscard]] Index changes() const { return changes_to(open_); }
  // The keys of the centers that it has opened, or that were fresh.
  [[nodiscard]] std::vector<Key> fresh() const;
  // Moves to these sites, with needless changes undone, and returns whether the cost fell.
  bool propose(const std::vector<Index> &sites, double radius);
  // Closes centers until there are k, those first that are least missed at this cost.
  void shed(double cost);

 private:
  void assign(const std::vector<Index> &sites, double radius);
  void include_points_beyond(double distance);
  double radius_of(const std::vector<Index> &sites);
  [[nodiscard]] Index changes_to(const std::vector<Index> &sites) const;
  void finish();
  void carry_out(const std::vector<Index> &sites);

  const Space &space_;
  Solution &solution_;
  WorkingSet &set_;
  std::vector<Standing> standings_;  // by site
  Balls balls_;
  Coverage coverage_;
  Swaps swaps_;
  SwapSearch search_;
  Finish finish_;

  Index old_count_ = 0;      // of the centers that were open when the step began
  std::vector<Index> open_;  // the Solution's centers, as places in order
  std::vector<Index> best_;  // to go back to
  std::vector<Index> draft_;
  std::vector<Index> changes_;
  std::vector<Center> closed_;  // in this step, and with no site left to open them from
  std::vector<double> distances_;
};

}  // namespace dc::radius
