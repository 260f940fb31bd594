// With `forget`, a snapshot holds neither the position nor the id of a deleted point, unless a
// center stands there.
#include <set>

#include "harness/anatomy.hpp"
#include "inputs.hpp"

namespace harness {
namespace {

// No counter or key is this large.
constexpr std::uint64_t kFirstId = 0x1234'5678'0000'0000;

struct Stream {
  std::size_t window;
  std::size_t batch;
  std::size_t copies;  // of each position, one after another
};

// Slides a window over points that drift. Counts the snapshots with a trace of a deleted point.
std::size_t snapshots_with_traces(const dc_options &options, Stream stream) {
  Dice dice(options.seed);
  const std::size_t length = 2 * stream.window;
  Values positions;
  for (std::size_t n = 0; n < length; n += stream.copies) {
    const Values place{normal(dice) + 4.0 * static_cast<double>(n) / length, normal(dice)};
    for (std::size_t copy = 0; copy < stream.copies; ++copy) {
      positions.insert(positions.end(), place.begin(), place.end());
    }
  }
  const auto part = [&](std::size_t first, std::size_t count) {
    return Values(positions.begin() + 2 * first, positions.begin() + 2 * (first + count));
  };
  const auto words_of = [](const Values &values) {
    Ids words(values.size());
    std::memcpy(words.data(), values.data(), values.size() * sizeof(double));
    return words;
  };

  const Engine engine = create(options);
  update(engine, {}, ids_from(kFirstId, stream.window), part(0, stream.window));
  std::size_t traces = 0;
  for (std::size_t gone = stream.batch; gone <= stream.window; gone += stream.batch) {
    const std::size_t first = gone - stream.batch;
    update(engine, ids_from(kFirstId + first, stream.batch),
           ids_from(kFirstId + stream.window + first, stream.batch),
           part(stream.window + first, stream.batch));
    if (gone % (stream.window / 5) != 0) continue;

    const Ids coordinates = words_of(part(0, gone));
    std::set<std::uint64_t> secrets(coordinates.begin(), coordinates.end());
    for (const std::uint64_t id : ids_from(kFirstId, gone)) secrets.insert(id);
    const Bytes bytes = save(engine.get());
    const Anatomy at(bytes);
    for (std::size_t center = 0; center < at.centers.count; ++center) {
      for (std::size_t byte = 0; byte + 8 <= at.centers.stride; ++byte) {
        secrets.erase(peek<std::uint64_t>(bytes, at.centers.item(center) + byte));
      }
    }
    bool found = false;
    for (std::size_t byte = at.method_version; byte + 8 <= bytes.size(); ++byte) {
      found |= secrets.count(peek<std::uint64_t>(bytes, byte)) > 0;
    }
    traces += found ? 1 : 0;
    expect_proved(engine);
  }
  return traces;
}

void check_forgetting(Stream stream) {
  for (const std::int32_t objective : kObjectives) {
    for_each_seed(2, [&](std::uint64_t seed) {
      dc_options options = make_options(objective, 2, 5);
      options.opening_cost = static_cast<double>(stream.window) / 20;
      options.beta = 1.25;
      options.seed = seed;
      expect(snapshots_with_traces(options, stream) > 0, "no trace is found without the option");
      options.forget = 1;
      expect(snapshots_with_traces(options, stream) == 0, "a trace stays in ", describe(options));
    });
  }
}

void single_updates() { check_forgetting({600, 1, 1}); }
// There are boxes and a thinned working set here, and in the second a box may be one position.
void many_points() { check_forgetting({10000, 20, 1}); }
void many_points_at_few_places() { check_forgetting({10000, 100, 100}); }

void expect_refused(const dc_options &options, const char *partner) {
  const std::string problem =
      dc_options_problem(&options) != nullptr ? dc_options_problem(&options) : "";
  expect(problem.find("forget") != std::string::npos && problem.find(partner) != std::string::npos,
         "the problem is \"", problem, '"');
}

void what_needs_the_past_is_refused() {
  dc_options options = make_options(DC_K_MEDIAN, 2, 5);
  options.forget = 1;
  dc_history *history = nullptr;
  expect_status(dc_history_create(&options, &history), DC_ERR_INVALID_ARGUMENT);
  expect_status(dc_reconfigure(create(options).get(), 5, 2, 1), DC_ERR_INVALID_ARGUMENT);
  for (const std::int32_t strategy : {DC_COMPETITIVE, DC_HYBRID}) {
    options.strategy = strategy;
    expect_refused(options, "strategy");
  }
  options.strategy = DC_CERTIFIED;
  options.move_cost = 1;
  expect_refused(options, "move_cost");
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(single_updates),
      THROWING_TEST(many_points),
      THROWING_TEST(many_points_at_few_places),
      THROWING_TEST(what_needs_the_past_is_refused),
  };
  return run_chosen(tests, argc, argv);
}
