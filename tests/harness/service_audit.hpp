// Holds an engine to its promises on who is served by whom.
#pragma once

#include <map>

#include "harness/driver.hpp"
#include "harness/model.hpp"

namespace harness {

// The label of each live point's center, by id.
using Assignment = std::map<std::uint64_t, std::uint64_t>;

struct Served {
  std::uint64_t label = 0;
  double distance = 0;
};

// Checks dc_assign against the model for any position, and returns its answer.
Served check_nearest(const dc_engine *engine, const Model &model, const View &view,
                     const Position &point);

// Checks dc_assign against the model for every live point, and then dc_center_of, dc_members,
// dc_clusters and the unserved count against that. The centers are in the order of the view's.
Assignment check_service(const dc_engine *engine, const Model &model, const View &view,
                         const std::vector<Place> &centers);

// Applies the view's reassignments, each of which must start from the label that the point has.
void replay_reassignments(const View &view, Assignment &assignment);

}  // namespace harness
