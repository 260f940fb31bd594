#include "offline/body.hpp"

#include <algorithm>
#include <numeric>

#include "model/connection.hpp"

namespace dc::offline {
namespace {

constexpr double kTolerance = 1e-6;  // a violation below this is the solver's rounding
constexpr double kDust = 1e-11;      // as is a coefficient below this
constexpr double kMargin = 1e-7;     // so that a cost of exactly beta times the optimum is in

class Inspector {
 public:
  Inspector(const Body &body, const std::vector<double> &mass)
      : body_(body),
        scene_(body.scene),
        mass_(mass),
        budget_(body.beta * body.optimum.cost * (1 + kMargin)) {}

  Violation inspect() {
    scene_.meter().charge((scene_.points().size() + 1) * mass_.size());
    check_total();
    scene_.history().space().options.objective == DC_K_CENTER ? check_balls() : check_cost();
    return std::move(violation_);
  }

 private:
  // Notes the depth, if it is one.
  bool violated_by(double depth) {
    if (depth <= kTolerance) return false;
    violation_.depth = std::max(violation_.depth, depth);
    return true;
  }

  template <class Coefficient>
  void add_cut(Coefficient coefficient_of, lp::Terms shares, double lower) {
    lp::Terms sites;
    for (Index site = 0; site < count_of(mass_); ++site) {
      const double coefficient = coefficient_of(site);
      if (std::abs(coefficient) < kDust) continue;
      if (scene_.history().tenure(site).last_to_hold < scene_.step()) continue;
      sites.push_back({site, coefficient});
    }
    violation_.cuts.push_back({scene_.step(), std::move(sites), std::move(shares), lower});
  }

  void check_total() {
    const double total = std::accumulate(mass_.begin(), mass_.end(), 0.0);
    const double limit = scene_.history().space().center_limit();
    if (violated_by(total - limit)) add_cut([](Index) { return -1; }, {}, -limit);
    if (!scene_.points().empty() && violated_by(1 - total)) add_cut([](Index) { return 1; }, {}, 1);
  }

  // k-center: every point has a unit of mass within the budget. Cuts for the one that has least.
  void check_balls() {
    double least = kInfinity;
    Index poorest = kNone;
    for (const Index point : scene_.points()) {
      const double *distances = scene_.distances(point);
      double within = 0;
      for (Index site = 0; site < count_of(mass_); ++site) {
        within += distances[site] <= budget_ ? mass_[site] : 0;
      }
      if (within >= least) continue;
      least = within;
      poorest = point;
    }
    if (!violated_by(1 - least)) return;
    const double *distances = scene_.distances(poorest);
    add_cut([&](Index site) { return distances[site] <= budget_ ? 1 : 0; }, {}, 1);
  }

  [[nodiscard]] double in_budgets(double cost) const {
    return cost == 0 ? 0 : std::min(body_.cap, cost / budget_);
  }

  [[nodiscard]] double opening_cost(Index site) const {
    return in_budgets(scene_.history().opening_cost(site));
  }

  // What the point would pay at each site.
  const double *costs_of(Index point) {
    const double *distances = scene_.distances(point);
    costs_.resize(mass_.size());
    for (Index site = 0; site < count_of(mass_); ++site) {
      costs_[site] = in_budgets(scene_.weight(point) * distances[site]);
    }
    return costs_.data();
  }

  // The sum objectives: the opening costs and the clusters' shares fit the budget.
  void check_cost() {
    double cost = 0;
    for (Index site = 0; site < count_of(mass_); ++site) cost += opening_cost(site) * mass_[site];
    Connector connector;
    std::vector<double> prices;
    for (const Index point : scene_.points()) {
      const Connection service = connector.connect(costs_of(point), mass_, body_.cap);
      cost += service.distance;
      prices.push_back(service.reach);
    }
    const double allowed = budget_ > 0 ? 1 : 0;
    if (!violated_by(cost - allowed)) return;

    lp::Terms shares;
    for (Index cluster = 0; cluster < body_.optimum.cluster_count; ++cluster) {
      shares.push_back({cluster, -1});
      add_share_cut(cluster, prices);
    }
    add_cut([&](Index site) { return -opening_cost(site); }, shares, -allowed);
  }

  // At any prices, a cluster costs at least their sum, less each site's load times its mass. One
  // cut for all points would take too many rounds where centers are many, and one for each point
  // too many rows where they are few.
  void add_share_cut(Index cluster, const std::vector<double> &prices) {
    std::vector<double> loads(mass_.size());
    double total = 0;
    for (Index n = 0; n < count_of(prices); ++n) {
      if (body_.optimum.clusters[n] != cluster) continue;
      const double *costs = costs_of(scene_.points()[n]);
      total += prices[n];
      for (Index site = 0; site < count_of(loads); ++site) {
        loads[site] += std::max(prices[n] - costs[site], 0.0);
      }
    }
    if (total > kDust) add_cut([&](Index site) { return loads[site]; }, {{cluster, 1}}, total);
  }

  const Body &body_;
  Scene &scene_;
  const std::vector<double> &mass_;
  double budget_;
  std::vector<double> costs_;
  Violation violation_;
};

}  // namespace

Violation find_violation(const Body &body, const std::vector<double> &mass) {
  return Inspector(body, mass).inspect();
}

}  // namespace dc::offline
