#include "engine/matrix_checks.hpp"

#include <algorithm>
#include <cmath>

#include "model/changes.hpp"

namespace dc {
namespace {

// The first problem that problem_at(row, column) finds among the new entries.
template <class ProblemAt>
OptionsProblem first_problem(const Extension &matrix, ProblemAt problem_at) {
  const std::size_t first_row = matrix.all_columns > matrix.columns ? 0 : matrix.rows;
  for (std::size_t row = first_row; row < matrix.all_rows; ++row) {
    const std::size_t first = row < matrix.rows ? matrix.columns : 0;
    for (std::size_t column = first; column < matrix.all_columns; ++column) {
      if (const char *sentence = problem_at(row, column)) {
        return {DC_ERR_INVALID_ARGUMENT, sentence, {{row, column, matrix.at(row, column)}}};
      }
    }
  }
  return {};
}

OptionsProblem entry_problem(const dc_options &options, const Extension &matrix) {
  return first_problem(matrix, [&](std::size_t row, std::size_t column) -> const char * {
    const double entry = matrix.at(row, column);
    if (is_distance(entry, options.penalty > 0)) return nullptr;
    if (entry < 0) return "matrix has an entry that is negative by more than 1e-6";
    if (entry > 0) {
      return "matrix has an entry that is not finite: infinity means no route, which needs the "
             "option penalty";
    }
    return "matrix has an entry that is not finite (NaN): for no route, give infinity and set the "
           "option penalty";
  });
}

// Subtracting a rounded 1 from 1 leaves 0, or at least 1e-16. In a row of tiny distances, that
// much is no noise.
bool is_zero_on_diagonal(const Extension &matrix, std::size_t row) {
  const double entry = matrix.at(row, row);
  if (entry <= 0) return true;
  double largest = 0;
  for (std::size_t column = 0; column < matrix.all_columns; ++column) {
    largest = std::max(largest, matrix.at(row, column));
  }
  return entry >= 1e-16 && entry <= kRoundingNoise * std::min(largest, 1.0);
}

// Shortest paths summed in two directions differ in their last digits.
bool agree(double there, double back) {
  const double least = without_noise(std::min(there, back));
  return there == back || without_noise(std::max(there, back)) - least <= 1e-12 * least;
}

void require_matrix(const dc_options &options) {
  if (options.metric != DC_MATRIX) fail(DC_ERR_INVALID_ARGUMENT, "rows need the metric DC_MATRIX");
}

}  // namespace

OptionsProblem find_matrix_problem(const dc_options &options, const Extension &matrix) {
  const OptionsProblem problem = entry_problem(options, matrix);
  if (problem.status != DC_OK || !needs_square_matrix(options)) return problem;
  if (matrix.all_rows != matrix.all_columns) {
    return {DC_ERR_INVALID_ARGUMENT,
            "matrix must be square, unless sites are declared and strategy is certified",
            {}};
  }
  for (std::size_t row = matrix.rows; row < matrix.all_rows; ++row) {
    if (is_zero_on_diagonal(matrix, row)) continue;
    return {DC_ERR_INVALID_ARGUMENT,
            "matrix must have a zero diagonal, unless sites are declared and strategy is certified",
            {{row, row, matrix.at(row, row)}}};
  }
  if (options.strategy == DC_CERTIFIED) return {};
  return first_problem(matrix, [&](std::size_t row, std::size_t column) -> const char * {
    // NOLINTNEXTLINE(readability-suspicious-call-argument): the mirror image is meant
    if (column >= row || agree(matrix.at(row, column), matrix.at(column, row))) return nullptr;
    return "matrix must be symmetric for the competitive strategy: use DC_CERTIFIED";
  });
}

Extension checked_extension(const dc_options &options, const double *rows, std::size_t row_count,
                            const double *columns, std::size_t column_count) {
  require_matrix(options);
  const bool square = needs_square_matrix(options);
  if (square && row_count != column_count) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "%zu new rows need as many new columns, not %zu: the matrix must be square, unless sites "
         "are declared and strategy is certified",
         row_count, column_count);
  }
  check_list(rows, row_count, "rows");
  if (!square) check_list(columns, column_count, "columns");
  const Extension matrix{options.matrix,
                         options.matrix_rows,
                         options.matrix_columns,
                         rows,
                         options.matrix_rows + row_count,
                         columns,
                         options.matrix_columns + column_count};
  if (matrix.all_rows > DC_MAX_MATRIX_ENTRIES / matrix.all_columns) {
    fail(DC_ERR_LIMIT, "%zu rows of %zu columns would pass the limit of %d entries",
         matrix.all_rows, matrix.all_columns, DC_MAX_MATRIX_ENTRIES);
  }
  require_none(find_matrix_problem(options, matrix));
  return matrix;
}

void check_rows(const dc_options &options, const double *rows, std::size_t count) {
  require_matrix(options);
  check_list(rows, count, "rows");
  require_none(
      entry_problem(options, {nullptr, 0, 0, rows, count, nullptr, options.matrix_columns}));
}

}  // namespace dc
