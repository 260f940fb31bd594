#include "lp/program.hpp"

#include <algorithm>
#include <cmath>

#include "lp/simplex.hpp"

namespace dc::lp {
namespace {

// GLPK's own limit on rows and on columns. It allows five times as many entries.
constexpr std::size_t kLargestModel = 100'000'000;

// Loading a model and factorising its basis takes about as long as this many iterations.
constexpr double kLoadIterations = 30;

// GLPK cannot call back, so a solve runs in slices, between which the caller may cancel. Each slice
// forgets the solver's defences against cycling, so they grow.
constexpr double kFirstSlice = 500;
constexpr double kSliceGrowth = 1.25;

// A solve that takes this many iterations for each row and column has stalled.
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

// The least that slope * x can be, for x in the range.
double least(double slope, Range range) {
  if (slope == 0) return 0;
  return slope * (slope > 0 ? range.lower : range.upper);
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

void Program::drop_slack_rows(Index first) {
  constexpr double kSlack = 1e-6;
  std::vector<Index> moved_to(row_count(), kNone);
  Index kept = 0;
  for (Index index = 0; index < row_count(); ++index) {
    const Variable row = model_.rows[index];
    const double slack = std::min(row.value - row.range.lower, row.range.upper - row.value);
    if (index >= first && row.standing == Standing::kBasic && slack > kSlack) continue;
    moved_to[index] = kept;
    model_.rows[kept++] = row;
  }
  model_.rows.resize(kept);

  std::vector<Entry> &entries = model_.entries;
  for (Entry &entry : entries) entry.row = moved_to[entry.row];
  const auto is_dropped = [](const Entry &entry) { return entry.row == kNone; };
  entries.erase(std::remove_if(entries.begin(), entries.end(), is_dropped), entries.end());
}

Outcome Program::solve(Meter &meter, Method method, double work) {
  check(model_);
  const double variables = static_cast<double>(row_count()) + column_count();
  const double iteration_work = 1 + variables + static_cast<double>(model_.entries.size());
  double left = std::min(work / iteration_work, kFirstSlice + kStallIterations * variables);
  double slice = kFirstSlice;
  while (true) {
    const double allowed = std::clamp(std::min(slice, left), 1.0, double{kLargestModel});
    const Run run = run_simplex(model_, method, static_cast<int>(allowed));
    const double iterations = kLoadIterations + run.iterations;
    meter.charge(static_cast<std::uint64_t>(iterations * iteration_work));
    left -= iterations;
    if (run.outcome != Outcome::kStopped || left <= 0) return run.outcome;
    slice *= kSliceGrowth;
  }
}

double Program::objective() const {
  double total = 0;
  for (const Variable &column : model_.columns) total += column.cost * column.value;
  return total;
}

// Weak duality: any multipliers of the right signs give a bound.
double Program::proven_bound() const {
  double bound = 0;
  std::vector<double> multipliers;
  multipliers.reserve(row_count());
  for (const Variable &row : model_.rows) {
    multipliers.push_back(std::isfinite(least(row.dual, row.range)) ? row.dual : 0);
    bound += least(multipliers.back(), row.range);
  }
  std::vector<double> paid(column_count());
  for (const Entry &entry : model_.entries) {
    paid[entry.column] += multipliers[entry.row] * entry.coefficient;
  }
  for (Index index = 0; index < column_count(); ++index) {
    const Variable &column = model_.columns[index];
    bound += least(column.cost - paid[index], column.range);
  }
  return bound;
}

}  // namespace dc::lp
