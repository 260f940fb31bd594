// Boxes that stand in for the sites inside them, so that the bound's work does not grow with the
// number of sites.
//
// Method. A distance is convex in the site's position, so over a box it is at least its tangent
// plane at the middle. That plane is at each site a mean of its values at the corners. So a
// solution that opens sites in the box costs no less than a fractional one that opens its corners,
// taken as sites at those values, which may be negative. The loss is of second order in the box's
// size. docs/internals/boxes.md has the argument and its margins.
// Cost. A client has work for each box within its price, whatever the number of sites.
#pragma once

#include <array>
#include <vector>

#include "base/bytes.hpp"
#include "geometry/neighbor_index.hpp"
#include "kmedian/bound/tangent_planes.hpp"
#include "model/space.hpp"

namespace dc::kmedian {

// A place on a *chart*: the coordinates themselves, or for a sphere the two on a face of the cube
// around it, with the faces laid side by side.
using ChartPoint = std::array<double, 3>;

struct Box {
  ChartPoint low{};
  ChartPoint high{};
  double opening_cost = 0;  // it stands in for no site that is cheaper

  [[nodiscard]] bool holds(const ChartPoint &at, double cost) const;
};

class Boxes {
 public:
  [[nodiscard]] static bool suit(const Space &space);

  explicit Boxes(const Space &space);
  Boxes(const Boxes &) = delete;
  Boxes &operator=(const Boxes &) = delete;

  [[nodiscard]] const std::vector<Box> &all() const { return *boxes_; }
  [[nodiscard]] Index axes() const { return axes_; }
  // Corners are numbered box after box.
  [[nodiscard]] Index corners_of_each() const { return 1U << axes_; }
  [[nodiscard]] Index corners() const { return count_of(all()) * corners_of_each(); }

  [[nodiscard]] ChartPoint chart(const double *coordinates) const;
  // Whether the tangent planes hold for a box of this size and place.
  [[nodiscard]] bool allows(const Box &box) const;
  [[nodiscard]] Hull hull_of(const Box &box) const;
  // No corner seems nearer to a client than the middle does by more than this length.
  [[nodiscard]] double slack(const Hull &hull) const;
  // No corner's distance is negative by more than this.
  [[nodiscard]] double deepest() const { return deepest_; }

  // Whether a box stands in for this site.
  bool cover(const double *site, double opening_cost);
  // The boxes that hold this site, and some that narrowly miss. Valid until the next query.
  const Neighbors &around(const double *site);
  [[nodiscard]] const double *middle(Index box) const { return hulls_[box].middle.data(); }
  // Appends the corners that are nearer to the client than `radius`, and some others.
  void append_corners(const double *client, double radius, Neighbors &out);

  void assign(std::vector<Box> boxes);
  void rebuild();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  const Metric metric_;  // of true distances: a price is never above the penalty
  Meter &meter_;
  const Index axes_;
  Durable<std::vector<Box>> boxes_;

  std::vector<Hull> hulls_;
  NeighborIndex middles_;
  double deepest_ = 0;

  Neighbors found_;
};

}  // namespace dc::kmedian
