#include "bounds/sum/scouts.hpp"

namespace dc {

void Scouts::add_to(SumBound &bound) {
  const Market &market = bound.market();
  const Space &space = market.space();
  // A cost table has no middles, and on the globe a sample's sites are dense enough.
  if (!market.members_are_sites() || !space.metric.built_in()) return;
  if (space.options.metric == DC_HAVERSINE) return;

  find_middles(market);
  find_nearest(space.points.cloud());
  for (const Middle &middle : middles_) {
    if (middle.nearest != kNone) bound.enter(middle.nearest, 0);
  }
}

// For squared distances, the mean. Otherwise a step of Weiszfeld's method from the center, damped
// so that the clients nearest to it do not hold it in place.
void Scouts::find_middles(const Market &market) {
  const Space &space = market.space();
  const Solution &solution = market.solution();
  middles_.resize(solution.size());
  for (Middle &middle : middles_) {
    middle.at.assign(space.metric.width(), 0);
    middle = {std::move(middle.at)};
  }
  const double usual = (market.cost() - solution.opening_cost()) / market.total_weight();
  for (Index member = 0; member < market.size(); ++member) {
    if (market.weights()[member] == 0) continue;
    double pull = market.weights()[member] / market.total_weight();
    if (space.options.metric != DC_SQUARED_EUCLIDEAN) pull /= 1 + market.distance(member) / usual;
    Middle &middle = middles_[solution.owner(market.point_of(member))];
    middle.pull += pull;
    for (std::size_t c = 0; c < middle.at.size(); ++c) {
      middle.at[c] += pull * market.clients().at(member, c);
    }
  }
  for (Index center = 0; center < solution.size(); ++center) {
    Middle &middle = middles_[center];
    for (double &value : middle.at) value /= middle.pull;
    if (space.metric.problem(middle.at.data(), Role::kSite) != nullptr) continue;
    if (space.metric.spherical()) {
      space.metric.embed(middle.at.data(), scratch_);
      middle.at = scratch_;
    }
    solution.cloud().row(as_site(middle.at.data()), row_);
    middle.radius = row_[center];
  }
}

void Scouts::find_nearest(const Cloud &points) {
  points.for_each_tile([&](Span tile) {
    for (Middle &middle : middles_) {
      if (middle.radius == 0) continue;
      points.near(as_site(middle.at.data()), tile, middle.radius, near_);
      for (Index n = 0; n < near_.count; ++n) {
        if (near_.distances[n] >= middle.radius) continue;
        middle.radius = near_.distances[n];
        middle.nearest = tile.begin + near_.index(n);
      }
    }
  });
}

}  // namespace dc
