// How a point connects to fractional centers: it takes the nearest unit of their mass.
//
// Method. This is the best assignment y for a given x in the linear relaxation (the paper's
// appendix A.2), a weighted selection, done by bucketing the sites into rings.
// Cost. Linear in the sites that are looked at.
//
// Mass is added up in whole grains, so the result does not depend on the order of the sites.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "geometry/cloud.hpp"

namespace dc {

// Three thirds can add up to less than 1, and the next site can be very far.
inline constexpr double kWholeUnit = 1 - 1e-9;

// For a query that is strict to find a closed ball.
inline double just_past(double radius) { return std::nextafter(radius, kInfinity); }

// A sum of masses that is the same in any order. It stops at kMost, a power of two.
template <int kMost>
class MassSum {
 public:
  void add(double mass) {
    add_grains(static_cast<std::int64_t>(std::min<double>(mass, kMost) * kUnit));
  }
  void add(MassSum other) { add_grains(other.grains_); }
  [[nodiscard]] double value() const { return static_cast<double>(grains_) / kUnit; }
  // What it lacks of kMost.
  [[nodiscard]] double lack() const { return static_cast<double>(kMostGrains - grains_) / kUnit; }
  [[nodiscard]] bool whole() const { return value() >= kWholeUnit; }

 private:
  static constexpr std::int64_t kMostGrains = std::int64_t{1} << 61U;
  static constexpr double kUnit = static_cast<double>(kMostGrains) / kMost;

  void add_grains(std::int64_t grains) { grains_ = std::min(grains_ + grains, kMostGrains); }

  std::int64_t grains_ = 0;
};

using UnitSum = MassSum<1>;

struct Connection {
  double reach;     // v_j: where the mass around the point comes to a unit
  double distance;  // R_j: the mean distance to that unit
};

// What a point lacks within `cap`, it gets there. So with no cap, both parts of its connection are
// infinite if all the mass falls short of a unit.
class Connector {
 public:
  // From the point's distance to every site.
  Connection connect(const double *distances, const std::vector<double> &mass,
                     double cap = kInfinity);

  // The sites are a Cloud or a NeighborIndex. Quickest if the reach is just below `guess`.
  template <class Sites>
  Connection connect(const double *point, const Sites &sites, const std::vector<double> &mass,
                     double guess, double cap = kInfinity) {
    for (const double growth : {1.0, 1.5, 3.0, 12.0, 200.0}) {
      const double radius = just_past(growth * guess);
      if (radius >= cap) break;
      sites.near(as_point(point), radius, near_);
      if (gather_near(mass)) return complete(cap);
      if (guess == 0) break;
    }
    sites.near(as_point(point), cap, near_);
    gather_near(mass);
    return complete(cap);
  }

  // After the latter: all the sites that are nearer than the point's reach or at it, and some more.
  // Those at the cap are left out.
  Neighbors &near() { return near_; }

 private:
  struct Site {
    double distance;
    double mass;
  };

  bool gather_near(const std::vector<double> &mass);
  Connection complete(double cap);
  double find_reach();

  Neighbors near_;
  // The sites that have mass, and its sum. The arrays only grow.
  std::vector<Site> sites_;
  Index count_ = 0;
  UnitSum total_;
  // The unit is completed at a site on the rim.
  std::vector<Site> rim_;
};

}  // namespace dc
