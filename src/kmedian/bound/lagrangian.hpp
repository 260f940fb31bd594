// The Lagrangian bound for k-median and facility location.
//
// Method. Relax "each client is served" with a price for each (Cornuejols, Fisher and Nemhauser,
// 1977). A solution then costs at least the total price less the surpluses of its sites: at worst
// the k largest, or all the positive ones. The best prices give the optimum of the linear
// relaxation. That maximum has corners, where changing one price at a time gets stuck, so bids
// climb an entropy-smoothed bound (Nesterov, 2005), in which each slot takes a share that is
// exponential in its surplus. Cost. A bid or a change takes time in the slots within one price,
// about 1.5 of a cluster's. The value is kept up as they go. A survey reads every slot, and comes
// some 30 times in a sweep.
#pragma once

#include <vector>

#include "kmedian/bound/prices.hpp"

namespace dc::kmedian {

class Lagrangian {
 public:
  // Without boxes, each site has a slot and a share of its own.
  enum class Sites { kSingly, kInBoxes };

  Lagrangian(const Space &space, const Solution &solution, Sites sites);

  [[nodiscard]] const Prices &prices() const { return prices_; }
  [[nodiscard]] const Instance &instance() const { return prices_.instance(); }
  [[nodiscard]] bool boxed() const { return prices_.slots().boxes().corners() > 0; }
  // About what a bid for every client charges to the meter.
  [[nodiscard]] double sweep_work() const;

  // ---- As Observer, but that a point is a client only once it has entered.

  void begin_step(std::size_t changes);
  void point_added() { prices_.point_added(); }
  void enter(Index point, double weight);
  bool point_leaving(Index point);  // whether it was a client
  void site_added(Index site);
  void site_leaving(Index site);
  // Leaves no clients.
  void clear();
  // Call it after a step's changes and after each change of the centers, before anything below.
  void catch_up();
  // Gives back what only a repair needs, and what must be forgotten.
  void end_step() {
    if (space_.forgets()) prices_.drop_empty_boxes();
    prices_.drop_table();
    unpriced_ = false;
  }
  // Whether this step has changed much of the input.
  [[nodiscard]] bool large_step() const { return large_step_; }
  // Whether this step has left most clients without a price.
  [[nodiscard]] bool unpriced() const { return unpriced_; }

  // ---- The bound

  // At most the optimum of the instance. Cheap, and a little below what `survey` would find.
  [[nodiscard]] double value();
  // The same, from a fresh look at all surpluses. It measures no distance.
  double survey();

  // Suits the bound to an optimum near `cost` with about this many centers, so that it can come
  // within about the fraction `gap` of it. Until the first call, prices stay 0.
  void aim(double cost, Index centers, double gap);
  [[nodiscard]] Index centers() const { return state_->centers; }
  // The smoothing parameter, as a fraction of the cost for each center. More of it moves prices
  // faster, and less of it brings the bound closer. As clients come, it returns to what `aim` set.
  [[nodiscard]] static double smoothing_for(double gap);
  [[nodiscard]] double smoothing() const { return state_->smoothing; }
  [[nodiscard]] double usual_smoothing() const;
  void set_smoothing(double smoothing);
  [[nodiscard]] Steering steering() const;

  // As Prices::bid.
  void bid(Index client, double weight, double guess);
  // Bids for the next few clients, in a scattered order that takes in all of them in turn.
  void ascend(Index clients);
  // The same, but it stops at the target or the end of the budget. Returns what the bound or the
  // smoothed bound gained, whichever is more.
  double ascend(Index clients, double target, const Budget &budget);
  // Drops all prices, and gives the clients these weights. The value means nothing until they have
  // their own again.
  void restart(const std::vector<double> &weights);
  // Takes other prices, one for each member, if they give a better bound.
  double offer(const std::vector<double> &prices);
  // For a step that will look at most pairs several times.
  void tabulate() { prices_.tabulate(); }

  // Chooses the boxes again, if this part of the sites has changed since they were last chosen.
  void regroup_after(double turnover);
  // Chooses much smaller ones. False if there are no boxes.
  bool refine_boxes();

  // The fractional solution that the prices suggest: a share for each slot. For k-median they add
  // up to the number of free centers, to four digits.
  void shares(std::vector<double> &out);
  // Once prices have converged, this is the cost of those shares, and so at least the optimum.
  [[nodiscard]] double fractional_estimate() const;

  void reserve(Index points) { prices_.reserve(points); }
  void step_cancelled() { prices_.note_changes(); }
  void rebuild();
  void check();
  void save(Writer &out) const;
  void load(Reader &in);
  void adopt() { prices_.adopt(); }

 private:
  struct State {
    double cost = 0;  // of the optimum, roughly
    double gap = 0;
    double smoothing = 0;
    double level = 0;      // the surplus at which a slot's share is 1
    double threshold = 0;  // at the last survey, the least surplus that earned a center
    double fineness = 1;   // of the boxes, as a factor on the loss that each may cause
    Index centers = 1;
    Index cursor = 0;      // the client that bid last
    Index unsurveyed = 0;  // bids since that survey
    Index ungrouped = 0;   // changes since the boxes were chosen
    Index slots_when_grouped = 0;
  };

  [[nodiscard]] double cost_per_center() const { return state_->cost / state_->centers; }
  [[nodiscard]] Index survey_interval() const;
  void count_bid();
  void count_change();
  void bid_for_newcomers();
  void set_level(double peak);
  double paying_level(double peak);
  double ranked_surplus(Index rank);
  double least_opening_cost();
  [[nodiscard]] double share(Index slot, const Steering &steering) const;
  void regroup();

  const PriceKernels &kernels_ = price_kernels();
  const Space &space_;
  const Solution &solution_;
  const bool may_box_;
  Prices prices_;
  Durable<State> state_;

  double least_opening_cost_ = -1;  // unknown while negative
  bool large_step_ = false;
  bool unpriced_ = false;
  // For `ascend` alone: the smoothed bound at the last survey, and what bids have added to it.
  double smoothed_ = 0;
  double progress_ = 0;
  std::vector<double> largest_;
};

// Stepping by this, a prime above any count, visits each place of a list once in a lap.
inline constexpr std::uint64_t kScatter = 2654435761;

}  // namespace dc::kmedian
