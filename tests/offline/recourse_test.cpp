// The strategies' recourse against the offline optimum: the paper's upper and lower bounds.
// With no argument it needs no data. competitive/trials.hpp has the others.
#include <algorithm>
#include <cmath>
#include <map>

#include "competitive/adversary.hpp"
#include "competitive/trials.hpp"
#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"
#include "harness/workload.hpp"
#include "offline/record.hpp"

namespace harness {
namespace {

constexpr double kBeta = 1.5;

// An engine, and the steps that it has taken.
class Run {
 public:
  explicit Run(const dc_options &options) : options_(options), engine_(create(options)) {}

  void take(const Step &step) {
    take_step(engine_.get(), step);
    steps_.push_back(step);
  }

  [[nodiscard]] View view() const { return view_of(engine_.get()); }

  [[nodiscard]] double offline_optimum() const {
    const dc_offline result = solve(record(options_, steps_), options_.beta).result;
    expect(result.exact == 1, "the offline optimum is not exact");
    return result.recourse;
  }

 private:
  dc_options options_;
  Engine engine_;
  std::vector<Step> steps_;
};

dc_options declared_options(std::int32_t strategy, std::int32_t objective) {
  dc_options options = plain_scenario(strategy, objective, 0).options;
  options.sites = DC_SITES_DECLARED;
  options.beta = kBeta;
  return options;
}

// ---- The chasing theorem

constexpr std::size_t kSites = 24;
constexpr std::uint64_t kWindow = 12;
constexpr std::uint64_t kArrivals = 48;

// Theorem A.1 bounds upward movement by this factor. We hold all movement to it, and facility
// location too, though the factor that we prove for it is larger.
void check_movement(const dc_stats &stats, const dc_options &options, double sites,
                    double optimum) {
  const double slack = options.epsilon / 2;
  const double factor =
      (2 + slack) * (1 + slack) / slack * std::log1p(40 * sites * sites / (slack * slack));
  const double moved = stats.fractional_recourse;
  expect(moved >= 1 - 1e-6 && moved <= factor * optimum, "it moved ", moved, " against ", optimum);
}

// The opening costs lie between two powers of ten. The points cross the unit square in a cloud.
void check_chasing(std::int32_t objective, double lowest, double highest, std::uint64_t seed) {
  const dc_options options = declared_options(DC_COMPETITIVE, objective);
  Dice dice(seed);
  Run run(options);
  Step sites{Step::Kind::kAddSites, {}, {}, {}, {}};
  for (std::uint64_t id = 0; id < kSites; ++id) {
    sites.added.push_back(id);
    sites.positions.insert(sites.positions.end(), {dice.fraction(), dice.fraction()});
    sites.values.push_back(std::pow(10, lowest + (highest - lowest) * dice.fraction()));
  }
  run.take(sites);
  for (std::uint64_t id = 0; id < kArrivals; ++id) {
    const double across = (static_cast<double>(id) / kArrivals + dice.fraction() / 2) / 1.5;
    Step step{Step::Kind::kUpdate, {}, {id}, {across, dice.fraction()}, {}};
    if (id >= kWindow) step.removed = {id - kWindow};
    run.take(step);
  }

  check_movement(run.view().stats, options, kSites, run.offline_optimum());
}

template <std::int32_t kObjective, int kLowest = 0, int kHighest = kLowest>
void chasing_is_competitive() {
  for_each_seed(2, [](std::uint64_t seed) { check_chasing(kObjective, kLowest, kHighest, seed); });
}

// ---- The protocol of appendix D

// Theorem 1.1's log |F| log Delta, with no constant before it.
double theorem_factor(const Trial &trial) {
  double shortest = INFINITY;
  double longest = 0;
  for (const std::vector<double> &row : trial.distances) {
    for (const double distance : row) {
      if (distance > 0) shortest = std::min(shortest, distance);
      longest = std::max(longest, distance);
    }
  }
  return std::log2(trial.distances.size()) * std::log2(longest / shortest);
}

// Each run keeps the theorem's bound. In all, every strategy stays much nearer to the optimum.
void recourse_is_near_the_optimum() {
  std::map<std::int32_t, double> online;
  double offline = 0;
  for (const Trial &trial : trials()) {
    for (const std::int32_t objective : kObjectives) {
      dc_options options = trial.options(DC_CERTIFIED, objective);
      options.opening_cost = trial.unit / 4;
      const dc_offline optimum = solve(record(options, trial.steps), options.beta).result;
      expect(optimum.exact == 1, "the offline optimum is not exact");
      offline += optimum.recourse;
      for (const std::int32_t strategy : kStrategies) {
        options.strategy = strategy;
        const dc_stats stats = run(options, trial.steps).back().stats;
        const auto recourse = static_cast<double>(stats.recourse);
        online[strategy] += recourse;
        if (strategy == DC_CERTIFIED) continue;
        check_movement(stats, options, static_cast<double>(stats.sites), optimum.recourse);
        expect(recourse <= theorem_factor(trial) * optimum.recourse, "it moved ", recourse,
               " against ", optimum.recourse, " on ", trial.name, " with ", describe(options));
      }
    }
  }
  expect(online[DC_CERTIFIED] >= offline, "a proved run beat the optimum ", offline);
  for (const auto &[strategy, recourse] : online) {
    expect(recourse <= (strategy == DC_HYBRID ? 3 : 2) * offline, "strategy ", strategy, " moved ",
           recourse, " against ", offline);
  }
}

// ---- The adversaries of appendix C

// Returns the strategy's recourse a phase.
double face_adversary(std::int32_t strategy, std::int32_t objective, int height) {
  constexpr int kPhases = 3;
  TreeAdversary adversary(objective, height);
  Run run(adversary.options(declared_options(strategy, objective)));
  adversary.play(kPhases, [&run](const Step &step) {
    run.take(step);
    return run.view();
  });

  const dc_stats stats = run.view().stats;
  expect(4 * stats.guarantee <= TreeAdversary::kStretch, "the tree is too gentle for ",
         stats.guarantee);
  const double optimum = run.offline_optimum() / kPhases;
  expect(optimum > 0 && optimum <= 2 + 1e-6, "the optimum is ", optimum, " at height ", height);
  return static_cast<double>(stats.recourse) / kPhases;
}

void recourse_grows_with_the_tree_and_the_optimum_does_not() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    double lower_tree = 0;
    for (const int height : {2, 4, 6}) {
      const double recourse = face_adversary(strategy, objective, height);
      expect(recourse >= lower_tree + 2, recourse, " at height ", height, " after ", lower_tree);
      lower_tree = recourse;
    }
  });
}

void chasing_is_competitive_at_cheap_sites() { chasing_is_competitive<DC_FACILITY_LOCATION, -2>(); }
void chasing_is_competitive_at_dear_sites() { chasing_is_competitive<DC_FACILITY_LOCATION, 1>(); }
void chasing_is_competitive_at_uneven_sites() {
  chasing_is_competitive<DC_FACILITY_LOCATION, -3, 1>();
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  if (!choose_trials(argc, argv)) return EXIT_SKIPPED;
  const CMUnitTest on_data[] = {THROWING_TEST(recourse_is_near_the_optimum)};
  if (argc > 1) return cmocka_run_group_tests(on_data, nullptr, nullptr);
  const CMUnitTest tests[] = {
      THROWING_TEST(chasing_is_competitive<DC_K_CENTER>),
      THROWING_TEST(chasing_is_competitive<DC_K_MEDIAN>),
      THROWING_TEST(chasing_is_competitive_at_cheap_sites),
      THROWING_TEST(chasing_is_competitive_at_dear_sites),
      THROWING_TEST(chasing_is_competitive_at_uneven_sites),
      THROWING_TEST(recourse_is_near_the_optimum),
      THROWING_TEST(recourse_grows_with_the_tree_and_the_optimum_does_not),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
