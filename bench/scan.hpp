// The unit of time: one plain pass that measures from one point to a whole window, in double
// precision, vectorised by the compiler for this processor.
#pragma once

#include <cstddef>
#include <vector>

#include "support/stream.h"

namespace bench {

class Scanner {
 public:
  // Over `count` rows of the stream, from `first`.
  Scanner(const stream &rows, std::size_t first, std::size_t count);

  // The distances from one of those rows to all of them.
  const std::vector<double> &scan(std::size_t from);
  // Lowers each of `nearest` to its distance from that row, and returns the index of the largest.
  std::size_t lower(std::size_t from, std::vector<double> &nearest);
  // The time of a scan in the best of several rounds, in microseconds.
  double time();

 private:
  bool on_globe_;
  std::size_t count_;
  std::vector<std::vector<double>> columns_;  // on the globe, of unit vectors
  std::vector<double> distances_;
};

}  // namespace bench
