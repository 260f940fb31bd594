// Some of the points, or of the declared sites, with an index for neighbour queries.
//
// Members are numbered by *place*. The list is durable, so places may break ties. A center whose
// point has left stays on as a *departed* member, which is a site but no longer a point.
#pragma once

#include <cstdint>
#include <vector>

#include "base/bytes.hpp"
#include "base/id_map.hpp"
#include "geometry/neighbor_index.hpp"
#include "model/solution.hpp"

namespace dc::radius {

// The centers that cover a point, for Coverage. It is kept here so that it follows its member.
struct Tally {
  Index count = kNone;  // until it is counted
  Index slots = 0;      // their exclusive or, which names a lone one
  Index weight = 0;     // during a search
};

class Selection {
 public:
  Selection(const Space &space, const Solution &solution, const Table &table);

  [[nodiscard]] Index size() const { return names_.size(); }
  const Name &operator[](Index place) const { return names_[place]; }
  [[nodiscard]] const Table &table() const { return table_; }
  [[nodiscard]] bool whole() const { return size() - departed_count_ == table_.size(); }
  [[nodiscard]] bool departed(Index place) const { return departed_[place] != 0; }
  // A member's index in the table, or kNone if it has departed.
  [[nodiscard]] Index origin(Index place) const { return table_.find(names_[place]); }
  // The place of the member with this key, or kNone.
  [[nodiscard]] Index find(Key key) const { return places_.find(key); }

  // These return the place, old or new, of an entry of the table and of an open center.
  Index include(Index entry);
  Index include_center(Index center);
  void leaving(Index entry);
  void drop_closed_centers();
  void clear();

  // The index is built in bulk after a draw, and kept up to date while there are members.
  void build_index();
  const double *read(Index place) { return index_.read(place, scratch_); }
  // The members strictly nearer than the radius, in no order.
  void near(Probe from, double radius, Neighbors &out) const { index_.near(from, radius, out); }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(names_, places_, index_, tallies); }
  void rebuild();
  void check() const;
  void save(Writer &out) const;
  void load(Reader &in);

  std::vector<Tally> tallies;  // by place

 private:
  Index append(Name name, bool departed, const Cloud &cloud, Index member);
  void remove(Index place);
  [[nodiscard]] Cloud gather() const;

  const Metric &metric_;
  const Solution &solution_;
  const Table &table_;
  DurableVector<Name> names_;

  IdMap places_;
  std::vector<std::uint8_t> departed_;
  Index departed_count_ = 0;
  NeighborIndex index_;
  bool indexed_ = false;
  Coordinates scratch_;
};

}  // namespace dc::radius
