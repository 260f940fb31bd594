// Looks inside a competitive engine after each step, and measures what it finds there with the
// model: the fractional constraints, invariants (i) to (iv) of sections 3.1 and 3.2, and movement.
#pragma once

#include <map>
#include <vector>

#include "harness/audit.hpp"

namespace harness {

class Invariants {
 public:
  explicit Invariants(const dc_options &options);

  // Takes the step, and audits it too.
  void take(const Step &step);

  [[nodiscard]] const dc_stats &stats() const { return audit_.view().stats; }
  [[nodiscard]] std::size_t sites_kept() const { return now_.sites.size(); }

 private:
  struct Site {
    Position position;
    double opening_cost;
    long double mass;  // so that its products do not underflow
  };
  struct Ball {
    Position position;
    double radius;
  };
  struct Inside {
    std::map<std::uint64_t, Site> sites;  // by key
    std::map<std::uint64_t, Ball> balls;  // by the key of the center
    double radius = 0;                    // k-center's
  };

  template <class Body>
  [[nodiscard]] Inside look_inside() const;
  [[nodiscard]] bool is_k_center() const { return options_.objective == DC_K_CENTER; }
  [[nodiscard]] long double distance(const Position &from, const Position &to) const;
  [[nodiscard]] long double padded(long double length) const;
  [[nodiscard]] long double mass_within(const Position &middle, double radius) const;
  [[nodiscard]] long double fractional_distance(const Position &point) const;
  void check_body() const;
  void check_coverage() const;
  void check_balls(const Inside &before) const;
  void check_movement(const Inside &before, double moved_before) const;

  dc_options options_;
  Engine engine_;
  Audit audit_;
  Inside now_;
};

}  // namespace harness
