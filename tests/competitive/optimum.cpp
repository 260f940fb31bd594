#include "competitive/optimum.hpp"

#include <algorithm>
#include <numeric>

#include "harness/expect.hpp"

namespace harness {
namespace {

constexpr double kTolerance = 2e-7;  // just above GLPK's own

// Its columns are not negative, and we number them from 0.
Problem make_problem(const std::vector<double> &costs) {
  Problem problem(glp_create_prob(), glp_delete_prob);
  for (const double cost : costs) {
    const int column = glp_add_cols(problem.get(), 1);
    glp_set_col_bnds(problem.get(), column, GLP_LO, 0, 0);
    glp_set_obj_coef(problem.get(), column, cost);
  }
  return problem;
}

void add_row(const Problem &problem, std::vector<double> coefficients, int kind, double limit) {
  coefficients.insert(coefficients.begin(), 0);
  std::vector<int> columns(coefficients.size());
  std::iota(columns.begin(), columns.end(), 0);
  const int row = glp_add_rows(problem.get(), 1);
  glp_set_row_bnds(problem.get(), row, kind, limit, limit);
  glp_set_mat_row(problem.get(), row, columns.back(), columns.data(), coefficients.data());
}

double minimum(const Problem &problem) {
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  settings.meth = GLP_DUALP;
  glp_simplex(problem.get(), &settings);
  expect(glp_get_status(problem.get()) == GLP_OPT, "the test's own program has no optimum");
  return glp_get_obj_val(problem.get());
}

}  // namespace

bool radius_is_needed(const Distances &distances, const std::set<int> &points, int k,
                      double radius) {
  if (radius == 0) return true;
  if (points.empty()) return false;
  const Problem problem = make_problem(std::vector<double>(distances.size(), 1));
  for (const int point : points) {
    std::vector<double> nearer = distances[point];
    for (double &entry : nearer) entry = entry < radius ? 1 : 0;
    add_row(problem, nearer, GLP_LO, 1);
  }
  return minimum(problem) > k + kTolerance;
}

// The columns are the sites' masses, and then what each point pays.
SumOptimum::SumOptimum(const Distances &distances, int k, double opening_cost)
    : distances_(distances),
      sites_(static_cast<int>(distances.size())),
      problem_(make_problem(std::vector<double>(2 * distances.size(), k > 0 ? 0 : opening_cost))) {
  add_row(problem_, std::vector<double>(sites_, 1), k > 0 ? GLP_FX : GLP_LO, std::max(k, 1));
}

double SumOptimum::of(const std::set<int> &points) {
  if (points.empty()) return 0;
  for (int point = 0; point < sites_; ++point) {
    glp_set_obj_coef(problem_.get(), sites_ + point + 1, static_cast<double>(points.count(point)));
  }
  for (;;) {
    const double value = minimum(problem_);
    bool exact = true;
    for (const int point : points) exact &= !tighten(point);
    if (exact) return value;
  }
}

// Adds a row if the point pays less than its assignment to the nearest unit of mass costs. Rows
// only ever relax appendix A's program, so once no point does, the two have the same optimum.
bool SumOptimum::tighten(int point) {
  const std::vector<double> &to = distances_[point];
  std::vector<int> order(sites_);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&to](int a, int b) { return to[a] < to[b]; });
  double unserved = 1;
  double cost = 0;
  double reach = 0;
  for (auto site = order.begin(); site != order.end() && unserved > 1e-9; ++site) {
    const double part = std::min(unserved, glp_get_col_prim(problem_.get(), *site + 1));
    unserved -= part;
    reach = to[*site];
    cost += part * reach;
  }
  if (cost <= glp_get_col_prim(problem_.get(), sites_ + point + 1) + kTolerance) return false;

  std::vector<double> row(2 * to.size());
  for (int site = 0; site < sites_; ++site) row[site] = std::max(reach - to[site], 0.0);
  row[sites_ + point] = 1;
  add_row(problem_, row, GLP_LO, reach);
  return true;
}

}  // namespace harness
