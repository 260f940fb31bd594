// The multiplicative updates that move x >= 0 onto one violated row.
//
// Method. Positive body chasing. `slack` is that method's epsilon.
// Source. Bhattacharya, Buchbinder, Levin and Saranurak (2023), which is the paper's Theorem A.1.
// Cost. A few exponentials for each term of the row.
#pragma once

#include <vector>

#include "geometry/cloud.hpp"

namespace dc::competitive {

// One entry of a sparse row.
struct Term {
  Index site;
  double coefficient;
};

// The covering row c.x >= bound, which x misses by `shortfall`. With d terms, and for bound 1:
//
//   x_i <- (x_i + s_i) exp(c_i y) - s_i,   s_i = slack / (4 d c_i)
//
// with the y that meets the row exactly. The caller knows the shortfall better than we could: it
// may be tiny beside the bound.
void cover(std::vector<double> &x, const std::vector<Term> &row, double bound, double shortfall,
           double slack);

// The same where all coefficients and the bound are 1. The ball holds `mass` now.
void cover_ball(std::vector<double> &x, const Neighbors &ball, double mass, double slack);

// The packing row sum x <= bound: x_i <- x_i exp(-z). Returns that factor.
double pack(std::vector<double> &x, double bound);

// A covering row and a packing row of bound 1, tied by a variable that moves for free. Their
// updates merge into one, whose coefficients a_i have both signs. With d positive terms:
//
//   dx_i/dy = a_i x_i + slack / (4 d)   (the last part for positive terms only)
//
// until a.x has grown by `shortfall`. Then no site keeps more than 2. This is not from the paper:
// docs/internals/competitive.md derives it, and proves that it is competitive.
void trade(std::vector<double> &x, const std::vector<Term> &row, double shortfall, double slack);

// Counts the rounds of one chase. They are bounded unless the body is empty, which would be a fault
// in the upper bound on the optimum: then this fails the step.
class Rounds {
 public:
  Rounds(Index sites, double slack);
  void count();

 private:
  double left_;
};

}  // namespace dc::competitive
