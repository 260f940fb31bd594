#include "bounds/radius/bound.hpp"

#include <algorithm>
#include <cmath>

namespace dc {
namespace radius {
namespace {

constexpr std::uint32_t kMethodVersion = 1;
// A proof aims this much higher than it must, so that it survives a rise of the cost.
constexpr double kSpareRadius = 1.02;
// A new point this far from the centers, as a share of the cost, may matter later.
constexpr double kFarOut = 0.98;
// No distance lies between 0 and this.
constexpr double kLeastRadius = std::numeric_limits<double>::denorm_min();

}  // namespace

Bound::Bound(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      pool_(space, solution),
      certificate_(space, solution),
      prover_(space, pool_, certificate_) {}

double Bound::lower() { return net_of_rounding(space_.metric, radius()); }

double Bound::raise(double target) {
  if (lower() < target && target < kInfinity && space_.points.size() > 0) {
    begin();
    prove(gross_of_rounding(space_.metric, target), Effort::kQuick);
  }
  return lower();
}

// Bisects, but first looks just above the lower bound, since the optimum seldom moves far.
double Bound::narrow(double ratio) {
  const double step = 1 + 0.99 * (ratio - 1);  // leaves room for net_of_rounding
  double upper = any_upper_bound();
  if (upper <= step * radius()) return upper;
  begin();
  if (radius() == 0 && !prover_.prove(kLeastRadius, kLeastRadius, Effort::kExact)) return 0;
  for (double fall = step; upper > step * radius(); fall *= fall) {
    const double middle = std::sqrt(radius()) * std::sqrt(upper);
    const double probe = std::max({upper / fall, middle, std::nextafter(radius(), kInfinity)});
    if (prover_.prove(probe, probe, Effort::kExact)) continue;
    if (prover_.cover_radius() >= upper) break;  // no double is left between the two
    upper = prover_.cover_radius();
  }
  return upper;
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
  return radius() >= needed || prover_.prove(needed, kSpareRadius * needed, effort);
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
  out.u32(kMethodVersion);
  certificate_.save(out);
  pool_.save(out);
}

void Bound::load(Reader &in) {
  Reader::require(in.u32() == kMethodVersion, "the radius bound's version is unknown");
  certificate_.load(in);
  pool_.load(in);
}

}  // namespace radius

std::unique_ptr<Bracket> make_radius_bracket(const Space &space, const Solution &solution) {
  return std::make_unique<radius::Bound>(space, solution);
}

}  // namespace dc
