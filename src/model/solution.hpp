// The open centers, the nearest one for every live point, and the exact cost.
//
// A strategy opens and closes centers here, and the engine reads off the net change. All of it is
// a cache: the engine's ledger is the durable record of the centers.
#pragma once

#include <vector>

#include "base/total.hpp"
#include "model/space.hpp"

namespace dc {

struct Center {
  Key key;  // of its site
  Id id;    // of its site, which may have passed to another point since
  double opening_cost;
  bool pinned;
  std::vector<double> position;
};

class Solution {
 public:
  explicit Solution(const Space &space);

  // Centers are in the order of their keys, so opening or closing one shifts the later indexes.
  [[nodiscard]] Index size() const { return count_of(centers_); }
  const Center &operator[](Index center) const { return centers_[center]; }
  [[nodiscard]] const Cloud &cloud() const { return cloud_; }
  // The center at the site with this key, or kNone.
  [[nodiscard]] Index find(Key key) const;
  [[nodiscard]] Index pins() const;

  // Each is a pass over all points, so try moves elsewhere and apply only the net change. To swap,
  // open first: fewer points are then left to place.
  void open(Index site);  // an index into space.sites() that is not open
  void close(Index center);
  void set_pinned(Index center, bool pinned);

  // With no center, distances and the cost of any points are infinite, and owners are kNone.
  [[nodiscard]] double distance(Index point) const { return distances_[point]; }
  [[nodiscard]] Index owner(Index point) const { return owners_[point]; }
  [[nodiscard]] const std::vector<double> &distances() const { return distances_; }
  [[nodiscard]] double cost() const { return service_.value() + opening_cost_; }
  [[nodiscard]] double service_cost() const { return service_.value(); }
  [[nodiscard]] double opening_cost() const { return opening_cost_; }
  void require_finite_cost() const;
  // For k-center with a cost above 0: the first point at that distance.
  [[nodiscard]] Index farthest() const { return service_.largest(); }

  // Changes whenever the centers do. Compare it for equality only: a rebuild changes it too.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  // For the engine.
  void point_added();
  void point_leaving(Index point);
  void restore(std::vector<Center> centers);  // measures nothing, so assign_all must follow
  void assign_all();

 private:
  void centers_changed();
  void assign(Index point);
  [[nodiscard]] double cost_of(Index point) const;

  const Space &space_;
  std::vector<Center> centers_;
  Cloud cloud_;
  double opening_cost_ = 0;
  std::uint64_t version_ = 0;

  std::vector<double> distances_;
  std::vector<Index> owners_;  // ties go to the lowest index
  Total service_;

  Coordinates scratch_;
  Row row_;
};

}  // namespace dc
