#include "strategy/competitive/rounding.hpp"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace dc::competitive {
namespace {

// Draws a ball for each uncovered point, in order of rank. While no center is open, all are
// uncovered. draw(point) returns whether a ball was dropped, which may uncover any point.
template <class IsFar, class Rank, class Draw>
void cover_points(const Rounding &rounding, IsFar is_far, Rank rank, Draw draw) {
  const double noise = 2 * rounding.balls.noise();
  const auto is_uncovered = [&](Index point) {
    return rounding.solution.size() == 0 ||
           is_far(point, rounding.solution.distance(point) - noise);
  };
  std::vector<Index> uncovered;
  for (Index first = rounding.first;; first = 0) {
    uncovered.clear();
    for (Index point = first; point < rounding.space.points.size(); ++point) {
      if (is_uncovered(point)) uncovered.push_back(point);
    }
    if (uncovered.empty()) return;
    std::sort(uncovered.begin(), uncovered.end(),
              [&](Index a, Index b) { return std::pair(rank(a), a) < std::pair(rank(b), b); });
    bool settled = true;
    for (auto point = uncovered.begin(); settled && point != uncovered.end(); ++point) {
      // Only where distances are no metric can a point's own ball fail to cover it.
      if (is_uncovered(*point)) settled = !draw(*point) && !is_uncovered(*point);
    }
    if (settled) return;
  }
}

}  // namespace

// Section 3.1. The paper takes uncovered points in any order. One with much mass around it is
// central, and its ball lasts.
void Rounding::operator()(const RadiusBody &body) const {
  const double radius = body.radius();
  // A declared site can lie off its point, which the paper's centers never do.
  const auto find_limit = [&] {
    return params.stretch * radius + std::min(balls.largest_offset(), radius);
  };
  balls.drop_light();
  double limit = find_limit();
  cover_points(
      *this, [&limit](Index /*point*/, double distance) { return distance > limit; },
      [&body](Index point) { return -body.mass_near(point); },
      [&](Index point) {
        const bool dropped = balls.draw(point, radius);
        limit = find_limit();
        return dropped;
      });
}

// Sections 3.2 and 3.3. Small balls go first, since they would push large ones out. A point of no
// weight costs nothing wherever it is, so it gets a ball only if there is no other.
void Rounding::operator()(const SumBody &body) const {
  const auto weightless = [this](Index point) { return space.points[point].value == 0; };
  const auto is_far = [&](Index point, double distance) {
    return distance > params.stretch * body.distance(point) && !weightless(point);
  };
  const auto rank = [&](Index point) { return std::pair(weightless(point), body.distance(point)); };

  balls.drop_light();
  cover_points(*this, is_far, rank, [&](Index point) {
    const double radius = params.ball_scale * body.distance(point);
    return balls.draw(point, std::min(radius, std::numeric_limits<double>::max()));
  });
}

}  // namespace dc::competitive
