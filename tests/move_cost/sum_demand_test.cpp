// What k-median and facility location make of past demand, with a price and without.
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "harness/cmocka.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"
#include "street.hpp"

namespace harness {
namespace {

// A center at 0 costs 30 and 40 for these, and one at 10 costs 40 and 30.
Crowd west() { return {{0, 10}, {4, 3}}; }
Crowd east() { return {{0, 10}, {3, 4}}; }

constexpr double kPrice = 100;
// By then the wrong center has cost as much as a swap.
constexpr int kBreakEven = 20;

dc_options one_center() { return street_options(DC_K_MEDIAN, 1, 3, kPrice); }

int steps_until(double cost, const std::function<double()> &step) {
  int steps = 1;
  while (steps < 1000 && step() != cost) ++steps;
  return steps;
}

void expect_prompt(int steps) {
  expect(steps > kBreakEven && steps <= 4 * kBreakEven, "it moved after ", steps, " steps");
}

void a_lasting_shift_is_followed() {
  std::vector<double> matrix;
  for (int row = 0; row <= 10; ++row) {
    for (int column = 0; column <= 10; ++column) matrix.push_back(std::abs(row - column));
  }
  const std::vector<std::function<void(dc_options &)>> variants = {
      [](dc_options &) {},
      [](dc_options &options) { options.sites = DC_SITES_DECLARED; },
      [](dc_options &options) { options.penalty = 10; },
      [](dc_options &options) {
        options.objective = DC_FACILITY_LOCATION;
        options.opening_cost = 1500;
      },
      [](dc_options &options) {
        options.metric = DC_CALLBACK;
        options.distance = city_blocks;
      },
      [&](dc_options &options) {
        options.metric = DC_MATRIX;
        options.matrix = matrix.data();
        options.matrix_rows = options.matrix_columns = 11;
      }};
  for (std::size_t variant = 0; variant < variants.size(); ++variant) {
    for (const int calm : {200, 3000}) {
      dc_options options = one_center();
      variants[variant](options);
      Street street(options, {0, 10});
      const double best = street.show(west());
      for (int step = 0; step < calm; ++step) street.wait();
      const int steps = steps_until(best, [&] { return street.show(east()); });
      within([&] { expect_prompt(steps); }, "variant ", variant, " after ", calm, " steps");
      expect_same<std::uint64_t>(street.stats().recourse, 3, "the recourse");
    }
  }
}

// Here nothing happens after the shift that could draw attention to it.
void a_shift_is_followed_in_quiet_steps() {
  Street street(one_center(), {});
  street.show(west());
  for (int step = 0; step < 3000; ++step) street.wait();
  street.show(east());
  expect_prompt(steps_until(30, [&] { return street.wait(); }));
}

void live_sites_move_to_a_point_that_stays() {
  dc_options options = one_center();
  options.sites = DC_SITES_LIVE;
  Street street(options, {});
  street.show(west());
  for (int step = 0; step < 200; ++step) street.wait();
  take_step(street.engine(), {Step::Kind::kUpdate, {}, {1000}, {10}, {2}});
  expect_prompt(steps_until(40, [&] { return street.wait(); }));
}

// Each point stays for 100 steps, so no center can last longer. At random, one would last for 50.
void live_sites_prefer_young_points() {
  dc_options options = street_options(DC_K_MEDIAN, 3, 100, 30);
  options.sites = DC_SITES_LIVE;
  const Engine engine = create(options);
  Dice dice(1);
  constexpr std::uint64_t kSteps = 1500;
  for (std::uint64_t id = 0; id < kSteps; ++id) {
    Step step{
        Step::Kind::kUpdate, {}, {id}, {10 * static_cast<double>(id % 3) + dice.fraction()}, {}};
    if (id >= 100) step.removed = {id - 100};
    take_step(engine.get(), step);
  }
  const dc_stats stats = view_of(engine.get()).stats;
  expect(stats.centers == 3 && stats.recourse < 2 * 3 * kSteps / 65, "the recourse is ",
         stats.recourse);
}

void a_pin_stays() {
  dc_options options = one_center();
  options.sites = DC_SITES_DECLARED;
  options.k = 2;
  Street street(options, {0, 10, 20});
  take_step(street.engine(), {Step::Kind::kPin, {}, {2}, {}, {}});
  for (int step = 0; step < 200; ++step) street.show(west());
  expect_prompt(steps_until(30, [&] { return street.show(east()); }));
  for (int step = 0; step < 500; ++step) street.show(east());
  expect_same(street.stats().cost, 30.0, "the cost");
}

void a_facility_opens_and_closes_when_that_pays() {
  dc_options options = street_options(DC_FACILITY_LOCATION, 1, 3, 2 * kPrice);
  options.opening_cost = 20;
  Street street(options, {});
  const Crowd few = {{0, 10}, {9, 1}};
  const Crowd many = {{0, 10}, {9, 3}};
  for (int step = 0; step < 500; ++step) street.show(few);
  expect_prompt(steps_until(40, [&] { return street.show(many); }));
  for (int step = 0; step < 2000; ++step) street.show(many);
  expect_prompt(steps_until(30, [&] { return street.show(few); }));
  expect_same<std::uint64_t>(street.stats().recourse, 3, "the recourse");
}

// Each of a hundred towns needs one center, and in every other town the demand shifts.
void many_centers_follow_their_own_towns() {
  constexpr int kTowns = 100;
  const auto towns = [](bool shifted) {
    Crowd all;
    for (int town = 0; town < kTowns; ++town) {
      const Crowd own = shifted && town % 2 == 0 ? east() : west();
      for (std::size_t end = 0; end < 2; ++end) {
        all.places.push_back(1000 * town + own.places[end]);
        all.weights.push_back(own.weights[end]);
      }
    }
    return all;
  };
  Street street(street_options(DC_K_MEDIAN, kTowns, 3, kPrice), {});
  const double best = street.show(towns(false));
  for (int step = 0; step < 200; ++step) street.wait();
  street.show(towns(true));
  expect_prompt(steps_until(best, [&] { return street.wait(); }));
  expect_same<std::uint64_t>(street.stats().recourse, kTowns + kTowns, "the recourse");
}

void noise_is_not_followed() {
  for_each_seed(3, [](std::uint64_t seed) {
    const auto recourse_with = [seed](double beta, double price) {
      Dice dice(seed);
      Street street(street_options(DC_K_MEDIAN, 1, beta, price), {});
      for (int step = 0; step < 600; ++step) {
        street.show(step > 0 && dice.chance(0.35) ? east() : west());
      }
      return street.stats().recourse;
    };
    expect(recourse_with(1.1, 0) > 300, "there is no noise");
    expect_same<std::uint64_t>(recourse_with(3, kPrice), 1, "the recourse");
  });
}

// The age of the other points says nothing of how long this one will stay.
void a_passing_crowd_is_not_followed() {
  Street street(one_center(), {});
  street.show(west());
  for (int visit = 0; visit < 5; ++visit) {
    for (int step = 0; step < 300; ++step) street.wait();
    take_step(street.engine(), {Step::Kind::kUpdate, {}, {1000}, {10}, {2}});
    for (int step = 0; step < kBreakEven; ++step) street.wait();
    take_step(street.engine(), {Step::Kind::kUpdate, {1000}, {}, {}, {}});
  }
  expect_same<std::uint64_t>(street.stats().recourse, 1, "the recourse");
}

void beta_is_the_ceiling_at_any_price() {
  Street street(street_options(DC_K_MEDIAN, 1, 3, 1e100), {});
  street.show(west());
  expect_same(street.show({{0, 10}, {2, 5}}), 50.0, "a cost within beta");
  expect_same(street.show({{0, 10}, {1, 5}}), 10.0, "a cost past beta");
}

void durations_count() {
  Street street(one_center(), {});
  street.show(west(), 1000);
  for (int step = 0; step < 300; ++step) street.show(east(), step % 2 == 0 ? 0 : 0.1);
  expect_same(street.stats().cost, 40.0, "the cost after many short steps");
  expect_same(street.show(east(), 3 * kBreakEven), 30.0, "the cost in one long step");

  // A clock that only added up would not notice the steps after this one.
  street.show(east(), 1e30);
  const int steps = steps_until(30, [&] { return street.show(west()); });
  expect(steps > kBreakEven && steps <= 200 * kBreakEven, "it moved after ", steps, " steps");
  expect_same(street.stats().cost, 30.0, "the cost in the end");
}

void durations_do_nothing_without_a_price() {
  Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_MEDIAN, 1);
  scenario.most_points = 30;
  scenario.steps = 300;
  const std::vector<Step> steps = make_slide(scenario);
  const std::vector<View> views = run(scenario.options, steps);
  const Engine engine = create(scenario.options);
  Dice dice(1);
  for (std::size_t n = 0; n < steps.size(); ++n) {
    expect_status(dc_set_duration(engine.get(), dice.pick({0.0, 1.0, 1e6})), DC_OK);
    take_step(engine.get(), steps[n]);
    expect_same(view_of(engine.get()), views[n], "the state");
  }
}

void a_price_can_be_set_and_lowered_later() {
  Street street(street_options(DC_K_MEDIAN, 1, 3, 0), {});
  street.show(west());
  street.show(east());
  expect_status(dc_reconfigure(street.engine(), 1, 3, 1e9), DC_OK);
  for (int step = 0; step < 200; ++step) street.wait();
  expect_same(street.stats().cost, 40.0, "the cost at a high price");
  expect_status(dc_reconfigure(street.engine(), 1, 3, kPrice), DC_OK);
  expect_same(street.stats().cost, 30.0, "the cost at a low price");
}

// In each town a crowd goes back and forth. Each end has a site that is best for it, and one in the
// middle is within 1.5 of the best for both.
std::uint64_t commute(std::uint32_t towns, int people, int stay, double price) {
  dc_options options = street_options(DC_K_MEDIAN, towns, 1.5, price);
  options.sites = DC_SITES_DECLARED;
  std::vector<double> sites;
  for (std::uint32_t town = 0; town < towns; ++town) {
    for (const double place : {-1.75, 0.0, 1.75}) sites.push_back(100 * town + place);
  }
  Street street(options, sites);
  Dice dice(1);
  for (int step = 0; step < 40 * stay; ++step) {
    Crowd crowd;
    for (std::uint32_t person = 0; person < towns * people; ++person) {
      const double end = step / stay % 2 == 0 ? -1 : 1;
      crowd.places.push_back(100 * (person % towns) + end + (dice.fraction() - 0.5) / 50);
    }
    street.show(crowd);
  }
  return street.stats().recourse;
}

// Following the crowds would take 79 changes for each town.
void a_forced_move_goes_where_the_past_would_have_kept_it() {
  for (const double price : {0.0, 5.0}) {
    for (const auto &[towns, people, stay] :
         {std::array{4, 1, 1}, {4, 1, 5}, {4, 50, 1}, {1, 1, 1}, {40, 3, 1}}) {
      const std::uint64_t changes = commute(towns, people, stay, price);
      expect(changes <= 6 * static_cast<std::uint64_t>(towns), towns, " towns of ", people,
             " take ", changes, " changes at a price of ", price);
    }
  }
}

// The center at 100 has served much and the one at 200 little. One must go, while neither serves.
void a_forced_move_closes_the_center_that_the_past_needs_least() {
  for (const double busy : {100.0, 200.0}) {
    Street street(street_options(DC_K_MEDIAN, 3, 1.5, 0), {});
    street.show({{0, 100, 200}});
    for (int step = 0; step < 10; ++step) street.show({{0, busy}});
    street.show({{0, -100}});
    expect_same(street.show({{0, -100, busy}}), 0.0, "the cost");
    expect_same<std::uint64_t>(street.stats().recourse, 5, "the recourse");
  }
}

// A caller that sets no price may free what a position stands for, once it is no point or center.
void without_a_price_a_callback_is_not_asked_about_past_points() {
  dc_options options = street_options(DC_K_MEDIAN, 1, 1.1, 0);
  double oldest = 0;
  options.sites = DC_SITES_DECLARED;
  options.metric = DC_CALLBACK;
  options.user = &oldest;
  options.distance = [](const double *point, const double *site, std::size_t, void *user) {
    return point[0] >= *static_cast<double *>(user) ? std::abs(std::fmod(point[0], 10) - *site)
                                                    : NAN;
  };
  Street street(options, {0, 10});
  for (int step = 0; step < 10; ++step) {
    oldest = 10 * (step - 1);
    expect_same(street.show({{10.0 * step + (step % 2 == 0 ? 1 : 9)}}), 1.0, "the cost");
  }
}

// Enough points pass to fill the memory several times.
void memory_is_bounded_and_restored_exactly() {
  for (const std::int32_t objective : kSumObjectives) {
    Scenario scenario = plain_scenario(DC_CERTIFIED, objective, 1);
    scenario.options.beta = 3;
    scenario.options.opening_cost = 10;
    scenario.options.move_cost = 30;
    const Engine engine = create(scenario.options);
    Engine copy = create(scenario.options);
    constexpr std::size_t kPoints = 300;
    Step step;
    for (std::size_t n = 0; n < 40; ++n) {
      const std::vector<std::uint64_t> leaving = step.added;
      scenario.seed = 1 + n / 5;
      step = make_batch(scenario, n * kPoints, kPoints);
      step.removed = leaving;
      take_step(engine.get(), step);
      take_step(copy.get(), step);
      const Bytes snapshot = save(engine.get());
      expect(save(copy.get()) == snapshot, "the copy differs after step ", n);
      expect(snapshot.size() < 300'000, "the snapshot takes ", snapshot.size(), " bytes");
      copy = load(snapshot);
    }
    expect(view_of(engine.get()).stats.recourse > 10, "too few centers moved");
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(a_lasting_shift_is_followed),
      THROWING_TEST(a_shift_is_followed_in_quiet_steps),
      THROWING_TEST(live_sites_move_to_a_point_that_stays),
      THROWING_TEST(live_sites_prefer_young_points),
      THROWING_TEST(a_pin_stays),
      THROWING_TEST(a_facility_opens_and_closes_when_that_pays),
      THROWING_TEST(many_centers_follow_their_own_towns),
      THROWING_TEST(noise_is_not_followed),
      THROWING_TEST(a_passing_crowd_is_not_followed),
      THROWING_TEST(beta_is_the_ceiling_at_any_price),
      THROWING_TEST(durations_count),
      THROWING_TEST(durations_do_nothing_without_a_price),
      THROWING_TEST(a_price_can_be_set_and_lowered_later),
      THROWING_TEST(a_forced_move_goes_where_the_past_would_have_kept_it),
      THROWING_TEST(a_forced_move_closes_the_center_that_the_past_needs_least),
      THROWING_TEST(without_a_price_a_callback_is_not_asked_about_past_points),
      THROWING_TEST(memory_is_bounded_and_restored_exactly),
  };
  return run_chosen(tests, argc, argv);
}
