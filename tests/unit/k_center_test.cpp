// The search and the bound of k-center, each by itself.
#include <algorithm>
#include <cmath>

#include "kcenter/bound/bound.hpp"
#include "kcenter/search/planner.hpp"
#include "support/check.h"

namespace {

using dc::Index;

struct Input {
  Input(std::uint32_t k, std::uint64_t outliers)
      : space(options_for(k, outliers)), solution(space), bound(space, solution) {
    solution.assign_all();
  }

  static dc_options options_for(std::uint32_t k, std::uint64_t outliers) {
    dc_options options = make_options(DC_K_CENTER, 2, k);
    options.outliers = outliers;
    return options;
  }

  void add(double x, double y) {
    const double position[] = {x, y};
    const Index point = space.points.size();
    space.points.add({point, point, 1}, position);
    solution.point_added();
  }

  [[nodiscard]] double cost_of(const std::vector<Index> &centers) const {
    const dc::Cloud &at = space.points.cloud();
    std::vector<double> paid(at.size(), HUGE_VAL);
    for (Index point = 0; point < at.size(); ++point) {
      for (const Index center : centers) {
        paid[point] = std::min(paid[point], std::hypot(at.at(point, 0) - at.at(center, 0),
                                                       at.at(point, 1) - at.at(center, 1)));
      }
    }
    std::sort(paid.rbegin(), paid.rend());
    return paid[space.options.outliers];
  }

  dc::Space space;
  dc::Solution solution;
  dc::radius::Bound bound;
};

// A site among n points on a circle that reaches j steps each way covers 2 j + 1 of them. So the
// relaxation needs the least j for which k such sites can cover all but the outliers.
void the_bound_reaches_the_relaxation_on_a_circle(void ** /*state*/) {
  const double pi = std::acos(-1.0);
  for (const Index k : {1U, 4U, 30U}) {
    for (const Index outliers : {0U, 3U, 40U}) {
      constexpr Index kPoints = 200;
      Input input(k, outliers);
      for (Index n = 0; n < kPoints; ++n) {
        input.add(std::cos(2 * pi * n / kPoints), std::sin(2 * pi * n / kPoints));
      }
      Index steps = 0;
      while (k * (2 * steps + 1) < kPoints - outliers) ++steps;
      const double optimum = 2 * std::sin(pi * steps / kPoints);
      input.bound.gather();
      input.bound.renew(2 * optimum, true);
      assert_at_most(input.bound.lower(), optimum);
      assert_at_most(0.9 * optimum, input.bound.lower());
      if (outliers > 0) continue;
      const double upper = input.bound.narrow(1.01);
      assert_at_most(optimum, upper * (1 + 1e-9));
      assert_at_most(upper, 1.01 * input.bound.lower());
    }
  }
}

// It must reach what the best single swap does, and know that it can reach no less with one.
void the_search_finds_the_best_single_swap(void ** /*state*/) {
  constexpr Index kCenters = 6;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Input input(kCenters, 0);
    dc::Random random{seed};
    for (Index n = 0; n < 60; ++n) {
      const double x = random.fraction();
      input.add(x, random.fraction());
    }
    std::vector<Index> centers;
    for (Index n = 0; n < kCenters; ++n) input.solution.open(centers.emplace_back(n));
    const double before = input.solution.cost();
    double best = before;
    for (Index closed = 0; closed < kCenters; ++closed) {
      for (centers[closed] = 0; centers[closed] < input.space.points.size(); ++centers[closed]) {
        best = std::min(best, input.cost_of(centers));
      }
      centers[closed] = closed;
    }

    const dc::radius::PastDemand past(input.space, input.solution);
    dc::radius::Planner planner(input.space, input.solution, input.bound.working_set(), past);
    input.bound.gather();
    planner.begin({});
    assert_false(planner.reach(best * (1 - 1e-9), {1, 0}, HUGE_VAL));
    assert_near(input.solution.cost(), before, 0);
    assert_true(planner.reach(best * (1 + 1e-9), {1, 0}, HUGE_VAL));
    assert_near(input.solution.cost(), best, 1e-12);
    assert_at_most(planner.changes(), 2);
  }
}

// On a line of 7 k points, k centers need a radius of 3. They start in a heap at one end.
void the_search_descends_to_the_optimum_on_a_line(void ** /*state*/) {
  constexpr Index kCenters = 20;
  Input input(kCenters, 0);
  for (Index n = 0; n < 7 * kCenters; ++n) input.add(n, 0);
  for (Index n = 0; n < kCenters; ++n) input.solution.open(n);
  const dc::radius::PastDemand past(input.space, input.solution);
  dc::radius::Planner planner(input.space, input.solution, input.bound.working_set(), past);
  input.bound.gather();
  planner.begin({});
  planner.descend(0, 0.01, {dc::kNone, 20'000}, HUGE_VAL);
  assert_near(input.solution.cost(), 3, 0);
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(the_bound_reaches_the_relaxation_on_a_circle),
      cmocka_unit_test(the_search_finds_the_best_single_swap),
      cmocka_unit_test(the_search_descends_to_the_optimum_on_a_line),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
