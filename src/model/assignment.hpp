// The nearest center of each point, and what the points pay.
//
// Method. Each center keeps its members, and a reach that none of them is beyond. A closing places
// its members anew. An opening can take no member that is within the safe distance of its center
// (Elkan's lemma), so it skips the clusters whose reach is less. Without coordinates there is no
// such distance, and an opening measures every point.
// Cost. For k centers, O(k) plus the size of the clusters nearby.
#pragma once

#include <vector>

#include "base/trimmed_total.hpp"
#include "model/center_set.hpp"
#include "model/space.hpp"

namespace dc {

// It holds the first size() points, and knows centers by their slots in a CenterSet that each call
// names. If a change throws, only assign_all may follow.
class Assignment {
 public:
  struct Capture {
    Index point;
    Index from;
  };

  explicit Assignment(const Space &space);

  [[nodiscard]] Index size() const { return count_of(owners_); }
  // With no center, owners are kNone and distances infinite, but the cost is 0.
  [[nodiscard]] Index owner(Index point) const { return owners_[point]; }
  // What each point pays for a unit of weight.
  [[nodiscard]] const std::vector<double> &distances() const { return distances_; }
  [[nodiscard]] double true_distance(Index point) const {
    return capped_ ? true_distances_[point] : distances_[point];
  }
  [[nodiscard]] const std::vector<Index> &members(Index slot) const {
    return clusters_[slot].members;
  }
  [[nodiscard]] const TrimmedTotal &cost() const { return cost_; }
  [[nodiscard]] Index unserved() const { return unserved_; }

  // Measures, and changes nothing.
  CenterSet::Nearest nearest(const CenterSet &centers, Index point, Meter &meter);
  void reserve(Index points);
  void append(CenterSet::Nearest nearest);
  // The last point takes this one's index.
  void remove(Index point);
  // The same, where the `last` is not held here yet.
  void replace(Index point, Index last, CenterSet::Nearest nearest);
  // Leaves no point, and keeps the memory.
  void clear(const CenterSet &centers);

  // Each follows a change of the set. `opened` returns the points that the center took.
  void assign_all(const CenterSet &centers, Meter &meter);
  // The same, if only these edits of the table have been undone.
  void assign_again(const CenterSet &centers, const Table::Edits &edits, Meter &meter);
  const std::vector<Capture> &opened(const CenterSet &centers, Index center);
  void closed(const CenterSet &centers, Index slot);

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(distances_, true_distances_, owners_, cost_, candidates_, captures_) +
           2 * bytes_of(places_);
  }
  void check(const CenterSet &centers) const;

 private:
  struct Cluster {
    std::vector<Index> members;
    double reach = 0;  // at least each member's true distance; exact when it was last visited
  };

  bool list_candidates(const CenterSet &centers, const double *at, Index slot);
  void offer(const CenterSet &centers, Index point, CenterSet::Nearest offered);
  void store(Index point, CenterSet::Nearest nearest);
  void join(Index point, CenterSet::Nearest nearest);
  void leave(Index point);
  [[nodiscard]] double cost_of(Index point) const;

  const Space *space_;
  bool capped_;
  std::vector<Cluster> clusters_;  // by slot

  // By point.
  std::vector<double> distances_;
  std::vector<double> true_distances_;  // empty without a penalty
  std::vector<Index> owners_;
  std::vector<Index> places_;  // among the owner's members
  TrimmedTotal cost_;
  Index unserved_ = 0;

  CenterSet::Scratch scratch_;
  std::vector<Index> candidates_;
  std::vector<Capture> captures_;
};

}  // namespace dc
