// The one way to ask what lies near a position.
//
// An index holds a dense list of members, numbered as in a Cloud. Each may have a *reach*, a
// distance of its own such as its price. Where a metric has coordinates, and not too many, a tree
// answers the queries. Otherwise a scan does.
//
// A restored engine rebuilds its indexes in another shape, and must go on exactly as its original.
// So what a query finds, its distances and the work that it charges depend on the members alone.
// The *order* of what it finds does not: add up in whole grains, and break ties by name.
#pragma once

#include <optional>
#include <vector>

#include "geometry/box_tree.hpp"
#include "geometry/locality.hpp"

namespace dc {

// If a change throws, only assign or clear may follow.
class NeighborIndex {
 public:
  // The metric must outlive the index.
  explicit NeighborIndex(const Metric &metric);

  [[nodiscard]] Index size() const;
  // A member's coordinates, as the contents of `scratch`.
  const double *read(Index member, Coordinates &scratch) const;

  // Much quicker than pushing the members one by one. Their reaches are 0 unless given.
  void assign(const Cloud &members, const double *reaches = nullptr);
  void clear();
  void push(const double *coordinates, double reach = 0);
  // The last member takes this one's number.
  void swap_remove(Index member);
  void set_reach(Index member, double reach);

  void reserve(Index members) {
    if (tree_) tree_->reserve(members);
  }
  [[nodiscard]] std::size_t bytes() const {
    return tree_ ? tree_->bytes() : bytes_of(cloud_, reaches_);
  }

  // Queries change nothing, so many threads may ask at once if the metric is unmetered.

  // The members strictly nearer than `radius`.
  void near(Probe from, double radius, Neighbors &out) const;
  // The members that are nearer than their own reach or than `radius`, and perhaps some that
  // narrowly miss.
  void reaching(Probe from, double radius, Neighbors &out) const;
  // The same for the members that reach a ball around the probe. Its radius is a Metric::length.
  void reaching_ball(Probe from, double ball, Neighbors &out) const;
  // The nearest `count` members, which is 1 or 2, and all that tie with the last of them.
  void nearest(Probe from, Index count, Neighbors &out) const;

  // For invariants: whether it answers as it would after assign(members, reaches).
  [[nodiscard]] bool holds(const Cloud &members, const double *reaches = nullptr) const;

 private:
  void list_all(Probe from, Neighbors &out) const;

  const Metric *metric_;
  std::optional<BoxTree> tree_;
  // Without a tree.
  Cloud cloud_;
  std::vector<double> reaches_;
};

}  // namespace dc
