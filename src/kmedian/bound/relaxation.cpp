// Method. Benders decomposition with column generation. Each round solves the small program, and
// checks its proposal against the whole instance. A point that costs more than the program thought
// gets a cut, and an overloaded site becomes a candidate.
// Source. The relaxation is that of the paper's appendices A.2 and A.3, at one step.
// Cost. A round reads all distances four times, and runs the simplex method on a few rows for each
// point. So this is for small instances, and a last resort on large ones.
#include "kmedian/bound/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "kmedian/bound/relaxation_program.hpp"
#include "model/connection.hpp"

namespace dc {
namespace {

constexpr double kAgreement = 1e-9;  // a relative gap at which the bounds count as equal
constexpr double kRounding = 1e-12;  // of a long sum
constexpr double kLongestReach = 1e305;

struct RelaxationParams {
  // The program resolves costs to a part of its scale, so it starts over once the upper bound has
  // fallen by this factor.
  double rescale_after = 8;
  // A start may spread thin mass over hundreds of sites, which would make a large, dense program.
  // So only this many are taken for each unit of mass.
  double first_sites_for_unit = 4;
  // No point need pay many times the optimum, and cuts with such radii would swamp the others. So a
  // radius is capped by a multiple of the scale, which grows in the rare case that the cap binds.
  double first_cap = 2;
  double cap_growth = 16;
  double last_cap = 1e6;
};
constexpr RelaxationParams kRelaxation;

double sum(const std::vector<double> &values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

std::vector<Index> heaviest_sites(const std::vector<double> &mass) {
  std::vector<Index> sites;
  for (Index site = 0; site < count_of(mass); ++site) {
    if (mass[site] > 0) sites.push_back(site);
  }
  std::stable_sort(sites.begin(), sites.end(), [&](Index a, Index b) { return mass[a] > mass[b]; });
  sites.resize(std::min(sites.size(),
                        static_cast<std::size_t>(kRelaxation.first_sites_for_unit * sum(mass))));
  return sites;
}

class Solver {
 public:
  Solver(const RelaxationInput &instance, Meter &meter, const Effort &effort)
      : instance_(instance),
        weights_(instance.weights),
        costs_(instance.opening_costs),
        meter_(meter),
        ratio_(std::max(effort.ratio, 1 + kAgreement)),
        work_(effort.work),
        budget_(meter, effort.work) {}

  Relaxed solve(const Fractional &start) {
    find_first_bounds();
    if (!start.mass.empty()) offer_mass(start.mass);
    if (!start.prices.empty()) offer_prices(start.prices);
    if (!std::isfinite(best_.upper)) fail(DC_ERR_LIMIT, "the cost is too large for a double");

    while (best_.upper > ratio_ * best_.lower) {
      if (budget_.spent()) return best_;
      if (!program_ || out_of_scale()) restart();
      if (improve() || out_of_scale() || budget_.spent()) continue;
      if (!capped_ || cap_ >= kRelaxation.last_cap) break;
      cap_ *= kRelaxation.cap_growth;
    }
    best_.finished = true;
    return best_;
  }

 private:
  // Calls visit(point, distances) for each point that has weight.
  template <class Visit>
  void for_each_point(Visit visit) {
    for (Index point = 0; point < count_of(weights_); ++point) {
      if (weights_[point] == 0) continue;
      meter_.charge(costs_.size());
      instance_.distances(point, row_);
      visit(point, row_.data());
    }
  }

  // Every point at its nearest site, and the best single center.
  void find_first_bounds() {
    nearest_.resize(weights_.size());
    std::vector<double> alone = costs_;
    std::vector<double> mass(costs_.size());
    for_each_point([&](Index point, const double *distances) {
      const double *nearest = std::min_element(distances, distances + costs_.size());
      nearest_[point] = *nearest;
      mass[nearest - distances] = 1;
      for (Index site = 0; site < count_of(costs_); ++site) {
        alone[site] += weights_[point] * distances[site];
      }
    });
    best_.prices = nearest_;
    offer_prices(nearest_);
    offer_mass(mass);
    std::fill(mass.begin(), mass.end(), 0);
    mass[std::min_element(alone.begin(), alone.end()) - alone.begin()] = 1;
    offer_mass(mass);
    if (sum(weights_) == 0) best_.lower = best_.upper;  // no price can show it
  }

  void offer_mass(const std::vector<double> &mass) {
    const double total = sum(mass);
    if (total < kWholeUnit || total * kWholeUnit > instance_.center_limit) return;
    double cost = std::inner_product(mass.begin(), mass.end(), costs_.begin(), 0.0);
    for_each_point([&](Index point, const double *distances) {
      cost += weights_[point] * connector_.connect(distances, mass).distance;
    });
    if (cost >= best_.upper) return;
    best_.upper = cost;
    best_.mass = mass;
  }

  // Returns by how much each site's load passes its opening cost.
  std::vector<double> offer_prices(const std::vector<double> &prices) {
    std::vector<double> excess(costs_.size());
    double bound = 0;
    for_each_point([&](Index point, const double *distances) {
      const double weight = weights_[point];
      const double price = prices[point];
      bound += weight * price;
      for (std::size_t site = 0; site < excess.size(); ++site) {
        excess[site] += weight * std::max(price - distances[site], 0.0);
      }
    });
    std::vector<double> overloads;
    for (Index site = 0; site < count_of(costs_); ++site) {
      excess[site] -= costs_[site];
      if (excess[site] > 0) overloads.push_back(excess[site]);
    }
    std::sort(overloads.rbegin(), overloads.rend());
    overloads.resize(std::min(count_of(overloads), instance_.center_limit));
    // Prices far above the optimum, as a start may have, leave nothing but rounding.
    bound -= sum(overloads) + bound * kRounding;
    if (bound > best_.lower) {
      best_.lower = bound;
      best_.prices = prices;
    }
    return excess;
  }

  // A new program, at the scale of the best solutions and seeded with them.
  void restart() {
    program_.emplace(instance_, nearest_, best_.upper);
    for (const Index site : heaviest_sites(best_.mass)) program_->add_site(site);
    for_each_point([&](Index point, const double *distances) {
      program_->add_cut(point, connector_.connect(distances, best_.mass, reach(point)).reach);
      program_->add_cut(point, std::min(best_.prices[point], reach(point)));
    });
    method_ = lp::Method::kDual;
  }

  // One round. Returns whether the program grew.
  bool improve() {
    Proposal proposal = program_->solve(meter_, method_, work_ - budget_.used());
    pay_for_first_center(proposal);
    offer_mass(proposal.mass);
    const std::vector<double> excess = offer_prices(proposal.prices);
    const bool new_cuts = add_cuts(proposal);
    const bool new_sites = add_sites(proposal, excess);
    method_ = new_cuts ? lp::Method::kDual : lp::Method::kPrimal;
    return new_cuts || new_sites;
  }

  // The need for one center has a dual of its own. Any one point's price can carry it.
  void pay_for_first_center(Proposal &proposal) const {
    if (proposal.threshold >= 0) return;
    const auto heaviest = std::max_element(weights_.begin(), weights_.end());
    double &price = proposal.prices[heaviest - weights_.begin()];
    price = std::min(price - proposal.threshold / *heaviest, kLongestReach);
    proposal.threshold = 0;
  }

  bool add_cuts(const Proposal &proposal) {
    bool added = false;
    capped_ = false;
    for_each_point([&](Index point, const double *distances) {
      const Connection service = connector_.connect(distances, proposal.mass, reach(point));
      capped_ |= service.reach == reach(point);
      const double shortfall = weights_[point] * (service.distance - proposal.distances[point]);
      if (shortfall > program_->tolerance()) added |= program_->add_cut(point, service.reach);
    });
    return added;
  }

  // The most overloaded sites lie side by side. To spread the choice, each point names one.
  bool add_sites(const Proposal &proposal, const std::vector<double> &excess) {
    std::vector<Index> overloaded;
    for (Index site = 0; site < count_of(costs_); ++site) {
      const bool helps = excess[site] > proposal.threshold + program_->tolerance();
      if (helps && !program_->has_site(site)) overloaded.push_back(site);
    }
    if (overloaded.empty()) return false;
    std::stable_sort(overloaded.begin(), overloaded.end(),
                     [&](Index a, Index b) { return excess[a] > excess[b]; });
    for_each_point([&](Index point, const double *distances) {
      const auto named = std::find_if(overloaded.begin(), overloaded.end(), [&](Index site) {
        return distances[site] < proposal.prices[point];
      });
      if (named != overloaded.end()) program_->add_site(*named);
    });
    return true;
  }

  [[nodiscard]] bool out_of_scale() const {
    return best_.upper * kRelaxation.rescale_after < program_->scale();
  }

  [[nodiscard]] double reach(Index point) const {
    return nearest_[point] + std::min(cap_ * program_->scale() / weights_[point], kLongestReach);
  }

  const RelaxationInput &instance_;
  const std::vector<double> &weights_;
  const std::vector<double> &costs_;
  Meter &meter_;
  double ratio_;
  double work_;
  Budget budget_;
  Row row_;
  Connector connector_;
  std::vector<double> nearest_;
  Relaxed best_;
  std::optional<RelaxationProgram> program_;
  lp::Method method_ = lp::Method::kDual;
  double cap_ = kRelaxation.first_cap;
  bool capped_ = false;
};

}  // namespace

Relaxed relax(const RelaxationInput &instance, Meter &meter, const Effort &effort,
              const Fractional &start) {
  if (!instance.weights.empty()) return Solver(instance, meter, effort).solve(start);
  return {{std::vector<double>(instance.opening_costs.size()), {}}, 0, 0, true};
}

}  // namespace dc
