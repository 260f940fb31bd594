#include "offline/optima.hpp"

#include <numeric>

#include "kmedian/bound/relaxation.hpp"
#include "offline/radius.hpp"

namespace dc::offline {
namespace {

// A step reads all of its distances about this often before it first looks at its budget.
constexpr double kFirstPasses = 16;

RelaxationInput instance_of(Scene &scene) {
  RelaxationInput instance{{}, {}, scene.history().space().center_limit(), {}};
  for (const Index point : scene.points()) instance.weights.push_back(scene.weight(point));
  for (const Index site : scene.sites()) {
    instance.opening_costs.push_back(scene.history().opening_cost(site));
  }
  instance.distances = [&scene](Index point, Row &out) {
    const double *distances = scene.distances(scene.points()[point]);
    out.resize(scene.sites().size());
    for (std::size_t n = 0; n < out.size(); ++n) out[n] = distances[scene.sites()[n]];
    scene.meter().charge(out.size());
  };
  return instance;
}

// Values by place in one ascending list, moved to their places in another. Newcomers get 0.
std::vector<double> carry_over(const std::vector<double> &values, const std::vector<Index> &from,
                               const std::vector<Index> &to) {
  std::vector<double> moved(to.size());
  std::size_t place = 0;
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (place < to.size() && to[place] == from[n]) moved[place++] = values[n];
  }
  return moved;
}

// Each point joins the nearest site that has mass.
void find_clusters(const RelaxationInput &instance, const std::vector<double> &mass,
                   Optimum &optimum) {
  std::vector<Index> cluster_at(mass.size(), kNone);
  Row distances;
  for (Index point = 0; point < count_of(instance.weights); ++point) {
    instance.distances(point, distances);
    Index nearest = kNone;
    for (Index site = 0; site < count_of(mass); ++site) {
      if (mass[site] > 0 && (nearest == kNone || distances[site] < distances[nearest])) {
        nearest = site;
      }
    }
    if (cluster_at[nearest] == kNone) cluster_at[nearest] = optimum.cluster_count++;
    optimum.clusters.push_back(cluster_at[nearest]);
  }
}

}  // namespace

std::vector<Optimum> find_optima(Scene &scene, double work) {
  const bool by_radius = scene.history().space().options.objective == DC_K_CENTER;
  const Budget budget(scene.meter(), work);
  std::vector<Optimum> optima;
  Relaxed last;
  scene.rewind();
  while (optima.size() < scene.history().steps()) {
    const std::vector<Index> points_before = scene.points();
    const std::vector<Index> sites_before = scene.sites();
    scene.advance();
    const double left = work - budget.used();
    if (kFirstPasses * count_of(scene.points()) * count_of(scene.sites()) > left) break;

    const RelaxationInput instance = instance_of(scene);
    const Fractional start{carry_over(last.mass, sites_before, scene.sites()),
                           carry_over(last.prices, points_before, scene.points())};
    last = by_radius ? least_radius(instance, scene.meter(), left, start.mass)
                     : relax(instance, scene.meter(), {1, left}, start);
    if (!last.finished) break;
    optima.push_back({last.upper, std::accumulate(last.mass.begin(), last.mass.end(), 0.0), {}, 0});
    if (!by_radius) find_clusters(instance, last.mass, optima.back());
  }
  return optima;
}

}  // namespace dc::offline
