#include "strategy/competitive/radius_body.hpp"

#include <algorithm>

#include "base/testing.hpp"
#include "model/connection.hpp"
#include "strategy/competitive/budget.hpp"
#include "strategy/competitive/chasing.hpp"

namespace dc::competitive {

RadiusBody::RadiusBody(const Space &space, const Params &params, Masses &masses)
    : space_(space),
      params_(params),
      masses_(masses),
      radius_(space.journal),
      mass_near_(space.journal) {}

void RadiusBody::chase(Bracket &bracket, Index first) {
  if (space_.points.size() == 0) return;
  if (justifies(bracket, radius(), params_) && all_covered(first)) return;
  choose_radius(bracket);
  cover_all();
}

void RadiusBody::forget() {
  std::vector<double> &known = mass_near_.edit_all();
  std::fill(known.begin(), known.end(), 0);
}

void RadiusBody::mass_leaving(Index site) {
  const Probe from = as_site(masses_.sites().cloud().read(site, scratch_));
  space_.points.cloud().near(from, just_past(radius()), ball_);
  for (Index n = 0; n < ball_.count; ++n) {
    double &mass = mass_near_.edit(ball_.index(n));
    mass = std::max(mass - masses_[site], 0.0);
  }
}

// A smaller radius means measuring every point again, so it shrinks only when it must.
void RadiusBody::choose_radius(Bracket &bracket) {
  const double budget = fresh_budget(bracket, space_.options.beta, params_);
  if (budget < radius()) {
    if (radius() <= params_.fractional_factor * bracket.lower()) return;
    forget();
    masses_.disturb();
  }
  radius_.edit() = budget;
}

// If it is not, ball_ holds the sites in the point's row.
bool RadiusBody::is_covered(Index point) {
  if (mass_near_[point] >= kWholeUnit) return true;
  masses_.within(space_.points.cloud().read(point, scratch_), radius(), ball_);
  return (mass_near_.edit(point) = masses_.weigh(ball_)) >= kWholeUnit;
}

bool RadiusBody::all_covered(Index first) {
  for (Index point = first; point < mass_near_.size(); ++point) {
    if (!is_covered(point)) return false;
  }
  return true;
}

// Packing uncovers mostly the points that needed covering before, so those are settled among
// themselves before each pass over all points.
void RadiusBody::cover_all() {
  const double k = space_.options.k;
  double total = masses_.total();
  const auto cover_if_short = [&](Index point) {
    if (is_covered(point)) return false;
    cover_ball(masses_.edit(), ball_, mass_near_[point], params_.half_slack());
    total += 1 - mass_near_[point];
    mass_near_.edit(point) = 1;
    return true;
  };
  const auto overfull = [&] { return total > (1 + params_.slack) * k; };

  tight_.clear();
  for (Rounds rounds(masses_.size(), params_.slack);;) {
    for (Index point = 0; point < mass_near_.size(); ++point) {
      if (cover_if_short(point)) tight_.push_back(point);
    }
    if (!overfull()) return;
    while (overfull()) {
      rounds.count();
      total = (1 + params_.half_slack()) * k;
      const double factor = pack(masses_.edit(), total);
      for (double &mass : mass_near_.edit_all()) mass *= factor;
      for (const Index point : tight_) cover_if_short(point);
    }
  }
}

// What it knows of the mass near a point may be too little, but not too much.
void RadiusBody::check() {
  for (Index point = 0; point < space_.points.size(); ++point) {
    masses_.within(space_.points.cloud().read(point, scratch_), radius(), ball_);
    DC_INVARIANT(mass_near_[point] <= masses_.weigh(ball_) + 1e-6);
  }
}

void RadiusBody::save(Writer &out) const {
  out.f64(radius());
  for (const double mass : mass_near_.all()) out.f64(mass);
}

void RadiusBody::load(Reader &in) {
  radius_.edit() = in.amount();
  for (Index point = 0; point < space_.points.size(); ++point) mass_near_.push_back(in.amount());
}

}  // namespace dc::competitive
