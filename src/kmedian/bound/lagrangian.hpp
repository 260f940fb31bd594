// The lower bound for k-median and facility location.
//
// Whatever the prices, a solution costs at least their total less the surpluses of its sites. So
// the bound is the total less the most that any solution's sites could take: the k largest loads,
// or all the positive surpluses. The best prices give the optimum of the linear relaxation.
//
// That maximum has corners, where changing one price at a time gets stuck. Bids climb a
// smoothed bound instead, in which each site takes a share that is exponential in its surplus.
#pragma once

#include <vector>

#include "kmedian/bound/prices.hpp"

namespace dc {

class Lagrangian {
 public:
  Lagrangian(const Space &space, const Solution &solution);

  [[nodiscard]] const Prices &prices() const { return prices_; }
  [[nodiscard]] const Instance &instance() const { return prices_.instance(); }

  // The first adds a point to the instance with this weight. The second says whether it was there.
  void enter(Index point, double weight);
  bool leave(Index point);
  void site_added(Index site);
  void site_leaving(Index site);
  // Call it after a step's changes and after each change of the centers, before anything below.
  void follow_centers();
  // Leaves no clients.
  void clear();

  // At most the optimum on the instance. Cheap, and a little below what `survey` would find.
  [[nodiscard]] double value();
  // The same, from a fresh look at all loads. It measures no distance.
  double survey();

  // Sets the smoothing for an optimum near `cost` with about this many centers, so that the bound
  // can come within about the fraction `gap` of it. Until the first call, prices stay 0.
  void aim(double cost, Index centers, double gap);
  // Heat is the softness as a fraction of the cost for each center. More of it moves prices faster,
  // and less of it brings the bound closer. As clients come, it returns to what `aim` set.
  [[nodiscard]] static double heat_for(double gap);
  [[nodiscard]] double heat() const { return state_->heat; }
  [[nodiscard]] double usual_heat() const { return state_->usual_heat; }
  [[nodiscard]] Smoothing smoothing() const;
  void set_heat(double heat);

  // Reprices the next few clients, at a row each.
  void nudge(Index clients);
  // The same, but it stops at the target or the end of the budget. Returns what the bound or the
  // smoothed bound gained, whichever is more.
  double run(Index clients, double target, const Budget &budget);
  void forget_prices();
  // Takes other prices, one for each member, if they give a better bound.
  double offer(const std::vector<double> &prices);

  // The fractional solution that the prices suggest: a share for each of the instance's sites, 0
  // for pinned ones. For k-median they add up to k less the pins, to four digits.
  void shares(std::vector<double> &out);
  // Once prices have converged, this is the cost of those shares, and so at least the optimum.
  [[nodiscard]] double fractional_estimate() const;

  void rebuild();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  struct State {
    double scale = 0;  // the optimum's cost for each center, roughly
    double heat = 0;
    double usual_heat = 0;
    double level = 0;      // the surplus at which a site's share is 1
    double threshold = 0;  // at the last survey, the least surplus that earned a center
    Index cursor = 0;      // the client that was repriced last
    Index unsurveyed = 0;  // changes since that survey
  };

  void changed();
  void set_level(double peak);
  double paying_level(double peak);
  double ranked_surplus(Index rank);
  [[nodiscard]] Index free_centers() const;
  [[nodiscard]] double share(Index site, const Smoothing &smoothing) const;

  const SumKernels &kernels_ = sum_kernels();
  const Space &space_;
  Prices prices_;
  Durable<State> state_;

  double value_ = 0;
  bool value_known_ = false;
  // For `run` alone: the smoothed bound at the last survey, and what bids have added to it.
  double smoothed_ = 0;
  double progress_ = 0;
  std::vector<double> largest_;
};

}  // namespace dc
