// The points and sites that the searches for a proof and for centers work on.
//
// Method: with up to a few hundred points for each center, all of them. Past that, a stratified
// sample, so that a cluster's core and its outskirts are both there. A result found on a sample is
// checked against the whole input, and what contradicts it joins the sample.
// Cost: an update is one change to a neighbour index at most. A draw reads every point.
#pragma once

#include <vector>

#include "base/testing.hpp"
#include "kcenter/selection.hpp"

namespace dc::radius {

// The points that the radius may leave out.
inline Index outliers(const Space &space) {
  return static_cast<Index>(std::min<std::uint64_t>(space.options.outliers, DC_MAX_COUNT));
}

class WorkingSet {
 public:
  struct Params {
    // The capacity.
    Index least_members = or_miniature(8192, 16);
    Index members_per_center = or_miniature(1024, 6);
    // With up to 3 coordinates the strata are the cells of a grid, and each gives one member. That
    // thins only the dense places and loses little, so it starts earlier.
    Index members_per_center_with_grid = or_miniature(128, 4);
    double cells_per_radius = or_miniature(32, 4);
    // With z outliers a cell also gives z + 1. If that is more than so many for each outlier and
    // center, it is the cells of a coarser grid that do, down to so few for each radius.
    double members_per_outlier = or_miniature(32, 2);
    double fewest_cells = or_miniature(8, 2);
    // A grid is drawn again once the radius has fallen by this factor. With outliers, the first
    // centers can be any factor off.
    double coarsest_grid = 2;
    // Otherwise they are rings of equal width, from each center out to the cost.
    Index rings = 16;
    // After changes to this share of the points a new draw is better than the upkeep of the old.
    double turnover = 0.5;
  };

  WorkingSet(const Space &space, const Solution &solution);

  void begin_step(std::size_t changes);
  void point_added(Index point);
  void point_leaving(Index point);
  void site_added(Index site) { added(sites_, site); }
  void site_leaving(Index site) { sites_.leaving(site); }
  // Comes before any other use in a step. Members keep their places for the rest of that step.
  // A sample is drawn to suit a radius of about `guess`, or else the cost.
  void gather(double guess);
  // Gather does this too. Members may change their places.
  void drop_closed_centers();
  // Whether the next gather for this radius would draw a finer sample.
  [[nodiscard]] bool too_coarse_for(double radius) const;

  Selection &points() { return points_; }
  Selection &sites() { return sites_apart() ? sites_ : points_; }
  // Changes whenever a member is added.
  [[nodiscard]] std::size_t size() const { return std::size_t{points_.size()} + sites_.size(); }
  // The places of the centers that were open at gather, and of the pinned ones.
  [[nodiscard]] const std::vector<Index> &centers() const { return centers_; }
  [[nodiscard]] const std::vector<Index> &pins() const { return pins_; }
  // From a point to the centers that are open now.
  [[nodiscard]] double distance(Index point) const {
    return solution_.distance(points_.origin(point));
  }

  // Budgets count on this meter. The Space's also counts the rebuilding of caches in mid-search,
  // which must change no result.
  [[nodiscard]] const Meter &effort() const { return effort_; }
  void charge(std::uint64_t work) {
    effort_.charge(work);
    space_.meter.charge(work);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(points_, sites_, strata_); }
  void rebuild();
  void check() const;
  void save(Writer &out) const;
  void load(Reader &in);

  Random random;  // seeded from the input at gather, so it need not be saved

 private:
  // With outliers a stratum needs many points, but no more sites.
  [[nodiscard]] bool sites_apart() const {
    return space_.has_declared_sites() || outliers(space_) > 0;
  }
  [[nodiscard]] Index may_leave_out(const Selection &selection) const {
    return &selection == &points_ ? outliers(space_) : 0;
  }
  [[nodiscard]] std::size_t capacity() const;
  void added(Selection &selection, Index entry);
  [[nodiscard]] bool has_grid() const { return suits_cells(space_.metric); }
  [[nodiscard]] bool takes_all(const Selection &selection) const;
  void draw(Selection &selection, double radius);
  void outnumber_outliers(double radius);
  void take(Selection &selection, std::vector<Index> left, double quota);
  std::vector<Index> find_strata(const Selection &selection, double radius,
                                 double cells_per_radius);
  Index number_strata(const Selection &selection, double radius, double cells_per_radius);

  const Space &space_;
  const Solution &solution_;
  Selection points_;
  Selection sites_;              // empty unless the sites are apart
  Durable<std::uint64_t> age_;   // changes since the draw, or since it was last found whole
  Durable<double> grid_radius_;  // that the last grid was drawn for
  std::vector<Index> centers_;
  std::vector<Index> pins_;
  std::vector<Index> strata_;  // by entry
  Meter effort_;
};

}  // namespace dc::radius
