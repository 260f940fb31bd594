// Positive body chasing (Bhattacharya, Buchbinder, Levin and Saranurak): the multiplicative updates
// that move x >= 0 onto one violated row. `slack` is that method's epsilon.
#pragma once

#include <vector>

#include "geometry/cloud.hpp"

namespace dc::competitive {

// One entry of a sparse row.
struct Term {
  Index site;
  double coefficient;
  bool covering = true;  // false for a site that can only lose mass
};

// The covering row c.x >= bound, which x misses by `shortfall`. With d terms, and for bound 1:
//
//   x_i <- (x_i + s_i) exp(c_i y) - s_i,   s_i = slack / (4 d c_i)
//
// with the y that meets the row exactly. The caller knows the shortfall better than we could: it
// may be tiny beside the bound.
void cover(std::vector<double> &x, const std::vector<Term> &row, double bound, double shortfall,
           double slack);

// The same where all coefficients and the bound are 1. Returns the mass that it added.
double cover_ball(std::vector<double> &x, const Neighbors &ball, double slack);

// The packing row sum x <= bound: x_i <- x_i exp(-z). Returns that factor.
double pack(std::vector<double> &x, double bound);

// A covering row and a packing row of bound 1, tied by a variable that moves for free. Their
// updates merge into one, whose coefficients a_i have both signs. With d covering terms:
//
//   dx_i/dy = a_i x_i + slack / (4 d)   (the last part for covering terms only)
//
// until a.x has grown by `shortfall`. Not from the paper: docs/internals/competitive.md derives it.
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
