#include "model/connection.hpp"

#include <algorithm>
#include <array>

namespace dc {
namespace {

constexpr int kRings = 64;
constexpr Index kFewSites = 16;
constexpr double kThinnestRim = 1e-300;

}  // namespace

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

// Rather than sort all the sites, close in on the few among which the unit is completed.
Connection Connector::connect_near(const std::vector<double> &mass) {
  if (rim_.size() < near_.count) rim_.resize(near_.distances.size());
  rim_size_ = 0;
  double total = 0;
  for (Index n = 0; n < near_.count; ++n) {
    rim_[rim_size_] = {near_.distances[n], mass[near_.index(n)]};
    total += rim_[rim_size_].mass;
    rim_size_ += rim_[rim_size_].mass > 0 ? 1 : 0;
  }
  if (total < kWholeUnit) return {kInfinity, kInfinity};
  inside_ = {};
  while (rim_size_ > kFewSites && narrow_rim()) {
  }

  std::sort(rim_.begin(), rim_.begin() + rim_size_,
            [](const Site &a, const Site &b) { return a.distance < b.distance; });
  Index last = 0;
  for (; last + 1 < rim_size_ && inside_.mass + rim_[last].mass < kWholeUnit; ++last) {
    inside_.mass += rim_[last].mass;
    inside_.moment += rim_[last].mass * rim_[last].distance;
  }
  const double reach = rim_[last].distance;
  return {reach, std::min(inside_.moment + (1 - inside_.mass) * reach, reach)};
}

// Weighs the rim in concentric rings, and keeps the one that completes the unit. False if the
// rim is too thin to divide.
bool Connector::narrow_rim() {
  double nearest = kInfinity;
  double farthest = 0;
  for (Index n = 0; n < rim_size_; ++n) {
    nearest = std::min(nearest, rim_[n].distance);
    farthest = std::max(farthest, rim_[n].distance);
  }
  if (farthest - nearest < kThinnestRim) return false;
  const double scale = (kRings - 1) / (farthest - nearest);
  const auto ring_of = [&](Index n) {
    return static_cast<int>((rim_[n].distance - nearest) * scale);
  };

  std::array<Sum, kRings> rings{};
  for (Index n = 0; n < rim_size_; ++n) {
    Sum &ring = rings[ring_of(n)];
    ring.mass += rim_[n].mass;
    ring.moment += rim_[n].mass * rim_[n].distance;
  }
  const int outermost = static_cast<int>((farthest - nearest) * scale);
  int last = 0;
  for (; last < outermost && inside_.mass + rings[last].mass < kWholeUnit; ++last) {
    inside_.mass += rings[last].mass;
    inside_.moment += rings[last].moment;
  }

  Index kept = 0;
  for (Index n = 0; n < rim_size_; ++n) {
    const bool stays = ring_of(n) == last;
    rim_[kept] = rim_[n];
    kept += stays ? 1 : 0;
  }
  rim_size_ = kept;
  return true;
}

}  // namespace dc
