#include "bounds/sum/scouts.hpp"

#include <cmath>
#include <vector>

namespace dc {
namespace {

struct Middle {
  Coordinates at;
  double pull = 0;    // what `at` must be divided by
  double radius = 0;  // the distance to the best site so far
  Index nearest = kNone;
};

// For squared distances, the mean. Otherwise a step of Weiszfeld's method from the center, damped
// so that the clients nearest to it do not hold it in place.
std::vector<Middle> find_middles(const Market &market) {
  const Space &space = market.space();
  const Solution &solution = market.solution();
  const double usual = (market.cost() - solution.opening_cost()) / market.total_weight();
  std::vector<Middle> middles(solution.size(), {Coordinates(space.metric.width())});
  for (Index member = 0; member < market.size(); ++member) {
    if (market.weights()[member] == 0) continue;
    double pull = market.weights()[member] / market.total_weight();
    if (space.options.metric != DC_SQUARED_EUCLIDEAN) pull /= 1 + market.distance(member) / usual;
    Middle &middle = middles[solution.owner(market.point_of(member))];
    middle.pull += pull;
    for (std::size_t c = 0; c < middle.at.size(); ++c) {
      middle.at[c] += pull * market.clients().at(member, c);
    }
  }
  Coordinates scratch;
  Row row;
  for (Index center = 0; center < solution.size(); ++center) {
    Middle &middle = middles[center];
    for (double &value : middle.at) value /= middle.pull;
    if (space.metric.problem(middle.at.data(), Role::kSite) != nullptr) continue;
    if (space.metric.spherical()) {
      space.metric.embed(middle.at.data(), scratch);
      middle.at = scratch;
    }
    solution.cloud().row(as_site(middle.at.data()), row);
    middle.radius = row[center];
  }
  return middles;
}

}  // namespace

void add_scouts(SumBound &bound) {
  const Market &market = bound.market();
  const Space &space = market.space();
  // A cost table has no middles, and on the globe a sample's sites are dense enough.
  if (!market.members_are_sites() || !space.metric.built_in()) return;
  if (space.options.metric == DC_HAVERSINE) return;

  std::vector<Middle> middles = find_middles(market);
  const Cloud &points = space.points.cloud();
  Neighbors near;
  points.for_each_tile([&](Span tile) {
    for (Middle &middle : middles) {
      if (middle.radius == 0) continue;
      points.near(as_site(middle.at.data()), tile, middle.radius, near);
      for (Index n = 0; n < near.count; ++n) {
        if (near.distances[n] >= middle.radius) continue;
        middle.radius = near.distances[n];
        middle.nearest = tile.begin + near.index(n);
      }
    }
  });
  for (const Middle &middle : middles) {
    if (middle.nearest != kNone) bound.enter(middle.nearest, 0);
  }
}

}  // namespace dc
