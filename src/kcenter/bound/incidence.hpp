// The covering problem at one radius, for a few chosen points of the pool: its *rows*.
//
// A site *covers* the points that are strictly nearer than the radius. Few points decide whether k
// sites can cover them all, so a search solves the problem for the rows, adds as rows some points
// that its solution misses, and repeats. All indexes here are places in the pool.
#pragma once

#include <algorithm>
#include <vector>

#include "kcenter/working_set.hpp"

namespace dc::radius {

template <class T>
struct Slice {
  const T *first;
  Index count;

  [[nodiscard]] const T *begin() const { return first; }
  [[nodiscard]] const T *end() const { return first + count; }
};

// A point that a solution misses. Lower coverage comes first, and then the greater distance.
struct Miss {
  double coverage;
  double distance;
  Index point;
};

class Incidence {
 public:
  struct Link {
    Index index;
    double distance;
  };

  Incidence(const Space &space, WorkingSet &pool)
      : space_(space), pool_(pool), added_(space.metric) {}

  // Drops all rows. Distances below `reach` are kept, so that any radius up to it comes cheap.
  void reset(double reach);
  // Also catches up with a pool that has grown, and must come before any use of the rows then.
  void set_radius(double radius);

  // The point must not be a row yet.
  void add(Index point);
  // Adds up to `limit` of the misses, worst first, but no two that are close. Returns how many.
  Index add_apart(std::vector<Miss> &misses, Index limit);

  // Whether the rows take so much memory that a search which may give up should add no more.
  [[nodiscard]] bool crowded() const;
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] Index rows() const { return count_of(rows_); }
  [[nodiscard]] Index point(Index row) const { return rows_[row].point; }
  [[nodiscard]] bool is_row(Index point) const { return is_row_[point] != 0; }
  // The sites that cover a row, in order.
  [[nodiscard]] Slice<Index> sites(Index row) const {
    return {covering_.data() + rows_[row].links.begin, rows_[row].covering};
  }
  [[nodiscard]] bool covers(Index site, Index row) const {
    return std::binary_search(sites(row).begin(), sites(row).end(), site);
  }
  // The points of the pool within reach of a site. Valid until the next call.
  Slice<Link> points_within_reach(Index site);
  // By point, the distance to the nearest of these sites, or infinity if none is within reach.
  void measure_from(const std::vector<Index> &sites, std::vector<double> &distances);

 private:
  struct Range {
    std::size_t begin = 0;
    Index count = kNone;  // until measured
  };
  // A vector that only grows, to spare the clearing of what is about to be written.
  struct Links {
    std::vector<Link> room;
    std::size_t used = 0;

    [[nodiscard]] Slice<Link> in(Range range) const {
      return {room.data() + range.begin, range.count};
    }
  };
  struct Chosen {
    Index point;
    Range links;
    Index covering;
  };

  void forget_distances();
  void forget_sites();
  Range measure(Selection &members, Probe from, Links &links);
  void link(Chosen &row);
  void filter(Chosen &row);

  const Space &space_;
  WorkingSet &pool_;
  std::size_t pool_size_ = 0;
  double reach_ = 0;
  double radius_ = 0;

  std::vector<Chosen> rows_;
  std::vector<std::uint8_t> is_row_;
  Links row_links_;
  std::vector<Index> covering_;  // parallel to row_links_, and filled from each row's beginning
  std::vector<Range> site_ranges_;
  Links site_links_;

  Cloud added_;
  Neighbors neighbors_;
  Coordinates scratch_;
};

}  // namespace dc::radius
