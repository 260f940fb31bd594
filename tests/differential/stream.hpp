// Plays one seed's stream on two engines. The calm one is held to the model, and its twin to it.
#pragma once

#include <cstdint>

#include "differential/tally.hpp"

namespace harness {

// Throws at the first fault, with the options and the step. A trace, if given, gets every step.
void play_stream(std::uint64_t seed, Tally &tally, std::ostream *trace);

}  // namespace harness
