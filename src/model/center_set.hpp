// The open centers, and which of them is nearest to a position.
//
// A center has two numbers. Its *index* is its place in the order of keys, which is the same
// however the set came about, and shifts when others open or close. Its *slot* stays while it is
// open, and depends on history, so no decision may rest on it.
#pragma once

#include <vector>

#include "geometry/neighbor_index.hpp"
#include "model/center.hpp"

namespace dc {

class CenterSet {
 public:
  struct Nearest {
    Index slot;
    double distance;
  };

  // Room for a query, so that many threads can ask at once.
  struct Scratch {
    Coordinates at;
    Row row;
    Neighbors found;
  };

  explicit CenterSet(const Metric &metric);
  CenterSet(const CenterSet &) = delete;
  CenterSet &operator=(const CenterSet &) = delete;

  [[nodiscard]] Index size() const { return count_of(keys_); }
  const Center &operator[](Index center) const { return centers_[slots_[center]]; }
  [[nodiscard]] const Cloud &cloud() const { return cloud_; }
  // The center at the site with this key, or kNone.
  [[nodiscard]] Index find(Key key) const;
  // The keys of the centers that stand where this member of a cloud does.
  [[nodiscard]] std::vector<Key> at(const Cloud &cloud, Index member) const;
  [[nodiscard]] double opening_cost() const;
  [[nodiscard]] std::size_t bytes() const { return bytes_of(centers_, tree_) + 2 * cloud_.bytes(); }

  // Every slot is below this.
  [[nodiscard]] Index slot_limit() const { return count_of(centers_); }
  [[nodiscard]] Index slot_of(Index center) const { return slots_[center]; }
  [[nodiscard]] Index index_of(Index slot) const { return indexes_[slot]; }
  [[nodiscard]] const Center &in_slot(Index slot) const { return centers_[slot]; }

  // These measure true distances, whatever a point pays for them, and charge no work.
  [[nodiscard]] const Metric &metric() const { return metric_; }
  // The distance to each center, by index.
  void measure(const double *coordinates, Row &out) const;
  // There must be a center.
  Nearest nearest(const double *coordinates, Scratch &scratch) const;
  // The same, given the distance to each center by index.
  [[nodiscard]] Nearest nearest_in(const double *distances) const;
  // What nearest costs, in distances.
  [[nodiscard]] std::uint64_t work_of_query() const;
  // The most that it can cost, for so many centers.
  [[nodiscard]] static std::uint64_t work_of_scan(std::size_t centers);
  // Ties go to the lowest label. New centers come last, in the order in which they will get theirs.
  [[nodiscard]] bool wins_ties(Index slot, Index other) const;

  // Each of these takes time in proportion to the number of centers, but measures nothing.
  Index insert(Center center);  // returns its index
  void erase(Index center);
  void assign(std::vector<Center> centers);
  // The other set must hold the same keys.
  void take_slots_of(const CenterSet &other);

  void set_pinned(Index center, bool pinned) { centers_[slots_[center]].pinned = pinned; }
  void set_label(Index center, Label label) { centers_[slots_[center]].label = label; }

 private:
  [[nodiscard]] bool uses_tree() const;
  void renumber(Index first);

  Metric metric_;
  // By index.
  std::vector<Key> keys_;
  std::vector<Index> slots_;
  Cloud cloud_;
  // By slot.
  std::vector<Center> centers_;
  std::vector<Index> indexes_;
  std::vector<Index> free_slots_;

  // Empty unless the metric has a tree.
  NeighborIndex tree_;
  std::vector<Index> slots_in_tree_;  // by member

  Coordinates scratch_;
};

}  // namespace dc
