// One run of GLPK's simplex method, from loading the model to freeing all that GLPK allocated.
#pragma once

#include "lp/program.hpp"

namespace dc::lp {

struct Run {
  Outcome outcome;
  int iterations;
};

// Starts from the model's standings, and writes standings, values and duals back.
Run run_simplex(Model &model, Method method, int iteration_limit);

}  // namespace dc::lp
