#include "lp/program.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/random.hpp"
#include "base/testing.hpp"
#include "lp/solver.hpp"

namespace dc::lp {
namespace {

// GLPK's own limit on rows and on columns. It allows five times as many entries.
constexpr std::size_t kLargestModel = 100'000'000;

// Loading a model and factorising its basis takes about as long as this many iterations.
constexpr double kLoadIterations = 30;

// GLPK cannot call back, so a solve runs in slices, between which the caller may cancel. A slice
// takes about this much work, but no fewer iterations than GLPK makes between two factorisations.
constexpr double kSliceWork = or_miniature(1e8, 1e3);
constexpr double kShortestSlice = or_miniature(100, 10);
// Each slice forgets the solver's defences against cycling, so they grow when a basis comes back.
constexpr double kSliceGrowth = 2;

// A solve that takes so many iterations, and more for each row and column, has stalled.
constexpr double kLeastStall = 500;
constexpr double kStallIterations = 50;

bool is_sound(const Variable &variable) {
  const Range &range = variable.range;
  return range.lower <= range.upper && range.lower < kInfinity && range.upper > -kInfinity &&
         std::isfinite(variable.cost);
}

// GLPK calls a solution with NaN in it optimal.
void check(const Model &model) {
  const std::size_t size =
      std::max({model.rows.size(), model.columns.size(), model.entries.size()});
  if (size > kLargestModel) {
    fail(DC_ERR_LIMIT, "a linear program of size %zu is past the limit of %zu", size,
         kLargestModel);
  }
  const auto is_finite = [](const Entry &entry) { return std::isfinite(entry.coefficient); };
  if (!std::all_of(model.rows.begin(), model.rows.end(), is_sound) ||
      !std::all_of(model.columns.begin(), model.columns.end(), is_sound) ||
      !std::all_of(model.entries.begin(), model.entries.end(), is_finite)) {
    fail(DC_ERR_INTERNAL, "a linear program has an empty range, or a value that is not finite");
  }
}

std::uint64_t hash_of_basis(const Model &model) {
  std::uint64_t hash = 0;
  for (const std::vector<Variable> *side : {&model.rows, &model.columns}) {
    for (const Variable &variable : *side) {
      hash = scramble(hash + 1) + static_cast<std::uint64_t>(variable.standing);
    }
  }
  return hash;
}

}  // namespace

Index Program::add_column(double cost, Range range, const Terms &rows) {
  const Index column = column_count();
  model_.columns.push_back({range, cost, Standing::kAtLower, 0, 0});
  for (const Term &term : rows) model_.entries.push_back({term.index, column, term.coefficient});
  return column;
}

Index Program::add_row(Range range, const Terms &columns) {
  const Index row = row_count();
  model_.rows.push_back({range, 0, Standing::kBasic, 0, 0});
  for (const Term &term : columns) model_.entries.push_back({row, term.index, term.coefficient});
  return row;
}

Outcome Program::solve(Meter &meter, Method method, double work) {
  check(model_);
  const double variables = static_cast<double>(row_count()) + column_count();
  const double iteration_work = 1 + variables + static_cast<double>(model_.entries.size());
  double left = std::min(work / iteration_work, kLeastStall + kStallIterations * variables);
  double slice = std::max(kSliceWork / iteration_work, kShortestSlice);
  std::set<std::uint64_t> bases;
  while (true) {
    const double allowed = std::clamp(std::min(slice, left), 1.0, double{kLargestModel});
    const Run run = run_simplex(model_, method, static_cast<int>(allowed));
    const double iterations = kLoadIterations + run.iterations;
    meter.charge(static_cast<std::uint64_t>(iterations * iteration_work));
    left -= iterations;
    if (run.outcome != Outcome::kStopped || left <= 0) return run.outcome;
    if (!bases.insert(hash_of_basis(model_)).second) slice *= kSliceGrowth;
  }
}

double Program::objective() const {
  double total = 0;
  for (const Variable &column : model_.columns) total += column.cost * column.value;
  return total;
}

}  // namespace dc::lp
