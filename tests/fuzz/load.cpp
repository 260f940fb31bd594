// Any bytes, given a right length and checksum, are refused or yield an engine that works.
#include <utility>

#include "harness/anatomy.hpp"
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
  return steps;
}

// The competitive strategy's work grows as epsilon falls, so with a tiny one long steps are
// cancelled. Any other long step runs into the fuzzer's timeout, and is a finding.
void limit_work(dc_engine *engine) {
  const dc_options options = options_of(engine);
  if (options.strategy != DC_COMPETITIVE || options.epsilon >= 0.05) return;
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
    expect(status == DC_OK || snapshot == before, "a failed step changed the snapshot");
    const View view = view_of(engine);
    expect(view.stats.points == 0 || view.stats.centers > 0, "points have no center");
  }
  expect_same(view_of(load(snapshot, uphill).get()), view_of(engine), "the restored state");
}

}  // namespace
}  // namespace harness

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
