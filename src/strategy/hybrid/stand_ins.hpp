// How much the extras that have outlived their points can lower the optimum, since the paper's
// lower bound knows nothing of their sites.
//
// Method. Each has a *stand-in*, the live point nearest to it. If no point is more than s times as
// far from the stand-in as from the extra, any solution costs at most s times as much on live sites
// alone. In a metric s is 2. A matrix or a callback need not be one, so there s is measured.
// Cost. Two distances for each new point and extra, and for all points when a stand-in changes.
#pragma once

#include <vector>

#include "model/solution.hpp"

namespace dc::hybrid {

class StandIns {
 public:
  StandIns(const Space &space, const Solution &shown, const Solution &paper)
      : space_(space), shown_(shown), paper_(paper), pair_(space.metric) {}

  // The largest s, which may be infinite, or 1 if there is no such extra. Call it in every step,
  // after the changes of the input.
  double stretch();
  void rebuild() {
    known_.clear();
    next_key_ = 0;
  }

 private:
  struct Measurement {
    Key extra;
    Name stand_in;
    double distance;  // from the stand-in to the extra
    double stretch;
    Name worst;  // the point that sets the stretch, or the stand-in while that is 2
  };

  [[nodiscard]] Index find(Name name) const { return space_.points.find(name); }
  [[nodiscard]] Name name_of(Index point) const;
  Measurement measure(Index center);
  bool take_in(Index center, Index first, Measurement &known);

  const Space &space_;
  const Solution &shown_;
  const Solution &paper_;

  std::vector<Measurement> known_;  // by the extra's key
  Key next_key_ = 0;                // they take in the points with earlier keys

  Cloud pair_;  // an extra and its stand-in
  Row row_;
  Coordinates scratch_;
};

}  // namespace dc::hybrid
