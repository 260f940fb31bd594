// The cheapest solution to the model's input, by search.
#pragma once

#include <vector>

#include "harness/model.hpp"

namespace harness {

struct Cheapest {
  long double cost = 0;     // of a solution within the limits, so no true bound exceeds it
  bool is_optimum = false;  // the search was exhaustive
};

// Over the sites and the open centers. It improves on those centers by single moves, and then
// tries all choices of sites, but gives up after `effort` partial ones.
Cheapest find_cheapest(const Model &model, const std::vector<Place> &centers, std::size_t effort);

}  // namespace harness
