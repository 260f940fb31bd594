// How a point connects to fractional centers: it takes the nearest unit of their mass.
#pragma once

#include <cmath>
#include <vector>

#include "geometry/cloud.hpp"
#include "model/relaxation_service.hpp"

namespace dc {

// For Cloud::near to find a closed ball.
inline double just_past(double radius) { return std::nextafter(radius, kInfinity); }

// Both are infinite if the mass falls short of a unit.
struct Connection {
  double reach;     // v_j: where the mass around the point comes to a unit
  double distance;  // R_j: the mean distance to that unit
};

// Made for mass that is spread thinly over many sites.
class Connector {
 public:
  // Quicker if the reach is below `guess`.
  Connection connect(const double *point, const Cloud &sites, const std::vector<double> &mass,
                     double guess);

  // All the sites within the last point's reach, and some more.
  Neighbors &near() { return near_; }

 private:
  struct Site {
    double distance;
    double mass;
  };
  struct Sum {
    double mass;
    double moment;  // mass times distance
  };

  Connection connect_near(const std::vector<double> &mass);
  bool narrow_rim();

  Neighbors near_;
  // The unit is completed at a site on the rim. Those inside are only added up.
  std::vector<Site> rim_;
  Index rim_size_ = 0;
  Sum inside_{};
};

}  // namespace dc
