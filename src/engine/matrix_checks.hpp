// Which matrices an engine takes, and where one is at fault.
#pragma once

#include "engine/options.hpp"
#include "geometry/matrix.hpp"

namespace dc {

// Looks at the new entries only. Their number must be within the limit.
OptionsProblem find_matrix_problem(const dc_options &options, const Extension &matrix);

// Fails unless dc_extend_matrix would take these arguments.
Extension checked_extension(const dc_options &options, const double *rows, std::size_t row_count,
                            const double *columns, std::size_t column_count);

// Fails unless dc_assign_rows would take these rows.
void check_rows(const dc_options &options, const double *rows, std::size_t count);

}  // namespace dc
