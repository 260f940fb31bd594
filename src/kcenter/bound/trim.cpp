#include "kcenter/bound/trim.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace dc::radius {
namespace {

// This share of the spare weight is given up only after the spare radius.
constexpr double kKeptShare = 0.5;
// A pass that has failed still reads this many sites, to teach the pool more before the next try.
constexpr Index kLeastRead = 32768;

}  // namespace

bool Trim::fit(Packing &packing, double least_total, double least_radius) {
  const double fair_total = least_total + kKeptShare * (packing.total - least_total);
  set_sources(packing);
  sweep_.start({Role::kSite, 1, packing.radius});
  while ((packing.total > least_total || sweep_.read() < kLeastRead) && sweep_.advance()) {
    for (const Index site : sweep_.suspects()) {
      const double load = weigh(site, packing.radius);
      if (load <= 1) continue;
      pool_.sites.include(site);
      pool_.sites.remember(site);
      const double radius = radius_without_overload(load);
      if (packing.total - (load - 1) <= fair_total && radius >= least_radius) {
        packing.radius = radius;
      } else {
        lighten(load, packing);
      }
    }
  }
  return packing.total > least_total;
}

void Trim::set_sources(const Packing &packing) {
  sweep_.clear();
  rows_.clear();
  for (Index row = 0; row < incidence_.rows(); ++row) {
    if (packing.weights[row] == 0) continue;
    sweep_.add(pool_.points.cloud(), incidence_.point(row), packing.weights[row]);
    rows_.push_back(row);
  }
}

double Trim::weigh(Index site, double radius) {
  sweep_.sources().near(sweep_.probe(site), radius, near_);
  double load = 0;
  for (Index n = 0; n < near_.count; ++n) load += sweep_.mass(near_.index(n));
  return load;
}

double Trim::radius_without_overload(double load) {
  order_.resize(near_.count);
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(), [this](Index a, Index b) {
    return std::tie(near_.distances[b], a) < std::tie(near_.distances[a], b);
  });
  auto farthest = order_.begin();
  while ((load -= sweep_.mass(near_.index(*farthest))) > 1) ++farthest;
  return near_.distances[*farthest];
}

void Trim::lighten(double load, Packing &packing) {
  for (Index n = 0; n < near_.count; ++n) {
    const Index source = near_.index(n);
    const double weight = round_to_grain(kSafeShare * sweep_.mass(source) / load);
    packing.total -= sweep_.mass(source) - weight;
    packing.weights[rows_[source]] = weight;
    sweep_.set_mass(source, weight);
  }
}

}  // namespace dc::radius
