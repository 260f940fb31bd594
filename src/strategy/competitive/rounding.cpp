#include "strategy/competitive/rounding.hpp"

#include <algorithm>
#include <limits>

namespace dc::competitive {
namespace {

// The uncovered point of the lowest rank, or kNone. While no center is open, all are uncovered.
template <class IsFar, class Rank>
Index first_uncovered(const Rounding &rounding, IsFar is_far, Rank rank) {
  const bool no_center = rounding.solution.size() == 0;
  const double noise = 2 * rounding.balls.noise();
  Index first = kNone;
  for (Index point = 0; point < rounding.space.points.size(); ++point) {
    if (!no_center && !is_far(point, rounding.solution.distance(point) - noise)) continue;
    if (first == kNone || rank(point) < rank(first)) first = point;
  }
  return first;
}

}  // namespace

// Section 3.1. The paper takes uncovered points in any order. One with much mass around it is
// central, and its ball lasts.
void Rounding::operator()(const RadiusBody &body) const {
  const double radius = body.radius();
  balls.drop_light();
  for (;;) {
    // A declared site can lie off its point, which the paper's centers never do.
    const double limit = parameters.stretch * radius + std::min(balls.largest_offset(), radius);
    const Index point = first_uncovered(
        *this, [limit](Index /*point*/, double distance) { return distance > limit; },
        [&body](Index candidate) { return -body.mass_near(candidate); });
    if (point == kNone) return;
    balls.draw(point, radius);
  }
}

// Sections 3.2 and 3.3. Small balls go first, since they would push large ones out. A point of no
// weight costs nothing wherever it is, so it gets a ball only if there is no other.
void Rounding::operator()(const SumBody &body) const {
  const auto weightless = [this](Index point) { return space.points[point].value == 0; };
  const auto is_far = [&](Index point, double distance) {
    return distance > parameters.stretch * body.distance(point) && !weightless(point);
  };
  const auto rank = [&](Index point) { return std::pair(weightless(point), body.distance(point)); };

  balls.drop_light();
  for (Index point; (point = first_uncovered(*this, is_far, rank)) != kNone;) {
    const double radius = parameters.ball_scale * body.distance(point);
    balls.draw(point, std::min(radius, std::numeric_limits<double>::max()));
  }
}

}  // namespace dc::competitive
