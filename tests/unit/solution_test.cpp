// The solution's local changes against a search of all centers for every point, under churn.
#include "model/solution.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "base/random.hpp"
#include "support/check.h"

namespace {

using dc::Index;

constexpr Index kPoints = 600;
constexpr Index kMostCenters = 160;
constexpr int kChanges = 200;

struct Case {
  std::int32_t metric;
  std::uint32_t dimension;
  double spacing;  // positions lie on a grid, which makes many ties and twins
  Index side;
  double penalty = 0;
  double radius = 0;
  std::uint64_t outliers = 0;
};

double lopsided(const double *point, const double *site, std::size_t /*dimension*/,
                void * /*user*/) {
  return point[0] > site[0] ? point[0] - site[0] : (site[1] - point[1]) * (site[1] - point[1]);
}

dc_options options_for(const Case &given, std::int32_t objective) {
  dc_options options = make_options(objective, given.dimension, kMostCenters);
  options.metric = given.metric;
  options.distance = lopsided;
  options.penalty = given.penalty;
  options.radius = given.radius;
  options.outliers = given.outliers;
  return options;
}

class Churn {
 public:
  Churn(const Case &given, std::int32_t objective)
      : case_(given), space_(options_for(given, objective)), solution_(space_) {
    solution_.assign_all();
    while (space_.points.size() < kPoints) add_point();
  }

  // Centers grow to their most and fall to none, through the sizes at which the search changes.
  void run() {
    for (int change = 0; change < kChanges; ++change) {
      const bool growing = change < kChanges / 2 && solution_.size() < kMostCenters;
      const Index many = change % 10 == 5 ? 30 : 1;
      dc::Moves moves;
      for (const Index center : open_centers(growing ? random_.below(2) : many)) {
        moves.closing.push_back(solution_[center].key);
      }
      for (const Index site : closed_sites(growing ? many : random_.below(2))) {
        moves.opening.push_back(space_.center_at(site));
      }
      solution_.apply(std::move(moves));
      for (Index left = random_.below(20); left > 0; --left) {
        const Index point = random_.below(kPoints);
        solution_.point_leaving(point);
        space_.points.remove(point);
        add_point();
      }
      check();
    }
  }

 private:
  void add_point() {
    std::vector<double> position(case_.dimension);
    for (double &value : position) value = case_.spacing * (1 + random_.below(case_.side));
    if (case_.metric == DC_HAVERSINE)
      position = {position[0] - 90 - case_.spacing, 2 * position[1] - 2 * case_.spacing};
    space_.points.add({next_key_, next_key_, 1}, position.data());
    ++next_key_;
    solution_.point_added();
  }

  std::vector<Index> closed_sites(Index count) {
    std::vector<Index> sites;
    while (sites.size() < count) {
      const Index site = random_.below(kPoints);
      const bool listed = std::find(sites.begin(), sites.end(), site) != sites.end();
      if (!listed && solution_.find(space_.points[site].key) == dc::kNone) sites.push_back(site);
    }
    return sites;
  }

  std::vector<Index> open_centers(Index count) {
    std::vector<Index> centers(std::min(count, solution_.size()));
    std::iota(centers.begin(), centers.end(),
              random_.below(solution_.size() - dc::count_of(centers) + 1));
    return centers;
  }

  void check() {
    if (solution_.size() == 0) {
      assert_true(solution_.cost() == dc::kInfinity && solution_.owner(0) == dc::kNone);
      return;
    }
    const dc::Metric truth = space_.metric.uncapped();
    dc::Cloud centers(truth);
    centers.assign(solution_.cloud());
    dc::Coordinates at;
    dc::Row row;
    std::vector<std::vector<Index>> members(solution_.size());
    std::vector<double> paid;
    for (Index point = 0; point < kPoints; ++point) {
      const Index owner = centers.nearest(dc::as_point(space_.points.cloud().read(point, at)), row);
      assert_int_equal(solution_.owner(point), owner);
      assert_true(solution_.true_distance(point) == row[owner]);
      const bool served = case_.radius > 0 ? row[owner] <= case_.radius
                                           : case_.penalty == 0 || row[owner] < case_.penalty;
      paid.push_back(!served ? case_.penalty : case_.radius > 0 ? 0 : row[owner]);
      members[owner].push_back(point);
    }
    assert_true(solution_.distances() == paid);
    for (Index center = 0; center < solution_.size(); ++center) {
      std::vector<Index> found = solution_.members(center);
      std::sort(found.begin(), found.end());
      assert_true(found == members[center]);
    }
    check_cost(paid);
  }

  void check_cost(const std::vector<double> &paid) {
    if (case_.penalty > 0) {
      assert_int_equal(solution_.unserved(), std::count(paid.begin(), paid.end(), case_.penalty));
    }
    if (space_.options.objective != DC_K_CENTER) {
      return assert_near(solution_.cost(), std::accumulate(paid.begin(), paid.end(), 0.0), 1e-12);
    }
    std::vector<Index> order(kPoints);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return paid[a] > paid[b]; });
    assert_near(solution_.cost(), paid[order[case_.outliers]], 0);
    if (solution_.cost() == 0) return;
    assert_int_equal(solution_.farthest(), order[case_.outliers]);
    for (Index n = 0; n < kPoints; ++n) {
      assert_int_equal(solution_.is_outlier(order[n]), n < case_.outliers);
    }
  }

  Case case_;
  dc::Space space_;
  dc::Solution solution_;
  dc::Random random_{1};
  dc::Key next_key_ = 0;
};

void every_metric_keeps_the_nearest_center(void ** /*state*/) {
  for (const Case &given : std::initializer_list<Case>{{DC_EUCLIDEAN, 2, 1, 40},
                                                       {DC_EUCLIDEAN, 1, 1e-162, 300},
                                                       {DC_EUCLIDEAN, 30, 1, 2},
                                                       {DC_SQUARED_EUCLIDEAN, 2, 0.1, 1000},
                                                       {DC_MANHATTAN, 3, 1, 8},
                                                       {DC_CHEBYSHEV, 2, 1, 1},
                                                       {DC_HAVERSINE, 2, 10, 19},
                                                       {DC_ANGULAR, 3, 1, 12},
                                                       {DC_COSINE, 3, 1, 12},
                                                       {DC_CALLBACK, 2, 1, 100}}) {
    Churn(given, DC_K_MEDIAN).run();
  }
}

void points_pay_the_penalty_and_the_radius(void ** /*state*/) {
  Churn({DC_EUCLIDEAN, 2, 1, 40, 2}, DC_K_MEDIAN).run();
  Churn({DC_EUCLIDEAN, 2, 1, 40, 7, 2}, DC_K_MEDIAN).run();
  Churn({DC_CALLBACK, 2, 1, 100, 3}, DC_K_CENTER).run();
}

void the_radius_leaves_out_the_farthest(void ** /*state*/) {
  for (const std::uint64_t outliers : {0, 1, 25, 500}) {
    Churn({DC_MANHATTAN, 2, 1, 40, 0, 0, outliers}, DC_K_CENTER).run();
  }
}

}  // namespace

int main() {
  const CMUnitTest tests[] = {cmocka_unit_test(every_metric_keeps_the_nearest_center),
                              cmocka_unit_test(points_pay_the_penalty_and_the_radius),
                              cmocka_unit_test(the_radius_leaves_out_the_farthest)};
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
