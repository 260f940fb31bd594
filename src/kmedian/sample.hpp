// Chooses the bound's clients: all the points where an exact bound is cheap, and else a coreset.
//
// Method. Points join the coreset as they arrive, by the sensitivities of the last review. It is
// drawn again when its size, its cost or a cluster's weight no longer fits the whole.
// Cost. A hash for each point, and a pass over all of them for each eighth that changes.
#pragma once

#include <vector>

#include "kmedian/bound/lagrangian.hpp"
#include "kmedian/candidate_sites.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {

class Sample {
 public:
  Sample(const Space &space, const Solution &solution, Lagrangian &bound);

  // Whether the instance is a sample.
  [[nodiscard]] bool active() const { return state_->active; }
  // What the open centers cost on the instance.
  double cost();
  // From a bound on the instance, one on all the points: for a sample, an estimate with a margin.
  double extrapolate(double bound);
  // The factor by which an estimate is lowered, for the sample's own error.
  [[nodiscard]] double margin() const;

  void begin_step(std::size_t changes);
  // Each says whether the instance changed.
  bool point_added(Index point);
  bool point_leaving(Index point);

  // Ends a step's changes, with a center open if there are points, and lets the bound catch up.
  // True if the instance was filled afresh. Cheap, but for a `review` now and then.
  bool follow_input();
  // The same, after a pass over all points. Call it before and after the centers move.
  bool review();
  void redraw();

  void rebuild() { cost_known_ = false; }
  void check() const;
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct State {
    bool active = false;
    Index drawn = 0;  // the instance's size after the last draw
    std::uint64_t draws = 0;
    std::uint64_t unreviewed = 0;  // changes since the last review
  };

  [[nodiscard]] double measure_service() const;
  [[nodiscard]] bool wanted() const;
  [[nodiscard]] double expected_centers() const;
  [[nodiscard]] double target_size() const;
  bool try_to_enter(Index point);
  void weigh_clusters();
  bool fits_size_and_cost();
  bool fits_clusters();

  const Space &space_;
  const Solution &solution_;
  Lagrangian &bound_;
  Durable<State> state_;
  Durable<Sensitivity> sensitivity_;

  bool swamped_ = false;  // this step has stopped keeping the instance, and must redraw it
  bool cost_known_ = false;
  std::uint64_t centers_seen_ = 0;
  double service_cost_ = 0;
  CandidateSites candidate_sites_;
  std::vector<double> sampled_;  // weight, by center
};

}  // namespace dc::kmedian
