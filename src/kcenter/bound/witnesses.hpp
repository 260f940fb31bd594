// A proof that the optimum is at least some radius, kept valid as points and sites come and go.
//
// Method: weak duality for the covering program. A few points, the *witnesses*, carry weights. No
// site has more than weight 1 strictly within the radius, and no pinned site has any. With z
// outliers, no witness weighs more than a cap. So if they weigh more in all than the free centers
// plus z times the cap, then any solution, even a fractional one, leaves more than z of them at
// least the radius away. This takes neither symmetry nor the triangle inequality.
// Cost: one neighbour query for each site that arrives.
#pragma once

#include <vector>

#include "kcenter/working_set.hpp"

namespace dc::radius {

// Weights are multiples of this, so their sums are exact whatever the order.
inline constexpr double kGrain = 0x1p-26;

inline double round_to_grain(double weight) {
  return static_cast<double>(static_cast<std::int64_t>(weight / kGrain)) * kGrain;
}

using Witness = WeightedId;

// A feasible solution of the dual program.
struct Packing {
  std::vector<Witness> witnesses;
  double radius = 0;
  double cap = 0;
};

class Certificate {
 public:
  Certificate(const Space &space, const Solution &solution);

  // What is proved, in measured distances: 0 while the witnesses are too light.
  [[nodiscard]] double radius() const { return *radius_ > 0 && surplus() > 0 ? *radius_ : 0; }
  // The weight that the proof can afford to lose.
  [[nodiscard]] double surplus() const;
  // They outlast their proof, as the start of the next one.
  [[nodiscard]] const std::vector<Witness> &witnesses() const { return witnesses_.all(); }
  [[nodiscard]] Packing packing() const { return {witnesses(), *radius_, *cap_}; }

  void assign(const Packing &packing);
  // Claims nothing from now on, and so needs no upkeep.
  void revoke() { radius_.edit() = 0; }

  // A witness that moves within a step keeps as much of its weight as fits where it lands.
  void begin_step();
  void point_leaving(Index point);
  void point_added(Index point);

  // Makes the proof hold for a site, and returns whether that took weight from it.
  bool trim(Index site);

  void rebuild();
  void check();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  double load_at(const double *site);
  double room_at(Index point);
  void lighten(double excess);
  void count_witnesses();
  [[nodiscard]] Cloud gather() const;

  const Space &space_;
  const Solution &solution_;
  DurableVector<Witness> witnesses_;
  Durable<double> radius_;
  Durable<double> cap_;

  double weight_ = 0;    // of all the witnesses
  IdMap numbers_;        // of the witnesses, by id
  NeighborIndex index_;  // of the witnesses, while the radius is above 0

  std::vector<Witness> movers_;  // the witnesses that have left in this step, and may be back
  IdMap mover_numbers_;

  Neighbors near_;  // the witnesses around the site last weighed
  Neighbors sites_;
  std::vector<Index> order_;
  Coordinates scratch_;
};

// What a radius that holds for measured distances proves about true ones.
double net_of_rounding(const Metric &metric, double radius);
// The least radius, or nearly, whose net_of_rounding is `bound`.
double gross_of_rounding(const Metric &metric, double bound);

}  // namespace dc::radius
