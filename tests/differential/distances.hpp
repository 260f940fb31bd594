// Matrices and distance callbacks, of which most are no metric.
#pragma once

#include "differential/draw.hpp"

namespace harness {

// Gives a stream with DC_MATRIX or DC_CALLBACK distances that its options accept at the start. On
// the way, it checks that a matrix which they rule out is refused.
void draw_distances(Stream &stream, Dice &dice);

}  // namespace harness
