// Fractional k-center (appendix A.1): a unit of mass within the radius of every point, and at most
// k in all.
//
// The paper's radius is beta times the optimum. Ours stays as it is while the lower bound justifies
// it, and is at least the paper's whenever mass moves, so every row that we chase holds offline.
#pragma once

#include <vector>

#include "model/bracket.hpp"
#include "strategy/competitive/masses.hpp"
#include "strategy/competitive/parameters.hpp"

namespace dc::competitive {

class RadiusBody {
 public:
  RadiusBody(const Space &space, const Parameters &parameters, Masses &masses);

  // Moves the masses into the body.
  void chase(Bracket &bracket);

  [[nodiscard]] double radius() const { return *radius_; }  // D
  // At most the mass within the radius of the point.
  [[nodiscard]] double mass_near(Index point) const { return mass_near_[point]; }

  void point_added() { mass_near_.push_back(0); }
  void point_leaving(Index point) { mass_near_.swap_remove(point); }
  void mass_leaving(Index site);

  void rebuild() {}
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  void choose_radius(Bracket &bracket);
  bool is_covered(Index point);
  bool all_covered();
  void cover_all();

  const Space &space_;
  const Parameters &parameters_;
  Masses &masses_;
  Durable<double> radius_;
  // Covering only adds to these, and packing scales them all alike, so most points need not be
  // measured again when the mass moves.
  DurableVector<double> mass_near_;

  Coordinates scratch_;
  Neighbors ball_;
  std::vector<Index> tight_;
};

}  // namespace dc::competitive
