// The least recourse that a history allowed in hindsight: the paper's OptRec.
#pragma once

#include <vector>

#include "offline/history.hpp"

namespace dc::offline {

struct Hindsight {
  bool exact = false;
  double recourse = 0;  // a lower bound, unless exact
  // For each step that the work reached:
  std::vector<double> optima;
  std::vector<double> movement;  // so far; it ends at `recourse`
};

Hindsight look_back(const History &history, double beta, double work);

}  // namespace dc::offline
