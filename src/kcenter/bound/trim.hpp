// Makes a packing that holds for the sites of a pool hold for all sites, in one pass.
//
// A site that turns out overloaded takes weight off its witnesses, or else shrinks the radius.
// Neither can overload a site that has already passed.
#pragma once

#include <vector>

#include "kcenter/bound/incidence.hpp"
#include "kcenter/bound/packing.hpp"
#include "kcenter/bound/sweep.hpp"

namespace dc::radius {

class Trim {
 public:
  Trim(const Space &space, const Solution &solution, WorkingSet &pool, const Incidence &incidence)
      : pool_(pool), incidence_(incidence), sweep_(space, solution) {}

  // Returns whether the packing holds, with a total above `least_total` and a radius of at least
  // `least_radius`. It stops once that is out of reach. The overloaded sites join the pool.
  bool fit(Packing &packing, double least_total, double least_radius);
  // The share of the sites that the last call read.
  [[nodiscard]] double progress() const { return sweep_.progress(); }

 private:
  void set_sources(const Packing &packing);
  double weigh(Index site, double radius);
  double radius_without_overload(double load);
  void lighten(double load, Packing &packing);

  WorkingSet &pool_;
  const Incidence &incidence_;
  Sweep sweep_;
  std::vector<Index> rows_;  // by source
  Neighbors near_;           // the sources around the site last weighed
  std::vector<Index> order_;
};

}  // namespace dc::radius
