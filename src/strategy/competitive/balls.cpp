#include "strategy/competitive/balls.hpp"

#include <algorithm>
#include <cinttypes>
#include <limits>
#include <utility>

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

Balls::Balls(const Space &space, const Parameters &parameters, const Masses &masses,
             Solution &solution)
    : space_(space),
      parameters_(parameters),
      masses_(masses),
      solution_(solution),
      noise_(3 * std::max(space.metric.noise(), kUnderflow)),
      balls_(space.metric, space.journal),
      offsets_(space.journal),
      places_(space.metric) {}

double Balls::largest_offset() const {
  return offsets_.empty() ? 0 : *std::max_element(offsets_.all().begin(), offsets_.all().end());
}

// A center's opening cost is charged to the mass in its ball, so a cheaper site that has been
// declared there since does not count.
void Balls::drop_light() {
  drawn_ = 0;
  if (!masses_.moved()) return;
  for (Index ball = balls_.size(); ball-- > 0;) {
    masses_.within(balls_.cloud().read(ball, scratch_), balls_[ball].value, inside_);
    const double cheapest = solution_[solution_.find(balls_[ball].key)].opening_cost;
    if (masses_.weigh(inside_, cheapest) < parameters_.least_mass) drop(ball);
  }
}

// In a metric, a point's ball gives way only to far smaller ones close by, and these still cover
// it. So no point draws twice in one rounding.
void Balls::draw(Index point, double radius) {
  if (++drawn_ > space_.points.size()) fail_around(space_.points[point]);
  const Index site = choose_site(point, radius);
  const double offset = row_[site];
  const Key key = space_.sites()[site].key;
  if (solution_.find(key) != kNone) fail_around(space_.points[point]);

  solution_.open(site);
  drop_near(point, radius);
  balls_.add({key, key, radius}, places_.of(space_.points, point));
  offsets_.push_back(offset);
}

// Inequality 3.1. By Lemmas 3.3 and 3.6, a ball that is too near is more than twice the new one.
void Balls::drop_near(Index point, double radius) {
  balls_.cloud().row(as_point(space_.points.cloud().read(point, scratch_)), row_);
  for (Index ball = balls_.size(); ball-- > 0;) {
    const double other = balls_[ball].value;
    const double gap = parameters_.separation * std::min(radius, other) + noise_;
    if (row_[ball] > radius + other + gap) continue;
    if (other <= 2 * radius) fail_around(space_.points[point]);
    drop(ball);
  }
}

// The cheapest site in the ball, and of those the nearest. Leaves all distances in row_.
Index Balls::choose_site(Index point, double radius) {
  const Cloud &sites = space_.sites().cloud();
  Index best = sites.nearest(as_point(space_.points.cloud().read(point, scratch_)), row_);
  if (!space_.has_declared_sites()) return point;
  for (Index site = 0; site < sites.size(); ++site) {
    const bool better = std::pair(space_.opening_cost(site), row_[site]) <
                        std::pair(space_.opening_cost(best), row_[best]);
    if (better && row_[site] <= radius) best = site;
  }
  return best;
}

void Balls::check_outcome(double fractional_price) const {
  constexpr double kRounding = 1 + 1e-8;
  const double most_paid = kRounding * parameters_.stretch * (fractional_price + kUnderflow);
  if (balls_.size() > parameters_.most_centers || solution_.opening_cost() > most_paid) {
    fail(DC_ERR_INVALID_ARGUMENT, "centers that are far apart share near sites: %s", kNeedsMetric);
  }
}

void Balls::site_leaving(Key key) {
  const Index ball = balls_.find(key);
  if (ball != kNone) remove(ball);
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
  Reader::require(in.u32() == solution_.size() && solution_.size() <= parameters_.most_centers,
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
