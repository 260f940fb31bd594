// The history functions of the C ABI, wrapped as the harness wraps an engine's.
#pragma once

#include "harness/driver.hpp"

namespace harness {

using History = std::unique_ptr<dc_history, Destroy>;

// No step may pin or unpin.
History record(const dc_options &options, const std::vector<Step> &steps);

struct Hindsight {
  dc_offline result{};
  std::vector<double> optima;
  std::vector<double> movement;
};

Hindsight solve(const History &history, double beta, std::uint64_t work_limit = UINT64_MAX);

}  // namespace harness
