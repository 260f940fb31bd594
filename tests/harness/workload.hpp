// Seeded streams of valid steps.
#pragma once

#include <ostream>
#include <vector>

#include "harness/dice.hpp"
#include "harness/scenario.hpp"
#include "harness/step.hpp"
#include "support/data.h"

namespace harness {

// Single updates, batches and moves, with repeated positions and reused ids, that fill and drain
// the engine. Declared sites come and go, and are pinned where the strategy allows it.
std::vector<Step> make_steps(const Scenario &scenario);

// Inserts ids first_id, first_id + 1, ... in one batch.
Step make_batch(const Scenario &scenario, std::uint64_t first_id, std::size_t count);

// Fills a window of most_points in one batch, and then slides it, a point in and a point out at
// each step. The clusters move now and then. Declared sites all come first.
std::vector<Step> make_slide(const Scenario &scenario);

// The paper's protocol (appendix D): 100 steps, of which nine in ten insert a random row and the
// others delete a random point. A step before them declares a site at each point, under its id.
std::vector<Step> make_paper_stream(const dataset &data, Dice &dice);

std::ostream &operator<<(std::ostream &out, const Step &step);

}  // namespace harness
