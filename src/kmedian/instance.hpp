// The instance of k-median or facility location that prices are kept for: all the points, or a
// weighted sample of them.
//
// Where sites come from points, each member is both a client and a site, under one index. A member
// of weight 0 is then just a site, such as a center that has outlived its point.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "base/id_map.hpp"
#include "model/solution.hpp"

namespace dc {

class Instance {
 public:
  Instance(const Space &space, const Solution &solution);

  [[nodiscard]] const Space &space() const { return space_; }
  [[nodiscard]] const Solution &solution() const { return solution_; }

  [[nodiscard]] Index size() const { return members_.size(); }
  [[nodiscard]] const Cloud &clients() const { return cloud_; }
  [[nodiscard]] const std::vector<double> &weights() const { return weights_.all(); }
  [[nodiscard]] double total_weight() const { return total_weight_.value(); }
  // The member with this key, or kNone.
  [[nodiscard]] Index find(Key key) const { return indexes_.find(key); }
  // An index into space.points, or kNone if the point has left.
  [[nodiscard]] Index point_of(Index member) const;

  [[nodiscard]] bool members_are_sites() const { return !space_.has_declared_sites(); }
  [[nodiscard]] const Cloud &sites() const {
    return members_are_sites() ? cloud_ : space_.declared.cloud();
  }
  [[nodiscard]] double opening_cost(Index site) const { return space_.opening_cost(site); }
  [[nodiscard]] Key key_of(Index site) const;
  [[nodiscard]] Index site_of(const Center &center) const;
  // An index into space.sites(), or kNone if only an open center keeps the site.
  [[nodiscard]] Index table_index(Index site) const {
    return members_are_sites() ? point_of(site) : site;
  }

  // What the open centers cost here, as of the last follow_centers.
  [[nodiscard]] double cost() const { return service_.value() + solution_.opening_cost(); }
  [[nodiscard]] double distance(Index member) const { return distances_[member]; }
  void follow_centers();

  void add(Index point, double weight);
  void add_site(const Center &center);
  void set_weight(Index member, double weight);
  // The member stays as a site, although its point has left.
  void depart(Index member);
  [[nodiscard]] bool departed(Index member) const { return members_[member].departed; }
  // The last member takes this one's index.
  void remove(Index member);
  void clear();

  void rebuild();
  void save(Writer &out) const;
  void load(Reader &in);
  // Whether the members are all the points, with their own weights.
  [[nodiscard]] bool holds_all_points() const;

 private:
  struct Member {
    Key key;
    Id id;
    bool departed;
  };

  void append(const Member &member, double weight, double distance);
  void set_totals(Index member, double weight, double distance);

  const Space &space_;
  const Solution &solution_;
  DurableVector<Member> members_;
  DurableVector<double> weights_;

  Cloud cloud_;
  IdMap indexes_;
  std::vector<double> distances_;  // to the nearest open center
  Total service_{Total::Kind::kSum};
  Total total_weight_{Total::Kind::kSum};
};

}  // namespace dc
