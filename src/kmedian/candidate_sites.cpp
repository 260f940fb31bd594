#include "kmedian/candidate_sites.hpp"

#include <cmath>

namespace dc::kmedian {

void CandidateSites::add_to(Lagrangian &bound) {
  const Instance &instance = bound.instance();
  const Space &space = instance.space();
  // A cost table has no middles, and a mean of coordinates must be a position.
  if (!instance.members_are_sites() || !space.metric.has_coordinates()) return;
  if (space.metric.width() != space.metric.dimension()) return;

  find_middles(instance);
  find_nearest(space, instance.solution());
  for (const Middle &middle : middles_) {
    if (middle.nearest != kNone) bound.enter(middle.nearest, 0);
  }
}

// For squared distances, the mean. Otherwise a step of Weiszfeld's method from the center, damped
// so that the clients nearest to it do not hold it in place.
void CandidateSites::find_middles(const Instance &instance) {
  const Space &space = instance.space();
  const Solution &solution = instance.solution();
  middles_.resize(solution.size());
  for (Middle &middle : middles_) {
    middle.at.assign(space.metric.width(), 0);
    middle = {std::move(middle.at)};
  }
  const double usual = solution.service_cost() / instance.total_weight();
  for (Index member = 0; member < instance.size(); ++member) {
    if (instance.weights()[member] == 0) continue;
    const Index point = instance.point_of(member);
    double pull = instance.weights()[member] / instance.total_weight();
    if (space.options.metric != DC_SQUARED_EUCLIDEAN) pull /= 1 + solution.distance(point) / usual;
    Middle &middle = middles_[solution.owner(point)];
    middle.pull += pull;
    for (std::size_t c = 0; c < middle.at.size(); ++c) {
      middle.at[c] += pull * space.points.cloud().at(point, c);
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
    middle.offset = row_[center];
    middle.shrink(middle.offset, space.options.metric);
  }
}

void CandidateSites::find_nearest(const Space &space, const Solution &solution) {
  const Cloud &points = space.points.cloud();
  space.meter.charge(points.size());
  for (Index point = 0; point < points.size(); ++point) {
    Middle &middle = middles_[solution.owner(point)];
    if (solution.distance(point) >= middle.reach) continue;
    const Index begin = point / kBlock * kBlock;
    points.row(as_site(middle.at.data()), {begin, point + 1}, row_);
    if (row_[point - begin] >= middle.radius) continue;
    middle.nearest = point;
    middle.shrink(row_[point - begin], space.options.metric);
  }
}

void CandidateSites::Middle::shrink(double distance, std::int32_t metric) {
  radius = distance;
  // The triangle inequality holds for the roots of squared distances.
  reach = offset + radius + (metric == DC_SQUARED_EUCLIDEAN ? 2 * std::sqrt(offset * radius) : 0);
}

}  // namespace dc::kmedian
