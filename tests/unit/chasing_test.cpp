// The multiplicative updates, against their closed forms and against the equations that they solve.
#include "strategy/competitive/chasing.hpp"

#include <cmath>

#include "base/random.hpp"
#include "support/check.h"

namespace {

using dc::competitive::Term;
using Masses = std::vector<double>;

constexpr double kSlack = 0.2;
constexpr double kTolerance = 1e-10;

double dot(const std::vector<Term> &row, const Masses &x) {
  double sum = 0;
  for (const Term &term : row) sum += term.coefficient * x[term.site];
  return sum;
}

void a_ball_grows_in_proportion_to_mass_plus_seed(void ** /*state*/) {
  const Masses start = {0.1, 7, 0, 0.3};
  const double seed = kSlack / 12;
  const double growth = (1 + 3 * seed) / (0.4 + 3 * seed);
  const Masses expected = {(0.1 + seed) * growth - seed, 7, seed * growth - seed,
                           (0.3 + seed) * growth - seed};

  Masses by_ball = start;
  dc::competitive::cover_ball(by_ball, {3, {0, 2, 3}, {}}, 0.4, kSlack);
  Masses by_row = start;
  dc::competitive::cover(by_row, {{0, 1}, {2, 1}, {3, 1}}, 1, 0.6, kSlack);
  for (std::size_t site = 0; site < start.size(); ++site) {
    assert_near(by_ball[site], expected[site], kTolerance);
    assert_near(by_row[site], expected[site], kTolerance);
  }
}

// With coefficients 1 and 2, t = exp(y) solves a quadratic. Scaling the row must change nothing.
void a_row_of_two_solves_a_quadratic(void ** /*state*/) {
  const double first_seed = kSlack / 8;
  const double second_seed = kSlack / 16;
  const double a = 2 * (0.05 + second_seed);
  const double b = 0.2 + first_seed;
  const double c = -1 - first_seed - 2 * second_seed;
  const double t = (std::sqrt(b * b - 4 * a * c) - b) / (2 * a);
  for (const double scale : {1.0, 1e-100, 1e100}) {
    Masses x = {0.2, 0.05};
    dc::competitive::cover(x, {{0, scale}, {1, 2 * scale}}, scale, 0.7 * scale, kSlack);
    assert_near(x[0], (0.2 + first_seed) * t - first_seed, kTolerance);
    assert_near(x[1], (0.05 + second_seed) * t * t - second_seed, kTolerance);
  }
}

void a_row_is_met_whatever_its_spread(void ** /*state*/) {
  const std::vector<Term> row = {{0, 1e-200}, {1, 1e-9}, {2, 1}, {3, 1e9}, {4, 1e100}};
  Masses x = {5, 1, 0.5, 0, 0};
  dc::competitive::cover(x, row, 1, 1 - dot(row, x), kSlack);
  assert_near(dot(row, x), 1, kTolerance);
  assert_near(x[0], 5, kTolerance);
}

void packing_scales_all_alike(void ** /*state*/) {
  Masses x = {1, 0, 3};
  assert_near(dc::competitive::pack(x, 3), 0.75, 0);
  assert_true(x == (Masses{0.75, 0, 2.25}));
  assert_near(dc::competitive::pack(x, 4), 1, 0);
}

// Follows the differential equation in small midpoint steps, until the row has grown enough.
Masses integrate(Masses x, const std::vector<Term> &row, double gain, double seed) {
  constexpr double kStep = 2e-6;
  for (const double goal = dot(row, x) + gain; dot(row, x) < goal;) {
    for (const Term &term : row) {
      const auto slope = [&](double at) {
        return term.coefficient * at + (term.coefficient > 0 ? seed : 0);
      };
      x[term.site] += kStep * slope(x[term.site] + kStep / 2 * slope(x[term.site]));
    }
  }
  return x;
}

void check_trade(Masses x, const std::vector<Term> &row, double gain, int covering) {
  const Masses expected = integrate(x, row, gain, kSlack / 4 / covering);
  const double before = dot(row, x);
  dc::competitive::trade(x, row, gain, kSlack);
  assert_near(dot(row, x) - before, gain, kTolerance);
  for (std::size_t site = 0; site < x.size(); ++site) assert_near(x[site], expected[site], 1e-4);
}

void a_trade_follows_its_equation(void ** /*state*/) {
  check_trade({0, 0.4, 0.2, 0.5, 0.1}, {{0, 2}, {1, 0.5}, {2, 0}, {3, -1}, {4, -3}}, 1, 2);
  // No site gains.
  check_trade({1, 0.5}, {{0, -1}, {1, -20}}, 10.5, 1);
  // The seed feeds no site that costs more than it gains.
  check_trade({0, 0}, {{0, -50}, {1, 1}}, 0.3, 1);
}

void a_trade_leaves_no_site_above_two(void ** /*state*/) {
  Masses x = {1, 0.1};
  dc::competitive::trade(x, {{0, 1}, {1, 0.5}}, 3, kSlack);
  assert_true(x[0] == 2 && x[1] > 0.1 && x[1] < 1);
}

// ---- The proof that trades are competitive, in docs/internals/competitive.md

constexpr dc::Index kSites = 12;
constexpr double kSteepest = 4 / kSlack;  // for one point

double potential(const Masses &x, const Masses &offline) {
  const double shift = kSlack * kSlack / (16 * kSites);
  double sum = 0;
  for (dc::Index site = 0; site < kSites; ++site) {
    sum += x[site] + offline[site] * std::log((2 + shift) / (x[site] + shift));
  }
  return sum;
}

double fall(const Masses &from, const Masses &to) {
  double sum = 0;
  for (dc::Index site = 0; site < kSites; ++site) sum += std::max(from[site] - to[site], 0.0);
  return sum;
}

Masses random_masses(dc::Random &random, double power) {
  Masses x(kSites);
  for (double &mass : x) mass = random.below(3) == 0 ? 0 : std::pow(random.fraction(), power);
  return x;
}

// The offline solution only just keeps the row, which is the hardest case.
void the_potential_pays_for_what_a_trade_takes_away(void ** /*state*/) {
  dc::Random random{1};
  int trades = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const Masses offline = random_masses(random, 1);
    const Masses before = random_masses(random, 1 + trial % 8);
    std::vector<Term> row;
    double price = 0;
    for (dc::Index site = 0; site < kSites; ++site) {
      const double cost = random.fraction();
      row.push_back({site, kSteepest * std::pow(random.fraction(), 1 + trial % 40) - cost});
      price += cost * before[site];
    }
    const double shortfall = dot(row, offline) - dot(row, before) - kSlack;
    if (shortfall <= 0 || price > 2) continue;
    Masses x = before;
    dc::competitive::trade(x, row, shortfall, kSlack);
    assert_at_most(potential(x, offline) + 3 * kSlack / 8 * fall(before, x),
                   potential(before, offline));
    ++trades;
  }
  assert_true(trades > 1000);
}

void a_ball_raises_the_potential_by_little(void ** /*state*/) {
  const double sliver = kSlack / 4;
  dc::Random random{2};
  for (int trial = 0; trial < 1000; ++trial) {
    Masses offline = random_masses(random, 1);
    offline[0] = 1;
    dc::competitive::pack(offline, 1 - sliver);
    const double held = (1 - sliver) * random.fraction();
    Masses before = trial % 2 == 0 ? offline : random_masses(random, 2);
    dc::competitive::pack(before, held);

    dc::Neighbors ball{kSites, {}, {}};
    for (dc::Index site = 0; site < kSites; ++site) ball.indexes.push_back(site);
    Masses x = before;
    dc::competitive::cover_ball(x, ball, fall(before, Masses(kSites)), sliver);
    assert_at_most(potential(x, offline),
                   potential(before, offline) + 5 * kSlack / 16 * fall(x, before));
  }
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(a_ball_grows_in_proportion_to_mass_plus_seed),
      cmocka_unit_test(a_row_of_two_solves_a_quadratic),
      cmocka_unit_test(a_row_is_met_whatever_its_spread),
      cmocka_unit_test(packing_scales_all_alike),
      cmocka_unit_test(a_trade_follows_its_equation),
      cmocka_unit_test(a_trade_leaves_no_site_above_two),
      cmocka_unit_test(the_potential_pays_for_what_a_trade_takes_away),
      cmocka_unit_test(a_ball_raises_the_potential_by_little),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
