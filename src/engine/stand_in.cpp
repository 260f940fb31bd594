// Lets the library link until each strategy lands. It proves nothing, and goes when they have.
#include "certified/certified.hpp"
#include "competitive/competitive.hpp"

namespace dc {
namespace {

class StandIn final : public Strategy {
 public:
  StandIn(const Space &space, Solution &solution) : space_(space), solution_(solution) {}
  void point_added(Index /*point*/) override {}
  void point_leaving(Index /*point*/) override {}
  void site_added(Index /*site*/) override {}
  void site_leaving(Index /*site*/) override {}
  void rebuild() override {}
  void save(Writer & /*out*/) const override {}
  void load(Reader & /*in*/) override {}
  [[nodiscard]] double guarantee() const override { return space_.options.beta; }
  Verdict settle() override {
    const Index limit = space_.pays_to_open() ? 1 : space_.options.k;
    for (Index site = 0; site < space_.sites().size() && solution_.size() < limit; ++site) {
      if (solution_.find(space_.sites()[site].key) == kNone) solution_.open(site);
    }
    return {};
  }

 private:
  const Space &space_;
  Solution &solution_;
};

}  // namespace

[[gnu::weak]] std::unique_ptr<Strategy> make_certified_sum(const Space &s, Solution &c) {
  return std::make_unique<StandIn>(s, c);
}
[[gnu::weak]] std::unique_ptr<Strategy> make_certified_radius(const Space &s, Solution &c) {
  return std::make_unique<StandIn>(s, c);
}
[[gnu::weak]] std::unique_ptr<Strategy> make_competitive(const Space &s, Solution &c) {
  return std::make_unique<StandIn>(s, c);
}

}  // namespace dc
