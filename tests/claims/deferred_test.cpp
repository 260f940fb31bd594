// A deferred engine at full size: what it decides, how much a call does, and what is left of a call
// that fails.
#include <algorithm>
#include <utility>

#include "inputs.hpp"

namespace harness {
namespace {

std::uint64_t work_of(const Engine &engine) {
  std::uint64_t work = 0;
  expect_status(dc_get_usage(engine.get(), nullptr, &work), DC_OK);
  return work;
}

bool improve(const Engine &engine, std::uint64_t work) {
  std::int32_t done = 0;
  expect_status(dc_improve(engine.get(), work, &done), DC_OK);
  return done != 0;
}

void apply_a_plan(const Engine &engine) {
  const Plan plan = plan_of(engine.get());
  expect_status(dc_plan_run(plan.get()), DC_OK);
  expect_status(dc_apply(engine.get(), plan.get()), DC_OK);
}

std::int32_t always_cancel(std::uint64_t /*work*/, void * /*user*/) { return 1; }

// A window of points in the plane, which drift.
struct Drift {
  Drift(std::int32_t objective, std::size_t size)
      : options(make_options(objective, 2, 12)), window(size) {
    options.opening_cost = static_cast<double>(window) / 50;
    options.beta = objective == DC_K_CENTER ? 1.25 : 1.1;
    options.deferred = 1;
  }

  Step first() {
    return {Step::Kind::kUpdate, {}, ids_from(0, window), draw(normal, 2 * window, dice), {}};
  }
  Step next() {
    const double x =
        normal(dice) + 4 + 20.0 * static_cast<double>(gone) / static_cast<double>(window);
    ++gone;
    return {Step::Kind::kUpdate, {gone - 1}, {window + gone - 1}, {x, normal(dice)}, {}};
  }

  dc_options options;
  std::size_t window;
  std::size_t gone = 0;
  Dice dice{1};
};

std::vector<Position> places_of(const Engine &engine) {
  std::vector<Position> places;
  for (const View::Center &center : view_of(engine.get()).centers)
    places.push_back(center.position);
  std::sort(places.begin(), places.end());
  return places;
}

// With 9,000 points there are boxes, a thinned working set, and trees too large to rebuild at once.
void finishing_each_step_gives_the_centers_of_the_default() {
  for (const std::int32_t objective : kObjectives) {
    Drift drift(objective, 9000);
    const Engine deferred = create(drift.options);
    drift.options.deferred = 0;
    const Engine eager = create(drift.options);
    for (Step step = drift.first(); drift.gone < 300; step = drift.next()) {
      take_step(eager.get(), step);
      take_step(deferred.get(), step);
      while (!improve(deferred, 50000)) {
      }
      expect(places_of(deferred) == places_of(eager), "the centers differ at step ", drift.gone);
      expect_same(stats_of(deferred.get()).lower_bound, stats_of(eager.get()).lower_bound,
                  "the bound");
    }
    expect(stats_of(deferred.get()).repairs > 1, "the stream needed no repair");
  }
}

void calls_keep_to_their_work_and_a_restored_engine_to_their_results() {
  constexpr std::uint64_t kWork = 20000;
  for (const std::int32_t objective : kObjectives) {
    Drift drift(objective, 9000);
    const Engine engine = create(drift.options);
    take_step(engine.get(), drift.first());
    improve(engine, UINT64_MAX);
    Engine restored = load(save(engine.get()));
    int restorations = 0;
    while (drift.gone < 1500) {
      if (drift.gone % 50 == 0 && restorations < 3 && stats_of(engine.get()).pending != 0) {
        restored = load(save(engine.get()));
        ++restorations;
      }
      const Step step = drift.next();
      const std::uint64_t before = work_of(engine);
      take_step(engine.get(), step);
      const std::uint64_t updated = work_of(engine);
      improve(engine, kWork);
      expect(updated - before < 25000 && work_of(engine) - updated < kWork + 100,
             "a call did too much");
      take_step(restored.get(), step);
      improve(restored, kWork);
      expect_same(view_of(restored.get()), view_of(engine.get()), "the restored engine");
    }
    expect(restorations > 0, "no work was ever pending");
  }
}

void the_bound_lasts_while_work_is_pending() {
  for (const std::int32_t objective : kObjectives) {
    Drift drift(objective, 3000);
    const Engine engine = create(drift.options);
    take_step(engine.get(), drift.first());
    improve(engine, UINT64_MAX);
    const double bound = stats_of(engine.get()).lower_bound;
    update(engine, {}, ids_from(10000, 500), draw(normal, 1000, drift.dice));
    const dc_stats stats = stats_of(engine.get());
    expect(stats.pending != 0 && stats.lower_bound == bound / 2, "the bound is ",
           stats.lower_bound);
    expect_status(dc_reconfigure(engine.get(), 12, 1.3, 0), DC_OK);
    expect_same(stats_of(engine.get()).lower_bound, bound / 2, "the bound with another beta");
    expect_status(dc_reconfigure(engine.get(), 3000, 1.3, 0), DC_OK);
    expect_same(stats_of(engine.get()).lower_bound, 0.0, "the bound with a higher k");
  }
}

void an_estimate_does_not_outlast_its_points() {
  Dice dice(1);
  dc_options options = make_options(DC_K_MEDIAN, 16, 3);
  options.proof_limit = 100;
  options.deferred = 1;
  const Engine engine = filled(options, draw(uniform, 16 * 3000, dice));
  improve(engine, UINT64_MAX);
  expect(stats_of(engine.get()).proof == DC_PROOF_ESTIMATED, "there is no estimate");
  update(engine, ids_from(0, 3000));
  const dc_stats stats = stats_of(engine.get());
  expect(stats.pending != 0 && stats.proof == DC_PROOF_EXACT, "the proof is ", stats.proof);
}

void a_deadline_starves_no_later_call() {
  for (const std::int32_t objective : kObjectives) {
    Dice dice(1);
    dc_options options = make_options(objective, 2, 20);
    options.opening_cost = 50;
    options.beta = 1.3;
    const Engine engine = filled(options, draw(uniform, 40000, dice));
    expect_status(dc_set_progress(engine.get(), always_cancel, nullptr), DC_OK);
    const Step batch{
        Step::Kind::kUpdate, {}, ids_from(30000, 5000), draw(uniform, 10000, dice), {}};
    expect_status(try_step(engine.get(), batch), DC_ERR_CANCELLED);
    for (const std::uint64_t id : ids_from(50000, 20))
      update(engine, {}, {id}, draw(uniform, 2, dice));
  }
}

// A callback shows the distances that a rebuild measures, which count as no work. A deletion
// changes two members, and each takes three scans to restore.
void a_cancelled_batch_costs_about_what_it_had_done() {
  Dice dice(1);
  std::size_t distances = 0;
  dc_options options = make_options(DC_K_MEDIAN, 2, 5);
  options.metric = DC_CALLBACK;
  options.user = &distances;
  options.distance = [](const double *point, const double *site, std::size_t dimension,
                        void *user) {
    ++*static_cast<std::size_t *>(user);
    return city_blocks(point, site, dimension, nullptr);
  };
  const Engine engine = filled(options, draw(uniform, 2 * 2500, dice));
  expect_status(dc_set_progress(engine.get(), always_cancel, nullptr), DC_OK);
  distances = 0;
  const Step batch{Step::Kind::kUpdate, ids_from(0, 500), {}, {}, {}};
  expect_status(try_step(engine.get(), batch), DC_ERR_CANCELLED);
  const std::size_t done = std::exchange(distances, 0);
  update(engine, {}, {3000}, {0.5, 0.5});
  expect(distances < 6 * done && 6 * done < 2500 * 2500 / 4, distances, " distances after ", done);
}

// The caller may have freed what stood behind those points.
void the_callback_hears_no_more_of_a_cancelled_batch() {
  Dice dice(1);
  bool freed = false;
  dc_options options = make_options(DC_K_MEDIAN, 1, 5);
  options.metric = DC_CALLBACK;
  options.user = &freed;
  options.distance = [](const double *point, const double *site, std::size_t, void *user) {
    const bool unknown = *static_cast<bool *>(user) && std::min(*point, *site) < 0;
    return unknown ? NAN : std::abs(*point - *site);
  };
  const Engine engine = filled(options, draw(uniform, 1500, dice));
  expect_status(dc_set_progress(engine.get(), always_cancel, nullptr), DC_OK);
  const Step batch{Step::Kind::kUpdate, {}, ids_from(2000, 500), Values(500, -0.01), {}};
  expect_status(try_step(engine.get(), batch), DC_ERR_CANCELLED);
  freed = true;
  update(engine, {0});
}

// Batches of some of these sizes are cancelled while they draw the sample that they call for.
void a_cancelled_batch_leaves_nothing_in_the_bound() {
  Dice dice(1);
  dc_options options = make_options(DC_K_MEDIAN, 16, 3);
  options.proof_limit = 100;
  options.beta = 1.3;
  const Bytes snapshot = save(filled(options, draw(uniform, 16 * 2040, dice)).get());
  const Engine calm = load(snapshot);
  update(calm, {5});
  const Values positions = draw(uniform, 16 * 1000, dice);
  for (std::size_t count = 800; count <= 1000; count += 20) {
    const Engine engine = load(snapshot);
    expect_status(dc_set_progress(engine.get(), always_cancel, nullptr), DC_OK);
    const Step batch{Step::Kind::kUpdate, {}, ids_from(3000, count), positions, {}};
    expect_status(try_step(engine.get(), batch), DC_ERR_CANCELLED);
    expect_status(dc_set_progress(engine.get(), nullptr, nullptr), DC_OK);
    update(engine, {5});
    expect_same(view_of(engine.get()), view_of(calm.get()), "the next step");
  }
}

// Its price is too high for the grain in which loads are counted, so they are all found again.
void a_far_point_does_not_make_an_update_long() {
  Dice dice(1);
  dc_options options = make_options(DC_K_MEDIAN, 2, 10);
  options.sites = DC_SITES_DECLARED;
  options.deferred = 1;
  const Engine engine = create(options);
  take_step(engine.get(),
            {Step::Kind::kAddSites, {}, ids_from(0, 300), draw(uniform, 2 * 300, dice), {}});
  update(engine, {}, ids_from(0, 5000), draw(uniform, 2 * 5000, dice));
  improve(engine, UINT64_MAX);
  const std::uint64_t before = work_of(engine);
  update(engine, {}, {5000}, {1e6, 1e6});
  expect(work_of(engine) - before < 25000, "it did ", work_of(engine) - before, " units");
}

void cancelled_calls_of_improve_add_up() {
  Drift drift(DC_K_MEDIAN, 2000);
  const Engine engine = create(drift.options);
  take_step(engine.get(), drift.first());
  expect_status(dc_set_progress(engine.get(), always_cancel, nullptr), DC_OK);
  int cancelled = 0;
  while (dc_improve(engine.get(), UINT64_MAX, nullptr) == DC_ERR_CANCELLED) {
    expect(++cancelled < 10000, "it gets nowhere");
  }
  expect(cancelled > 0, "nothing was cancelled");
  expect_proved(engine);
}

// The update itself measures the point only against the centers, which the callback accepts.
void a_point_that_the_callback_refuses_can_be_deleted() {
  dc_options options = make_options(DC_K_MEDIAN, 1, 3);
  options.deferred = 1;
  options.metric = DC_CALLBACK;
  options.distance = [](const double *point, const double *site, std::size_t, void *) {
    return *site < 0 ? NAN : std::abs(*point - *site);
  };
  Dice dice(1);
  Values positions = draw(uniform, 300, dice);
  positions.back() = -1;
  const Engine engine = filled(options, positions);
  for (int attempt = 0; attempt < 2; ++attempt) {
    expect_status(dc_improve(engine.get(), UINT64_MAX, nullptr), DC_ERR_CALLBACK);
  }
  update(engine, {299});
  expect_status(dc_plan_run(plan_of(engine.get()).get()), DC_OK);
  expect(improve(engine, UINT64_MAX), "work is left");
  expect_proved(engine);
}

// Every call ends at its deadline, long before it could catch up with the updates.
void centers_move_under_a_deadline() {
  Drift drift(DC_K_MEDIAN, 2000);
  const Engine engine = create(drift.options);
  take_step(engine.get(), drift.first());
  expect_status(dc_set_progress(engine.get(), always_cancel, nullptr), DC_OK);
  while (stats_of(engine.get()).centers == 1) {
    expect(drift.gone < 100000, "no center has moved");
    for (int n = 0; n < 1000; ++n) take_step(engine.get(), drift.next());
    (void)dc_improve(engine.get(), UINT64_MAX, nullptr);
  }
}

void a_deadline_is_heard_while_a_restored_engine_repeats_its_work() {
  Drift drift(DC_K_MEDIAN, 5000);
  const Engine engine = create(drift.options);
  take_step(engine.get(), drift.first());
  expect(!improve(engine, 3000000), "no work is left");
  const Engine restored = load(save(engine.get()));
  expect_status(dc_set_progress(restored.get(), always_cancel, nullptr), DC_OK);
  int cancelled = 0;
  while (dc_improve(restored.get(), 1, nullptr) == DC_ERR_CANCELLED) ++cancelled;
  expect(cancelled >= 10, "it was cancelled ", cancelled, " times");
  improve(engine, 1);
  expect(save(restored.get()) == save(engine.get()), "the restored engine has gone another way");
}

// With live sites, about one deletion in ten takes a planned center away.
void deleted_centers_do_not_hold_up_the_other_moves() {
  Dice dice(1);
  dc_options options = make_options(DC_K_MEDIAN, 2, 200);
  options.sites = DC_SITES_LIVE;
  options.deferred = 1;
  const Engine engine = filled(options, draw(uniform, 2 * 2000, dice));
  while (stats_of(engine.get()).repairs == 0) improve(engine, 1000);
  for (std::uint64_t id = 0; stats_of(engine.get()).centers == 1; ++id) {
    expect(id < 200, "no center has moved");
    update(engine, {id}, {2000 + id}, draw(uniform, 2, dice));
    improve(engine, 1000);
  }
}

void new_options_keep_the_repair_that_is_under_way() {
  Drift drift(DC_K_MEDIAN, 2000);
  const Engine engine = create(drift.options);
  take_step(engine.get(), drift.first());
  for (int call = 0; stats_of(engine.get()).centers == 1; ++call) {
    expect(call < 1000, "no center has moved");
    expect_status(dc_reconfigure(engine.get(), 12 + call % 2, 1.1 + call % 3 * 0.01, 0), DC_OK);
    improve(engine, 100000);
  }
}

// The replica has set out to serve the burst by the time that it leaves.
void no_center_moves_for_points_that_have_come_and_gone() {
  for (const std::int32_t objective : kObjectives) {
    for (const bool by_plan : {false, true}) {
      Dice dice(1);
      dc_options options = make_options(objective, 2, 5);
      options.opening_cost = 50;
      options.beta = 1.4;
      options.deferred = 1;
      const Engine engine = filled(options, draw(uniform, 2 * 3000, dice));
      improve(engine, UINT64_MAX);
      const dc_stats before = stats_of(engine.get());
      Values burst = draw(uniform, 2 * 1000, dice);
      for (double &coordinate : burst) coordinate += 9;
      update(engine, {}, ids_from(3000, 1000), burst);
      while (stats_of(engine.get()).repairs == before.repairs) improve(engine, 1000);
      update(engine, ids_from(3000, 1000));
      if (by_plan) apply_a_plan(engine);
      while (!improve(engine, 1000)) {
      }
      expect_same(stats_of(engine.get()).recourse, before.recourse, "the recourse");
      expect_proved(engine);
    }
  }
}

void a_center_stays_if_the_site_that_was_to_replace_it_is_removed() {
  dc_options options = make_options(DC_K_MEDIAN, 1, 2);
  options.sites = DC_SITES_DECLARED;
  options.deferred = 1;
  const Engine engine = create(options);
  take_step(engine.get(), {Step::Kind::kAddSites, {}, {0, 1}, {0, 1000}, {}});
  update(engine, {}, {0, 1}, {0, 1010});
  improve(engine, UINT64_MAX);
  const dc_stats before = stats_of(engine.get());
  take_step(engine.get(), {Step::Kind::kAddSites, {}, {2}, {1010}, {}});
  while (stats_of(engine.get()).repairs == before.repairs) improve(engine, 1);
  take_step(engine.get(), {Step::Kind::kRemoveSites, {2}, {}, {}, {}});
  while (!improve(engine, 1)) {
  }
  expect_same(stats_of(engine.get()).recourse, before.recourse, "the recourse");
}

void a_cancelled_plan_can_run_again() {
  Drift drift(DC_K_CENTER, 3000);
  const Engine engine = create(drift.options);
  take_step(engine.get(), drift.first());
  const Plan plan = plan_of(engine.get());
  expect_status(dc_plan_set_progress(plan.get(), always_cancel, nullptr), DC_OK);
  expect_status(dc_plan_run(plan.get()), DC_ERR_CANCELLED);
  expect(dc_plan_last_error(plan.get())[0] != '\0', "the failure has no message");
  expect_status(dc_plan_set_progress(plan.get(), nullptr, nullptr), DC_OK);
  expect_status(dc_plan_run(plan.get()), DC_OK);
  expect_status(dc_apply(engine.get(), plan.get()), DC_OK);
  expect_proved(engine);
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(finishing_each_step_gives_the_centers_of_the_default),
      THROWING_TEST(calls_keep_to_their_work_and_a_restored_engine_to_their_results),
      THROWING_TEST(the_bound_lasts_while_work_is_pending),
      THROWING_TEST(an_estimate_does_not_outlast_its_points),
      THROWING_TEST(a_deadline_starves_no_later_call),
      THROWING_TEST(a_cancelled_batch_costs_about_what_it_had_done),
      THROWING_TEST(the_callback_hears_no_more_of_a_cancelled_batch),
      THROWING_TEST(a_cancelled_batch_leaves_nothing_in_the_bound),
      THROWING_TEST(a_far_point_does_not_make_an_update_long),
      THROWING_TEST(cancelled_calls_of_improve_add_up),
      THROWING_TEST(a_point_that_the_callback_refuses_can_be_deleted),
      THROWING_TEST(centers_move_under_a_deadline),
      THROWING_TEST(a_deadline_is_heard_while_a_restored_engine_repeats_its_work),
      THROWING_TEST(deleted_centers_do_not_hold_up_the_other_moves),
      THROWING_TEST(new_options_keep_the_repair_that_is_under_way),
      THROWING_TEST(no_center_moves_for_points_that_have_come_and_gone),
      THROWING_TEST(a_center_stays_if_the_site_that_was_to_replace_it_is_removed),
      THROWING_TEST(a_cancelled_plan_can_run_again),
  };
  return run_chosen(tests, argc, argv);
}
