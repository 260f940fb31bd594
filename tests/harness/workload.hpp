// Seeded streams of valid steps.
#pragma once

#include <ostream>
#include <vector>

#include "harness/scenario.hpp"
#include "harness/step.hpp"

namespace harness {

// Single updates, batches and moves, with repeated positions and reused ids, that fill and drain
// the engine. Declared sites come and go, and are pinned where the strategy allows it.
std::vector<Step> make_steps(const Scenario &scenario);

// Inserts ids first_id, first_id + 1, ... in one batch.
Step make_batch(const Scenario &scenario, std::uint64_t first_id, std::size_t count);

// Fills a window of most_points in one batch, and then slides it, a point in and a point out at
// each step. The clusters move now and then. Declared sites all come first.
std::vector<Step> make_slide(const Scenario &scenario);

std::ostream &operator<<(std::ostream &out, const Step &step);

}  // namespace harness
