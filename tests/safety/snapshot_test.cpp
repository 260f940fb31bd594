// Snapshots change no later result, and bad ones are refused with the reason.
#include <cmath>

#include "harness/anatomy.hpp"
#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "reference.hpp"

namespace harness {
namespace {

void check_restoring(const Scenario &scenario) {
  const Reference reference(scenario.options, make_steps(scenario));
  Dice dice(scenario.seed);
  Engine engine = create(scenario.options);
  for (std::size_t n = 0; n < reference.steps.size(); ++n) {
    within(
        [&] {
          if (dice.chance(0.25)) {
            engine = load(save(engine.get()), scenario.options.distance);
            expect_same(view_of(engine.get()), reference.before[n], "the restored state");
          }
          expect(save(engine.get()) == reference.snapshots[n], "the snapshots differ");
          take_step(engine.get(), reference.steps[n]);
          expect_same(view_of(engine.get()), reference.after[n], "a later state");
        },
        "step ", n, " of ", scenario);
  }
}

void restoring_changes_no_later_result() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    for_each_seed(16, [&](std::uint64_t seed) {
      Scenario scenario = random_scenario(strategy, objective, seed);
      if (seed % 8 == 0) {
        scenario.most_points = 100;
        scenario.most_sites = 40;
      }
      check_restoring(scenario);
    });
  });
}

void restoring_changes_no_result_of_a_variant() {
  for_each_method([](std::int32_t strategy, std::int32_t objective) {
    for_each_seed(24,
                  [&](auto seed) { check_restoring(varied_scenario(strategy, objective, seed)); });
  });
}

// The competitive strategy thins its working set before any center is open, for an infinite radius.
void a_first_batch_on_the_globe_can_be_restored() {
  Scenario scenario = plain_scenario(DC_COMPETITIVE, DC_K_CENTER, 1);
  scenario.options.metric = DC_HAVERSINE;
  const Engine engine = create(scenario.options);
  take_step(engine.get(), make_batch(scenario, 0, 12000));
  expect_same(view_of(load(save(engine.get())).get()), view_of(engine.get()), "the state");
}

void restoring_changes_no_result_in_a_large_window() {
  for_each_long_workload([](const Scenario &scenario) {
    const std::vector<Step> steps = make_slide(scenario);
    const std::vector<View> views = run(scenario.options, steps);
    Dice dice(scenario.seed);
    Engine engine = create(scenario.options);
    for (std::size_t n = 0; n < steps.size(); ++n) {
      if (dice.chance(0.03)) engine = load(save(engine.get()));
      take_step(engine.get(), steps[n]);
      within([&] { expect_same(view_of(engine.get()), views[n], "the state"); }, "step ", n);
    }
  });
}

void expect_refused(const Bytes &bytes, const char *reason = "") {
  int stale = 0;
  auto *engine = reinterpret_cast<dc_engine *>(&stale);
  expect_status(dc_load(bytes.data(), bytes.size(), nullptr, nullptr, &engine),
                DC_ERR_BAD_SNAPSHOT);
  expect(engine == nullptr, "a handle was left");
  std::array<char, 256> message{};
  expect_status(
      dc_check_snapshot(bytes.data(), bytes.size(), nullptr, message.data(), message.size()),
      DC_ERR_BAD_SNAPSHOT);
  expect(message[0] != '\0' && std::strstr(message.data(), reason) != nullptr, '"', message.data(),
         "\" does not mention \"", reason, '"');
}

void for_each_snapshot(const std::function<void(const Bytes &)> &test) {
  for_each_short_workload([&](const Scenario &scenario) {
    test(Reference(scenario.options, make_steps(scenario)).snapshots.back());
  });
}

void any_other_length_is_refused() {
  for_each_snapshot([](const Bytes &sound) {
    for (std::size_t length = 0; length < sound.size() + 9; ++length) {
      if (length == sound.size()) continue;
      Bytes bytes = sound;
      bytes.resize(length);
      within([&] { expect_refused(Bytes(bytes)); }, "length ", length);
      seal(bytes);
      within([&] { expect_refused(Bytes(bytes)); }, "length ", length, ", with a checksum");
    }
  });
}

void damage_to_any_byte_is_refused() {
  for_each_snapshot([](const Bytes &sound) {
    for (std::size_t at = 0; at < sound.size(); ++at) {
      Bytes bytes = sound;
      bytes[at] ^= 1U << (at % 8);
      within([&] { expect_refused(bytes, at < kObjectiveAt ? "" : "checksum"); }, "byte ", at);
    }
  });
}

template <class T>
void expect_edit_refused(Bytes bytes, std::size_t at, T value, const char *reason) {
  poke(bytes, at, value);
  seal(bytes);
  within([&] { expect_refused(bytes, reason); }, "the edit at byte ", at);
}

void newer_versions_are_refused() {
  for_each_snapshot([](const Bytes &sound) {
    Bytes resealed = sound;
    seal(resealed);
    expect(resealed == sound, "the length or the checksum is not as documented");
    expect(std::memcmp(sound.data(), "DYNCLUST\4\0\0", 12) == 0, "the header is wrong");
    expect_edit_refused(sound, kVersionAt, 5U, "version 5");
    expect_edit_refused(sound, kVersionAt, 0U, "version 0");
    expect_edit_refused(sound, kMagicAt, 'X', "not a dyncluster snapshot");
    const std::size_t method = Anatomy(sound).method_version;
    expect_edit_refused(sound, method, peek<std::uint32_t>(sound, method) + 1, "working state");
  });
}

// Three declared sites and k = 2, with the first site pinned, just after the second has opened.
Bytes snapshot_with_pin() {
  dc_options options = make_options(DC_K_MEDIAN, 1, 2);
  options.sites = DC_SITES_DECLARED;
  const Engine engine = create(options);
  take_step(engine.get(), {Step::Kind::kAddSites, {}, {7}, {0}, {}});
  take_step(engine.get(), {Step::Kind::kTrack, {}, {}, {}, {1}});
  take_step(engine.get(), {Step::Kind::kPin, {}, {7}, {}, {}});
  take_step(engine.get(), {Step::Kind::kUpdate, {}, {1, 2, 3}, {1, 9, 12}, {}});
  take_step(engine.get(), {Step::Kind::kAddSites, {}, {8, 9}, {10, 50}, {}});
  return save(engine.get());
}

void inconsistent_options_are_refused() {
  const Bytes sound = snapshot_with_pin();
  expect_edit_refused(sound, kObjectiveAt, 4U, "objective");
  expect_edit_refused(sound, kStrategyAt, DC_COMPETITIVE, "pinned");
  expect_edit_refused(sound, kMetricAt, DC_HAVERSINE, "dimension");
  expect_edit_refused(sound, kMetricAt, DC_MATRIX, "matrix");
  expect_edit_refused(sound, kSitesAt, DC_SITES_SEEN, "declared");
  expect_edit_refused(sound, kDimensionAt, UINT32_MAX, "dimension");
  expect_edit_refused(sound, kLimitOnCentersAt, 1U, "more than k");
  expect_edit_refused(sound, kBetaAt, 0.5, "beta");
  expect_edit_refused(sound, kMoveCostAt, -1.0, "move_cost");
  expect_edit_refused(sound, kPenaltyAt, 1.5, "cost");
  expect_edit_refused(sound, kRadiusAt, 1.0, "penalty");
  expect_edit_refused(sound, kOutliersAt, 1U, "outliers");
}

void inconsistent_state_is_refused() {
  const Bytes sound = snapshot_with_pin();
  const Anatomy at(sound);
  const std::size_t point = at.points.item(0);
  const std::size_t center = at.centers.item(1);
  const auto word = [](std::uint64_t value) { return value; };
  expect_same(peek<double>(sound, at.cost), 1.0 + 1 + 2, "the stored cost");
  expect_edit_refused(sound, at.steps, UINT64_MAX, "counter");
  expect_edit_refused(sound, at.next_key, word(2), "key");
  expect_edit_refused(sound, at.cost, 3.0, "cost");
  expect_edit_refused(sound, at.lower_bound, std::nan(""), "amount");
  expect_edit_refused(sound, at.lower_bound, 5.0, "bound");
  expect_edit_refused(sound, at.estimated, '\2', "flag");
  expect_edit_refused(sound, at.points.at, UINT32_MAX, "past the end");
  expect_edit_refused(sound, point, word(2), "id is repeated");
  expect_edit_refused(sound, point + Anatomy::kKey, word(0), "key");
  expect_edit_refused(sound, point + Anatomy::kValue, -1.0, "weight");
  expect_edit_refused(sound, point + Anatomy::kPosition, 1e200, "position");
  expect_edit_refused(sound, point + Anatomy::kPosition, 2.0, "cost");
  expect_edit_refused(sound, at.next_label, word(2), "labels");
  expect_edit_refused(sound, center, word(1), "labels");
  expect_edit_refused(sound, center + Anatomy::kCenterKey, word(1), "no site");
  expect_edit_refused(sound, center + Anatomy::kCenterPosition, 11.0, "not at its site");
  expect_edit_refused(sound, at.opened.item(0), word(3), "labels");
  expect_edit_refused(sound, at.given, word(3), "given");
  expect_edit_refused(sound, at.duration, -1.0, "duration");
  expect_edit_refused(sound, at.unserved, 1U, "unserved");
  expect_edit_refused(sound, at.tracking, '\0', "reassignment");
  expect_edit_refused(sound, at.reassigned + 4 + 16, word(3), "reassignment");
}

void a_callback_is_passed_again_and_not_called() {
  const auto counting = [](const double *point, const double *site, std::size_t dimension,
                           void *calls) {
    ++*static_cast<std::size_t *>(calls);
    return city_blocks(point, site, dimension, nullptr);
  };
  for_each_method([&](std::int32_t strategy, std::int32_t objective) {
    Scenario scenario = plain_scenario(strategy, objective, 1);
    scenario.options.metric = DC_CALLBACK;
    scenario.options.distance = city_blocks;
    const Reference reference(scenario.options,
                              {make_batch(scenario, 0, 9), make_batch(scenario, 9, 1)});
    const Bytes &bytes = reference.snapshots[1];
    dc_engine *none = nullptr;
    expect_status(dc_load(bytes.data(), bytes.size(), nullptr, nullptr, &none),
                  DC_ERR_INVALID_ARGUMENT);
    std::size_t calls = 0;
    const Engine engine = load(bytes, counting, &calls);
    expect(calls == 0, "dc_load measured a distance");
    expect_same_run(engine.get(), reference.steps, reference.after, 1);
    expect(calls > 0, "the new callback was not used");
  });
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(restoring_changes_no_later_result),
      THROWING_TEST(restoring_changes_no_result_of_a_variant),
      THROWING_TEST(restoring_changes_no_result_in_a_large_window),
      THROWING_TEST(a_first_batch_on_the_globe_can_be_restored),
      THROWING_TEST(any_other_length_is_refused),
      THROWING_TEST(damage_to_any_byte_is_refused),
      THROWING_TEST(newer_versions_are_refused),
      THROWING_TEST(inconsistent_options_are_refused),
      THROWING_TEST(inconsistent_state_is_refused),
      THROWING_TEST(a_callback_is_passed_again_and_not_called),
  };
  return run_chosen(tests, argc, argv);
}
