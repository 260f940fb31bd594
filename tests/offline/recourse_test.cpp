// The strategies' recourse against the offline optimum: the paper's upper and lower bounds.
#include <cmath>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"
#include "harness/workload.hpp"
#include "offline/record.hpp"
#include "support/data.h"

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

  // The theorem bounds upward movement by this factor. We hold all movement to it.
  const double slack = options.epsilon / 2;
  const double factor =
      (2 + slack) * (1 + slack) / slack * std::log1p(40 * kSites * kSites / (slack * slack));
  const double moved = run.view().stats.fractional_recourse;
  const double optimum = run.offline_optimum();
  expect(moved >= 1 - 1e-6 && moved <= factor * optimum, "it moved ", moved, " against ", optimum);
}

template <std::int32_t kObjective, int kLowest = 0, int kHighest = kLowest>
void chasing_is_competitive() {
  for_each_seed(2, [](std::uint64_t seed) { check_chasing(kObjective, kLowest, kHighest, seed); });
}

// ---- The protocol of appendix D

void certified_moves_at_most_twice_the_optimum() {
  // Each opening cost is about a quarter of the mean distance.
  const std::pair<const char *, double> sources[] = {
      {"glass", 0.75}, {"wine-red", 8.5}, {"airfoil", 700}};
  Dice dice(1);
  double online = 0;
  double offline = 0;
  for (const auto &[name, opening_cost] : sources) {
    dataset data;
    if (!dataset_load(name, &data)) skip();
    const std::vector<Step> steps = make_paper_stream(data, dice);
    const auto dimension = static_cast<std::uint32_t>(data.dimension);
    dataset_free(&data);
    for (const std::int32_t objective : kObjectives) {
      dc_options options = declared_options(DC_CERTIFIED, objective);
      options.k = 4;
      options.dimension = dimension;
      options.opening_cost = opening_cost;
      Run run(options);
      for (const Step &step : steps) run.take(step);
      online += static_cast<double>(run.view().stats.recourse);
      offline += run.offline_optimum();
    }
  }
  expect(online >= offline && online <= 2 * offline, "it moved ", online, " against ", offline);
}

// ---- The adversaries of appendix C

// Each edge is this many times as long as those below it: four times any strategy's guarantee.
constexpr double kStretch = 128;
constexpr int kPhases = 3;

// The root is node 1, and the children of node n are 2n and 2n + 1.
using Node = std::uint64_t;

double tree_distance(const double *point, const double *site, std::size_t /*dimension*/,
                     void *height) {
  auto a = static_cast<Node>(*point);
  auto b = static_cast<Node>(*site);
  double length = 0;
  while (a != b) {
    Node &deeper = a > b ? a : b;
    length += std::pow(kStretch, *static_cast<int *>(height) - std::ilogb(deeper));
    deeper /= 2;
  }
  return length;
}

// The child with fewer centers below it, and the right one if they tie.
Node emptier_child(Node node, int levels_below, const View &view) {
  int lean_left = 0;
  for (const View::Center &center : view.centers) {
    const Node child = center.origin >> (levels_below - 1);
    if (child / 2 == node) lean_left += child % 2 == 0 ? 1 : -1;
  }
  return lean_left >= 0 ? 2 * node + 1 : 2 * node;
}

// Walks from the root to a leaf, always away from the centers, and then removes the points.
void run_phase(Run &run, std::int32_t objective, int height) {
  Step step;
  Node node = 1;
  for (int below = height; below >= 0; --below) {
    step.removed = step.added;
    if (objective == DC_FACILITY_LOCATION) {
      step.added = {node};
      step.values = {std::pow(kStretch, height - below)};
    } else {
      step.added = {node << below, ((node + 1) << below) - 1};
      if (below == 0) step.added.pop_back();
    }
    step.positions.assign(step.added.begin(), step.added.end());
    run.take(step);
    if (below > 0) node = emptier_child(node, below, run.view());
  }
  run.take({Step::Kind::kUpdate, step.added, {}, {}, {}});
}

// Returns the strategy's recourse a phase.
double face_adversary(std::int32_t strategy, std::int32_t objective, int height) {
  dc_options options = declared_options(strategy, objective);
  options.k = 1;
  options.dimension = 1;
  options.metric = DC_CALLBACK;
  options.distance = tree_distance;
  options.user = &height;
  options.opening_cost = std::pow(kStretch, height - 1);
  Run run(options);
  Step leaves{Step::Kind::kAddSites, {}, {}, {}, {}};
  for (Node leaf = Node{1} << height; leaf < Node{2} << height; ++leaf)
    leaves.added.push_back(leaf);
  leaves.positions.assign(leaves.added.begin(), leaves.added.end());
  run.take(leaves);
  for (int phase = 0; phase < kPhases; ++phase) run_phase(run, objective, height);

  const dc_stats stats = run.view().stats;
  expect(4 * stats.guarantee <= kStretch, "the tree is too gentle for ", stats.guarantee);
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

int main() {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(chasing_is_competitive<DC_K_CENTER>),
      THROWING_TEST(chasing_is_competitive<DC_K_MEDIAN>),
      THROWING_TEST(chasing_is_competitive_at_cheap_sites),
      THROWING_TEST(chasing_is_competitive_at_dear_sites),
      THROWING_TEST(chasing_is_competitive_at_uneven_sites),
      THROWING_TEST(certified_moves_at_most_twice_the_optimum),
      THROWING_TEST(recourse_grows_with_the_tree_and_the_optimum_does_not),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
