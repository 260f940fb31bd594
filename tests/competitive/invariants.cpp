#include "competitive/invariants.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/handle.hpp"
#include "harness/expect.hpp"
#include "strategy/competitive/algorithm.hpp"

namespace harness {
namespace {

using dc::competitive::RadiusBody;
using dc::competitive::SumBody;

constexpr long double kUnit = 1 - 2e-9L;
constexpr double kBoundFactor = 1.1;

// The paper's, written out again.
struct Constants {
  double alpha;
  double delta;
  double least_mass;
  double new_mass;
};

// A smaller epsilon gets this much slack in the fractional solution.
double slack_of(const dc_options &options) { return std::max(options.epsilon, 0.03); }

Constants constants_of(const dc_options &options) {
  if (options.objective != DC_K_CENTER) return {11, 2, 1.0 / 11, 0.1};
  const double detour = options.sites == DC_SITES_DECLARED ? 1 : 0;
  return {3 + 2 * std::sqrt(2.0) + detour, std::sqrt(2.0), 1 - slack_of(options), 1};
}

}  // namespace

Invariants::Invariants(const dc_options &options)
    : options_(options), engine_(create(options)), audit_(options) {}

void Invariants::take(const Step &step) {
  const double moved_before = stats().fractional_recourse;
  take_step(engine_.get(), step);
  audit_.follow(engine_.get(), step);
  if (step.is_setting()) return;
  options_ = audit_.model().options();
  const Inside before =
      std::exchange(now_, is_k_center() ? look_inside<RadiusBody>() : look_inside<SumBody>());
  check_body();
  check_coverage();
  check_balls(before);
  check_movement(before, moved_before);
}

template <class Body>
Invariants::Inside Invariants::look_inside() const {
  const auto &algorithm =
      dynamic_cast<const dc::competitive::Algorithm<Body> &>(engine_->core->strategy());
  dc::competitive::Places places(engine_->core->space().metric);
  const auto position = [&](const dc::Table &table, dc::Index index) {
    const double *values = places.of(table, index);
    return Position(values, values + options_.dimension);
  };

  Inside inside;
  const dc::Table &sites = algorithm.masses().sites();
  for (dc::Index n = 0; n < sites.size(); ++n) {
    inside.sites[sites[n].key] = {position(sites, n), sites[n].value, algorithm.masses()[n]};
  }
  const dc::Table &balls = algorithm.balls().table();
  for (dc::Index n = 0; n < balls.size(); ++n) {
    inside.balls[balls[n].key] = {position(balls, n), balls[n].value};
  }
  if constexpr (std::is_same_v<Body, RadiusBody>) inside.radius = algorithm.body().radius();
  return inside;
}

// A capped metric is the one that the paper's algorithm runs on.
long double Invariants::distance(const Position &from, const Position &to) const {
  return audit_.model().paid(audit_.model().distance(from, to));
}

// With room for the library's rounding.
long double Invariants::padded(long double length) const {
  return length * (1 + 1e-8L) + audit_.model().distance_noise();
}

long double Invariants::mass_within(const Position &middle, double radius) const {
  long double mass = 0;
  for (const auto &[key, site] : now_.sites) {
    if (distance(middle, site.position) <= padded(radius)) mass += site.mass;
  }
  return mass;
}

// R_j, under the best assignment y. A point may do without a trace of its unit.
long double Invariants::fractional_distance(const Position &point) const {
  std::multimap<long double, long double> by_distance;
  for (const auto &[key, site] : now_.sites) {
    if (site.mass > 0) by_distance.emplace(distance(point, site.position), site.mass);
  }
  long double served = 0;
  long double cost = 0;
  for (const auto &[length, mass] : by_distance) {
    if (served + mass >= 1 - 1e-9L) return cost + (1 - served) * length;
    served += mass;
    cost += mass * length;
  }
  throw std::runtime_error(text("all the mass comes to ", served));
}

// The lower bound stands for the optimum here. Other tests hold it below the true one.
void Invariants::check_body() const {
  const Model &model = audit_.model();
  long double total = 0;
  long double cost = 0;
  for (const auto &[key, site] : now_.sites) {
    expect(site.mass >= 0, "a site has the mass ", site.mass);
    total += site.mass;
    cost += site.opening_cost * site.mass;
  }
  const bool limited = options_.objective != DC_FACILITY_LOCATION;
  expect(!limited || total * kUnit <= (1 + slack_of(options_)) * options_.k, "the mass is ", total);

  for (const auto &[id, point] : model.points()) {
    if (is_k_center()) {
      expect(mass_within(point.position, now_.radius) >= kUnit, "point ", id, " lacks mass");
      cost = now_.radius;
    } else {
      cost += point.weight * fractional_distance(point.position);
    }
  }
  const double factor = kBoundFactor * options_.beta * (is_k_center() ? 1 : 1 + options_.epsilon);
  expect(cost <= factor * (stats().lower_bound + 8 * model.cost_noise()), "the fractional cost is ",
         cost, " against the bound ", stats().lower_bound);
}

// (i)
void Invariants::check_coverage() const {
  std::vector<Place> centers;
  centers.reserve(stats().centers);
  for (const View::Center &center : audit_.view().centers) centers.push_back({center.position});
  for (const auto &[id, point] : audit_.model().points()) {
    if (!is_k_center() && point.weight == 0) continue;
    const long double scale = is_k_center() ? now_.radius : fractional_distance(point.position);
    expect(audit_.model().paid(audit_.model().nearest(point.position, centers)) <=
               constants_of(options_).alpha * padded(scale),
           "point ", id, " is not covered");
  }
}

// (ii), (iii), (iv), and what follows from them for the number of centers and their cost.
void Invariants::check_balls(const Inside &before) const {
  const Constants paper = constants_of(options_);
  expect_same<std::size_t>(now_.balls.size(), stats().centers, "the number of balls");
  const double most = (1 + options_.epsilon) * options_.k * (is_k_center() ? 1 : paper.alpha);
  expect(options_.objective == DC_FACILITY_LOCATION || stats().centers <= most, "too many centers");

  for (const auto &[key, ball] : now_.balls) {
    for (const auto &[other_key, other] : now_.balls) {
      const double apart =
          ball.radius + other.radius + paper.delta * std::min(ball.radius, other.radius);
      expect(key == other_key || padded(distance(ball.position, other.position)) > apart,
             "two balls are too near");
    }
    const auto old = before.balls.find(key);
    const bool is_new = old == before.balls.end() || old->second.radius != ball.radius;
    const long double mass = mass_within(ball.position, ball.radius);
    expect(mass + 1e-8 >= (is_new ? paper.new_mass : paper.least_mass), "a ball holds ", mass);

    const Site &center = now_.sites.at(key);
    expect(distance(ball.position, center.position) <= padded(ball.radius),
           "a center is outside its ball");
    long double paid = 0;
    for (const auto &[site_key, site] : now_.sites) {
      if (distance(ball.position, site.position) > padded(ball.radius)) continue;
      paid += site.opening_cost * site.mass;
    }
    expect(center.opening_cost * kUnit <= paper.alpha * paid, "a ball's center is too dear");
  }
}

void Invariants::check_movement(const Inside &before, double moved_before) const {
  std::map<std::uint64_t, long double> changes;
  for (const auto &[key, site] : now_.sites) changes[key] += site.mass;
  for (const auto &[key, site] : before.sites) changes[key] -= site.mass;
  long double moved = moved_before;
  for (const auto &[key, change] : changes) moved += std::abs(change);
  expect(std::abs(stats().fractional_recourse - moved) <= 1e-12 * moved,
         "the fractional recourse should be ", moved);
}

}  // namespace harness
