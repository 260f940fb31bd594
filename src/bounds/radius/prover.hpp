// Looks for witnesses that prove a radius, by row generation.
#pragma once

#include <vector>

#include "bounds/radius/covering.hpp"
#include "bounds/radius/survey.hpp"
#include "bounds/radius/witnesses.hpp"

namespace dc::radius {

enum class Effort {
  kQuick,     // gives up on a proof that would have little to spare
  kThorough,  // bounded too
  kExact      // goes on until the relaxation is decided
};

class Prover {
 public:
  Prover(const Space &space, Pool &pool, Certificate &certificate);

  // Follows Pool::gather. Later calls to prove build on each other until the next one.
  void begin();

  // Tries to bring the certificate to `needed`, which is above 0. It aims for `wished`, no less,
  // and for spare weight, so that the proof lasts.
  bool prove(double needed, double wished, Effort effort);

  // After an exact attempt has failed: the radius of the fractional solution that stopped it.
  [[nodiscard]] double cover_radius() const { return cover_radius_; }

 private:
  struct Seed {
    Index point;
    double weight;
  };
  enum class Progress { kProved, kRefuted, kGoesOn };

  void start(double radius);
  bool attempt(double needed, double wished, Effort effort);
  bool decide(double radius);
  void solve(bool exactly);
  bool adopt(double needed);
  void cover_by_pins();
  bool add_missed_points(double scale, double threshold);
  bool find_missed_points(double scale, double threshold);

  const Space &space_;
  Pool &pool_;
  Certificate &certificate_;
  Incidence incidence_;
  Covering covering_;
  Survey survey_;

  std::vector<Seed> seeds_;
  std::vector<double> weights_;  // by row: the last packing
  double weight_ = 0;
  double free_centers_ = 0;
  double cover_radius_ = 0;
  std::vector<double> coverage_;  // by point
  std::vector<Miss> misses_;
};

}  // namespace dc::radius
