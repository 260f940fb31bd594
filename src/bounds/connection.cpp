#include "bounds/connection.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace dc {

Connection Connector::connect(const double *point, const Cloud &sites,
                              const std::vector<double> &mass, double guess) {
  if (guess < kInfinity) {
    sites.near(as_point(point), just_past(guess), near_);
    const Connection connection = connect_near(mass);
    if (connection.reach < kInfinity) return connection;
  }
  sites.near(as_point(point), kInfinity, near_);
  return connect_near(mass);
}

// Rather than sort all the sites, weigh them in concentric rings, and sort only the ring in which
// the unit is completed.
Connection Connector::connect_near(const std::vector<double> &mass) {
  constexpr int kRings = 64;
  const std::vector<double> &distances = near_.distances;
  double farthest = kRings * std::numeric_limits<double>::min();
  for (Index n = 0; n < near_.count; ++n) farthest = std::max(farthest, distances[n]);
  const double scale = (kRings - 1) / farthest;
  const auto ring_of = [&](Index n) { return static_cast<int>(distances[n] * scale); };

  struct Ring {
    double mass = 0;
    double moment = 0;  // mass times distance
  };
  std::array<Ring, kRings> rings;
  for (Index n = 0; n < near_.count; ++n) {
    Ring &ring = rings[ring_of(n)];
    ring.mass += mass[near_.index(n)];
    ring.moment += mass[near_.index(n)] * distances[n];
  }

  Ring inside;
  int last = 0;
  for (; inside.mass + rings[last].mass < kWholeUnit; ++last) {
    if (last == kRings - 1) return {kInfinity, kInfinity};
    inside.mass += rings[last].mass;
    inside.moment += rings[last].moment;
  }

  rim_.clear();
  rim_.reserve(distances.capacity());
  for (Index n = 0; n < near_.count; ++n) {
    if (ring_of(n) != last || mass[near_.index(n)] == 0) continue;
    rim_.emplace_back(distances[n], mass[near_.index(n)]);
  }
  std::sort(rim_.begin(), rim_.end());
  auto site = rim_.begin();
  for (; site + 1 != rim_.end() && inside.mass + site->second < kWholeUnit; ++site) {
    inside.mass += site->second;
    inside.moment += site->second * site->first;
  }
  const double reach = site->first;
  return {reach, std::min(inside.moment + (1 - inside.mass) * reach, reach)};
}

}  // namespace dc
