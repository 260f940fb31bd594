// The instance of k-median or facility location that the bound is kept for: all the points, or a
// weighted sample of them.
//
// Where sites come from points, each member is both a client and a site, under one number. A member
// of weight 0 is then just a site, such as a center that has outlived its point.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/bytes.hpp"
#include "base/total.hpp"
#include "geometry/distance_table.hpp"
#include "model/solution.hpp"

namespace dc::kmedian {

class Instance {
 public:
  Instance(const Space &space, const Solution &solution);

  [[nodiscard]] const Space &space() const { return space_; }
  [[nodiscard]] const Solution &solution() const { return solution_; }

  [[nodiscard]] Index size() const { return origins_.size(); }
  [[nodiscard]] const std::vector<double> &weights() const { return weights_.all(); }
  [[nodiscard]] double total_weight() const { return total_weight_.value(); }
  // kNone if the point is no member, or the member's point has left.
  [[nodiscard]] Index member_of(Index point) const { return members_[point]; }
  [[nodiscard]] Index point_of(Index member) const {
    return origins_[member] < kDeparted ? static_cast<Index>(origins_[member]) : kNone;
  }
  const double *client_at(Index member, Coordinates &scratch) const;
  [[nodiscard]] Cloud gather_clients() const;

  [[nodiscard]] bool members_are_sites() const { return !space_.has_declared_sites(); }
  [[nodiscard]] bool forgets_sites() const { return members_are_sites() && space_.forgets(); }
  [[nodiscard]] Index site_count() const {
    return members_are_sites() ? size() : space_.declared.size();
  }
  const double *site_at(Index site, Coordinates &scratch) const {
    return members_are_sites() ? client_at(site, scratch)
                               : space_.declared.cloud().read(site, scratch);
  }
  [[nodiscard]] double opening_cost(Index site) const { return space_.opening_cost(site); }
  [[nodiscard]] Key key_of(Index site) const;
  // kNone if the center is not yet a site here.
  [[nodiscard]] Index site_of(const Center &center) const;
  // The first member that was kept for a center which has closed since, or kNone.
  [[nodiscard]] Index abandoned() const;

  // These follow the table of points. One that leaves must be no member by then.
  void point_added() { members_.push_back(kNone); }
  void point_leaving(Index point);

  // Each change drops the table of distances.
  void add(Index point, double weight);
  void add_site(const Center &center);
  void set_weight(Index member, double weight);
  // The member stays as a site, although its point leaves.
  void depart(Index member);
  // The last member takes this one's number.
  void remove(Index member);
  void clear();

  // Measures all distances between the members, if that pays. A step must not leave them behind.
  void tabulate();
  void drop_table() { table_.reset(); }
  [[nodiscard]] const DistanceTable *table() const { return table_ ? &*table_ : nullptr; }

  // As DurableVector's.
  bool list_edits(std::vector<Index> &members) const {
    return origins_.list_edits(members) && weights_.list_edits(members);
  }
  void reserve(Index points);
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(origins_, weights_, members_, total_weight_);
  }
  void rebuild();
  void check() const;
  void save(Writer &out) const;
  void load(Reader &in);
  // Whether the members are all the points, with their own weights.
  [[nodiscard]] bool holds_all_points() const;

 private:
  // A member's origin is its point's index, or this plus the key of a center.
  static constexpr std::uint64_t kDeparted = std::uint64_t{1} << 63U;

  void append(std::uint64_t origin, double weight);
  void record(Index member);

  const Space &space_;
  const Solution &solution_;
  DurableVector<std::uint64_t> origins_;
  DurableVector<double> weights_;

  std::vector<Index> members_;                   // by point
  std::vector<std::pair<Key, Index>> departed_;  // in order
  Total total_weight_{Total::Kind::kSum};
  std::optional<DistanceTable> table_;
};

}  // namespace dc::kmedian
