#include "model/connection.hpp"

#include <array>

namespace dc {
namespace {

constexpr int kRings = 32;
constexpr Index kFewSites = 8;
constexpr double kThinnestRim = 1e-300;

}  // namespace

Connection Connector::connect(const double *distances, const std::vector<double> &mass,
                              double cap) {
  if (sites_.size() < mass.size()) sites_.resize(2 * mass.size());
  count_ = 0;
  total_ = {};
  for (Index site = 0; site < count_of(mass); ++site) {
    if (mass[site] <= 0 || distances[site] >= cap) continue;
    sites_[count_++] = {distances[site], mass[site]};
    total_.add(mass[site]);
  }
  return complete(cap);
}

// Returns whether they hold a unit.
bool Connector::gather_near(const std::vector<double> &mass) {
  if (sites_.size() < near_.count) sites_.resize(near_.distances.size());
  Index count = 0;
  UnitSum total;
  for (Index n = 0; n < near_.count; ++n) {
    const double held = mass[near_.index(n)];
    sites_[count] = {near_.distances[n], held};
    total.add(held);
    count += held > 0 ? 1 : 0;
  }
  count_ = count;
  total_ = total;
  return total.whole();
}

Connection Connector::complete(double cap) {
  const double reach = total_.whole() ? find_reach() : cap;
  if (reach == 0 || reach == kInfinity) return {reach, reach};
  UnitSum inside;
  UnitSum moment;  // mass times distance, in reaches
  for (Index n = 0; n < count_; ++n) {
    const double held = sites_[n].distance < reach ? sites_[n].mass : 0;
    inside.add(held);
    moment.add(held * (std::min(sites_[n].distance, reach) / reach));
  }
  return {reach, reach * std::min(moment.value() + inside.lack(), 1.0)};
}

// Rather than sort all the sites, weigh them in concentric rings, keep the ring that completes the
// unit, and go on until few are left.
double Connector::find_reach() {
  if (rim_.size() < count_) rim_.resize(sites_.size());
  Site *rim = sites_.data();
  Index size = count_;
  UnitSum inside;
  const auto completes = [&inside](auto mass) {
    UnitSum with = inside;
    with.add(mass);
    if (with.whole()) return true;
    inside = with;
    return false;
  };

  while (size > kFewSites) {
    double nearest = kInfinity;
    double farthest = 0;
    for (Index n = 0; n < size; ++n) {
      nearest = std::min(nearest, rim[n].distance);
      farthest = std::max(farthest, rim[n].distance);
    }
    if (nearest == farthest) return nearest;
    if (farthest - nearest < kThinnestRim) break;
    const double scale = (kRings - 1) / (farthest - nearest);
    const auto ring_of = [&](const Site &site) {
      return static_cast<int>((site.distance - nearest) * scale);
    };

    std::array<UnitSum, kRings> rings{};
    for (Index n = 0; n < size; ++n) rings[ring_of(rim[n])].add(rim[n].mass);
    int last = 0;
    while (!completes(rings[last])) ++last;

    Index kept = 0;
    for (Index n = 0; n < size; ++n) {
      const Site site = rim[n];
      rim_[kept] = site;
      kept += ring_of(site) == last ? 1 : 0;
    }
    rim = rim_.data();
    size = kept;
  }

  std::sort(rim, rim + size, [](const Site &a, const Site &b) { return a.distance < b.distance; });
  while (!completes(rim->mass)) ++rim;
  return rim->distance;
}

}  // namespace dc
