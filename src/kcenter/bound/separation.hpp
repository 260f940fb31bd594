// Chooses the rows of a Covering: points that its fractional cover misses, and that no pin covers.
#pragma once

#include <vector>

#include "kcenter/bound/covering.hpp"
#include "kcenter/bound/survey.hpp"

namespace dc::radius {

class Separation {
 public:
  // A point of the pool that was a witness.
  struct Seed {
    Index point;
    double weight;
  };

  Separation(const Space &space, const Solution &solution, WorkingSet &pool, Incidence &incidence,
             Covering &covering);

  // Drops all rows, and starts again from the seeds and from points far from the open centers.
  void start(double reach, const std::vector<Seed> &seeds);
  // Past this, a pin would cover a row, or a distance would be missing.
  double highest_radius();

  // Coverage is that of the cover once it is scaled to use exactly the centers that are free. This
  // is the least of any row, or 1 if that is less.
  [[nodiscard]] double coverage_of_rows() const;
  // Adds rows for points of the pool that are covered no more than `threshold`, leaving out the
  // sites that are open no more than `least_fraction`. Returns whether there were any.
  bool add_missed_points(double threshold, double least_fraction);
  // Brings such points from outside into the pool. Returns whether there were any.
  bool find_missed_points(double threshold);

 private:
  [[nodiscard]] double cover_scale() const;
  void cover_by_pins();
  bool add_misses();

  WorkingSet &pool_;
  Incidence &incidence_;
  Covering &covering_;
  Survey survey_;
  std::vector<double> coverage_;  // by point
  std::vector<Miss> misses_;
};

}  // namespace dc::radius
