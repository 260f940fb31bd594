// Looks for k sites that cover a working set, and differ little from the open centers.
//
// Method: row weighting local search for set covering (Gao, Yao, Weise and Li, 2015). Each move
// covers one uncovered row by the best swap, even a losing one. Rows gain weight while they stay
// uncovered, which carries the search across the plateaus where plain swaps are stuck. The
// uncovered points are taken one at a time, while the others *wait*. For each, the search allows
// one new center, then two, and so on.
// Cost: a move reads the balls around one point, so the work follows the points that are uncovered.
#pragma once

#include <vector>

#include "kcenter/search/swaps.hpp"

namespace dc::radius {

class SwapSearch {
 public:
  struct Params {
    // The moves of an attempt, and those after which it starts again, for each new center allowed.
    // With few allowed, a search that has strayed seldom finds its way back.
    std::size_t moves_per_new = 24;
    std::size_t restart_per_new = 8;
    // Past this many, counting new centers costs more moves than it saves changes.
    Index most_counted = 9;
    // With outliers, any waiting point will do. So many of the nearest are rows, and so many of
    // those are tried.
    Index waiting_rows = 512;
    Index choices = 8;
  };
  struct Limits {
    Index most_new;     // in all. With kNone, a search that does not count them comes last
    std::size_t moves;  // in all, for attempts that do not count new centers
  };

  SwapSearch(const Space &space, WorkingSet &set, Coverage &coverage, Swaps &swaps)
      : space_(space), set_(set), coverage_(coverage), swaps_(swaps) {}

  // Follows Coverage::assign. Returns whether no more points than the outliers are left uncovered.
  bool run(Limits limits, const Budget &budget);

 private:
  enum class State : std::uint8_t { kCovered, kWaiting, kPending };

  void list_waiting();
  bool cover_one(Limits &limits, const Budget &budget);
  bool attempt(Index point, Index most_new, std::size_t &moves, std::size_t period,
               const Budget &budget);
  void list_pending();
  Index choose_row();
  void undo();

  const Space &space_;
  WorkingSet &set_;
  Coverage &coverage_;
  Swaps &swaps_;

  std::vector<State> states_;               // by point
  std::vector<Coverage::Exposed> waiting_;  // the next one last
  std::vector<Coverage::Exposed> pending_;  // what the present attempt must cover
  std::vector<Swaps::Swap> log_;            // of the present attempt
};

}  // namespace dc::radius
