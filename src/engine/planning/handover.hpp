// Prepares the assignment that some moves would lead to, a few points at a time and while the
// points change. The moves themselves then take time in the number of centers alone.
//
// Cost. A pass over the points. Those within the safe distance of a center that stays keep it, and
// only the others are measured.
#pragma once

#include <vector>

#include "model/solution.hpp"

namespace dc {

// If the solution's centers change, aim or narrow must come before the next point is placed.
class Handover {
 public:
  Handover(const Space &space, Solution &solution)
      : space_(space), solution_(solution), centers_(space.metric), assignment_(space) {}

  // The most work that a whole one can take, for so many centers.
  [[nodiscard]] static std::uint64_t most_work(Index points, std::size_t centers);

  // Starts again, with no point placed.
  void aim(Moves moves);
  // Keeps the points that are placed, if these moves lead to some of the same centers and no other.
  [[nodiscard]] bool narrow(Moves moves);
  [[nodiscard]] Index placed() const { return assignment_.size(); }
  [[nodiscard]] bool ready() const { return placed() == space_.points.size(); }
  // Places the next point, and returns the work. It charges none.
  std::uint64_t place_next();
  // As Observer.
  void point_leaving(Index point);

  // These two need it ready.
  [[nodiscard]] double cost() const;
  void complete() { solution_.apply(std::move(moves_), centers_, assignment_); }

  void reserve(Index points) { assignment_.reserve(points); }
  [[nodiscard]] std::size_t bytes() const { return assignment_.bytes(); }

 private:
  struct Fate {
    Index slot = kNone;  // among the new centers
    double safe = 0;     // nearer points stay with it
  };

  [[nodiscard]] std::vector<Center> centers_after(Moves moves) const;
  void find_fates(Moves moves);

  const Space &space_;
  Solution &solution_;
  Moves moves_;
  CenterSet centers_;
  Assignment assignment_;
  std::vector<Fate> fates_;  // by present center
};

}  // namespace dc
