#include "strategy/competitive/balls.hpp"

#include <algorithm>
#include <cinttypes>
#include <limits>
#include <tuple>

namespace dc::competitive {
namespace {

constexpr double kUnderflow = std::numeric_limits<double>::min();

constexpr const char *kNeedsMetric =
    "the competitive strategy needs distances that are symmetric, zero from a position to itself "
    "and keep the triangle inequality (DC_CERTIFIED does not)";

[[noreturn]] void fail_around(const Table::Entry &point) {
  fail(DC_ERR_INVALID_ARGUMENT, "the distances around point id %" PRIu64 " are not a metric: %s",
       point.id, kNeedsMetric);
}

}  // namespace

Balls::Balls(const Space &space, const Params &params, const Masses &masses, Solution &solution)
    : space_(space),
      params_(params),
      masses_(masses),
      solution_(solution),
      noise_(3 * std::max(space.metric.noise(), kUnderflow)),
      balls_(space.metric, space.journal),
      offsets_(space.journal),
      places_(space.metric) {}

double Balls::largest_offset() const {
  if (!space_.has_declared_sites() || offsets_.empty()) return 0;
  return *std::max_element(offsets_.all().begin(), offsets_.all().end());
}

// A center's opening cost is charged to the mass in its ball, so a cheaper site that has been
// declared there since does not count.
void Balls::drop_light() {
  drawn_ = 0;
  if (!masses_.disturbed()) return;
  for (Index ball = balls_.size(); ball-- > 0;) {
    masses_.within(balls_.cloud().read(ball, scratch_), balls_[ball].value, inside_);
    const double cheapest = solution_[solution_.find(balls_[ball].key)].opening_cost;
    if (masses_.weigh(inside_, cheapest) < params_.least_mass) drop(ball);
  }
}

// In a metric, a point's ball gives way only to far smaller ones close by, and these still cover
// it. So no point draws twice in one rounding.
bool Balls::draw(Index point, double radius) {
  if (++drawn_ > space_.points.size()) fail_around(space_.points[point]);
  const auto [site, offset] = choose_site(point, radius);
  const Key key = space_.sites()[site].key;
  if (solution_.find(key) != kNone) fail_around(space_.points[point]);

  solution_.open(site);
  const Index before = balls_.size();
  drop_near(point, radius);
  balls_.add({key, key, radius}, places_.of(space_.points, point));
  offsets_.push_back(offset);
  return balls_.size() <= before;
}

// Inequality 3.1. By Lemmas 3.3 and 3.6, a ball that is too near is more than twice the new one.
void Balls::drop_near(Index point, double radius) {
  balls_.cloud().row(as_point(space_.points.cloud().read(point, scratch_)), row_);
  for (Index ball = balls_.size(); ball-- > 0;) {
    const double other = balls_[ball].value;
    const double gap = params_.separation * std::min(radius, other) + noise_;
    if (row_[ball] > radius + other + gap) continue;
    if (other <= 2 * radius) fail_around(space_.points[point]);
    drop(ball);
  }
}

// The cheapest site in the ball, and of those the nearest. The ball holds mass, so it lacks a site
// only if its radius was rounded down.
std::pair<Index, double> Balls::choose_site(Index point, double radius) {
  if (!space_.has_declared_sites()) return {point, 0};
  const double *at = space_.points.cloud().read(point, scratch_);
  masses_.within(at, radius, inside_);
  const bool empty = inside_.count == 0;
  if (empty) masses_.within(at, kInfinity, inside_);
  std::tuple<double, double, Index> best = {kInfinity, kInfinity, kNone};
  for (Index n = 0; n < inside_.count; ++n) {
    const Index site = inside_.index(n);
    const double cost = empty ? 0 : masses_.sites()[site].value;
    best = std::min(best, {cost, inside_.distances[n], site});
  }
  return {masses_.in_space(std::get<Index>(best)), std::get<1>(best)};
}

void Balls::check_outcome(double fractional_price) const {
  constexpr double kRounding = 1 + 1e-8;
  const double most_paid = kRounding * params_.stretch * (fractional_price + kUnderflow);
  if (balls_.size() > params_.most_centers || solution_.opening_cost() > most_paid) {
    fail(DC_ERR_INVALID_ARGUMENT, "centers that are far apart share near sites: %s", kNeedsMetric);
  }
}

bool Balls::site_leaving(Key key) {
  const Index ball = balls_.find(key);
  if (ball != kNone) remove(ball);
  return ball != kNone;
}

void Balls::drop(Index ball) {
  solution_.close(solution_.find(balls_[ball].key));
  remove(ball);
}

void Balls::remove(Index ball) {
  balls_.remove(ball);
  offsets_.swap_remove(ball);
}

void Balls::save(Writer &out) const {
  out.u32(balls_.size());
  for (Index ball = 0; ball < balls_.size(); ++ball) {
    out.u64(balls_[ball].key);
    out.f64(balls_[ball].value);
    out.f64(offsets_[ball]);
    places_.save(balls_, ball, out);
  }
}

void Balls::load(Reader &in) {
  Reader::require(in.u32() == solution_.size() && solution_.size() <= params_.most_centers,
                  "the number of balls is wrong");
  while (balls_.size() < solution_.size()) {
    const Key key = in.u64();
    Reader::require(solution_.find(key) != kNone && balls_.find(key) == kNone &&
                        masses_.sites().find(key) != kNone,
                    "a ball has no center of its own");
    const double radius = in.amount();
    offsets_.push_back(in.amount());
    balls_.add({key, key, radius}, places_.load(in));
  }
}

}  // namespace dc::competitive
