// Engines across threads and forks. ThreadSanitizer runs these too.
#include <glpk.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <thread>

#include "harness/cmocka.hpp"
#include "reference.hpp"
#include "threads.hpp"

namespace harness {
namespace {

// While this lives the thread has a GLPK environment, so the library solves on other threads.
struct HostGlpk {
  HostGlpk() { glp_init_env(); }
  HostGlpk(const HostGlpk &) = delete;
  HostGlpk &operator=(const HostGlpk &) = delete;
  ~HostGlpk() { glp_free_env(); }
};

void for_each_plain_run(const std::function<void(const Scenario &, const Reference &)> &test) {
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    const Scenario scenario = plain_scenario(strategy, objective, 1);
    test(scenario, Reference(scenario.options, make_steps(scenario)));
  });
}

// The threads run first, so that they also race for anything that is set up on first use.
void engines_are_independent() {
  std::vector<Scenario> scenarios;
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    scenarios.push_back(plain_scenario(strategy, objective, 1));
    scenarios.push_back(varied_scenario(strategy, objective, 2));
  });
  std::vector<std::vector<View>> views(scenarios.size());
  in_threads(scenarios.size(), [&](std::size_t n) {
    views[n] = run(scenarios[n].options, make_steps(scenarios[n]));
  });
  for (std::size_t n = 0; n < scenarios.size(); ++n) {
    const Engine alone = create(scenarios[n].options);
    within([&] { expect_same_run(alone.get(), make_steps(scenarios[n]), views[n]); }, scenarios[n]);
  }
}

void an_engine_moves_between_threads() {
  for_each_plain_run([](const Scenario &scenario, const Reference &reference) {
    Engine engine;
    in_threads(1, [&](std::size_t) { engine = create(scenario.options); });
    for (std::size_t n = 0; n < reference.steps.size(); ++n) {
      in_threads(1, [&](std::size_t) { take_step(engine.get(), reference.steps[n]); });
      expect_same(view_of(engine.get()), reference.after[n], "the state");
    }
    in_threads(1, [&](std::size_t) { engine.reset(); });
  });
}

std::vector<double> distances_of(const dc_engine *engine, const Step &batch) {
  std::vector<double> distances(batch.added.size());
  expect_status(
      dc_assign(engine, batch.positions.data(), distances.size(), nullptr, distances.data()),
      DC_OK);
  return distances;
}

std::vector<double> distances_by_id(const dc_engine *engine, const Step &batch) {
  std::vector<double> distances(batch.added.size());
  expect_status(
      dc_center_of(engine, batch.added.data(), distances.size(), nullptr, distances.data()), DC_OK);
  return distances;
}

// A loaded engine lacks some of its caches, and the readers race to build them.
void const_calls_run_together() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    for (const std::int32_t metric : {DC_ANGULAR, DC_CALLBACK}) {
      Scenario scenario = plain_scenario(strategy, objective, 1);
      scenario.options.metric = metric;
      scenario.options.distance = city_blocks;
      const Step batch = make_batch(scenario, 0, 12);
      const Engine original = create(scenario.options);
      take_step(original.get(), batch);
      const Bytes snapshot = save(original.get());
      const Engine loaded = load(snapshot, city_blocks);
      in_threads(4, [&](std::size_t) {
        for (int round = 0; round < 20; ++round) {
          expect_same(view_of(loaded.get()), view_of(original.get()), "the state");
          expect(save(loaded.get()) == save(original.get()), "the snapshots differ");
          expect(distances_of(loaded.get(), batch) == distances_of(original.get(), batch),
                 "dc_assign differs");
          expect(distances_by_id(loaded.get(), batch) == distances_of(original.get(), batch),
                 "dc_center_of differs");
        }
      });
    }
  });
}

template <class Call>
void until_admitted(Call call) {
  dc_status status = DC_ERR_BUSY;
  while ((status = call()) == DC_ERR_BUSY) std::this_thread::yield();
  expect_status(status, DC_OK);
}

// Callers who forget their lock get DC_ERR_BUSY, and never see half a step.
void overlapping_calls_are_refused() {
  constexpr std::size_t kThreads = 3;
  constexpr std::size_t kEach = 60;
  const Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, 1);
  const Step batch = make_batch(scenario, 0, kThreads * kEach);
  const Engine engine = create(scenario.options);
  in_threads(kThreads, [&](std::size_t thread) {
    for (std::size_t id = thread; id < batch.added.size(); id += kThreads) {
      until_admitted([&] { return dc_insert(engine.get(), id, &batch.positions[2 * id]); });
      dc_stats stats;
      until_admitted([&] { return dc_get_stats(engine.get(), &stats, sizeof stats); });
      expect_same(stats.points, stats.steps, "the number of points");
      expect(dc_recourse(engine.get()) >= stats.recourse, "the recourse fell");
    }
  });
  expect_same<std::uint64_t>(view_of(engine.get()).stats.points, kThreads * kEach, "the total");
}

// Zero where there is no /proc.
int count_threads() {
  std::ifstream status("/proc/self/status");
  int count = 0;
  for (std::string word; status >> word;) {
    if (word == "Threads:") status >> count;
  }
  return count;
}

// The kernel lists a thread for a moment after it has been joined.
bool threads_fall_to(int count) {
  for (int tries = 0; tries < 5000 && count_threads() > count; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return count_threads() <= count;
}

void callbacks_stay_on_the_callers_thread_and_no_thread_remains() {
  const auto checked = [](const double *point, const double *site, std::size_t dimension,
                          void *caller) {
    const bool home = *static_cast<std::thread::id *>(caller) == std::this_thread::get_id();
    return home ? city_blocks(point, site, dimension, nullptr) : -1.0;
  };
  in_threads(1, [](std::size_t) {});  // a sanitizer starts its own thread with the first of ours
  const int threads = count_threads();
  std::thread::id caller = std::this_thread::get_id();
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    Scenario scenario = plain_scenario(strategy, objective, 1);
    scenario.options.metric = DC_CALLBACK;
    scenario.options.distance = checked;
    scenario.options.user = &caller;
    const Reference reference(scenario.options, make_steps(scenario));
    const HostGlpk host;
    const Engine engine = create(scenario.options);
    expect_same_run(engine.get(), reference.steps, reference.after);
    expect(threads_fall_to(threads), "a thread outlived the calls");
  });
}

void both_sides_of_a_fork_go_on() {
  for_each_plain_run([](const Scenario &scenario, const Reference &reference) {
    const std::size_t half = reference.steps.size() / 2;
    const Engine engine = create(scenario.options);
    for (std::size_t n = 0; n < half; ++n) take_step(engine.get(), reference.steps[n]);
    const pid_t child = fork();
    expect(child >= 0, "fork failed");
    try {
      expect_same_run(engine.get(), reference.steps, reference.after, half);
    } catch (const std::exception &) {
      if (child == 0) _exit(1);
      throw;
    }
    if (child == 0) _exit(0);
    int status = -1;
    expect(waitpid(child, &status, 0) == child && status == 0, "the child's results differ");
  });
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(engines_are_independent),
      THROWING_TEST(an_engine_moves_between_threads),
      THROWING_TEST(const_calls_run_together),
      THROWING_TEST(overlapping_calls_are_refused),
      THROWING_TEST(callbacks_stay_on_the_callers_thread_and_no_thread_remains),
      THROWING_TEST(both_sides_of_a_fork_go_on),
  };
  return run_chosen(tests, argc, argv);
}
