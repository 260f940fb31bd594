// The lower bound on the optimal radius: a certificate, and the means to renew it.
//
// Method: the covering program is solved at one radius at a time. Its value there gives an estimate
// of the largest radius that needs more than k centers. A search for that radius starts from the
// estimate, takes growing strides, and ends by bisection.
// Cost: each radius reads the working set a few dozen times. On a sample, each proof then reads all
// the sites once.
#pragma once

#include "kcenter/bound/row_generation.hpp"
#include "model/bracket.hpp"

namespace dc::radius {

class Bound final : public Bracket {
 public:
  struct Params {
    // Rounds of row generation for one radius.
    int quick_rounds = 6;
    int thorough_rounds = 24;
    // The ratio of two radii that are not worth telling apart.
    double quick_precision = 1.015;
    double thorough_precision = 1.005;
    // The work of a search, in distances: this, and some more for each point of the working set.
    double least_work = 1e8;
    double work_per_point = 5e3;

    // The radius that can be proved goes as the program's value to this power, for points on a map.
    // The estimate trusts that for a few percent, and again once the value is far above k.
    double elasticity = 0.7;
    double most_extrapolation = 0.03;
    double far_above = 0.09;
    // Since the cost may rise, a proof aims at no less than this share of the estimate.
    double least_aim = 0.97;
    // A step that changes this share of the points is sure to need a renewal, so it does no upkeep,
    // unless it has so few changes that the upkeep is cheap.
    double large_step = 0.05;
    std::size_t small_step = 16;

    // The sites outside a sample will weaken a proof. So it needs this much more radius, and spare
    // weight: the larger of these, times the root of k and times k, or this share at the last try.
    double spare_radius = 1.005;
    double spare_per_root = 0.1;
    double spare_per_center = 0.015;
    double thorough_spare = 0.3;
    // A search tries so many times to fit them.
    int scans = 8;
  };

  Bound(const Space &space, const Solution &solution);

  double lower() override { return net_of_rounding(space_.metric, radius()); }
  double raise(double target) override;
  double narrow(double ratio) override;

  // For a caller that searches the working set too, and gathers it. This raises the bound to
  // `wanted`, or else as far as it will go.
  void renew(double wanted, bool thoroughly, double share_of_work = 1);
  // The same for one radius only. Returns whether that is proved.
  bool prove(double wanted);
  // A guess at the largest radius that could be proved, from the last attempt. It is 0 before any.
  [[nodiscard]] double estimate() const { return std::max(state_->estimate, radius()); }
  void gather() {
    set_.gather(estimate());
    begun_ = false;
  }
  WorkingSet &working_set() { return set_; }
  [[nodiscard]] const Certificate &certificate() const { return certificate_; }
  // As lower(), in measured distances.
  [[nodiscard]] double radius() const { return certificate_.radius(); }
  // The changes since the last renewal, as a share of the points.
  [[nodiscard]] double age() const;

  void begin_step(std::size_t changes) override;
  void point_added(Index point) override;
  void point_leaving(Index point) override;
  void site_added(Index site) override;
  void site_leaving(Index site) override { set_.site_leaving(site); }
  void pins_changed() override { certificate_.revoke(); }

  [[nodiscard]] std::size_t bytes() const override { return bytes_of(set_, program_); }
  void rebuild() override;
  void check() override;
  void save(Writer &out) const override;
  void load(Reader &in) override;

 private:
  struct State {
    double estimate = 0;
    std::uint64_t changes = 0;
  };

  [[nodiscard]] double spare_weight() const;
  double any_upper_bound();
  void begin(bool thoroughly);
  bool probe(double radius, bool thoroughly, const Budget &budget);
  bool search(double wanted, bool thoroughly, const Budget &budget);
  bool certify(const Packing &packing);
  Verdict decide(double radius, bool insist);

  const Space &space_;
  const Solution &solution_;
  WorkingSet set_;
  Certificate certificate_;
  FullScan scan_;
  RowGeneration program_;
  Durable<State> state_;
  bool large_step_ = false;
  bool begun_ = false;  // whether the program has been set up since the last gather
  Packing best_;
};

}  // namespace dc::radius
