// Refuses the n-th allocation for every n, and counts allocations where there should be few.
#include <algorithm>
#include <cstdlib>

#include "harness/anatomy.hpp"
#include "harness/cmocka.hpp"
#include "harness/faulty_heap.hpp"
#include "reference.hpp"
#include "support/size.h"

namespace harness {
namespace {

// Runs the trial with each of its watched requests refused in turn. For odd n the later ones are
// refused too, since cleaning up may not need memory. The trial must free all that it allocates.
// A slow trial takes an odd stride, and refuses only the requests from `first` in such steps.
template <class Trial>
void refuse_each_request(Trial trial, std::size_t stride = 1, std::size_t first = 0) {
  heap.restart();
  trial();
  const std::size_t requests = heap.requests;
  expect(requests > 0, "no allocation was seen");
  for (std::size_t n = first % stride; n < requests; n += stride) {
    const std::ptrdiff_t blocks = heap.blocks;
    heap.restart(n, n % 2 == 0 ? n + 1 : SIZE_MAX);
    within(trial, "the run that refuses allocation ", n, " of ", requests);
    // GLPK 5.0 forgets a block that it fails to grow, and no caller can reach it. Nothing of ours
    // calls realloc.
    std::free(heap.not_grown);
    expect(heap.blocks == blocks, "refusing allocation ", n, " leaks ", heap.blocks - blocks);
  }
}

// If the call meets a refusal, checks what it left behind and repeats it with memory to spare. A
// call may also do without the memory, as std::stable_sort does.
template <class Call, class Check>
void survive(Call call, Check check_failure) {
  dc_status status = heap.watch(call);
  if (heap.has_refused()) {
    heap.restart();
    if (status != DC_OK) {
      expect_status(status, DC_ERR_OUT_OF_MEMORY);
      check_failure();
      status = call();
    }
  }
  expect_status(status, DC_OK);
}

// `make` takes the place for a new handle.
template <class Handle, class Make>
std::unique_ptr<Handle, Destroy> survive_making(Make make) {
  Handle *handle = nullptr;
  survive([&] { return make(&handle); }, [&] { expect(handle == nullptr, "a handle was left"); });
  return std::unique_ptr<Handle, Destroy>(handle);
}

void survive_steps(dc_engine *engine, const Reference &reference, std::size_t first) {
  for (std::size_t n = first; n < reference.steps.size(); ++n) {
    survive([&] { return try_step(engine, reference.steps[n]); },
            [&] { reference.expect_nothing_lost(engine, n); });
    expect_same(view_of(engine), reference.after[n], "a later state");
  }
}

void updates_lose_nothing() {
  for_each_short_workload([](const Scenario &scenario) {
    const Reference reference(scenario.options, make_steps(scenario));
    const auto trial = [&] {
      const Engine engine = survive_making<dc_engine>(
          [&](dc_engine **made) { return dc_create(&scenario.options, made); });
      survive_steps(engine.get(), reference, 0);
    };
    // Most of the hybrid's requests are those of the other two strategies.
    refuse_each_request(trial, scenario.options.strategy == DC_HYBRID ? 5 : 1, scenario.seed);
  });
}

// There are too many requests here to refuse each, so it is a few in every step.
void hundreds_of_centers_lose_nothing() {
  for_each_wide_workload([](const Scenario &scenario, const std::vector<Step> &steps) {
    const Reference reference(scenario.options, steps);
    const Engine engine = create(scenario.options);
    Dice dice(scenario.seed);
    for (std::size_t n = 0; n < steps.size(); ++n) {
      for (std::size_t request = dice.below(8);; request = 5 * request + 1 + dice.below(8)) {
        heap.restart(request, SIZE_MAX);
        const dc_status status = heap.watch([&] { return try_step(engine.get(), steps[n]); });
        std::free(heap.not_grown);
        heap.restart();
        if (status == DC_OK) break;
        expect_status(status, DC_ERR_OUT_OF_MEMORY);
        reference.expect_nothing_lost(engine.get(), n);
      }
      expect_same(view_of(engine.get()), reference.after[n], "a later state");
    }
  });
}

// Enough points pass to fill the memory of past demand, which is then thinned.
void past_demand_loses_nothing() {
  for (const double move_cost : {0.0, 5.0}) {
    Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_MEDIAN, 1);
    scenario.options.beta = move_cost > 0 ? 3 : 1.3;
    scenario.options.move_cost = move_cost;
    std::vector<Step> steps;
    for (std::size_t n = 0; n < 16; ++n) {
      scenario.seed = 1 + n / 4;
      steps.push_back(make_batch(scenario, 300 * n, 300));
      if (n > 0) steps[n].removed = steps[n - 1].added;
    }
    const Reference reference(scenario.options, steps);
    // Any other step adds more than that to the snapshot.
    const auto stalls = [](const Bytes &a, const Bytes &b) { return b.size() < a.size() + 1000; };
    const auto thinned =
        std::adjacent_find(reference.snapshots.begin(), reference.snapshots.end(), stalls);
    expect(thinned != reference.snapshots.end(), "the memory was never thinned");
    const std::size_t n = thinned - reference.snapshots.begin();
    const auto trial = [&] {
      const Engine engine = load(*thinned);
      survive([&] { return try_step(engine.get(), steps[n]); },
              [&] { reference.expect_nothing_lost(engine.get(), n); });
      expect(save(engine.get()) == thinned[1], "the next snapshot differs");
    };
    refuse_each_request(trial, move_cost > 0 ? 15 : 3);
  }
}

// After a load the first reader rebuilds the assignment, and may run out of memory too.
void rebuilding_for_a_reader_loses_nothing() {
  Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_MEDIAN, 1);
  scenario.options.metric = DC_CALLBACK;
  scenario.options.distance = city_blocks;
  const Reference reference(scenario.options,
                            {make_batch(scenario, 0, 20), make_batch(scenario, 20, 5)});
  refuse_each_request([&] {
    const Engine engine = load(reference.snapshots[1], city_blocks);
    std::array<std::uint64_t, 3> counts{};
    std::size_t count = 0;
    survive([&] { return dc_clusters(engine.get(), counts.data(), nullptr, nullptr, 3, &count); },
            [&] { expect_same(view_of(engine.get()), reference.before[1], "the state"); });
    expect_same<std::uint64_t>(counts[0] + counts[1] + counts[2], 20, "the number of members");
    expect_same_run(engine.get(), reference.steps, reference.after, 1);
  });
}

// The step after a load rebuilds every cache.
void loading_loses_nothing() {
  for_each_short_workload([](const Scenario &scenario) {
    const Reference reference(scenario.options, make_steps(scenario));
    const Bytes &snapshot = reference.snapshots.back();
    refuse_each_request([&] {
      const Engine engine = survive_making<dc_engine>([&](dc_engine **made) {
        return dc_load(snapshot.data(), snapshot.size(), nullptr, nullptr, made);
      });
      survive_steps(engine.get(), reference, reference.steps.size() - 1);
    });
  });
}

void drawing_a_sample_loses_nothing() {
  Scenario scenario = sampled_scenario(DC_K_MEDIAN, 1);
  scenario.options.sites = DC_SITES_DECLARED;
  scenario.most_sites = 2000;  // with few, an exact bound is as cheap
  scenario.options.beta = 2;
  scenario.steps = 2;
  const Reference reference(scenario.options, make_slide(scenario));
  expect(any_estimated(reference.after), "no step was sampled");
  const auto trial = [&] { survive_steps(create(scenario.options).get(), reference, 0); };
  const std::size_t stride = 700 / std::min<std::size_t>(test_size(100), 100) | 1U;
  for_each_seed(1, [&](std::uint64_t seed) { refuse_each_request(trial, stride, seed); });
}

// Each metric keeps its positions in its own way.
void every_metric_loses_nothing() {
  for (std::int32_t metric = DC_EUCLIDEAN; metric <= DC_COSINE; ++metric) {
    std::uint64_t seed = 1;
    while (varied_scenario(DC_CERTIFIED, DC_K_CENTER, seed).options.metric != metric) ++seed;
    Scenario scenario = varied_scenario(DC_CERTIFIED, DC_K_CENTER, seed);
    scenario.options.beta = 3;
    scenario.steps = 10;
    const Reference reference(scenario.options, make_steps(scenario));
    const Position position = make_batch(scenario, 0, 1).positions;
    refuse_each_request([&] {
      const Engine engine = survive_making<dc_engine>(
          [&](dc_engine **made) { return dc_create(&scenario.options, made); });
      survive_steps(engine.get(), reference, 0);
      std::uint64_t label = 0;
      survive([&] { return dc_assign(engine.get(), position.data(), 1, &label, nullptr); },
              [&] { expect_same(view_of(engine.get()), reference.after.back(), "the state"); });
      expect(label != 0, "dc_assign gave no label");
    });
  }
}

dc_status record(dc_history *history, const Step &step) {
  const double *values = step.values.empty() ? nullptr : step.values.data();
  if (step.kind == Step::Kind::kAddSites) {
    return dc_history_add_sites(history, step.added.data(), step.positions.data(), values,
                                step.added.size());
  }
  if (step.kind == Step::Kind::kRemoveSites) {
    return dc_history_remove_sites(history, step.removed.data(), step.removed.size());
  }
  return dc_history_update(history, step.removed.data(), step.removed.size(), step.added.data(),
                           step.positions.data(), values, step.added.size());
}

dc_offline survive_history(const Scenario &scenario, const std::vector<Step> &steps) {
  const auto history = survive_making<dc_history>(
      [&](dc_history **made) { return dc_history_create(&scenario.options, made); });
  const auto has_message = [&] { expect(*dc_history_last_error(history.get()) != '\0', "mute"); };
  for (const Step &step : steps) survive([&] { return record(history.get(), step); }, has_message);
  dc_offline result{};
  survive([&] { return dc_history_solve(history.get(), 1.2, 0, &result, sizeof result); },
          has_message);
  return result;
}

void histories_lose_nothing() {
  for (const std::int32_t objective : kObjectives) {
    Scenario scenario = plain_scenario(DC_COMPETITIVE, objective, 2);  // which has no pins
    scenario.options.sites = objective == DC_K_MEDIAN ? DC_SITES_DECLARED : DC_SITES_SEEN;
    scenario.options.k = 2;
    scenario.most_points = 4;
    scenario.steps = 3;
    const std::vector<Step> steps = make_steps(scenario);
    heap.restart();
    const dc_offline wanted = survive_history(scenario, steps);
    expect(wanted.recourse > 0, "the history is trivial");
    refuse_each_request([&] {
      const dc_offline found = survive_history(scenario, steps);
      expect_same(found.steps, wanted.steps, "the number of steps");
      expect_same(found.recourse, wanted.recourse, "the offline recourse");
    });
  }
}

// Centers still move now and then, and a bound may need an LP.
void ordinary_updates_allocate_nothing() {
  constexpr std::size_t kWindow = 300;
  constexpr std::size_t kUpdates = 2 * kWindow;
  const auto check = [&](const Scenario &scenario) {
    const Engine engine = create(scenario.options);
    const Step points = make_batch(scenario, 0, 2 * kWindow + kUpdates);
    std::size_t allocating = 0;
    for (std::uint64_t id = 0; id < points.added.size(); ++id) {
      heap.restart();
      const std::uint64_t oldest = id - kWindow;
      expect_status(heap.watch([&] {
        return dc_update(engine.get(), &oldest, id >= kWindow ? 1 : 0, &id,
                         &points.positions[2 * id], nullptr, 1);
      }),
                    DC_OK);
      allocating += id >= 2 * kWindow && heap.requests > 0 ? 1 : 0;
    }
    expect(allocating <= kUpdates / 20, allocating, " of ", kUpdates, " updates allocated");
  };
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    Scenario scenario = plain_scenario(strategy, objective, 1);
    scenario.options.opening_cost = 5;
    scenario.options.departed_limit = kWindow;  // up to which the state grows
    check(scenario);
    scenario.options.proof_limit = kWindow / 2;
    if (strategy == DC_CERTIFIED && objective != DC_K_CENTER) check(scenario);
  });
}

// Half of a matrix of floats would take two bytes for each ordered pair of points.
void no_method_builds_a_distance_matrix() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    Scenario scenario = plain_scenario(strategy, objective, 1);
    // Enough that the thousand bytes or so for each point, or k-center's several, are far less.
    const std::ptrdiff_t points = objective == DC_K_CENTER ? 8000 : 3000;
    scenario.options.opening_cost = 25;
    const Engine engine = create(scenario.options);
    const Step batch = make_batch(scenario, 0, points);
    heap.restart();
    expect_status(heap.watch([&] { return try_step(engine.get(), batch); }), DC_OK);
    expect(heap.peak_bytes > points && heap.peak_bytes < points * points, "the batch took ",
           heap.peak_bytes, " bytes");
  });
}

void the_usage_is_near_what_the_heap_gave() {
  const auto check = [](const Scenario &scenario, std::size_t points) {
    const Step batch = make_batch(scenario, 0, points);
    const Engine engine = create(scenario.options);
    heap.restart();
    expect_status(heap.watch([&] { return try_step(engine.get(), batch); }), DC_OK);
    expect_status(heap.watch([&] { return dc_improve(engine.get(), UINT64_MAX, nullptr); }), DC_OK);
    std::uint64_t bytes = 0;
    expect_status(dc_get_usage(engine.get(), &bytes, nullptr), DC_OK);
    const double share = static_cast<double>(bytes) / static_cast<double>(heap.bytes);
    expect(share > 0.67 && share < 1.1, "it counts ", bytes, " of ", heap.bytes, " bytes in ",
           scenario);
  };
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    Scenario scenario = plain_scenario(strategy, objective, 1);
    check(scenario, 1500);
    scenario.options.deferred = 1;
    if (strategy == DC_CERTIFIED) check(scenario, 1500);
  });
}

void reading_allocates_nothing() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    const Scenario scenario = plain_scenario(strategy, objective, 1);
    const Engine engine = create(scenario.options);
    take_step(engine.get(), make_batch(scenario, 0, 10));
    Bytes snapshot = save(engine.get());
    std::array<std::uint64_t, 10> labels{};
    std::array<double, 20> positions{};
    std::size_t count = 0;
    dc_stats stats;
    heap.restart();
    expect(heap.watch([&] {
      return dc_save(engine.get(), snapshot.data(), snapshot.size(), &count) == DC_OK &&
             dc_centers(engine.get(), labels.data(), positions.data(), 10, &count) == DC_OK &&
             dc_opened(engine.get(), labels.data(), 10, &count) == DC_OK &&
             dc_get_stats(engine.get(), &stats, sizeof stats) == DC_OK;
    }),
           "a call failed");
    expect(heap.requests == 0, heap.requests, " allocations were made");
  });
}

// Every place in turn claims a count of 16 million, which is within the limits on k and on lists.
void no_field_of_a_snapshot_sizes_an_allocation() {
  constexpr std::uint32_t kLargeCount = 16000000;
  constexpr std::size_t kModestRequest = 1U << 20U;
  for_each_short_workload([](const Scenario &scenario) {
    const Bytes sound = Reference(scenario.options, make_steps(scenario)).snapshots.back();
    for (std::size_t at = kObjectiveAt; at + 4 + kChecksumBytes <= sound.size(); ++at) {
      Bytes bytes = sound;
      poke(bytes, at, kLargeCount);
      seal(bytes);
      heap.restart();
      heap.watch(
          [&] { return dc_check_snapshot(bytes.data(), bytes.size(), nullptr, nullptr, 0); });
      expect(heap.largest_request <= kModestRequest, "the field at byte ", at, " asked for ",
             heap.largest_request, " bytes");
    }
  });
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(updates_lose_nothing),
      THROWING_TEST(hundreds_of_centers_lose_nothing),
      THROWING_TEST(past_demand_loses_nothing),
      THROWING_TEST(rebuilding_for_a_reader_loses_nothing),
      THROWING_TEST(loading_loses_nothing),
      THROWING_TEST(drawing_a_sample_loses_nothing),
      THROWING_TEST(every_metric_loses_nothing),
      THROWING_TEST(histories_lose_nothing),
      THROWING_TEST(ordinary_updates_allocate_nothing),
      THROWING_TEST(no_method_builds_a_distance_matrix),
      THROWING_TEST(the_usage_is_near_what_the_heap_gave),
      THROWING_TEST(reading_allocates_nothing),
      THROWING_TEST(no_field_of_a_snapshot_sizes_an_allocation),
  };
  return run_chosen(tests, argc, argv);
}
