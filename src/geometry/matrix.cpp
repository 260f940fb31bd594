#include "geometry/matrix.hpp"

#include <algorithm>

namespace dc {

void Matrix::extend(const Extension &extension) {
  const std::size_t columns = extension.all_columns;
  const std::size_t count = extension.all_rows * columns;
  // The old block outlives the copying, since the caller's arrays may lie in it.
  std::vector<double> grown;
  if (count > entries_.capacity()) {
    grown.reserve(count + entries_.size() / 4);
    grown.assign(entries_.begin(), entries_.end());
    entries_.swap(grown);
  }
  entries_.resize(count);
  double *entries = entries_.data();
  for (std::size_t row = extension.all_rows; row-- > 0;) {
    const std::size_t kept = row < rows_ ? columns_ : 0;
    if (kept == columns) break;
    if (kept > 0 && row > 0) {
      const double *old = entries + row * columns_;
      std::copy_backward(old, old + kept, entries + row * columns + kept);
    }
    for (std::size_t column = kept; column < columns; ++column) {
      const bool itself = square_ && row == column;
      entries[row * columns + column] = itself ? 0 : without_noise(extension.at(row, column));
    }
  }
  rows_ = extension.all_rows;
  columns_ = columns;
}

}  // namespace dc
