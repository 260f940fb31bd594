// Looks for witnesses that prove a radius, by row generation.
#pragma once

#include <vector>

#include "bounds/radius/covering.hpp"
#include "bounds/radius/survey.hpp"
#include "bounds/radius/witnesses.hpp"

namespace dc::radius {

enum class Effort {
  kQuick,     // gives up on a proof that would have little to spare
  kPatient,   // worth it before several centers move
  kThorough,  // the last resort, but still bounded
  kExact      // goes on until the relaxation is decided
};

class Prover {
 public:
  Prover(const Space &space, const Solution &solution, Pool &pool, Certificate &certificate);

  // Follows Pool::gather. Later calls to prove build on each other until the next one.
  void begin();

  // Tries to bring the certificate to `needed`, which is above 0, and with room to spare. If an
  // exact attempt fails, then a fractional solution is strictly within `needed` of all points.
  bool prove(double needed, Effort effort);

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct Seed {
    Index point;
    double weight;
  };

  void start(double radius);
  void remember_cover();
  bool attempt(double needed, double wished, Effort effort);
  void grow(double radius, int rounds, double discount);
  bool decide(double radius);
  void solve_rows(bool exactly);
  bool weigh_lonely_row();
  bool adopt(double needed);

  [[nodiscard]] bool proves() const { return weight_ > free_centers_; }
  [[nodiscard]] bool rows_are_covered() const;
  [[nodiscard]] double cover_scale() const;
  void cover_by_pins();
  bool add_missed_points(double threshold, double least_fraction);
  bool find_missed_points(double threshold);

  const Space &space_;
  Pool &pool_;
  Certificate &certificate_;
  Incidence incidence_;
  Covering covering_;
  Survey survey_;

  DurableVector<Weighted> last_cover_;  // of sites: a warm start, which may be out of date

  bool started_ = false;
  Index free_centers_ = 0;
  std::vector<Seed> seeds_;
  std::vector<double> packing_;   // by row
  double weight_ = 0;             // of the packing
  std::vector<double> coverage_;  // by point
  std::vector<Miss> misses_;
};

}  // namespace dc::radius
