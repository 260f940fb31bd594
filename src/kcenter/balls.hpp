// Who covers whom at one radius: the sparse incidence matrix of a WorkingSet, filled in on demand.
//
// A site *covers* the points that are strictly nearer than the radius. Each ball is one neighbour
// query, made when it is first asked for. It is kept, so that a search can try somewhat
// smaller radii for free. The order within a ball is arbitrary, and must decide nothing.
#pragma once

#include <vector>

#include "base/testing.hpp"
#include "kcenter/working_set.hpp"

namespace dc::radius {

// Places in the working set, with their distances.
struct Ball {
  const Index *places;
  const double *distances;
  Index count;

  [[nodiscard]] const Index *begin() const { return places; }
  [[nodiscard]] const Index *end() const { return places + count; }
};

class Balls {
 public:
  struct Params {
    // The entries that trim leaves, on each side: so many, and more for each member of the set.
    std::size_t least_entries = or_miniature(200000, 64);
    std::size_t entries_per_member = or_miniature(48, 2);
    std::size_t largest_page = or_miniature(65536, 32);
  };

  explicit Balls(WorkingSet &set) : set_(set) {}

  // Must follow WorkingSet::gather.
  void clear() { reach_ = 0; }
  // Must follow any growth of the working set.
  void set_radius(double radius);
  // Forgets the balls if they take much memory.
  void trim();
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(of_points_, of_sites_); }

  // Each is valid until the next call of the same function.
  Ball sites_of(Index point) { return ball(of_points_, point, Role::kPoint); }
  Ball points_of(Index site) { return ball(of_sites_, site, Role::kSite); }

 private:
  struct Span {
    Index *places;
    double *distances;
    Index count;    // within reach
    Index covered;  // those within `radius`, which come first
    double radius;
  };
  // A page never grows, so no ball is ever copied.
  struct Page {
    std::vector<Index> places;
    std::vector<double> distances;
  };
  struct Side {
    std::vector<Index> span_of;  // by place
    std::vector<Span> spans;
    std::vector<Page> pages;
    std::size_t page = 0;  // that is being filled
    std::size_t entries = 0;

    void clear(Index members);
    Page &page_for(Index count);
    [[nodiscard]] std::size_t bytes() const;
  };

  Ball ball(Side &side, Index place, Role role) {
    if (side.span_of[place] == kNone) measure(side, place, role);
    Span &span = side.spans[side.span_of[place]];
    if (span.radius != radius_) partition(span);
    return {span.places, span.distances, span.covered};
  }
  void measure(Side &side, Index place, Role role);
  void partition(Span &span) const;

  WorkingSet &set_;
  std::size_t members_ = 0;
  double radius_ = 0;
  double reach_ = 0;
  Side of_points_;
  Side of_sites_;
  Neighbors found_;
};

}  // namespace dc::radius
