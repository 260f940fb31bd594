#include "harness/intrusion.hpp"

#include <cstdint>
#include <initializer_list>
#include <utility>

#define CALL(function, ...) std::pair(#function, function(engine, __VA_ARGS__))

namespace harness {

// The lists are empty, so that a call which is admitted reads nothing, whatever the dimension.
const char *first_admitted_call(dc_engine *engine) {
  std::uint64_t id = 0;
  std::size_t count = 0;
  dc_stats stats;
  dc_options options;
  for (const auto &[name, status] : {
           CALL(dc_insert, UINT64_MAX, nullptr),
           CALL(dc_delete, 0),
           CALL(dc_update, nullptr, 0, nullptr, nullptr, nullptr, 0),
           CALL(dc_add_sites, nullptr, nullptr, nullptr, 0),
           CALL(dc_remove_sites, &id, 1),
           CALL(dc_pin_site, id, 1),
           CALL(dc_start, nullptr, nullptr, 0, nullptr, nullptr, nullptr, 0),
           CALL(dc_reconfigure, 1, 2, 0),
           CALL(dc_set_progress, nullptr, nullptr),
           CALL(dc_set_duration, 2),
           CALL(dc_extend_matrix, nullptr, 0, nullptr, 0),
           CALL(dc_track_reassignments, 1),
           CALL(dc_centers, nullptr, nullptr, 0, &count),
           CALL(dc_center_origin, 1, &id),
           CALL(dc_opened, nullptr, 0, &count),
           CALL(dc_closed, nullptr, 0, &count),
           CALL(dc_assign, nullptr, 0, nullptr, nullptr),
           CALL(dc_check_positions, nullptr, 0, nullptr, 0),
           CALL(dc_assign_rows, nullptr, 0, nullptr, nullptr),
           CALL(dc_check_rows, nullptr, 0, nullptr, 0),
           CALL(dc_center_of, &id, 1, nullptr, nullptr),
           CALL(dc_check_ids, &id, 1, nullptr, 0),
           CALL(dc_members, 1, nullptr, 0, &count),
           CALL(dc_clusters, nullptr, nullptr, nullptr, 0, &count),
           CALL(dc_reassigned, nullptr, nullptr, nullptr, 0, &count),
           CALL(dc_get_stats, &stats, sizeof stats),
           CALL(dc_get_options, &options, sizeof options),
           CALL(dc_reserve, 0),
           CALL(dc_improve, 1, nullptr),
           CALL(dc_apply, nullptr),
           CALL(dc_plan_create, 0, 0, nullptr, nullptr, 0),
           CALL(dc_get_usage, nullptr, nullptr),
           CALL(dc_save, nullptr, 0, &count),
       }) {
    if (status != DC_ERR_BUSY) return name;
  }
  dc_destroy(engine);
  return nullptr;
}

}  // namespace harness
