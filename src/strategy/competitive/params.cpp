#include "strategy/competitive/params.hpp"

#include <algorithm>
#include <cmath>

namespace dc::competitive {
namespace {

static_assert(Params::kNarrowRatio * (1 + Params::kLeastSlack) < Params::kBoundFactor);

// Keeps a promise that holds with equality from failing in the last digits.
constexpr double kRoom = 1 - 1e-7;

// Section 3.1.
void set_for_radius(const dc_options &options, Params &set) {
  set.separation = std::sqrt(2.0);
  set.stretch = 3 + 2 * set.separation;
  set.ball_scale = 1;

  // With slack e, disjoint balls of mass 1 - e share (1 + e)k. Theorem 1.1 allows (1 + epsilon)k
  // centers, so e is the largest slack that leaves no room for one more.
  set.most_centers = std::floor((1 + options.epsilon) * options.k);
  const double too_many = set.most_centers + 1;
  set.slack = std::min(set.slack, kRoom * (too_many - options.k) / (too_many + options.k));
  set.least_mass = 1 - set.slack;

  const double detour = options.sites == DC_SITES_DECLARED ? 1 : 0;  // from a point to its site
  set.fractional_factor = Params::kBoundFactor * options.beta;
  set.fresh_ratio = Params::kNarrowRatio;
  set.guarantee = (set.stretch + detour) * set.fractional_factor;
}

// Sections 3.2 and 3.3.
void set_for_sum(const dc_options &options, Params &set) {
  set.stretch = 11;
  set.ball_scale = 10.0 / 9;
  set.separation = 2;

  // This is 1 / alpha, unless the slack exceeds epsilon. It stays below a new ball's 1 / 10.
  set.least_mass = (1 + set.slack) / (1 + options.epsilon) / set.stretch;
  set.most_centers = options.objective == DC_K_MEDIAN
                         ? set.stretch * (1 + options.epsilon) * options.k
                         : kInfinity;

  set.fractional_factor = Params::kBoundFactor * (1 + options.epsilon) * options.beta;
  // A chase ends with some of epsilon spare, so the larger that is, the wider the bracket may be.
  set.fresh_ratio = std::min(Params::kNarrowRatio * (1 + options.epsilon), Params::kBoundFactor);
  set.guarantee = set.stretch * set.fractional_factor;
}

}  // namespace

Params::Params(const dc_options &options) : slack(std::max(options.epsilon, kLeastSlack)) {
  options.objective == DC_K_CENTER ? set_for_radius(options, *this) : set_for_sum(options, *this);
  fractional_factor *= kRoom;
}

}  // namespace dc::competitive
