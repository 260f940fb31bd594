// The swap search for k-median and facility location, against costs found from scratch.
#include "kmedian/search/local_search.hpp"

#include <algorithm>
#include <vector>

#include "kmedian/bound/prices.hpp"
#include "support/check.h"

namespace {

using namespace dc;
using namespace dc::kmedian;
using Sites = std::vector<Index>;

struct Recipe {
  std::int32_t objective;
  std::uint32_t dimension;  // a tree serves few, a scan more, and a table many
  Index points;
  std::uint32_t k;
  double penalty;
};

dc_options options_for(const Recipe &recipe) {
  dc_options options = make_options(recipe.objective, recipe.dimension, recipe.k);
  options.opening_cost = recipe.objective == DC_FACILITY_LOCATION ? 4 : 0;
  options.penalty = recipe.penalty;
  return options;
}

// Points on a coarse grid, so that many distances tie. The first k are the centers, and settled.
struct Fixture {
  Fixture(const Recipe &recipe, std::uint64_t seed) : random{seed}, space(options_for(recipe)) {
    solution.assign_all();
    prices.rebuild();
    std::vector<double> position(recipe.dimension);
    for (Index point = 0; point < recipe.points; ++point) {
      for (Index axis = 0; axis < 2; ++axis) position[axis] = random.below(12);
      space.points.add({point, point, 1.0 * random.below(4)}, position.data());
      solution.point_added();
      prices.point_added();
      prices.enter(point, space.points[point].value, {});
    }
    for (Index site = 0; site < recipe.k; ++site) solution.open(site);
    for (Index site = 0; site < recipe.k; ++site) settled.push_back(site);
    prices.catch_up();
    prices.tabulate();
  }

  [[nodiscard]] double cost_of(const Sites &sites) const {
    double cost = static_cast<double>(sites.size()) * space.opening_cost(0);
    const Cloud &cloud = space.points.cloud();
    for (Index point = 0; point < cloud.size(); ++point) {
      double nearest = space.metric.cap();
      for (const Index site : sites) {
        nearest = std::min(nearest, std::hypot(cloud.at(point, 0) - cloud.at(site, 0),
                                               cloud.at(point, 1) - cloud.at(site, 1)));
      }
      cost += space.points[point].value * nearest;
    }
    return cost;
  }

  [[nodiscard]] double best_swap(Sites sites, Index opening) const {
    double best = kInfinity;
    for (Index &site : sites) {
      const Index closing = std::exchange(site, opening);
      best = std::min(best, cost_of(sites));
      site = closing;
    }
    return best;
  }

  Random random;
  Space space;
  Solution solution{space};
  Prices prices{space, solution};
  std::vector<Key> settled;
  Budget ample{space.meter, kInfinity};
};

template <class Check>
void for_each_fixture(Index points, std::uint32_t k, Check check) {
  std::uint64_t seed = 0;
  for (const std::int32_t objective : {DC_K_MEDIAN, DC_FACILITY_LOCATION}) {
    for (const std::uint32_t dimension : {2U, 30U, 50U}) {
      for (const double penalty : {0.0, 2.5}) {
        Fixture fixture({objective, dimension, points, k, penalty}, ++seed);
        const Problem problem = whole_problem(fixture.prices.instance());
        assert_int_equal(problem.table != nullptr, dimension == 50);
        Trial trial(problem, fixture.settled);
        LocalSearch search(trial, fixture.random);
        check(fixture, trial, search);
      }
    }
  }
}

Index changes_from_start(const Trial &trial, Index k) {
  const Sites &now = trial.centers();
  const auto stayed = std::count_if(now.begin(), now.end(), [k](Index site) { return site < k; });
  return k + trial.size() - 2 * static_cast<Index>(stayed);
}

void scores_stay_exact_through_any_moves(void ** /*state*/) {
  for_each_fixture(90, 8, [](Fixture &fixture, Trial &trial, LocalSearch & /*search*/) {
    for (int move = 0; move < 40; ++move) {
      const Index site = fixture.random.below(90);
      if (trial.is_open(site)) continue;
      const double cost = fixture.cost_of(trial.centers());
      assert_near(trial.cost(), cost, 1e-12);
      assert_int_equal(trial.recourse(), changes_from_start(trial, 8));

      const Trial::Score score = trial.score(site);
      Sites more = trial.centers();
      more.push_back(site);
      assert_near(cost - score.gain, fixture.cost_of(more), 1e-12);
      assert_near(cost - std::max(score.swaps[0].gain, score.swaps[1].gain),
                  fixture.best_swap(trial.centers(), site), 1e-12);
      const Index kind = trial.size() > 3 ? fixture.random.below(4) : 0;
      const Index closing = trial.centers()[fixture.random.below(trial.size())];
      trial.apply({kind == 1 ? kNone : site, kind == 0 ? kNone : closing});
    }
  });
}

void a_descent_leaves_no_swap_that_gains_much(void ** /*state*/) {
  for_each_fixture(120, 6, [](Fixture &fixture, Trial &trial, LocalSearch &search) {
    search.descend(fixture.ample);
    for (Index site = 0; site < 120; ++site) {
      assert_at_most(trial.cost(), fixture.best_swap(trial.centers(), site) * 1.001);
    }
  });
}

void exploring_finds_the_best_three_centers(void ** /*state*/) {
  for_each_fixture(24, 3, [](Fixture &fixture, Trial &trial, LocalSearch &search) {
    search.descend(fixture.ample);
    search.explore(0, fixture.ample);
    for (Index a = 0; a < 24; ++a) {
      for (Index b = 0; b < a; ++b) {
        for (Index c = 0; c < b; ++c)
          assert_at_most(trial.cost(), fixture.cost_of({a, b, c}) + 1e-9);
      }
    }
  });
}

void a_goal_that_one_swap_meets_takes_no_more(void ** /*state*/) {
  for_each_fixture(24, 3, [](Fixture &fixture, Trial &trial, LocalSearch &search) {
    double goal = trial.cost();
    for (Index site = 3; site < 24; ++site) {
      goal = std::min(goal, fixture.best_swap(trial.centers(), site) + 1e-9);
    }
    const double start = trial.cost();
    search.advance(goal, 0, fixture.ample);
    search.retreat(goal, fixture.ample);
    assert_at_most(trial.cost(), goal);
    assert_at_most(trial.recourse(), 2);
    search.retreat(start + 1e-9, fixture.ample);
    if (!fixture.space.pays_to_open()) assert_int_equal(trial.recourse(), 0);
  });
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {
      cmocka_unit_test(scores_stay_exact_through_any_moves),
      cmocka_unit_test(a_descent_leaves_no_swap_that_gains_much),
      cmocka_unit_test(exploring_finds_the_best_three_centers),
      cmocka_unit_test(a_goal_that_one_swap_meets_takes_no_more),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
