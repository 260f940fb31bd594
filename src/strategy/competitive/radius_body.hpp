// Fractional k-center (appendix A.1): a unit of mass within the radius of every point, and at most
// k in all.
//
// The paper's radius is beta times the optimum. Ours stays as it is while the lower bound justifies
// it, and is at least the paper's whenever mass moves, so every row that we chase holds offline.
//
// Cost. One ball for each new point. A chase measures a ball for each point that may be short, and
// scales all masses in each round.
#pragma once

#include <vector>

#include "model/bracket.hpp"
#include "strategy/competitive/masses.hpp"
#include "strategy/competitive/params.hpp"

namespace dc::competitive {

class RadiusBody {
 public:
  RadiusBody(const Space &space, const Params &params, Masses &masses);

  // Moves the masses into the body. The points before `first` were in it at the last step, and have
  // lost no mass since.
  void chase(Bracket &bracket, Index first);

  [[nodiscard]] double radius() const { return *radius_; }  // D
  // At most the mass within the radius of the point.
  [[nodiscard]] double mass_near(Index point) const { return mass_near_[point]; }

  void point_added() { mass_near_.push_back(0); }
  void point_leaving(Index point) { mass_near_.swap_remove(point); }
  void mass_leaving(Index site);
  // Mass has gone from anywhere.
  void forget();

  [[nodiscard]] std::size_t bytes() const { return bytes_of(mass_near_); }
  void rebuild() {}
  void check();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  void choose_radius(Bracket &bracket);
  bool is_covered(Index point);
  bool all_covered(Index first);
  void cover_all();

  const Space &space_;
  const Params &params_;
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
