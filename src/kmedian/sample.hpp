// Chooses the bound's clients: all points up to proof_limit, and past it a weighted sample.
//
// A point's chance grows with its share of the cost and its share of its cluster, so that heavy,
// far and lonely points are not missed, and it stands for its weight over that chance. The choice
// is a hash of the point's key, so the sample changes only where the input does.
#pragma once

#include <vector>

#include "kmedian/candidate_sites.hpp"

namespace dc {

class Sample {
 public:
  Sample(const Space &space, const Solution &solution, Lagrangian &bound);

  // Whether the instance is a sample.
  [[nodiscard]] bool active() const { return state_->active; }

  void begin_step(std::size_t changes);
  // Each says whether the instance changed.
  bool point_added(Index point);
  bool point_leaving(Index point);

  // Ends a step's changes, with a center open if there are points. True if the instance was filled
  // afresh, and so has no prices yet. Cheap, but for a `review` now and then.
  bool follow_input();
  // The same, after a pass over all points. Call it before and after the centers move.
  bool review();
  void redraw();
  // Only sets the chances of later points, for the present centers.
  void set_rates();

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct State {
    bool active = false;
    Index drawn = 0;  // the instance's size after the last draw
    std::uint64_t draws = 0;
    double cost_rate = 0;  // chance for each unit of a point's cost
  };

  [[nodiscard]] bool wanted() const;
  [[nodiscard]] double target_size() const;
  [[nodiscard]] double chance(Index point) const;
  bool try_to_enter(Index point);
  [[nodiscard]] bool fits_size_and_cost() const;
  bool fits_clusters();

  const Space &space_;
  const Solution &solution_;
  Lagrangian &bound_;
  Durable<State> state_;
  Durable<std::uint64_t> unreviewed_;    // changes since the last review
  DurableVector<double> cluster_rates_;  // chance for each unit of weight, by center

  bool swamped_ = false;  // this step has stopped keeping the instance, and must redraw it
  CandidateSites scouts_;
  std::vector<double> sampled_;  // weight, by center
};

}  // namespace dc
