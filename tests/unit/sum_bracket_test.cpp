// The bracket for k-median and facility location, against the exact relaxation. The bound on
// recourse rests on its upper end, which no caller of the library can see.
#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "kmedian/bound/relaxation.hpp"
#include "model/bracket.hpp"
#include "support/check.h"

namespace {

double optimum_of(const dc::Space &space) {
  dc::RelaxationInput instance{{}, {}, space.center_limit(), {}};
  for (dc::Index point = 0; point < space.points.size(); ++point) {
    instance.weights.push_back(space.points[point].value);
    instance.opening_costs.push_back(space.opening_cost(point));
  }
  dc::Coordinates scratch;
  instance.distances = [&](dc::Index point, dc::Row &out) {
    space.points.cloud().row(dc::as_point(space.points.cloud().read(point, scratch)), out);
  };
  return dc::relax(instance, space.meter).upper;
}

// Weighted points arrive, with no center open. The first few leave an optimum of 0 for k-median.
void check_bracket(std::int32_t objective, double opening_cost, double ratio) {
  dc_options options = make_options(objective, 2, 4);
  options.opening_cost = opening_cost;
  dc::Space space(options);
  dc::Solution solution(space);
  const auto bracket = dc::make_sum_bracket(space, solution);
  solution.assign_all();
  bracket->rebuild();

  dc::Random random{1};
  for (const dc::Index count : {3U, 5U, 20U, 60U, 120U}) {
    bracket->begin_step(count - space.points.size());
    for (dc::Index point = space.points.size(); point < count; ++point) {
      const double position[] = {random.fraction(), random.fraction()};
      space.points.add({point, point, 0.1 + random.fraction()}, position);
      solution.point_added();
      bracket->point_added(point);
    }
    const double optimum = optimum_of(space);
    assert_at_most(bracket->raise(2 * optimum), optimum);
    const double upper = bracket->narrow(ratio);
    assert_at_most(bracket->lower(), optimum);
    assert_at_most(optimum, upper * (1 + 1e-6));
    assert_at_most(upper, ratio * bracket->lower());
  }
}

void holds_the_k_median_optimum(void ** /*state*/) {
  for (const double ratio : {1.06, 1.01}) check_bracket(DC_K_MEDIAN, 0, ratio);
}

void holds_the_facility_location_optimum(void ** /*state*/) {
  for (const double cost : {0.0, 0.05, 1.0, 1e3}) check_bracket(DC_FACILITY_LOCATION, cost, 1.06);
}

// Five points on a cycle, where a facility costs 3. A third of one at each costs 25 / 3, and the
// best whole solution 9.
void goes_below_every_whole_solution(void ** /*state*/) {
  dc_options options = make_options(DC_FACILITY_LOCATION, 1, 0);
  options.opening_cost = 3;
  options.metric = DC_CALLBACK;
  options.distance = [](const double *point, const double *site, std::size_t, void *) {
    return std::min(std::abs(*point - *site), 5 - std::abs(*point - *site));
  };
  dc::Space space(options);
  dc::Solution solution(space);
  const auto bracket = dc::make_sum_bracket(space, solution);
  solution.assign_all();
  bracket->rebuild();
  bracket->begin_step(5);
  for (dc::Index point = 0; point < 5; ++point) {
    const double position = point;
    space.points.add({point, point, 1}, &position);
    solution.point_added();
    bracket->point_added(point);
  }
  const double upper = bracket->narrow(1.01);
  assert_at_most(bracket->lower(), 25.0 / 3);
  assert_at_most(25.0 / 3, upper * (1 + 1e-6));
  assert_at_most(upper, 1.01 * bracket->lower());
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(holds_the_k_median_optimum),
      cmocka_unit_test(holds_the_facility_location_optimum),
      cmocka_unit_test(goes_below_every_whole_solution),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
