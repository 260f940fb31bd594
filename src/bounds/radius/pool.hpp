// The points and sites that a search for a proof or for centers works on.
//
// A small input is taken whole. Of a large one the pool holds a sample, and the entries that have
// mattered lately. What is found on such a pool is then checked by a Survey of the whole input,
// whose findings join the pool.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "base/random.hpp"
#include "space/solution.hpp"

namespace dc::radius {

// Names an entry of a table for as long as it stays there.
struct Name {
  Id id;
  Key key;
};

// Some entries of one table. A *place* is an index into the selection.
class Selection {
 public:
  Selection(const Space &space, const Table &table);

  // Starts again, from the table as it stands.
  void gather(Random &random);
  // The place of a table entry, which joins the selection if need be.
  Index include(Index origin);
  // Adds a position that is in no table.
  Index append(const Cloud &other, Index index);
  // The entry is in the next selections too, until newer ones push it out.
  void remember(Index origin);

  [[nodiscard]] bool whole() const { return whole_; }
  [[nodiscard]] Index size() const { return cloud_.size(); }
  [[nodiscard]] const Cloud &cloud() const { return cloud_; }
  // The index in the table, or kNone for an appended position.
  [[nodiscard]] Index origin(Index place) const { return origins_[place]; }

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  const Table &table_;
  std::size_t sample_size_;
  std::size_t memory_size_;
  DurableVector<Name> memory_;  // a ring
  Durable<Index> oldest_;       // in the ring, once it is full

  bool whole_ = true;
  Cloud cloud_;
  std::vector<Index> origins_;
  IdMap places_;  // by origin, unless the table is taken whole
};

class Pool {
 public:
  Pool(const Space &space, const Solution &solution);

  // Comes before any other use in a step. The Solution's centers must then stay as they are.
  void gather();

  // Changes whenever the pool grows.
  [[nodiscard]] std::size_t size() const { return std::size_t{points.size()} + sites.size(); }
  // The places among the sites of the open centers, in their order, and of the pinned ones.
  [[nodiscard]] const std::vector<Index> &centers() const { return centers_; }
  [[nodiscard]] const std::vector<Index> &pins() const { return pins_; }
  // From a point of the pool to the open centers.
  [[nodiscard]] double distance(Index point) const {
    return solution_.distance(points.origin(point));
  }

  void save(Writer &out) const;
  void load(Reader &in);

  Selection points;
  Selection sites;
  Random random;  // seeded from the input, so it need not be saved

 private:
  void include_farthest_points();

  const Space &space_;
  const Solution &solution_;
  std::vector<Index> centers_;
  std::vector<Index> pins_;
  std::vector<Index> farthest_;
};

}  // namespace dc::radius
