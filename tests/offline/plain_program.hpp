// The linear programs of the paper's appendix A, written out in full and solved in exact
// arithmetic. They share no code with the library.
#pragma once

#include <vector>

#include "harness/model.hpp"

namespace harness {

// The fractional optimum over the sites at which a center may open now.
double plain_optimum(const Model &model);

// The least movement of a solution whose cost in each state is within that state's budget.
double plain_recourse(const std::vector<Model> &states, const std::vector<double> &budgets);

}  // namespace harness
