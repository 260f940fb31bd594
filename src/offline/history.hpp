// Every point and site that there has been, and when.
#pragma once

#include <vector>

#include "model/changes.hpp"

namespace dc::offline {

// Counts the recorded calls that changed the input, from 0.
using Step = Index;

struct Life {
  Step arrival;
  Step departure;  // the first step without it; kNone while it is there
  double value;    // a point's weight, or a site's opening cost
};

// Points or sites, in order of arrival.
struct Roster {
  explicit Roster(const Metric &metric) : cloud(metric) {}

  std::vector<Life> lives;
  Cloud cloud;
};

// The steps at which mass at a site may grow, and those at which it may stay. Both ends count.
struct Tenure {
  Step first;
  Step last_to_open;
  Step last_to_hold;
};

class History {
 public:
  // The options must be valid and of full size.
  explicit History(const dc_options &options);

  // Checks and records one step, whole or not at all.
  void record(const Changes &changes);

  [[nodiscard]] const Space &space() const { return space_; }
  [[nodiscard]] Step steps() const { return steps_; }
  [[nodiscard]] const Roster &points() const { return points_; }
  [[nodiscard]] const Roster &sites() const {
    return space_.has_declared_sites() ? declared_ : points_;
  }

  [[nodiscard]] double opening_cost(Index site) const;
  [[nodiscard]] Tenure tenure(Index site) const;

 private:
  Space space_;  // the input as it stands; an entry's key is its place in its roster
  Checker checker_;
  Roster points_;
  Roster declared_;
  Step steps_ = 0;
};

}  // namespace dc::offline
