// The open centers, the assignment of the live points to them, and the exact cost.
//
// A strategy opens and closes centers here, and the engine reads off the net change. All of it is
// a cache: the engine's ledger is the durable record of the centers. If a change throws, only
// restore may follow.
#pragma once

#include <optional>
#include <vector>

#include "model/assignment.hpp"

namespace dc {

// Follows the centers through a step, so that one that closes and opens again keeps its label.
class Labeller {
 public:
  // The label that the center takes over, or 0.
  virtual Label opening(const Center &center) = 0;
  // The key of the open center that takes over its label, if any does.
  virtual std::optional<Key> closing(const Center &center) = 0;

 protected:
  ~Labeller() = default;
};

// A label of 0 stands for a point that is not live.
struct Reassignment {
  Id id;
  Label from;
  Label to;
};

class Solution {
 public:
  // Without a labeller no center has a label, and ties go to the lowest index.
  explicit Solution(const Space &space, Labeller *labeller = nullptr);

  // Centers are in the order of their keys, so opening or closing one shifts the later indexes.
  [[nodiscard]] Index size() const { return centers_.size(); }
  const Center &operator[](Index center) const { return centers_[center]; }
  [[nodiscard]] const Cloud &cloud() const { return centers_.cloud(); }
  // The center at the site with this key, or kNone.
  [[nodiscard]] Index find(Key key) const { return centers_.find(key); }
  [[nodiscard]] const CenterSet &centers() const { return centers_; }
  [[nodiscard]] std::vector<Center> list() const;
  [[nodiscard]] Index pins() const { return pins_; }
  // How many centers may be open besides the pins, where k limits them.
  [[nodiscard]] Index free_centers() const { return space_.options.k - pins_; }

  // The center must not be open. To swap, open first: fewer points are then left to place.
  void open(Index site) { open(space_.center_at(site)); }
  void open(Center center);
  // Opens the site unless it is open, and returns its center. Only pins may share a position, so
  // any other center there closes.
  Index open_alone(Index site);
  void close(Index center);
  // Many at once cost one query for each point.
  void apply(Moves moves);
  // The same, given the centers that they lead to and the assignment to those. It leaves the old
  // assignment in its place.
  void apply(Moves moves, const CenterSet &next, Assignment &assignment);
  // The moves that lead to these centers, which are in the order of their keys.
  [[nodiscard]] Moves moves_to(const std::vector<Center> &centers) const;
  void set_pinned(Index center, bool pinned);

  // A point's owner is the center that is truly nearest, and its distance is what it pays there.
  // With no center, distances and the cost of any points are infinite, and owners are kNone.
  [[nodiscard]] double distance(Index point) const { return distances()[point]; }
  [[nodiscard]] const std::vector<double> &distances() const { return assignment_.distances(); }
  [[nodiscard]] double true_distance(Index point) const { return assignment_.true_distance(point); }
  [[nodiscard]] Index owner(Index point) const {
    return size() == 0 ? kNone : centers_.index_of(assignment_.owner(point));
  }
  // The points that a center owns. Their order depends on history, so no decision may rest on it.
  [[nodiscard]] const std::vector<Index> &members(Index center) const {
    return assignment_.members(centers_.slot_of(center));
  }

  [[nodiscard]] double cost() const { return service_cost() + opening_cost_; }
  [[nodiscard]] double service_cost() const {
    return size() == 0 && assignment_.size() > 0 ? kInfinity : assignment_.cost().value();
  }
  [[nodiscard]] double opening_cost() const { return opening_cost_; }
  void require_finite_cost() const;
  // For k-center with a cost above 0: the first point at that distance that is no outlier.
  [[nodiscard]] Index farthest() const { return size() == 0 ? 0 : assignment_.cost().largest(); }
  // Whether k-center's cost leaves this point out. A point at distance 0 is no outlier.
  [[nodiscard]] bool is_outlier(Index point) const { return assignment_.cost().leaves_out(point); }
  // The points that pay the penalty.
  [[nodiscard]] Index unserved() const { return assignment_.unserved(); }
  // The centers whose point has left.
  [[nodiscard]] Index departed() const { return departed_; }

  // Changes as soon as the centers do. Compare it for equality only: a rebuild changes it too.
  [[nodiscard]] std::uint64_t version() const { return version_; }

  // For whoever owns the solution.
  void reserve(Index points) { assignment_.reserve(points); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(centers_, assignment_); }
  void point_added();
  void point_leaving(Index point);
  void restore(std::vector<Center> centers);  // measures nothing, so assign_all must follow
  void assign_all() { assign_all(space_.meter); }
  void assign_all(Meter &meter);
  // After a step that moved no center is undone: counts them again, and places the points that it
  // had changed.
  void recount();
  void assign_again(const Table::Edits &edits, Meter &meter) {
    assignment_.assign_again(centers_, edits, meter);
  }
  // The label must leave the order of ties as it is.
  void set_label(Index center, Label label) { centers_.set_label(center, label); }
  // Each point that comes, goes or may change its owner is appended, with the label that it had.
  void log_reassignments(std::vector<Reassignment> *log) { log_ = log; }

  // For invariants. The second says whether a center is open, and the same in every field.
  void check() const;
  [[nodiscard]] bool has(const Center &center) const;

 private:
  void replace_centers(Moves moves);
  void announce_opening(Center &center);
  void announce_closing(Index center);
  void count(const Center &center, int change);
  void add_opening_costs();
  void log(Index point, Index slot);
  void log_all();

  const Space &space_;
  Labeller *labeller_;
  std::vector<Reassignment> *log_ = nullptr;

  CenterSet centers_;
  Assignment assignment_;
  double opening_cost_ = 0;
  Index pins_ = 0;
  Index departed_ = 0;
  std::uint64_t version_ = 0;
};

}  // namespace dc
