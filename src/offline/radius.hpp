// The fractional optimum of k-center: the least radius within which k units of mass can give every
// point a whole unit.
#pragma once

#include "kmedian/bound/relaxation.hpp"

namespace dc::offline {

// As relax. Weights and opening costs play no part, and no prices or lower bound come back.
Relaxed least_radius(const RelaxationInput &instance, Meter &meter, double work,
                     const std::vector<double> &start);

}  // namespace dc::offline
