// Theorem 1.1's bounds on cost and centers, at every step of the paper's experiments (appendix D).
// An argument chooses the data, as in competitive/trials.hpp.
#include <algorithm>
#include <cmath>

#include "competitive/optimum.hpp"
#include "competitive/trials.hpp"
#include "harness/audit.hpp"
#include "harness/cmocka.hpp"
#include "harness/expect.hpp"

namespace harness {
namespace {

constexpr int kCenters = Trial::kCenters;
constexpr double kBeta = Trial::kBeta;
constexpr double kEpsilon = Trial::kEpsilon;
constexpr double kBoundFactor = 1.1;  // all that we may add to the paper's approximation

void check_k_center(const dc_stats &stats, const Distances &distances, const std::set<int> &points,
                    double unit) {
  const double alpha = 3 + 2 * std::sqrt(2.0);
  const double room = kBoundFactor * kBeta;
  expect(std::abs(stats.guarantee - (alpha + 1) * room) < 1e-12, "the guarantee is wrong");
  expect(stats.centers <= (1 + kEpsilon) * kCenters, stats.centers, " centers are open");
  // Each point has a site, so the paper's own alpha applies.
  expect(radius_is_needed(distances, points, kCenters, stats.cost / unit / (alpha * room)),
         "the radius is too large");
  expect(radius_is_needed(distances, points, kCenters, stats.lower_bound / unit * (1 - 1e-12)),
         "the lower bound is above the optimum");
}

void check_sum(const dc_stats &stats, std::int32_t objective, double optimum) {
  const double alpha = 11;
  const double factor = alpha * (1 + kEpsilon) * kBeta * kBoundFactor;
  expect(std::abs(stats.guarantee - factor) < 1e-12, "the guarantee is wrong");
  expect(objective != DC_K_MEDIAN || stats.centers <= alpha * (1 + kEpsilon) * kCenters,
         stats.centers, " centers are open");
  expect(stats.cost <= factor * optimum, "the cost is too far above the optimum ", optimum);
  expect(stats.lower_bound <= optimum * (1 + 1e-4), "the lower bound is above ", optimum);
}

// A facility costs the mean distance.
void check_run(const Trial &trial, std::int32_t objective) {
  dc_options options = trial.options(DC_COMPETITIVE, objective);
  const Distances &distances = trial.distances;
  const double unit = options.opening_cost = trial.unit;

  const Engine engine = create(options);
  Audit audit(options);
  SumOptimum optimum(distances, objective == DC_K_MEDIAN ? kCenters : 0, 1);
  std::set<int> points;
  for (const Step &step : trial.steps) {
    take_step(engine.get(), step);
    audit.follow(engine.get(), step);
    points.clear();
    for (const auto &[id, point] : audit.model().points()) points.insert(static_cast<int>(id));
    const dc_stats &stats = audit.view().stats;
    within(
        [&] {
          expect(stats.proof == DC_PROOF_EXACT, "there is no proof");
          objective == DC_K_CENTER ? check_k_center(stats, distances, points, unit)
                                   : check_sum(stats, objective, unit * optimum.of(points));
        },
        "the state\n", audit.view());
  }
}

template <std::int32_t kObjective>
void keeps_the_theorem() {
  for (const Trial &trial : trials()) within([&] { check_run(trial, kObjective); }, trial.name);
}

// Five points on a cycle. At an opening cost of 3, a third of a facility at each is best.
void the_programs_find_known_optima() {
  Distances cycle(5, std::vector<double>(5));
  for (int a = 0; a < 5; ++a) {
    for (int b = 0; b < 5; ++b) cycle[a][b] = std::min(std::abs(a - b), 5 - std::abs(a - b));
  }
  const std::set<int> all = {0, 1, 2, 3, 4};
  expect(radius_is_needed(cycle, all, 1, 2) && !radius_is_needed(cycle, all, 2, 1.5), "k-center");
  expect(std::abs(SumOptimum(cycle, 1, 0).of(all) - 6) < 1e-9, "k-median");
  expect(std::abs(SumOptimum(cycle, 0, 3).of(all) - (5 + 10.0 / 3)) < 1e-9, "facility location");
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  if (!choose_trials(argc, argv)) return EXIT_SKIPPED;
  const CMUnitTest tests[] = {
      THROWING_TEST(the_programs_find_known_optima),
      THROWING_TEST(keeps_the_theorem<DC_K_CENTER>),
      THROWING_TEST(keeps_the_theorem<DC_K_MEDIAN>),
      THROWING_TEST(keeps_the_theorem<DC_FACILITY_LOCATION>),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
