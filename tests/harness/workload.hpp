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

std::ostream &operator<<(std::ostream &out, const Step &step);

}  // namespace harness
