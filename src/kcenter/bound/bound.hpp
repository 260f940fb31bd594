// The lower bound on the optimal radius: a certificate, and the means to renew it.
#pragma once

#include "kcenter/bound/row_generation.hpp"
#include "model/bracket.hpp"

namespace dc::radius {

class Bound final : public Bracket {
 public:
  Bound(const Space &space, const Solution &solution);

  double lower() override;
  double raise(double target) override;
  double narrow(double ratio) override;

  // For a caller that searches the pool too: begin once in a step, and then prove at will.
  void begin();
  bool prove(double needed, Effort effort);
  WorkingSet &pool() { return pool_; }
  // As lower(), in measured distances.
  [[nodiscard]] double radius() const { return certificate_.radius(); }

  void point_added(Index point) override;
  void point_leaving(Index point) override { certificate_.point_leaving(point); }
  void site_added(Index site) override;
  void site_leaving(Index /*site*/) override { certificate_.check_weight(); }
  void pins_changed() override { certificate_.claim(0); }

  void options_changed() override {
    certificate_.clear();
    certificate_.claim(0);
  }
  void rebuild() override { certificate_.rebuild(); }
  void save(Writer &out) const override;
  void load(Reader &in) override;

 private:
  double any_upper_bound();

  const Space &space_;
  const Solution &solution_;
  WorkingSet pool_;
  Certificate certificate_;
  RowGeneration prover_;
  Durable<double> last_upper_;  // where narrow starts to look once the certificate is lost
};

}  // namespace dc::radius
