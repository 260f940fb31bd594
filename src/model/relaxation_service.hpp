// How fractional centers serve a point: from the nearest unit of their mass.
#pragma once

#include <algorithm>
#include <vector>

#include "base/types.hpp"

namespace dc {

// Three thirds can add up to less than 1, and the next site can be very far.
inline constexpr double kWholeUnit = 1 - 1e-9;

struct Service {
  double radius;    // within which the mass reaches 1
  double distance;  // the mean over that unit
};

class Supplies {
 public:
  explicit Supplies(const std::vector<double> &mass) {
    for (Index site = 0; site < count_of(mass); ++site) {
      if (mass[site] > 0) supplies_.push_back({site, mass[site], 0});
    }
  }

  // Serves a point at these distances from the sites. What it lacks within `reach`, it gets there.
  Service serve(const double *distances, double reach = kInfinity) {
    for (Supply &supply : supplies_) supply.distance = distances[supply.site];
    std::sort(supplies_.begin(), supplies_.end(), [](const Supply &a, const Supply &b) {
      return a.distance != b.distance ? a.distance < b.distance : a.site < b.site;
    });
    double gathered = 0;
    double total = 0;
    double radius = reach;
    for (const Supply &supply : supplies_) {
      if (supply.distance >= reach) break;
      if (gathered + supply.mass >= kWholeUnit) {
        radius = supply.distance;
        break;
      }
      gathered += supply.mass;
      total += supply.mass * supply.distance;
    }
    return {radius, total + (1 - gathered) * radius};
  }

 private:
  struct Supply {
    Index site;
    double mass;
    double distance;
  };

  std::vector<Supply> supplies_;
};

}  // namespace dc
