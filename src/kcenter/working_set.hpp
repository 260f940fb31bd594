// The points and sites that a search for a proof or for centers works on.
//
// A small input is taken whole. Of a large one the pool holds a sample, and the entries that have
// mattered lately. What is found on such a pool is then checked by a Survey of the whole input,
// whose findings join the pool.
#pragma once

#include <vector>

#include "kcenter/selection.hpp"

namespace dc::radius {

class WorkingSet {
 public:
  WorkingSet(const Space &space, const Solution &solution);

  // Comes before any other use in a step. The Solution's centers must then stay as they are.
  void gather();

  // Changes whenever the pool grows.
  [[nodiscard]] std::size_t size() const { return std::size_t{points.size()} + sites.size(); }
  // The places among the sites of the open centers, in their order, and of the pinned ones.
  [[nodiscard]] const std::vector<Index> &centers() const { return centers_; }
  [[nodiscard]] const std::vector<Index> &pins() const { return pins_; }
  [[nodiscard]] Index free_centers() const { return space_.options.k - count_of(pins_); }
  // From a point of the pool to the open centers.
  [[nodiscard]] double distance(Index point) const {
    return solution_.distance(points.origin(point));
  }

  // Lowers the distances, by point, to those from this site.
  void serve_from(Index site, std::vector<double> &distances);

  // In most streams the oldest points are the next to leave. This is 1 for the oldest in the pool,
  // and falls to 0 for those that came a little later.
  [[nodiscard]] double staleness(Index point) const;

  void save(Writer &out) const;
  void load(Reader &in);

  Selection points;
  Selection sites;
  Random random;  // seeded from the input, so it need not be saved

 private:
  struct Extremes {
    Index nearest = kNone;
    Index farthest = kNone;
    double least = kInfinity;
    double most = -1;
  };

  void choose_extremes();

  const Space &space_;
  const Solution &solution_;
  Key oldest_ = 0;
  std::vector<Index> centers_;
  std::vector<Index> pins_;
  std::vector<Extremes> extremes_;
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::radius
