// The hybrid strategy beside a competitive engine that takes the same steps. The inequalities of
// docs/internals/hybrid.md must hold after each one.
#include <algorithm>
#include <cmath>

#include "competitive/adversary.hpp"
#include "harness/anatomy.hpp"
#include "harness/audit.hpp"
#include "harness/cmocka.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

constexpr double kRecoursePerMovement = 10;

dc_options with_strategy(dc_options options, std::int32_t strategy) {
  options.strategy = strategy;
  return options;
}

class Twins {
 public:
  explicit Twins(const dc_options &options)
      : hybrid_(create(with_strategy(options, DC_HYBRID))),
        paper_(create(with_strategy(options, DC_COMPETITIVE))),
        audit_(with_strategy(options, DC_HYBRID)) {}

  const View &take(const Step &step) {
    take_step(hybrid_.get(), step);
    audit_.follow(hybrid_.get(), step);
    if (step.kind == Step::Kind::kStart) {
      given_ = step.removed.size();
      take_step(paper_.get(), {Step::Kind::kUpdate, {}, step.added, step.positions, step.values});
    } else {
      take_step(paper_.get(), step);
    }
    const View paper = view_of(paper_.get());
    within([&] { compare(audit_.view(), paper); }, "the states\n", audit_.view(), '\n', paper);
    return audit_.view();
  }

  // Restores the hybrid engine as if an earlier release, with another planner, had saved it.
  void restore_as_older() {
    Bytes bytes = save(hybrid_.get());
    const std::size_t at = Anatomy(bytes).method_version;
    poke(bytes, at, peek<std::uint32_t>(bytes, at) - 1);
    seal(bytes);
    hybrid_ = load(bytes, audit_.model().options().distance);
  }

  [[nodiscard]] const Audit &audit() const { return audit_; }
  [[nodiscard]] const dc_stats &stats() const { return audit_.view().stats; }
  [[nodiscard]] dc_stats paper_stats() const { return view_of(paper_.get()).stats; }
  [[nodiscard]] double most_recourse() const { return most_recourse_; }

 private:
  void compare(const View &hybrid, const View &paper) {
    expect_same(hybrid.stats.fractional_recourse, paper.stats.fractional_recourse, "the movement");
    expect_same(hybrid.stats.guarantee, paper.stats.guarantee, "the guarantee");
    for (const View::Center &center : paper.centers) {
      const auto same = [&](const View::Center &other) {
        return other.position == center.position;
      };
      expect(std::any_of(hybrid.centers.begin(), hybrid.centers.end(), same), "the paper's center ",
             center.label, " is not open");
    }
    expect(hybrid.stats.cost <= paper.stats.cost, "the cost is above the paper's");
    expect(hybrid.stats.proof == DC_PROOF_EXACT || paper.stats.proof != DC_PROOF_EXACT,
           "only the paper has a proof");

    const dc_options &options = audit_.model().options();
    if (options.objective != DC_FACILITY_LOCATION) {
      expect(hybrid.stats.centers <= std::max<std::uint64_t>(options.k, paper.stats.centers),
             "an extra center has no free slot");
      endowment_ = std::max<std::uint64_t>(endowment_, options.k);
    } else if (endowment_ == 0 && hybrid.stats.points > 0) {
      endowment_ = hybrid.stats.centers;
    }
    most_recourse_ = static_cast<double>(paper.stats.recourse + 2 * endowment_ + given_) +
                     kRecoursePerMovement * paper.stats.fractional_recourse;
    expect(static_cast<double>(hybrid.stats.recourse) <= most_recourse_, "the recourse is above ",
           most_recourse_);
  }

  Engine hybrid_;
  Engine paper_;
  Audit audit_;
  std::uint64_t endowment_ = 0;
  std::uint64_t given_ = 0;
  double most_recourse_ = 0;
};

void check_stream(const Scenario &scenario, const std::vector<Step> &steps, bool small) {
  Twins twins(scenario.options);
  std::size_t index = 0;
  for (const Step &step : steps) {
    within(
        [&] {
          twins.take(step);
          if (small) static_cast<void>(twins.audit().check_bound());
        },
        "step ", index++, ": ", step, "\n  of ", scenario);
  }
}

template <Scenario (*kMake)(std::int32_t, std::int32_t, std::uint64_t)>
void on_small_streams() {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(40, [&](std::uint64_t seed) {
      const Scenario scenario = kMake(DC_HYBRID, objective, seed);
      check_stream(scenario, make_steps(scenario), true);
    });
  }
}

// On this stream the paper's bound would notice if the given centers counted as changes.
void given_centers_do_not_disturb_the_paper() {
  const Scenario scenario = varied_scenario(DC_HYBRID, DC_FACILITY_LOCATION, 209);
  check_stream(scenario, make_steps(scenario), true);
}

void across_snapshots_of_an_older_planner() {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(10, [&](std::uint64_t seed) {
      const Scenario scenario = varied_scenario(DC_HYBRID, objective, seed);
      Twins twins(scenario.options);
      Dice dice(seed);
      for (const Step &step : make_steps(scenario)) {
        within([&] { twins.take(step); }, step, "\n  of ", scenario);
        if (dice.chance(0.2)) twins.restore_as_older();
      }
    });
  }
}

void on_windows_that_slide() {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(4, [&](std::uint64_t seed) {
      Scenario scenario = plain_scenario(DC_HYBRID, objective, seed);
      scenario.layout = seed % 2 == 0 ? Layout::kUniform : Layout::kClusters;
      scenario.options.sites = seed % 4 < 2 ? DC_SITES_SEEN : DC_SITES_DECLARED;
      scenario.options.k = 12;
      scenario.most_points = scenario.most_sites = 40;
      scenario.steps = 150;
      check_stream(scenario, make_slide(scenario), false);
    });
  }
}

void against_the_tree_adversaries() {
  for (const std::int32_t objective : kObjectives) {
    for (const std::uint32_t k : {1U, 3U}) {
      TreeAdversary adversary(objective, 5);
      dc_options options = adversary.options(plain_scenario(DC_HYBRID, objective, 0).options);
      options.k = k;
      Twins twins(options);
      within([&] { adversary.play(6, [&twins](const Step &step) { return twins.take(step); }); },
             describe(options));
    }
  }
}

dc_options on_a_line(std::int32_t objective, std::uint32_t k) {
  dc_options options = plain_scenario(DC_HYBRID, objective, 0).options;
  options.dimension = 1;
  options.k = k;
  return options;
}

// Of k + 1 far places, the one without a center gets a point, which forces a move each time.
void against_an_adversary_that_goes_where_no_center_is() {
  constexpr std::uint64_t kPlaces = 5;
  for (const std::int32_t objective : kObjectives) {
    Twins twins(on_a_line(objective, kPlaces - 1));
    View view = twins.take({Step::Kind::kUpdate, {}, {0, 1, 2, 3}, {0, 1, 2, 3}, {}});
    std::uint64_t empty = kPlaces - 1;
    for (int round = 0; round < 40; ++round) {
      const std::uint64_t next = (empty + 1) % kPlaces;
      view = twins.take({Step::Kind::kUpdate, {next}, {empty}, {static_cast<double>(empty)}, {}});
      empty = next;
    }
    expect(objective == DC_FACILITY_LOCATION || view.stats.cost == 0, "a point has no center");
  }
}

// A point to each unit of a line, in place of the last such points.
Step even_points(std::uint64_t count, bool first) {
  Step step;
  for (std::uint64_t id = 0; id < count; ++id) {
    step.added.push_back(id);
    step.positions.push_back(static_cast<double>(id));
  }
  if (!first) step.removed = step.added;
  return step;
}

// The weight swings between two sets of places. The fractional solution soon suits both, and earns
// no more credit, while the certified strategy goes on moving.
void the_credit_runs_out_where_the_certified_strategy_never_rests() {
  constexpr std::uint64_t kPoints = 24;
  for (const std::int32_t objective : kSumObjectives) {
    dc_options options = on_a_line(objective, 6);
    options.opening_cost = 8;
    options.beta = 1.02;
    options.epsilon = 1;
    Twins twins(options);
    const Engine certified = create(with_strategy(options, DC_CERTIFIED));
    for (std::uint64_t round = 0; round < 120; ++round) {
      Step step = even_points(kPoints, round == 0);
      for (const std::uint64_t id : step.added) {
        step.values.push_back(id % 4 == 1 + round % 2 ? 4 : 1);
      }
      twins.take(step);
      take_step(certified.get(), step);
    }
    const auto restless = static_cast<double>(dc_recourse(certified.get()));
    expect(restless > 2 * twins.most_recourse(), "the certified strategy moved only ", restless,
           " times, against a bound of ", twins.most_recourse());
  }
}

// The paper's rounding leaves most slots free on evenly spread points.
void the_free_slots_bring_the_cost_near_the_certified() {
  for (const std::int32_t objective : kObjectives) {
    Scenario scenario = plain_scenario(DC_HYBRID, objective, 1);
    scenario.layout = Layout::kUniform;
    scenario.options.k = 10;
    scenario.options.opening_cost = 1;
    scenario.most_points = 150;
    scenario.steps = 300;
    const std::vector<Step> steps = make_slide(scenario);
    const auto total_cost = [&](std::int32_t strategy) {
      double total = 0;
      for (const View &view : run(with_strategy(scenario.options, strategy), steps)) {
        total += view.stats.cost;
      }
      return total;
    };
    const double certified = total_cost(DC_CERTIFIED);
    const double hybrid = total_cost(DC_HYBRID);
    expect(hybrid <= 1.25 * certified && total_cost(DC_COMPETITIVE) > 1.5 * certified,
           "the cost is ", hybrid, " against ", certified, " for objective ", objective);
  }
}

// The best centers for 9 k points on a line are given. Only those that the paper displaces go.
void given_centers_stay_in_the_free_slots() {
  constexpr std::uint32_t kCenters = 8;
  for (const std::int32_t objective : {DC_K_CENTER, DC_K_MEDIAN}) {
    dc_options options = on_a_line(objective, kCenters);
    options.beta = 2;
    Twins twins(options);
    Step start = even_points(std::uint64_t{9} * kCenters, true);
    start.kind = Step::Kind::kStart;
    for (std::uint64_t center = 0; center < kCenters; ++center) {
      start.removed.push_back(9 * center + 4);
    }
    twins.take(start);
    const std::uint64_t forced = twins.paper_stats().centers;
    expect(forced < kCenters && twins.stats().recourse <= 2 * forced, twins.stats().recourse,
           " changes were made for ", forced, " centers of the paper's");
  }
}

void a_new_k_frees_or_takes_slots_and_a_larger_beta_moves_nothing() {
  for (const std::int32_t objective : {DC_K_CENTER, DC_K_MEDIAN}) {
    Twins twins(on_a_line(objective, 6));
    twins.take(even_points(100, true));
    const double cost = twins.stats().cost;
    const auto reconfigure = [&twins](double k, double beta) {
      return twins.take({Step::Kind::kReconfigure, {}, {}, {}, {k, beta, 0}});
    };
    expect(reconfigure(20, 1.1).stats.cost < 0.5 * cost, "the new slots were not used");
    const View looser = reconfigure(20, 2);
    expect(looser.opened.empty() && looser.closed.empty(), "a larger beta moved a center");
    expect(reconfigure(8, 2).stats.centers == 8, "the extras do not fit the smaller k");
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(on_small_streams<random_scenario>),
      THROWING_TEST(on_small_streams<varied_scenario>),
      THROWING_TEST(given_centers_do_not_disturb_the_paper),
      THROWING_TEST(across_snapshots_of_an_older_planner),
      THROWING_TEST(on_windows_that_slide),
      THROWING_TEST(against_the_tree_adversaries),
      THROWING_TEST(against_an_adversary_that_goes_where_no_center_is),
      THROWING_TEST(the_credit_runs_out_where_the_certified_strategy_never_rests),
      THROWING_TEST(the_free_slots_bring_the_cost_near_the_certified),
      THROWING_TEST(given_centers_stay_in_the_free_slots),
      THROWING_TEST(a_new_k_frees_or_takes_slots_and_a_larger_beta_moves_nothing),
  };
  return run_chosen(tests, argc, argv);
}
