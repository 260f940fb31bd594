// The fractional solution x: the sites that may hold mass, the mass of each, and its movement.
//
// The sites are those of the Space. Where they come from points, a site stays for a while after its
// point has departed, since the offline optimum may keep a center there too.
#pragma once

#include <vector>

#include "base/bytes.hpp"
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
  [[nodiscard]] double total() const;
  // What the mass pays in opening costs.
  [[nodiscard]] double price();

  // The sites at most `radius` from a point with these coordinates.
  void within(const double *point, double radius, Neighbors &out) const;
  // Their mass, leaving out sites that are cheaper than `cheapest`.
  [[nodiscard]] double weigh(const Neighbors &sites, double cheapest = 0) const;

  // For the chasing updates, which keep the array's length.
  std::vector<double> &edit();
  // Whether any mass has changed in this step.
  [[nodiscard]] bool moved() const { return moved_; }
  // Ends the step, and returns the l1 distance that x has moved in all steps.
  double finish_step();

  void add(Index space_site);
  void remove(Index site);
  // The departed sites to remove now so that memory stays flat, from the last to the first.
  const std::vector<Index> &choose_retirees(const Solution &solution);

  void rebuild();
  // The balls tell which sites are open, since the Solution is not valid after a failure.
  void save(const Table &balls, Writer &out) const;
  void load(const Solution &solution, Reader &in);

 private:
  // An index into space.sites(), or kNone if the site has departed.
  [[nodiscard]] Index in_space(Index site) const {
    return space_.sites().find(ids_[site], sites_[site].key);
  }
  void append(Id id, Key key, double opening_cost, const double *position);
  void load_departed(const Solution &solution, Reader &in);

  const Space &space_;
  Table sites_;
  DurableVector<double> mass_;
  DurableVector<Id> ids_;
  Durable<double> movement_;

  std::vector<double> mass_before_;  // at the start of the step
  bool moved_ = false;
  double price_ = 0;
  bool price_known_ = false;

  Places places_;
  std::vector<Index> retirees_;
};

}  // namespace dc::competitive
