// A *stay* is mass that a site holds through a run of steps. Any solution is a sum of stays, and
// its movement is the sum of theirs: one unit to open, and one to close.
#pragma once

#include <vector>

#include "offline/history.hpp"

namespace dc::offline {

struct Stay {
  Index site;
  Step first;
  Step last;

  // For each unit of mass, over the steps before `horizon`. Nothing has to close at the end.
  [[nodiscard]] double movement(Step horizon) const { return last + 1 < horizon ? 2 : 1; }
  [[nodiscard]] bool covers(Step step) const { return first <= step && step <= last; }
};

// What a unit of mass at some site is worth at one step, by the duals of that step's cuts.
struct Gain {
  Step step;
  double amount;
};

struct PricedStay {
  Stay stay;
  double yield;  // its gains, for each unit of movement
};

// The stay of highest yield at this site. The gains come in order of step, one for a step.
PricedStay best_stay(Index site, Tenure tenure, const std::vector<Gain> &gains, Step horizon);

}  // namespace dc::offline
