// Sites that a sample would miss.
//
// In many dimensions few points lie near the middle of their cluster, and a sample's best site is
// several percent worse than the best of all. A bound over the sampled sites alone would be that
// much too high.
#pragma once

#include "bounds/sum/bound.hpp"

namespace dc {

// For each center, adds to the market as a site the live point that is nearest to the middle of the
// center's cluster. It measures every point against each middle.
void add_scouts(SumBound &bound);

}  // namespace dc
