// Entry points that say who is served by whom.
#include <algorithm>
#include <optional>

#include "api/assigning.hpp"
#include "api/handle.hpp"
#include "engine/matrix_checks.hpp"

namespace {

// For a reader that may measure distances.
template <class Body>
dc_status measuring(const dc_engine *engine, Body body) {
  return dc::reading(engine, [&] {
    std::optional<dc::Gate::CallingBack> calling_back;
    if (engine->core->space().options.metric == DC_CALLBACK) calling_back.emplace(engine->gate);
    body(*engine->core);
  });
}

// For a reader that says why another would fail. As dc::explain.
template <class Body>
dc_status checking(const dc_engine *engine, char *message, size_t capacity, Body body) {
  return dc::explaining(engine, message, capacity, [&] { body(engine->core->space()); });
}

struct ClusterTotals {
  uint64_t count = 0;
  double weight = 0;
  double cost = 0;
};

// By center. Points are taken in the table's order, so that the sums do not depend on history.
std::vector<ClusterTotals> cluster_totals(const dc::Space &space, const dc::Solution &solution) {
  std::vector<ClusterTotals> clusters(solution.size());
  for (dc::Index point = 0; point < space.points.size(); ++point) {
    ClusterTotals &cluster = clusters[solution.owner(point)];
    const double weight = space.points[point].value;
    ++cluster.count;
    cluster.weight += weight;
    if (space.options.objective != DC_K_CENTER) {
      cluster.cost += weight * solution.distance(point);
    } else if (!solution.is_outlier(point)) {
      cluster.cost = std::max(cluster.cost, solution.distance(point));
    }
  }
  return clusters;
}

}  // namespace

dc_status dc_assign(const dc_engine *engine, const double *positions, size_t count,
                    uint64_t *labels, double *distances) {
  return measuring(engine, [&](const dc::Engine &core) {
    dc::check_positions(core.space().metric, positions, count);
    dc::assign_positions(core.centers(), positions, count, labels, distances);
  });
}

dc_status dc_check_positions(const dc_engine *engine, const double *positions, size_t count,
                             char *message, size_t capacity) {
  return checking(engine, message, capacity, [&](const dc::Space &space) {
    dc::check_positions(space.metric, positions, count);
  });
}

dc_status dc_assign_rows(const dc_engine *engine, const double *rows, size_t count,
                         uint64_t *labels, double *distances) {
  return measuring(engine, [&](const dc::Engine &core) {
    const dc_options &options = core.space().options;
    dc::check_rows(options, rows, count);
    const dc::CenterSet &centers = core.centers();
    dc::Row to_centers(centers.size());
    dc::write_nearest(centers, count, labels, distances, [&](size_t n) {
      const double *row = rows + n * options.matrix_columns;
      for (dc::Index center = 0; center < centers.size(); ++center) {
        to_centers[center] =
            dc::without_noise(row[static_cast<size_t>(centers[center].position[0])]);
      }
      return centers.nearest_in(to_centers.data());
    });
  });
}

dc_status dc_check_rows(const dc_engine *engine, const double *rows, size_t count, char *message,
                        size_t capacity) {
  return checking(engine, message, capacity,
                  [&](const dc::Space &space) { dc::check_rows(space.options, rows, count); });
}

dc_status dc_center_of(const dc_engine *engine, const uint64_t *ids, size_t count, uint64_t *labels,
                       double *distances) {
  return measuring(engine, [&](const dc::Engine &core) {
    const dc::Table &points = core.space().points;
    dc::check_live(points, ids, count);
    const dc::Solution &solution = core.solution();
    dc::write_nearest(solution.centers(), count, labels, distances, [&](size_t n) {
      const dc::Index point = points.find(ids[n]);
      return dc::CenterSet::Nearest{solution.centers().slot_of(solution.owner(point)),
                                    solution.true_distance(point)};
    });
  });
}

dc_status dc_check_ids(const dc_engine *engine, const uint64_t *ids, size_t count, char *message,
                       size_t capacity) {
  return checking(engine, message, capacity,
                  [&](const dc::Space &space) { dc::check_live(space.points, ids, count); });
}

dc_status dc_members(const dc_engine *engine, uint64_t label, uint64_t *ids, size_t capacity,
                     size_t *count) {
  if (count != nullptr) *count = 0;
  return measuring(engine, [&](const dc::Engine &core) {
    const dc::Ledger::Entry *entry = core.ledger().find(label);
    if (entry == nullptr) dc::fail(DC_ERR_UNKNOWN_ID, "no open center has this label");
    const dc::Solution &solution = core.solution();
    const std::vector<dc::Index> &members = solution.members(solution.find(entry->center.key));
    if (!dc::start_list(members.size(), ids != nullptr, capacity, count)) return;
    const dc::Table &points = core.space().points;
    std::sort(ids, std::transform(members.begin(), members.end(), ids,
                                  [&points](dc::Index point) { return points[point].id; }));
  });
}

dc_status dc_clusters(const dc_engine *engine, uint64_t *counts, double *weights, double *costs,
                      size_t capacity, size_t *count) {
  if (count != nullptr) *count = 0;
  return measuring(engine, [&](const dc::Engine &core) {
    const bool wanted = counts != nullptr || weights != nullptr || costs != nullptr;
    if (!dc::start_list(core.ledger().entries().size(), wanted, capacity, count)) return;
    const dc::Solution &solution = core.solution();
    const std::vector<ClusterTotals> clusters = cluster_totals(core.space(), solution);
    for (const dc::Ledger::Entry &entry : core.ledger().entries()) {
      const ClusterTotals &cluster = clusters[solution.find(entry.center.key)];
      if (counts != nullptr) *counts++ = cluster.count;
      if (weights != nullptr) *weights++ = cluster.weight;
      if (costs != nullptr) *costs++ = cluster.cost + entry.center.opening_cost;
    }
  });
}

dc_status dc_track_reassignments(dc_engine *engine, int32_t on) {
  return dc::writing(engine, [&] { engine->core->track_reassignments(on != 0); });
}

dc_status dc_reassigned(const dc_engine *engine, uint64_t *ids, uint64_t *from, uint64_t *to,
                        size_t capacity, size_t *count) {
  if (count != nullptr) *count = 0;
  return dc::reading(engine, [&] {
    const dc::Feed &feed = engine->core->feed();
    if (!feed.on()) dc::fail(DC_ERR_INVALID_ARGUMENT, "call dc_track_reassignments first");
    const bool wanted = ids != nullptr || from != nullptr || to != nullptr;
    if (!dc::start_list(feed.entries().size(), wanted, capacity, count)) return;
    for (const dc::Reassignment &entry : feed.entries()) {
      if (ids != nullptr) *ids++ = entry.id;
      if (from != nullptr) *from++ = entry.from;
      if (to != nullptr) *to++ = entry.to;
    }
  });
}
