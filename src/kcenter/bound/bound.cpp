#include "kcenter/bound/bound.hpp"

#include <algorithm>
#include <cmath>

namespace dc {
namespace radius {
namespace {

constexpr std::uint32_t kBoundVersion = 1;
// A new point this far from the centers, as a share of the cost, may matter later.
constexpr double kFarOut = 0.98;
// The rest of a ratio's excess over 1 is left for net_of_rounding.
constexpr double kUsableExcess = 0.99;

}  // namespace

Bound::Bound(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      pool_(space, solution),
      certificate_(space, solution),
      prover_(space, solution, pool_, certificate_),
      last_upper_(space.journal) {}

double Bound::lower() { return net_of_rounding(space_.metric, radius()); }

double Bound::raise(double target) {
  if (lower() < target && target < kInfinity && space_.points.size() > 0) {
    begin();
    prove(gross_of_rounding(space_.metric, target), Effort::kQuick);
  }
  return lower();
}

// The optimum seldom moves far, so the search starts where it was, and strides out from there.
double Bound::narrow(double ratio) {
  const double step = 1 + kUsableExcess * (ratio - 1);
  double upper = any_upper_bound();
  if (upper > step * radius()) begin();
  double probe = radius() > 0 ? step * radius() : std::min(*last_upper_, upper) / step;
  for (double stride = step; upper > step * radius(); stride *= stride) {
    probe = std::max(probe, std::nextafter(radius(), kInfinity));
    const bool proved = prover_.prove(probe, Effort::kExact);
    // A cover that is strictly within the next double is within this one.
    if (!proved) upper = std::nextafter(probe, 0.0);
    const double middle = std::sqrt(radius()) * std::sqrt(upper);
    probe = proved ? std::min(probe * stride, middle) : std::max(probe / stride, middle);
  }
  return last_upper_.edit() = upper;
}

// The cost of the open centers if they are few enough, and else of one site.
double Bound::any_upper_bound() {
  if (solution_.size() > 0 && solution_.size() <= space_.options.k) return solution_.cost();
  Coordinates at;
  Row row;
  space_.points.cloud().row(as_site(space_.sites().cloud().read(0, at)), row);
  return *std::max_element(row.begin(), row.begin() + space_.points.size());
}

void Bound::begin() {
  pool_.gather();
  prover_.begin();
}

bool Bound::prove(double needed, Effort effort) {
  return radius() >= needed || prover_.prove(needed, effort);
}

void Bound::point_added(Index point) {
  if (solution_.size() > 0 && solution_.distance(point) >= kFarOut * solution_.cost()) {
    pool_.points.remember(point);
  }
  if (!space_.has_declared_sites()) site_added(point);
}

void Bound::site_added(Index site) {
  if (certificate_.site_added(site)) pool_.sites.remember(site);
}

void Bound::save(Writer &out) const {
  out.u32(kBoundVersion);
  out.f64(*last_upper_);
  certificate_.save(out);
  prover_.save(out);
  pool_.save(out);
}

void Bound::load(Reader &in) {
  Reader::require(in.u32() == kBoundVersion, "the radius bound's version is unknown");
  last_upper_.edit() = in.amount();
  certificate_.load(in);
  prover_.load(in);
  pool_.load(in);
}

}  // namespace radius

std::unique_ptr<Bracket> make_radius_bracket(const Space &space, const Solution &solution) {
  return std::make_unique<radius::Bound>(space, solution);
}

}  // namespace dc
