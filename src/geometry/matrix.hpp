// The caller's table of costs, with a row for each point and a column for each site.
#pragma once

#include <cmath>
#include <cstddef>
#include <memory>

#include "dyncluster.h"

namespace dc {

// One minus a cosine misses 0 by less than this, even in single precision.
inline constexpr double kRoundingNoise = 1e-6;

// Whether a matrix or a callback may give this. Infinity stands for no route.
inline bool is_distance(double value, bool has_penalty) {
  return value >= -kRoundingNoise && (has_penalty || std::isfinite(value));
}

inline double without_noise(double distance) { return distance > 0 ? distance : 0; }

// Whether each row stands for the same place as the column of its number.
inline bool needs_square_matrix(const dc_options &options) {
  return options.sites != DC_SITES_DECLARED || options.strategy != DC_CERTIFIED;
}

// A matrix as it would be with more rows and columns, as dc_extend_matrix takes them.
struct Extension {
  const double *entries;
  std::size_t rows;
  std::size_t columns;
  const double *new_rows;
  std::size_t all_rows;
  const double *new_columns;  // null to mirror the new rows
  std::size_t all_columns;

  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    if (row >= rows) return new_rows[(row - rows) * all_columns + column];
    if (column < columns) return entries[row * columns + column];
    if (new_columns == nullptr) return new_rows[(column - rows) * all_columns + row];
    return new_columns[row * (all_columns - columns) + column - columns];
  }

  // The options' matrix, as an extension of nothing.
  static Extension whole(const dc_options &options) {
    return {nullptr, 0, 0, options.matrix, options.matrix_rows, nullptr, options.matrix_columns};
  }
};

// A copy shares the entries, and stays as it is when the original is extended. So other threads may
// read it meanwhile.
class Matrix {
 public:
  // The options must be valid.
  explicit Matrix(const dc_options &options) : square_(needs_square_matrix(options)) {
    extend(Extension::whole(options));
  }

  [[nodiscard]] const double *data() const { return entries_.get(); }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t bytes() const { return capacity_ * sizeof(double); }

  // The extension must be valid. New columns move every entry, since callers see the rows end to
  // end. If it throws, nothing has changed.
  void extend(const Extension &extension);

 private:
  bool square_;
  std::shared_ptr<double[]> entries_;
  std::size_t capacity_ = 0;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
};

}  // namespace dc
