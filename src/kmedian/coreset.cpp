#include "kmedian/coreset.hpp"

#include <algorithm>

#include "base/random.hpp"

namespace dc::kmedian {

void Sensitivity::weigh(const Space &space, const Solution &solution) {
  clusters_.assign(solution.size(), {});
  cost_ = std::min(solution.service_cost(), kLargestCost);
  for (Index point = 0; point < space.points.size(); ++point) {
    space.meter.tick(point);
    Cluster &cluster = clusters_[solution.owner(point)];
    const double weight = space.points[point].value;
    cluster.weight += weight;
    cluster.cost = std::min(cluster.cost + weight * solution.distance(point), kLargestCost);
  }
}

// Where demand is even, prices are all near the radius of a cluster.
double Sensitivity::reach(const Solution &solution, Index point) const {
  constexpr double kRadiusOverMean = 1.5;
  const Cluster &cluster = clusters_[solution.owner(point)];
  const double mean = cluster.weight > 0 ? cluster.cost / cluster.weight : 0;
  return std::max(solution.distance(point), kRadiusOverMean * mean);
}

double Sensitivity::draw(const Space &space, const Solution &solution, Index point, double size,
                         std::uint64_t salt) const {
  const double weight = space.points[point].value;
  const auto share = [](double part, double whole) { return part > 0 ? part / whole : 0; };
  const double sensitivity = share(weight * solution.distance(point), cost_) +
                             share(weight, clusters_[solution.owner(point)].weight) / centers();
  const double chance = std::min(size / 2 * sensitivity, 1.0);
  const double lot = to_fraction(Random{salt + scramble(space.points[point].key)}.next());
  // Adding a sliver keeps the weight within 2^54 times the point's.
  return lot + 0x1p-54 > chance ? 0 : weight / chance;
}

std::vector<WeightedPoint> Sensitivity::coreset(const Space &space, const Solution &solution,
                                                double size, std::uint64_t salt) const {
  std::vector<WeightedPoint> points;
  for (Index point = 0; point < space.points.size(); ++point) {
    space.meter.tick(point);
    const double weight = draw(space, solution, point, size, salt);
    if (weight > 0) points.push_back({point, weight});
  }
  return points;
}

void Sensitivity::save(Writer &out) const {
  out.f64(cost_);
  out.u32(centers());
  for (const Cluster &cluster : clusters_) {
    out.f64(cluster.weight);
    out.f64(cluster.cost);
  }
}

void Sensitivity::load(Reader &in) {
  cost_ = in.amount();
  clusters_.resize(in.count(2 * sizeof(double)));
  for (Cluster &cluster : clusters_) cluster = {in.amount(), in.amount()};
}

}  // namespace dc::kmedian
