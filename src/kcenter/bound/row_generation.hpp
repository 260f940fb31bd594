// Looks for witnesses that prove a radius, by row generation.
#pragma once

#include <vector>

#include "kcenter/bound/separation.hpp"
#include "kcenter/bound/trim.hpp"
#include "kcenter/bound/witnesses.hpp"

namespace dc::radius {

enum class Effort {
  kQuick,     // gives up on a proof that would have little to spare
  kPatient,   // worth it before several centers move
  kThorough,  // the last resort, but still bounded
  kExact      // goes on until the relaxation is decided
};

class RowGeneration {
 public:
  RowGeneration(const Space &space, const Solution &solution, WorkingSet &pool,
                Certificate &certificate);

  // Follows WorkingSet::gather. Later calls to prove build on each other until the next one.
  void begin();

  // Tries to bring the certificate to `needed`, which is above 0, and with room to spare. If an
  // exact attempt fails, then a fractional solution is strictly within `needed` of all points.
  bool prove(double needed, Effort effort);

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  void start(double reach);
  void remember_cover();

  bool attempt(double needed, double wished, Effort effort);
  void grow(double radius, int rounds, const Budget &budget);
  void climb(double wished, const Budget &budget);
  bool decide(double radius);
  void solve_rows(bool exactly);

  void set_radius(double radius);
  bool weigh_lonely_row();
  [[nodiscard]] bool proves() const { return packing_.total > pool_.free_centers(); }
  bool adopt(double needed);

  const Space &space_;
  WorkingSet &pool_;
  Certificate &certificate_;
  Incidence incidence_;
  Covering covering_;
  Separation separator_;
  Trim trim_;

  DurableVector<Weighted> last_cover_;  // of sites: a warm start, which may be out of date

  bool started_ = false;
  double discount_ = 0;
  std::vector<Separation::Seed> seeds_;
  Packing packing_;  // for the sites of the pool
  Packing spare_;    // a copy to fall back on, or to trim
};

}  // namespace dc::radius
