// The bracket for k-median and facility location, against the exact relaxation. The bound on
// recourse rests on its upper end, which no caller of the library can see.
#include "base/random.hpp"
#include "kmedian/bound/relaxation.hpp"
#include "model/bracket.hpp"
#include "support/check.h"

namespace {

constexpr double kRatio = 1.06;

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
void check_bracket(std::int32_t objective, double opening_cost) {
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
    const double upper = bracket->narrow(kRatio);
    assert_at_most(bracket->lower(), optimum);
    assert_at_most(optimum, upper * (1 + 1e-6));
    assert_at_most(upper, kRatio * bracket->lower());
  }
}

void holds_the_k_median_optimum(void ** /*state*/) { check_bracket(DC_K_MEDIAN, 0); }

void holds_the_facility_location_optimum(void ** /*state*/) {
  for (const double cost : {0.0, 0.05, 1.0, 1e3}) check_bracket(DC_FACILITY_LOCATION, cost);
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(holds_the_k_median_optimum),
      cmocka_unit_test(holds_the_facility_location_optimum),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
