// The fractional solution x: the sites that may hold mass, the mass of each, and its movement.
//
// The sites are those of the Space. Where they come from points, a site stays after its point has
// departed, since the offline optimum may keep a center there too.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "geometry/neighbor_index.hpp"
#include "model/connection.hpp"
#include "model/solution.hpp"
#include "strategy/competitive/places.hpp"

namespace dc::competitive {

class Masses {
 public:
  explicit Masses(const Space &space);

  [[nodiscard]] Index size() const { return sites_.size(); }
  double operator[](Index site) const { return mass_[site]; }
  [[nodiscard]] const std::vector<double> &all() const { return mass_.all(); }
  [[nodiscard]] const Table &sites() const { return sites_; }  // by key, with opening costs
  // An index into space.sites(), or kNone if the site has departed.
  [[nodiscard]] Index in_space(Index site) const {
    return space_.sites().find(Name{ids_[site], sites_[site].key});
  }
  [[nodiscard]] double total();
  // What the mass pays in opening costs.
  [[nodiscard]] double price();

  // Comes after a step's sites have been added and removed, and before the next two.
  void index_sites();
  // A point with these coordinates takes the nearest unit of mass. What it lacks within the
  // horizon, it gets there.
  Connection connect(const double *point, double guess, double horizon, Connector &connector);
  // The sites at most `radius` from it, in no order.
  void within(const double *point, double radius, Neighbors &out) const;
  // Their mass, leaving out sites that are cheaper than `cheapest`. It stops at 64.
  [[nodiscard]] double weigh(const Neighbors &sites, double cheapest = 0) const;

  // For the chasing updates, which keep the array's length.
  std::vector<double> &edit();
  // Whether this step has moved any mass, or has otherwise put older points and balls in doubt.
  [[nodiscard]] bool disturbed() const { return disturbed_; }
  void disturb() { disturbed_ = true; }
  // Ends the step, and returns the l1 distance that x has moved in all steps.
  double finish_step();

  // So many sites are about to come or go. If they are many, the index is better built anew.
  void expect_changes(std::size_t changes) { indexed_ &= changes <= size() / 4; }
  void add(Index space_site);
  void remove(Index site);
  // Keeps the departed sites that have no center within departed_limit. Returns whether mass went.
  bool retire(const Solution &solution);

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(sites_, mass_, ids_, mass_before_, index_);
  }
  void rebuild();
  void check();
  // The balls tell which sites are open, since the Solution is not valid after a failure.
  void save(const Table &balls, Writer &out) const;
  void load(const Solution &solution, Reader &in);

 private:
  void add_up();
  void append(Id id, Key key, double opening_cost, const double *position);
  void load_departed(const Solution &solution, Reader &in);

  const Space &space_;
  Table sites_;
  DurableVector<double> mass_;
  DurableVector<Id> ids_;
  Durable<double> movement_;

  std::vector<double> mass_before_;  // at the start of the step
  bool disturbed_ = false;
  double total_ = 0;
  double price_ = 0;
  bool sums_known_ = false;
  NeighborIndex index_;
  bool indexed_ = false;

  Places places_;
  Coordinates scratch_;
  std::vector<Index> retirees_;
};

}  // namespace dc::competitive
