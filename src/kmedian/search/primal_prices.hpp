// Prices for the Lagrangian bound, read off a solution by complementary slackness.
//
// Method. Each cluster raises the prices of its nearest clients to one radius, at which its
// center's load is the least that any center saves: the radii of Mettu and Plaxton (2003). The
// others pay their distance. The bound is then the solution's cost, less the loads of other sites
// above that. It is close where most clusters are a point or two, which is where bids are slowest:
// they raise all loads together by mu ln(n / k) in a sweep. Cost. A sort of the clients.
#pragma once

#include <vector>

#include "kmedian/search/trial.hpp"

namespace dc::kmedian {

// For k-median. One price for each client.
std::vector<double> primal_prices(const Trial &trial);

}  // namespace dc::kmedian
