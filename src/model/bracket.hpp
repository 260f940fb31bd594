// The fractional optimum, held between two bounds that are tightened only when asked.
//
// The optimum is that of the linear relaxation, over the sites available now: space.sites() and
// the open centers.
#pragma once

#include <memory>

#include "model/observer.hpp"
#include "model/solution.hpp"

namespace dc {

class Bracket : public Observer {
 public:
  // At most the optimum, with a margin for rounding. Cheap. Call it in every step, after the
  // changes, and again after the centers have moved.
  virtual double lower() = 0;

  // Works, for a bounded time, to bring lower() up to `target`, and returns it.
  virtual double raise(double target) = 0;

  // Returns an upper bound on the optimum that is at most `ratio` times lower(), short of distances
  // that are all noise. The ratio is at least 1.01, and there must be points.
  virtual double narrow(double ratio) = 0;
};

// For k-median and facility location.
std::unique_ptr<Bracket> make_sum_bracket(const Space &space, const Solution &solution);
// For k-center.
std::unique_ptr<Bracket> make_radius_bracket(const Space &space, const Solution &solution);

}  // namespace dc
