// Checks the bounds that a run reported against the optimum of the same points.
#pragma once

#include <map>

#include "report.hpp"
#include "workload.hpp"

namespace bench {

// `states` holds the stats after some steps, by their numbers. For each, a new engine that never
// samples brackets the optimum within `beta`, over the live points or the declared sites.
void audit(Workload &workload, const std::map<std::size_t, dc_stats> &states, double beta,
           Report &report);

}  // namespace bench
