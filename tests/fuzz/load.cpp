// Any bytes, given a right length and checksum, are refused or yield an engine that works.
#include <cmath>
#include <utility>

#include "harness/anatomy.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"

namespace harness {
namespace {

// Takes each kind of step, using the ids and positions that the snapshot holds.
std::vector<Step> steps_for(const Bytes &snapshot) {
  using Kind = Step::Kind;
  const Anatomy at(snapshot);
  const Step points = at.contents(snapshot, at.points);
  const Step sites = at.contents(snapshot, at.sites);
  const auto last_position = [&at](const Step &list) {
    if (list.added.empty()) return Position(at.dimension, 1);
    return Position(list.positions.end() - at.dimension, list.positions.end());
  };
  constexpr std::uint64_t kNewId = 0x5eed;

  std::vector<Step> steps = {{Kind::kUpdate, {}, {kNewId}, last_position(points), {}}};
  steps.push_back({Kind::kImprove, {}, {}, {}, {INFINITY}});
  steps.push_back({Kind::kReconfigure, {}, {}, {}, {2, 1.2, 0}});
  if (!points.added.empty()) steps.push_back({Kind::kUpdate, {points.added[0]}, {}, {}, {}});
  steps.push_back({Kind::kUpdate, {kNewId}, {kNewId}, Position(at.dimension, 2), {50}});
  if (!sites.added.empty()) {
    steps.push_back({Kind::kAddSites, {}, {kNewId}, last_position(sites), {}});
    steps.push_back({Kind::kPin, {}, {kNewId}, {}, {}});
    steps.push_back({Kind::kRemoveSites, {sites.added[0]}, {}, {}, {}});
  }
  if (points.added.size() > 1) {
    steps.push_back({Kind::kUpdate, {points.added.begin() + 1, points.added.end()}, {}, {}, {}});
  }
  steps.push_back({Kind::kImprove, {}, {}, {}, {INFINITY}});
  return steps;
}

// The competitive strategy's work grows as epsilon falls, so with a tiny one long steps are
// cancelled. Any other long step runs into the fuzzer's timeout, and is a finding.
void limit_work(dc_engine *engine) {
  const dc_options options = options_of(engine);
  if (options.strategy == DC_CERTIFIED || options.epsilon >= 0.05) return;
  const auto cancel = [](std::uint64_t /*work*/, void * /*user*/) { return 1; };
  expect_status(dc_set_progress(engine, cancel, nullptr), DC_OK);
}

// A step may be refused, but whatever state results must be one that can be saved and loaded.
void drive(dc_engine *engine) {
  Bytes snapshot = save(engine);
  limit_work(engine);
  for (const Step &step : steps_for(snapshot)) {
    const dc_status status = try_step(engine, step);
    const Bytes before = std::exchange(snapshot, save(engine));
    expect(status == DC_OK || snapshot == before || step.is_planned(),
           "a failed step changed the snapshot");
    const View view = view_of(engine);
    expect(view.stats.points == 0 || view.stats.centers > 0, "points have no center");
    std::vector<double> costs(view.stats.centers);
    std::size_t count = 0;
    expect_status(dc_clusters(engine, nullptr, nullptr, costs.data(), costs.size(), &count), DC_OK);
  }
  expect_same(view_of(load(snapshot, uphill).get()), view_of(engine), "the restored state");
}

// Finds bytes that look like an ordinary double, and makes it an extreme one.
bool distort_a_double(std::uint8_t *data, std::size_t size, Dice &dice) {
  for (int tries = 0; tries < 100 && size >= sizeof(double); ++tries) {
    std::uint8_t *at = data + dice.below(size - sizeof(double) + 1);
    double value = 0;
    std::memcpy(&value, at, sizeof value);
    if (!(value > 1e-20 && value < 1e20)) continue;
    value = dice.pick({0.0, 5e-324, 1e-300, 1e-150, 1e-17, 1.0, 1e17, 1e150, 1.7e308, -value,
                       value / 1000, value * 1000});
    std::memcpy(at, &value, sizeof value);
    return true;
  }
  return false;
}

}  // namespace
}  // namespace harness

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t *data, std::size_t size, std::size_t room);

// libFuzzer's own mutations seldom turn one valid double into another that is far from it.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t *data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  harness::Dice dice(seed);
  if (dice.chance(0.4) && harness::distort_a_double(data, size, dice)) return size;
  return LLVMFuzzerMutate(data, size, room);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  using namespace harness;
  Bytes bytes(data, data + size);
  seal(bytes);
  dc_engine *loaded = nullptr;
  const dc_status status = dc_load(bytes.data(), bytes.size(), uphill, nullptr, &loaded);
  const Engine engine(loaded);
  if (status == DC_OK) {
    drive(loaded);
  } else {
    expect_status(status, DC_ERR_BAD_SNAPSHOT);
  }
  return 0;
}
