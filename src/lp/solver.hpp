// The simplex solver: GLPK's (glpk/), or none in a build without it (none/).
#pragma once

#include "lp/program.hpp"

namespace dc::lp {

// Without one, run_simplex fails with DC_ERR_UNSUPPORTED.
bool has_solver();

struct Run {
  Outcome outcome;
  int iterations;
};

// Starts from the model's standings, and writes standings, values and duals back.
Run run_simplex(Model &model, Method method, int iteration_limit);

}  // namespace dc::lp
