// The distances from a client to the corners of a box: the values there of a plane that lies below
// the true distance all over the box. docs/internals/boxes.md derives the margins.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/metric.hpp"

namespace dc::kmedian {

// A box as the clients see it.
struct alignas(64) Hull {
  std::array<double, 3> middle{};
  double radius = 0;  // the length to the farthest corner
  // On a sphere, from the middle to each of four corners, axis after axis. Elsewhere the half
  // widths come first, and nothing follows.
  std::array<double, 12> offsets{};
};

// Planes are lowered by this part of the box's radius, for rounding.
inline constexpr double kPlaneRounding = 1e-9;
// On a sphere, a site lies within this angle of where its chart puts it.
inline constexpr double kChartError = 1e-13;

// Each of these is called with the distance from the client to the hull's middle.
template <Index kAxes>
struct FlatPlanes {
  using Corners = std::array<double, 1U << kAxes>;

  Corners operator()(const Hull &hull, const double *client, double distance) const {
    std::array<double, kAxes> slope{};
    for (Index axis = 0; axis < kAxes; ++axis) slope[axis] = hull.middle[axis] - client[axis];
    Corners corners{distance - kPlaneRounding * hull.radius};
    double factor = 1;
    if (shape == Shape::kEuclidean) {
      // So near the middle, the distance has lost the digits that its gradient needs.
      factor = distance > 1e-150 ? 1 / distance : 0;
      if (factor == 0) corners[0] -= hull.radius;
    } else if (shape == Shape::kSquared) {
      factor = 2;
      corners[0] = distance - kPlaneRounding * hull.radius * hull.radius;
    } else {
      // Manhattan distance rises along every axis, and Chebyshev's along one that is longest.
      bool taken = false;
      for (double &value : slope) {
        const bool rises = shape == Shape::kManhattan || (!taken && std::abs(value) == distance);
        value = rises && value != 0 ? std::copysign(1.0, value) : 0;
        taken |= rises;
      }
    }
    for (Index axis = 0; axis < kAxes; ++axis) {
      const double rise = slope[axis] * factor * hull.offsets[axis];
      for (Index corner = 0; corner < 1U << axis; ++corner) {
        corners[corner + (1U << axis)] = corners[corner] + rise;
        corners[corner] -= rise;
      }
    }
    return corners;
  }

  Shape shape;
};

// An arc is a convex function of its chord, and the chord of the site's position. The sphere bulges
// out from between the corners, which takes a little more off the plane. Past a right angle the
// plane grows steep, and at the middle it has no direction, so there a level one serves.
struct SphericalPlanes {
  using Corners = std::array<double, 4>;

  Corners operator()(const Hull &hull, const double *client, double distance) const {
    const double x = hull.middle[0] - client[0];
    const double y = hull.middle[1] - client[1];
    const double z = hull.middle[2] - client[2];
    const double chord_squared = x * x + y * y + z * z;
    const double radius = hull.radius;
    Corners corners{};
    if (chord_squared > 2 || chord_squared <= 1e-10 * radius * radius + 1e-30) {
      corners.fill(distance - sphere * (1.01 * radius + kChartError));
      return corners;
    }
    const double factor = sphere / std::sqrt(chord_squared * (1 - chord_squared / 4));
    const double bulge = 0.75 * radius * radius * (distance / 2 + sphere * radius);
    const double lowest = distance - bulge - sphere * (kPlaneRounding * radius + kChartError);
    const std::array<double, 12> &to = hull.offsets;
    for (Index corner = 0; corner < 4; ++corner) {
      corners[corner] =
          lowest + factor * (x * to[corner] + y * to[4 + corner] + z * to[8 + corner]);
    }
    return corners;
  }

  double sphere;
};

// The cosine is a squared chord, so its tangent plane needs no change but for the sphere's bulge.
struct CosinePlanes {
  using Corners = std::array<double, 4>;

  Corners operator()(const Hull &hull, const double *client, double distance) const {
    const double x = hull.middle[0] - client[0];
    const double y = hull.middle[1] - client[1];
    const double z = hull.middle[2] - client[2];
    const double square = hull.radius * hull.radius;
    const double farthest = std::sqrt(distance) + hull.radius + kChartError;
    const double lowest =
        distance - square * (square + kPlaneRounding) - 2 * farthest * kChartError;
    const std::array<double, 12> &to = hull.offsets;
    Corners corners{};
    for (Index corner = 0; corner < 4; ++corner) {
      corners[corner] = lowest + 2 * (x * to[corner] + y * to[4 + corner] + z * to[8 + corner]);
    }
    return corners;
  }
};

// Whether boxes are patches of a sphere. Corners inside it would be nearer to every client.
inline bool boxes_on_sphere(const Metric &metric) {
  return metric.spherical() && metric.width() == 3;
}

// Calls use(planes) with those of the metric, which must suit boxes.
template <class Use>
void with_planes(const Metric &metric, Use use) {
  if (metric.measures_arcs()) return use(SphericalPlanes{metric.sphere()});
  if (boxes_on_sphere(metric)) return use(CosinePlanes{});
  if (metric.width() == 1) return use(FlatPlanes<1>{metric.shape()});
  if (metric.width() == 2) return use(FlatPlanes<2>{metric.shape()});
  use(FlatPlanes<3>{metric.shape()});
}

}  // namespace dc::kmedian
