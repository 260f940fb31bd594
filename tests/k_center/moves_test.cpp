// Which centers certified k-center moves, against exhaustive search and planted optima.
#include <algorithm>
#include <bitset>
#include <cmath>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/driver.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"

namespace harness {
namespace {

constexpr std::size_t kSites = 10;
using Centers = std::bitset<kSites>;
using Points = std::vector<Position>;

// Points in the plane, which a step replaces.
class Run {
 public:
  Run(const dc_options &options, Points sites)
      : engine_(create(options)), sites_(std::move(sites)) {
    if (sites_.empty()) return;
    Step step = step_to(sites_);
    step.kind = Step::Kind::kAddSites;
    take_step(engine_.get(), step);
  }

  void move_to(const Points &points) {
    Step step = step_to(points);
    for (std::uint64_t id = 0; id < points_.size(); ++id) step.removed.push_back(id);
    take_step(engine_.get(), step);
    points_ = points;
  }

  [[nodiscard]] dc_engine *engine() const { return engine_.get(); }
  [[nodiscard]] dc_stats stats() const { return view_of(engine()).stats; }
  [[nodiscard]] Centers centers() const {
    Centers open;
    for (const View::Center &center : view_of(engine()).centers) open.set(center.origin);
    return open;
  }

  [[nodiscard]] double cost_of(Centers open) const {
    std::vector<double> paid(points_.size(), HUGE_VAL);
    for (std::size_t site = 0; site < kSites; ++site) {
      for (std::size_t n = 0; open[site] && n < points_.size(); ++n) {
        paid[n] = std::min(
            paid[n], std::hypot(points_[n][0] - sites_[site][0], points_[n][1] - sites_[site][1]));
      }
    }
    std::sort(paid.rbegin(), paid.rend());
    return paid[options_of(engine()).outliers];
  }

 private:
  static Step step_to(const Points &points) {
    Step step;
    for (const Position &point : points) {
      step.added.push_back(step.added.size());
      step.positions.insert(step.positions.end(), point.begin(), point.end());
    }
    return step;
  }

  Engine engine_;
  Points sites_;
  Points points_;
};

dc_options declared(std::uint32_t k, double beta, double move_cost = 0) {
  dc_options options = make_options(DC_K_CENTER, 2, k);
  options.sites = DC_SITES_DECLARED;
  options.beta = beta;
  options.move_cost = move_cost;
  return options;
}

Points scatter(std::size_t count, Dice &dice) {
  Points points(count);
  for (Position &point : points) point = {dice.fraction(), dice.fraction()};
  return points;
}

std::vector<Centers> choices_of(std::size_t k) {
  std::vector<Centers> choices;
  for (unsigned bits = 1; bits < 1U << kSites; ++bits) {
    if (Centers(bits).count() <= k) choices.emplace_back(bits);
  }
  return choices;
}

// The search is a heuristic, so a few steps may take more changes than the bound calls for.
void repairs_and_new_options_take_the_fewest_changes() {
  std::size_t moves = 0;
  std::size_t wasteful = 0;
  for_each_seed(40, [&](std::uint64_t seed) {
    Dice dice(seed);
    dc_options options = declared(4, 1.2);
    options.outliers = seed % 3;
    Run run(options, scatter(kSites, dice));
    Points points = scatter(12, dice);
    run.move_to(points);
    for (int step = 0; step < 30; ++step) {
      const Centers before = run.centers();
      if (dice.chance(0.3)) {
        options.k = dice.pick({2U, 3U, 4U, 5U});
        expect_status(dc_reconfigure(run.engine(), options.k, dice.pick({1.05, 1.2, 2.0}), 0),
                      DC_OK);
      } else {
        for (int n = 0; n < 3; ++n) points[dice.below(points.size())] = scatter(1, dice)[0];
        run.move_to(points);
      }
      const dc_stats stats = run.stats();
      expect(stats.proof == DC_PROOF_EXACT, "step ", step, " has no proof");
      std::size_t fewest = kSites;
      for (const Centers choice : choices_of(options.k)) {
        const double cost = run.cost_of(choice);
        expect(stats.lower_bound <= cost, "the bound exceeds the optimum");
        if (cost <= stats.guarantee * stats.lower_bound)
          fewest = std::min(fewest, (choice ^ before).count());
      }
      const std::size_t changes = (run.centers() ^ before).count();
      moves += changes > 0 ? 1 : 0;
      wasteful += changes > fewest ? 1 : 0;
    }
  });
  expect(moves > 0 && 20 * wasteful <= moves, wasteful, " of ", moves, " moves were too large");
}

// Crowds on a lattice, each a cross with arms of length 1. No two can share a center at that
// radius.
void hundreds_of_centers_find_a_planted_optimum() {
  constexpr std::uint32_t kSide = 18;
  Dice dice(1);
  Points points;
  for (std::uint32_t crowd = 0; crowd < kSide * kSide; ++crowd) {
    const std::uint32_t row = crowd / kSide;
    const double x = 3.2 * (crowd % kSide);
    const double y = 3.2 * row;
    points.insert(points.end(), {{x + 1, y}, {x - 1, y}, {x, y + 1}, {x, y - 1}, {x, y}});
  }
  for (const std::uint64_t outliers : {0, 7}) {
    dc_options options = make_options(DC_K_CENTER, 2, kSide * kSide);
    options.outliers = outliers;
    Run run(options, {});
    run.move_to(points);
    Points moved = points;
    for (std::uint64_t stray = 0; stray < outliers; ++stray)
      moved.push_back({-100, 1e3 * dice.fraction()});
    for (int tick = 0; tick < 6; ++tick) {
      const dc_stats stats = run.stats();
      expect(stats.proof == DC_PROOF_EXACT && stats.lower_bound <= 1 && stats.cost <= 1.1,
             "at tick ", tick, " the cost is ", stats.cost, " and the bound ", stats.lower_bound);
      for (Position &point : moved) point[0] += 0.04;
      run.move_to(moved);
    }
  }
}

void outliers_move_no_center() {
  for (const std::uint64_t outliers : {0, 2}) {
    dc_options options = make_options(DC_K_CENTER, 2, 2);
    options.outliers = outliers;
    Run run(options, {});
    Points points(4, {0, 0});
    points.insert(points.end(), 4, {10, 0});
    run.move_to(points);
    points.insert(points.end(), {{100, 0}, {0, 100}});
    run.move_to(points);
    expect((run.stats().recourse == 2) == (outliers > 0), "the recourse is ", run.stats().recourse);
    expect((run.stats().cost == 0) == (outliers > 0), "the cost is ", run.stats().cost);
  }
}

// Each end of a town has a site that is best for it, and the one in the middle will do for both.
void a_forced_move_allows_for_past_demand() {
  Points sites;
  for (const double y : {0, 100, 200}) sites.insert(sites.end(), {{-1.75, y}, {0, y}, {1.75, y}});
  Run run(declared(3, 1.5), sites);
  for (int step = 0; step < 20; ++step) {
    const double x = step % 2 == 0 ? -1 : 1;
    run.move_to({{x, 0}, {x, 100}, {x, 200}});
  }
  expect(run.stats().recourse <= 9, "the recourse is ", run.stats().recourse);
}

void the_memory_of_past_demand_is_bounded() {
  Dice dice(1);
  Run run(declared(2, 3, 1), scatter(kSites, dice));
  std::vector<std::size_t> sizes;
  for (int step = 1; step <= 600; ++step) {
    Points points = scatter(8, dice);
    for (Position &point : points) point = {point[0] + step, point[1] * step};
    run.move_to(points);
    if (step % 200 == 0) sizes.push_back(save(run.engine()).size());
  }
  expect(*std::max_element(sizes.begin(), sizes.end()) < 10'000, "a snapshot has ", sizes.back(),
         " bytes");
}

struct Totals {
  double online = 0;
  double optimum = 0;
};

// Points wander, and jump now and then. The optimum comes from dynamic programming over the
// centers.
Totals play_with_price(std::uint64_t seed, const dc_options &options, double price) {
  Dice dice(seed);
  Run run(options, scatter(kSites, dice));
  Points points = scatter(6, dice);
  const std::vector<Centers> choices = choices_of(options.k);
  std::vector<double> least;
  least.reserve(choices.size());
  for (const Centers choice : choices) least.push_back(price * static_cast<double>(choice.count()));
  Totals totals;
  for (int step = 0; step < 120; ++step) {
    for (Position &point : points) {
      for (double &x : point) x = std::clamp(x + 0.08 * (dice.fraction() - 0.5), 0.0, 1.0);
      if (dice.chance(0.02)) point = scatter(1, dice)[0];
    }
    run.move_to(points);
    totals.online += run.stats().cost;
    std::vector<double> next(choices.size(), HUGE_VAL);
    for (std::size_t to = 0; to < choices.size(); ++to) {
      for (std::size_t from = 0; from < choices.size(); ++from) {
        const auto changes = static_cast<double>((choices[from] ^ choices[to]).count());
        next[to] = std::min(next[to], least[from] + price * changes);
      }
      next[to] += run.cost_of(choices[to]);
    }
    least = next;
  }
  totals.online += price * static_cast<double>(run.stats().recourse);
  totals.optimum = *std::min_element(least.begin(), least.end());
  return totals;
}

void a_price_comes_near_the_offline_optimum() {
  for (const double price : {0.02, 0.2, 1.0}) {
    Totals priced;
    std::vector<double> by_beta(3);
    for_each_seed(6, [&](std::uint64_t seed) {
      const Totals totals = play_with_price(seed, declared(2, 10, price), price);
      expect(totals.online >= totals.optimum * (1 - 1e-9), "the optimum is beaten");
      priced = {priced.online + totals.online, priced.optimum + totals.optimum};
      auto sum = by_beta.begin();
      for (const double beta : {1.05, 1.3, 2.0})
        *sum++ += play_with_price(seed, declared(2, beta), price).online;
    });
    const double best = *std::min_element(by_beta.begin(), by_beta.end());
    expect(priced.online <= 1.25 * priced.optimum && priced.online <= 1.02 * best, "at price ",
           price, " the total is ", priced.online, ", the optimum ", priced.optimum,
           " and the best beta's ", best);
  }
}

// The point stands 3 from its center and 2 from another site, and a swap costs 20.
void a_move_waits_until_it_would_have_paid() {
  const auto steps_to_move = [](double duration) {
    Run run(declared(1, 10, 10), {{0, 0}, {5, 0}});
    expect_status(dc_set_duration(run.engine(), duration), DC_OK);
    run.move_to({{0, 0}});
    int steps = 0;
    for (; steps < 100 && run.stats().recourse == 1; ++steps) run.move_to({{3, 0}});
    return steps;
  };
  const int steps = steps_to_move(1);
  expect(steps >= 10 && steps <= 40, "it took ", steps, " steps");
  expect_same(steps_to_move(100), 1, "the wait with long steps");
  expect_same(steps_to_move(0), 100, "the wait with no time passing");
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(repairs_and_new_options_take_the_fewest_changes),
      THROWING_TEST(hundreds_of_centers_find_a_planted_optimum),
      THROWING_TEST(outliers_move_no_center),
      THROWING_TEST(a_forced_move_allows_for_past_demand),
      THROWING_TEST(the_memory_of_past_demand_is_bounded),
      THROWING_TEST(a_price_comes_near_the_offline_optimum),
      THROWING_TEST(a_move_waits_until_it_would_have_paid),
  };
  return run_chosen(tests, argc, argv);
}
