// Linear programs, and the relaxation of the sum objectives. A solution and prices whose values
// agree prove each other optimal, so those are recomputed here from their definitions.
#include "kmedian/bound/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "lp/program.hpp"

namespace dc {
namespace {

using harness::Dice;
using harness::expect;

void expect_close(double found, double wanted, double tolerance, const char *what) {
  expect(std::abs(found - wanted) <= tolerance * std::abs(wanted), what, " is ", found, ", not ",
         wanted);
}

void a_program_grows_between_solves() {
  Meter meter;
  lp::Program program;
  expect(program.solve(meter) == lp::Outcome::kOptimal, "an empty program has no optimum");
  const Index cheap = program.add_column(1, lp::between(0, 1));
  const Index dear = program.add_column(3, lp::between(0, 1));
  const Index row = program.add_row(lp::at_least(3), {{cheap, 2}, {dear, 2}});
  expect(program.solve(meter) == lp::Outcome::kOptimal, "no optimum");
  expect_close(program.value(dear), 0.5, 1e-12, "the value");
  expect_close(program.dual(row), 1.5, 1e-12, "the dual");

  program.add_column(1, lp::at_least(0), {{row, 1}});
  program.set_column_standing(cheap, lp::Standing::kBasic);  // one too many for a basis
  expect(program.solve(meter, lp::Method::kPrimal) == lp::Outcome::kOptimal, "no second optimum");
  expect_close(program.objective(), 2, 1e-12, "the objective");

  program.add_column(-1, lp::at_least(0), {{row, 1}});
  expect(program.solve(meter) == lp::Outcome::kUnbounded, "it is not unbounded");
  program.add_row(lp::at_least(2), {{cheap, 1}});
  expect(program.solve(meter) == lp::Outcome::kInfeasible, "it is not infeasible");
}

void a_cost_of_nan_is_refused() {
  Meter meter;
  lp::Program program;
  program.add_column(NAN, lp::between(0, 1));
  dc_status status = DC_OK;
  try {
    program.solve(meter);
  } catch (const Failure &failure) {
    status = failure.status();
  }
  expect(status == DC_ERR_INTERNAL, "the status is ", status);
}

// Distances and costs over nine decades, or with most pairs forbidden by a huge cost, at any scale.
RelaxationInput random_instance(Dice &dice, std::size_t points, std::size_t sites) {
  const double scale = dice.pick({1e-9, 1.0, 1e12});
  const double decades = dice.pick({1.0, 9.0});
  const double forbidden = dice.pick({0.0, 0.0, 0.6});
  const bool pays = dice.chance(0.5);
  const auto draw = [&] { return std::pow(10, decades * dice.fraction()); };
  RelaxationInput instance{{}, {}, pays ? kNone : static_cast<Index>(1 + dice.below(5)), {}};
  std::vector<Row> rows(points, Row(sites));
  for (Row &row : rows) {
    instance.weights.push_back(instance.weights.empty() || dice.chance(0.8) ? draw() : 0);
    for (double &distance : row) distance = scale * (dice.chance(forbidden) ? 1e10 : draw());
  }
  while (instance.opening_costs.size() < sites) {
    instance.opening_costs.push_back(pays ? scale * draw() * draw() : 0);
  }
  instance.distances = [rows](Index point, Row &out) { out = rows[point]; };
  return instance;
}

double cost_of(const RelaxationInput &instance, const std::vector<double> &mass) {
  const double total = std::accumulate(mass.begin(), mass.end(), 0.0);
  expect(total >= 1 - 1e-8 && total <= instance.center_limit + 1e-8, "the mass is ", total);
  double cost = std::inner_product(mass.begin(), mass.end(), instance.opening_costs.begin(), 0.0);
  Row row;
  for (Index point = 0; point < count_of(instance.weights); ++point) {
    instance.distances(point, row);
    for (double lacking = 1; lacking > 1e-9;) {
      const auto nearest = std::min_element(row.begin(), row.end());
      const double taken = std::min(lacking, mass[nearest - row.begin()]);
      cost += instance.weights[point] * taken * *nearest;
      lacking -= taken;
      *nearest = kInfinity;
    }
  }
  return cost;
}

double bound_of(const RelaxationInput &instance, const std::vector<double> &prices) {
  double bound = 0;
  std::vector<double> room = instance.opening_costs;
  Row row;
  for (Index point = 0; point < count_of(prices); ++point) {
    instance.distances(point, row);
    bound += instance.weights[point] * prices[point];
    for (Index site = 0; site < count_of(room); ++site) {
      room[site] -= instance.weights[point] * std::max(prices[point] - row[site], 0.0);
    }
  }
  std::sort(room.begin(), room.end());
  room.resize(std::min(count_of(room), instance.center_limit));
  for (const double left : room) bound += std::min(left, 0.0);
  return bound;
}

void check_bounds(const RelaxationInput &instance, const Relaxed &relaxed) {
  expect_close(relaxed.upper, cost_of(instance, relaxed.mass), 1e-8, "the upper bound");
  expect_close(relaxed.lower, bound_of(instance, relaxed.prices), 1e-8, "the lower bound");
}

void the_bounds_meet_at_any_scale() {
  for (std::uint64_t seed = 1; seed <= 400; ++seed) {
    Dice dice(seed);
    const std::size_t points = 1 + dice.below(20);
    const RelaxationInput instance = random_instance(dice, points, 1 + dice.below(15));
    const auto check = [&] {
      Meter meter;
      const Relaxed relaxed = relax(instance, meter);
      check_bounds(instance, relaxed);
      expect_close(relaxed.lower, relaxed.upper, 1e-5, "the lower bound");
    };
    harness::within(check, "seed ", seed);
  }
}

// Their bound is a difference of huge sums, which rounding can put above the optimum.
void huge_starting_prices_prove_nothing() {
  RelaxationInput instance{{1, 1, 1}, {0, 0, 0}, 1, {}};
  instance.distances = [](Index point, Row &out) {
    out = {5, 5, 5};
    out[point] = 0;
  };
  for (int power = 0; power < 64; ++power) {
    const double price = 1e15 * std::pow(1.1, power);
    Meter meter;
    const Relaxed relaxed = relax(instance, meter, {}, {{}, {price, price, price}});
    expect_close(relaxed.upper, 10, 1e-9, "the upper bound");
    expect_close(relaxed.lower, 10, 1e-9, "the lower bound");
  }
}

// On this instance the solver opens 4e-9 more than three centers.
void the_solvers_tolerance_loses_no_solution() {
  RelaxationInput instance{
      {0.00284023, 37.2453, 156.825, 0.00139783, 0.234882}, {0, 0, 0, 0, 0}, 3, {}};
  instance.distances = [](Index point, Row &out) {
    const Row steps = {0, -47956, 15827, -1, 15827};
    out.clear();
    for (const double site : steps) out.push_back(std::pow(site - steps[point], 2));
  };
  Meter meter;
  expect_close(relax(instance, meter).upper, 0.00139783, 1e-6, "the optimum");
}

void less_effort_stops_sooner() {
  constexpr Index kPoints = 120;
  RelaxationInput instance{std::vector<double>(kPoints, 1), std::vector<double>(kPoints), 6, {}};
  instance.distances = [](Index point, Row &out) {
    out.resize(kPoints);
    for (Index site = 0; site < kPoints; ++site) {
      out[site] = std::hypot(std::sin(point) - std::sin(site), 0.02 * point - 0.02 * site);
    }
  };
  const auto work_of = [&](const Effort &effort, const Fractional &start, Relaxed &relaxed) {
    Meter meter;
    relaxed = relax(instance, meter, effort, start);
    check_bounds(instance, relaxed);
    return static_cast<double>(meter.work());
  };
  Relaxed whole;
  Relaxed part;
  const double work = work_of({}, {}, whole);
  expect(work_of({1.5}, {}, part) < work, "a loose ratio saved nothing");
  expect(part.finished && part.upper <= 1.5 * part.lower, "the ratio was not reached");
  expect(work_of({1, work / 8}, {}, part) < work / 2 && !part.finished, "the limit was not kept");
  expect(work_of({1.01}, whole, part) < work / 4, "a good start saved little");
}

}  // namespace
}  // namespace dc

int main() {
  using namespace dc;
  const CMUnitTest tests[] = {
      THROWING_TEST(a_program_grows_between_solves),
      THROWING_TEST(a_cost_of_nan_is_refused),
      THROWING_TEST(the_bounds_meet_at_any_scale),
      THROWING_TEST(huge_starting_prices_prove_nothing),
      THROWING_TEST(the_solvers_tolerance_loses_no_solution),
      THROWING_TEST(less_effort_stops_sooner),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
