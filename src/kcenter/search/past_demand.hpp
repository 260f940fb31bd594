// A bounded memory of where points have been, so that a move can allow for their return.
//
// Method: a weighted net of the points that have left. It takes only those that were hard to cover,
// since the live points speak for the others. When it is full, the lighter of two random members
// gives way, and the other loses half its weight, so old demand fades.
// Cost: one neighbour query for each such point that leaves.
#pragma once

#include "base/bytes.hpp"
#include "base/testing.hpp"
#include "geometry/neighbor_index.hpp"
#include "model/solution.hpp"

namespace dc::radius {

class PastDemand {
 public:
  struct Params {
    // A point was hard to cover if it paid this share of the cost, or if its center had few others.
    double far_share = 0.7;
    Index few_members = 16;
    // The spacing of the net, as a share of the cost.
    double spacing = 0.15;
    // The capacity.
    Index least_members = or_miniature(256, 4);
    Index members_per_center = or_miniature(24, 1);
    // Points are sampled, so that a whole turnover offers this share of the capacity at most.
    double share_per_turnover = 0.25;
    // A place with more visits than this is as good as always in demand.
    Index most_weight = 8;
  };

  PastDemand(const Space &space, const Solution &solution);

  void begin_step();
  void point_leaving(Index point);

  [[nodiscard]] Index size() const { return weights_.size(); }
  [[nodiscard]] Index weight(Index member) const { return weights_[member]; }
  [[nodiscard]] const NeighborIndex &index() const { return index_; }

  void rebuild() { index_.assign(gather()); }
  void check() { DC_INVARIANT(index_.holds(gather())); }
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  [[nodiscard]] std::size_t capacity() const;
  Cloud gather();
  Index member_near(Index point);
  void forget_one(Key salt);

  const Space &space_;
  const Solution &solution_;
  DurableVector<Index> weights_;
  DurableVector<double> positions_;  // member after member
  NeighborIndex index_;

  double cost_ = 0;   // at the start of the step
  double share_ = 0;  // of the points that leave in it, those that are sampled
  Neighbors near_;
  Coordinates at_;
};

}  // namespace dc::radius
