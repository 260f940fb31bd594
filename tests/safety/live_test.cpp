// Views and plans on other threads than the writer's. ThreadSanitizer runs these too.
#include <algorithm>
#include <atomic>
#include <future>

#include "claims/inputs.hpp"
#include "threads.hpp"

namespace harness {
namespace {

constexpr std::size_t kPlaces = 150;

// Places on a line, as a matrix that the writer extends by a row at a time.
struct Line {
  explicit Line(std::int32_t objective, std::int32_t deferred) {
    dc_options options = make_options(objective, 1, 3);
    options.opening_cost = 100;
    options.sites = DC_SITES_DECLARED;
    options.deferred = deferred;
    const Values first = row(0);
    use_matrix(options, first, kPlaces);
    engine = create(options);
    Values columns(kPlaces);
    std::iota(columns.begin(), columns.end(), 0);
    take_step(engine.get(), {Step::Kind::kAddSites, {}, ids_from(0, kPlaces), columns, {}});
    update(engine, {}, {0}, {0});
  }

  static Values row(std::size_t place) {
    Values distances(kPlaces);
    for (std::size_t n = 0; n < kPlaces; ++n) distances[n] = std::abs(1.0 * n - 1.0 * place);
    return distances;
  }

  // The oldest of 40 points gives way.
  void move_on(std::uint64_t place) const {
    take_step(engine.get(), {Step::Kind::kExtendMatrix, {}, {1, 0}, row(place), {}});
    update(engine, place >= 40 ? Ids{place - 40} : Ids{}, {place}, {static_cast<double>(place)});
    expect_status(dc_improve(engine.get(), 20000, nullptr), DC_OK);
  }

  Engine engine;
};

// The place 0 is as far from a center as that center's number.
void check_a_view(const dc_engine *engine) {
  const SharedView view = shared_view_of(engine);
  const std::vector<View::Center> centers = centers_of(view.get(), 1);
  const auto leftmost =
      std::min_element(centers.begin(), centers.end(),
                       [](const auto &a, const auto &b) { return a.position < b.position; });
  const double place = 0;
  std::uint64_t label = 0;
  double distance = 0;
  expect_status(dc_view_assign(view.get(), &place, 1, &label, &distance, nullptr, 0), DC_OK);
  expect(label == leftmost->label && distance == leftmost->position[0],
         "a view is at odds with itself");
}

void readers_get_whole_views_during_updates() {
  for (const std::int32_t deferred : {0, 1}) {
    const Line line(DC_K_MEDIAN, deferred);
    std::atomic<bool> writing{true};
    in_threads(3, [&](std::size_t thread) {
      if (thread > 0) {
        for (; writing; std::this_thread::yield()) check_a_view(line.engine.get());
        return;
      }
      const std::unique_ptr<std::atomic<bool>, void (*)(std::atomic<bool> *)> at_the_end(
          &writing, [](std::atomic<bool> *flag) { *flag = false; });
      for (std::uint64_t place = 1; place < kPlaces; ++place) line.move_on(place);
    });
    expect(dc_recourse(line.engine.get()) > 5, "the centers hardly moved");
  }
}

void a_view_is_to_be_had_inside_an_update() {
  Dice dice(1);
  const Engine engine = filled(make_options(DC_K_MEDIAN, 2, 5), draw(uniform, 100, dice));
  struct Probe {
    const dc_engine *engine;
    std::vector<View::Center> seen;
  } probe{engine.get(), {}};
  const auto look = [](std::uint64_t /*work*/, void *user) {
    Probe &own = *static_cast<Probe *>(user);
    in_threads(1,
               [&own](std::size_t) { own.seen = centers_of(shared_view_of(own.engine).get(), 2); });
    return 0;
  };
  const std::vector<View::Center> before = view_of(engine.get()).centers;
  expect_status(dc_set_progress(engine.get(), look, &probe), DC_OK);
  update(engine, {}, ids_from(100, 1200), draw(normal, 2400, dice));
  expect(probe.seen == before && view_of(engine.get()).centers != before, "it saw no last step");
}

// The plan's result must not depend on what the engine does meanwhile.
void a_plan_runs_beside_updates() {
  for (const std::int32_t objective : kObjectives) {
    const Line line(objective, 1);
    for (std::uint64_t place = 1; place < 60; ++place) line.move_on(place);
    const std::uint32_t k = objective == DC_FACILITY_LOCATION ? 0 : 5;
    const std::array plans{plan_of(line.engine.get(), k), plan_of(line.engine.get(), k)};
    expect_status(dc_plan_run(plans[0].get()), DC_OK);
    auto running = std::async(std::launch::async, dc_plan_run, plans[1].get());
    for (std::uint64_t place = 60; place < kPlaces; ++place) line.move_on(place);
    expect_status(running.get(), DC_OK);
    std::array<double, 2> costs{};
    for (const std::size_t n : {0, 1}) {
      expect_status(dc_plan_costs(plans.at(n).get(), nullptr, &costs.at(n), nullptr), DC_OK);
    }
    expect(costs[0] == costs[1] && costs[0] > 0, "the costs are ", costs[0], " and ", costs[1]);
  }
}

// Each slice is on a new thread, and between slices many threads save the half-done work.
void pending_work_moves_between_threads() {
  Dice dice(1);
  dc_options options = make_options(DC_K_MEDIAN, 2, 4);
  options.deferred = 1;
  options.metric = DC_CALLBACK;
  options.distance = city_blocks;
  const Engine engine = filled(options, draw(uniform, 300, dice));
  const Engine alone = load(save(engine.get()), city_blocks);
  std::int32_t done = 0;
  while (done == 0) {
    expect_status(dc_improve(alone.get(), 200000, nullptr), DC_OK);
    in_threads(1,
               [&](std::size_t) { expect_status(dc_improve(engine.get(), 200000, &done), DC_OK); });
    const Bytes wanted = save(alone.get());
    in_threads(2,
               [&](std::size_t) { expect(save(engine.get()) == wanted, "the snapshots differ"); });
  }
  expect_proved(engine);
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(readers_get_whole_views_during_updates),
      THROWING_TEST(a_view_is_to_be_had_inside_an_update),
      THROWING_TEST(a_plan_runs_beside_updates),
      THROWING_TEST(pending_work_moves_between_threads),
  };
  return run_chosen(tests, argc, argv);
}
