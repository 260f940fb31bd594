// Draws the options and the steps of a stream. A new option joins in draw.cpp.
#pragma once

#include <ostream>
#include <vector>

#include "harness/scenario.hpp"
#include "harness/step.hpp"

namespace harness {

struct Stream {
  Scenario scenario;
  const char *distances = "built-in";  // what kind of matrix or callback
  bool is_metric = true;               // as far as the competitive strategy would accept it
  std::vector<Step> steps;
};

// Each option is drawn without regard to the others. On the way to a combination that the library
// accepts, this checks that it refuses the others.
Stream draw_stream(std::uint64_t seed);

std::ostream &operator<<(std::ostream &out, const Stream &stream);

}  // namespace harness
