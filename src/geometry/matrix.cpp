#include "geometry/matrix.hpp"

#include <algorithm>

namespace dc {

void Matrix::extend(const Extension &extension) {
  const std::size_t columns = extension.all_columns;
  const std::size_t count = extension.all_rows * columns;
  // The old block outlives the copying, since the caller's arrays may lie in it.
  const std::shared_ptr<double[]> old = entries_;
  const bool in_place = columns == columns_ && count <= capacity_;
  if (!in_place) {
    const std::size_t capacity = count + (columns == columns_ ? rows_ * columns / 4 : 0);
    entries_ = std::shared_ptr<double[]>(new double[capacity]);
    capacity_ = capacity;
  }
  for (std::size_t row = in_place ? rows_ : 0; row < extension.all_rows; ++row) {
    double *entries = entries_.get() + row * columns;
    const std::size_t kept = row < rows_ ? columns_ : 0;
    if (kept > 0) std::copy_n(old.get() + row * columns_, kept, entries);
    for (std::size_t column = kept; column < columns; ++column) {
      entries[column] = square_ && row == column ? 0 : without_noise(extension.at(row, column));
    }
  }
  rows_ = extension.all_rows;
  columns_ = columns;
}

}  // namespace dc
