#include "harness/service_audit.hpp"

#include <algorithm>
#include <cmath>

#include "harness/expect.hpp"

namespace harness {
namespace {

struct Cluster {
  std::vector<std::uint64_t> members;
  long double weight = 0;
  long double cost = 0;
};

void check_members(const dc_engine *engine, std::uint64_t label, const Cluster &cluster) {
  std::vector<std::uint64_t> members(cluster.members.size());
  std::size_t count = 0;
  expect_status(dc_members(engine, label, members.data(), members.size(), &count), DC_OK);
  expect(count == members.size() && members == cluster.members, "dc_members is wrong");
}

void check_clusters(const dc_engine *engine, const Model &model, const View &view,
                    const std::vector<Place> &centers, std::map<std::uint64_t, Cluster> &clusters) {
  std::size_t count = view.centers.size();
  std::vector<std::uint64_t> counts(count);
  std::vector<double> weights(count);
  std::vector<double> costs(count);
  expect_status(dc_clusters(engine, counts.data(), weights.data(), costs.data(), count, &count),
                DC_OK);
  expect_same(count, view.centers.size(), "the number of clusters");
  const bool trimmed = model.options().outliers > 0;
  for (std::size_t n = 0; n < count; ++n) {
    const Cluster &cluster = clusters[view.centers[n].label];
    check_members(engine, view.centers[n].label, cluster);
    // Which of several points at the very radius are outliers is the engine's choice.
    const bool tied = trimmed && cluster.cost == view.stats.cost && costs[n] < cluster.cost;
    expect(counts[n] == cluster.members.size() && agrees(weights[n], cluster.weight, 0) &&
               (tied || agrees(costs[n], cluster.cost + centers[n].opening_cost, 1e-300L)),
           "dc_clusters is wrong for center ", view.centers[n].label);
  }
  if (model.options().objective == DC_K_CENTER && count > 0) {
    expect_same(*std::max_element(costs.begin(), costs.end()), view.stats.cost, "the largest cost");
  }
}

}  // namespace

// The model sees the very distances of a matrix or a callback, and so their ties too.
Served check_nearest(const dc_engine *engine, const Model &model, const View &view,
                     const Position &point) {
  Served served;
  expect_status(dc_assign(engine, point.data(), 1, &served.label, &served.distance), DC_OK);
  const bool exact = model.options().metric == DC_MATRIX || model.options().metric == DC_CALLBACK;
  bool open = false;
  for (const View::Center &center : view.centers) {
    const long double distance = model.distance(point, center.position);
    const bool same = agrees(served.distance, distance, model.distance_noise());
    open |= center.label == served.label && same;
    expect(distance > served.distance || same, "center ", center.label, " is nearer");
    expect(!exact || center.label >= served.label || distance > served.distance, "center ",
           center.label, " should win the tie");
  }
  expect(open, "no center ", served.label, " is at the distance ", served.distance);
  return served;
}

Assignment check_service(const dc_engine *engine, const Model &model, const View &view,
                         const std::vector<Place> &centers) {
  Assignment assignment;
  std::map<std::uint64_t, Cluster> clusters;
  std::uint64_t unserved = 0;
  for (const auto &entry : model.points()) {
    const std::uint64_t id = entry.first;
    const Place &point = entry.second;
    Served served;
    within([&] { served = check_nearest(engine, model, view, point.position); }, "point ", id);
    Served by_id;
    expect_status(dc_center_of(engine, &id, 1, &by_id.label, &by_id.distance), DC_OK);
    expect(by_id.label == served.label && by_id.distance == served.distance,
           "dc_center_of and dc_assign disagree on point ", id);
    assignment[id] = served.label;

    const long double paid = model.paid(served.distance);
    unserved += model.options().penalty > 0 && paid == model.options().penalty ? 1 : 0;
    Cluster &cluster = clusters[served.label];
    cluster.members.push_back(id);
    cluster.weight += point.weight;
    if (model.options().objective != DC_K_CENTER) {
      cluster.cost += point.weight * paid;
    } else if (paid <= view.stats.cost) {
      cluster.cost = std::max(cluster.cost, paid);
    }
  }
  expect_same(view.stats.unserved, unserved, "the number of unserved points");
  check_clusters(engine, model, view, centers, clusters);
  return assignment;
}

void replay_reassignments(const View &view, Assignment &assignment) {
  const auto disordered = [](const auto &a, const auto &b) { return a[0] >= b[0]; };
  expect(std::adjacent_find(view.reassigned.begin(), view.reassigned.end(), disordered) ==
             view.reassigned.end(),
         "the reassignments are out of order");
  for (const auto &[id, from, to] : view.reassigned) {
    expect(from != to && assignment[id] == from, "point ", id, " did not leave center ", from);
    assignment[id] = to;
    if (to == 0) assignment.erase(id);
  }
}

}  // namespace harness
