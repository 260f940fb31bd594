// The lower bound on the optimal radius: a certificate, and the means to renew it.
//
// Method: a search over the radius, by growing strides from the last one and then by bisection, for
// the largest at which the covering program needs more than k centers and some to spare.
// Cost: a renewal reads the working set a few dozen times. The spare weight grows with k, and so
// outlasts changes to a fixed share of the points: the cost for each change does not grow.
#pragma once

#include "kcenter/bound/row_generation.hpp"
#include "model/bracket.hpp"

namespace dc::radius {

class Bound final : public Bracket {
 public:
  struct Effort {
    int rounds;        // of row generation, for each radius
    double precision;  // the ratio of two radii that are not worth telling apart
    double spare;      // the share of the usual spare weight that a proof must have
    int scans;         // of all the sites, where the working set has only a sample
  };
  struct Params {
    Effort quick{3, 1.015, 0.5, 2};
    Effort thorough{30, 1.005, 0, 8};
    // The spare weight is the larger of these, times the root of k and times k. More of it means
    // fewer renewals but a lower bound, and so more moves.
    double spare_per_root = 0.22;
    double spare_per_center = 0.015;
    // A step that changes this share of the points is sure to need a renewal, so it does no upkeep.
    double large_step = 0.5;
    std::size_t small_step = 16;  // changes, for which the upkeep is cheap in any case
    // Shares of the spare weight: what will do for a proof that spares a move, and what is so much
    // that a larger radius is worth a try.
    double decisive_spare = 0.5;
    double ample_spare = 1.5;
    // A proof from a sample may lose this much radius to fit the other sites, and then loses
    // weight.
    double most_shrinkage = 1.03;
  };

  Bound(const Space &space, const Solution &solution);

  double lower() override { return net_of_rounding(space_.metric, radius()); }
  double raise(double target) override;
  double narrow(double ratio) override;

  // For a caller that searches the working set too, and gathers it. This raises the bound as far as
  // it will go, and makes a point of reaching `wanted`.
  void renew(double wanted, bool thoroughly);
  WorkingSet &working_set() { return set_; }
  // As lower(), in measured distances.
  [[nodiscard]] double radius() const { return certificate_.radius(); }
  // The changes since the last renewal, as a share of the points.
  [[nodiscard]] double age() const;

  void begin_step(std::size_t changes) override;
  void point_added(Index point) override;
  void point_leaving(Index point) override;
  void site_added(Index site) override;
  void site_leaving(Index site) override { set_.sites().leaving(site); }
  void pins_changed() override { certificate_.revoke(); }

  void rebuild() override;
  void save(Writer &out) const override;
  void load(Reader &in) override;

 private:
  struct State {
    double last_radius = 0;  // where the next search starts if the certificate is lost
    std::uint64_t changes = 0;
  };

  [[nodiscard]] double spare_weight() const;
  double any_upper_bound();
  bool search(double probe, double wanted, const Effort &effort);
  bool adopt(const Packing &packing, double least_radius);
  bool decide(double radius);

  const Space &space_;
  const Solution &solution_;
  WorkingSet set_;
  Certificate certificate_;
  FullScan scan_;
  RowGeneration program_;
  Durable<State> state_;
  bool large_step_ = false;
  bool begun_ = false;  // whether the program has been set up in this step
  Packing best_;
};

}  // namespace dc::radius
