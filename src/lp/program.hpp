// A sparse linear program, always minimised, as plain data that may be copied and kept.
//
//   lp::Program program;
//   const Index x = program.add_column(1, lp::between(0, 1));
//   const Index row = program.add_row(lp::at_least(1), {{x, 2}});
//   if (program.solve(meter) == lp::Outcome::kOptimal) use(program.value(x), program.dual(row));
//
// The solver's tolerances are absolute, about 1e-7. Scale costs, bounds and coefficients to about
// 1, and derive whatever must be a true bound from the values or the duals.
#pragma once

#include <cstdint>
#include <vector>

#include "base/meter.hpp"
#include "base/types.hpp"

namespace dc::lp {

struct Range {
  double lower;
  double upper;
};

constexpr Range between(double lower, double upper) { return {lower, upper}; }
constexpr Range at_least(double lower) { return {lower, kInfinity}; }

// In a row, `index` names a column; in a column, a row. No index may appear twice.
struct Term {
  Index index;
  double coefficient;
};
using Terms = std::vector<Term>;

// Where a row or a column stands in the simplex basis.
enum class Standing : std::uint8_t { kBasic, kAtLower, kAtUpper };

// A row or a column: to the simplex method, a row is a variable too.
struct Variable {
  Range range;
  double cost;  // 0 for a row
  Standing standing;
  double value;
  double dual;  // the objective's growth for each unit by which the binding limit grows
};

struct Entry {
  Index row;
  Index column;
  double coefficient;
};

struct Model {
  std::vector<Variable> rows;
  std::vector<Variable> columns;
  std::vector<Entry> entries;
};

// The dual method suits a first solve with no negative cost, and a solve after rows were added.
// The primal method suits one after columns were added.
enum class Method { kDual, kPrimal };

enum class Outcome {
  kOptimal,
  kInfeasible,
  kUnbounded,
  kStopped  // out of work, or stalled: values and duals are those of the basis reached
};

class Program {
 public:
  Index add_column(double cost, Range range, const Terms &rows = {});
  Index add_row(Range range, const Terms &columns = {});

  // Each solve starts from the basis that the last one left, with new rows basic and new columns at
  // a limit. These set another start. One that is not a basis is ignored.
  void set_column_standing(Index column, Standing to) { model_.columns[column].standing = to; }
  void set_row_standing(Index row, Standing to) { model_.rows[row].standing = to; }

  // Charges the meter as it goes, and stops once it has charged about `work`. An iteration costs
  // about one unit for each row, column and entry. The result depends on the model alone.
  Outcome solve(Meter &meter, Method method = Method::kDual, double work = kInfinity);

  [[nodiscard]] Index row_count() const { return count_of(model_.rows); }
  [[nodiscard]] Index column_count() const { return count_of(model_.columns); }
  [[nodiscard]] const Model &model() const { return model_; }

  [[nodiscard]] double value(Index column) const { return model_.columns[column].value; }
  // Positive if the row binds at its lower limit, negative at its upper.
  [[nodiscard]] double dual(Index row) const { return model_.rows[row].dual; }
  [[nodiscard]] double objective() const;

 private:
  Model model_;
};

}  // namespace dc::lp
