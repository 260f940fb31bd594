// A walk through a history, one step at a time.
#pragma once

#include <vector>

#include "offline/history.hpp"

namespace dc::offline {

// Points and sites go by their places in the history's rosters.
class Scene {
 public:
  explicit Scene(const History &history) : history_(history) {}

  // Returns to before the first step.
  void rewind();
  void advance();

  [[nodiscard]] const History &history() const { return history_; }
  [[nodiscard]] Meter &meter() const { return history_.space().meter; }
  [[nodiscard]] Step step() const { return steps_taken_ - 1; }
  [[nodiscard]] double weight(Index point) const { return history_.points().lives[point].value; }

  // Those that are there now, in order of arrival.
  [[nodiscard]] const std::vector<Index> &points() const { return points_.present; }
  [[nodiscard]] const std::vector<Index> &sites() const { return sites_.present; }
  // How many sites have arrived so far.
  [[nodiscard]] Index site_count() const { return sites_.arrived; }

  // A point's distance to each site that has arrived so far. Valid until the next call.
  const double *distances(Index point);

 private:
  struct Attendance {
    void update(const Roster &roster, Step step);

    std::vector<Index> present;
    Index arrived = 0;
  };

  const History &history_;
  Step steps_taken_ = 0;
  Attendance points_;
  Attendance sites_;

  // Rows are read over and over, and a caller's distance function may be slow.
  std::vector<Row> rows_;
  std::size_t kept_ = 0;
  Row fresh_;
  Coordinates scratch_;
};

}  // namespace dc::offline
