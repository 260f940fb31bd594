// A proof that the optimum is at least some radius, kept valid as points and sites come and go.
//
// A few points, the *witnesses*, carry weights. No site has more than weight 1 strictly within the
// radius, and no pinned site has any. So if they weigh more in all than the number of centers that
// are free to move, some witness is at least the radius away from any solution, even a fractional
// one. This takes neither symmetry nor the triangle inequality.
#pragma once

#include <vector>

#include "kcenter/working_set.hpp"

namespace dc::radius {

using Witness = Weighted;

// A list of witnesses, with their positions.
class WitnessList {
 public:
  explicit WitnessList(const Space &space)
      : space_(space), list_(space.journal), cloud_(space.metric) {}

  [[nodiscard]] const std::vector<Witness> &all() const { return list_.all(); }
  [[nodiscard]] const Cloud &cloud() const { return cloud_; }
  // The index in the list of a live point, or kNone.
  [[nodiscard]] Index find(Index point) const;
  // The witnesses strictly within a radius of a site. Valid until the next call.
  const Neighbors &near(Index site, double radius);

  void clear();
  void add(Index point, double weight);
  void set_weight(Index witness, double weight) { list_.edit(witness).weight = weight; }
  void remove(Index witness);

  void rebuild();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  const Space &space_;
  DurableVector<Witness> list_;
  Cloud cloud_;
  Neighbors neighbors_;
  Coordinates scratch_;
};

class Certificate {
 public:
  Certificate(const Space &space, const Solution &solution)
      : space_(space), solution_(solution), witnesses_(space), radius_(space.journal) {}

  // What is proved, in measured distances: 0 once the witnesses have become too light.
  [[nodiscard]] double radius() const { return *radius_; }
  // They outlast their proof, as the start of the next one.
  [[nodiscard]] const std::vector<Witness> &witnesses() const { return witnesses_.all(); }

  // Replaces the proof: clear, add each witness, and then claim the radius.
  void clear();
  void add(Index point, double weight);
  void claim(double radius);

  void point_leaving(Index point);
  // Returns whether the site was overloaded, which weakens the proof.
  bool site_added(Index site);
  // Call when a pin has gone. A new pin needs claim(0).
  void check_weight();

  void rebuild();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  // The number of centers that are not pinned in a full solution.
  [[nodiscard]] Index free_centers() const { return space_.options.k - solution_.pins(); }
  void lighten(const Neighbors &near, double excess);
  void shrink(const Neighbors &near, double excess);

  const Space &space_;
  const Solution &solution_;
  WitnessList witnesses_;
  Durable<double> radius_;
  double weight_ = 0;  // of all the witnesses
  std::vector<Index> order_;
};

// What a radius that holds for measured distances proves about true ones.
double net_of_rounding(const Metric &metric, double radius);
// The least radius, or nearly, whose net_of_rounding is `bound`.
double gross_of_rounding(const Metric &metric, double bound);

}  // namespace dc::radius
