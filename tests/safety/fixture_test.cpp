// The committed snapshots, which every release must open and go on from.
//
// `fixture_test --write FOLDER` writes a set in the present format. A released set never changes.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>

#include "harness/anatomy.hpp"
#include "harness/cmocka.hpp"
#include "harness/expect.hpp"
#include "harness/model.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

// Each folder in it is a released set.
constexpr const char *kReleased = "tests/snapshots";
// The most points that are moved, and that brute force takes.
constexpr std::size_t kFewPoints = 200;

enum class Kind {
  kPlain,
  kVaried,   // with a penalty, tracked reassignments and what else the strategy allows
  kSampled,  // with too many points for an exact bound
  kForgetful,
  kRetiring,  // with departed sites that were retired
  kDeferred   // with work pending
};

struct Fixture {
  const char *name;
  std::int32_t strategy;
  std::int32_t objective;
  std::int32_t metric;
  std::int32_t sites;
  Kind kind = Kind::kPlain;
};

constexpr std::array<Fixture, 19> kFixtures = {{
    {"certified-k-center", DC_CERTIFIED, DC_K_CENTER, DC_HAVERSINE, DC_SITES_SEEN},
    {"certified-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_MATRIX, DC_SITES_DECLARED},
    {"certified-facility", DC_CERTIFIED, DC_FACILITY_LOCATION, DC_CALLBACK, DC_SITES_LIVE},
    {"varied-k-center", DC_CERTIFIED, DC_K_CENTER, DC_COSINE, DC_SITES_LIVE, Kind::kVaried},
    {"varied-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_MATRIX, DC_SITES_SEEN, Kind::kVaried},
    {"varied-facility", DC_CERTIFIED, DC_FACILITY_LOCATION, DC_EUCLIDEAN, DC_SITES_SEEN,
     Kind::kVaried},
    {"sampled-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_CALLBACK, DC_SITES_SEEN, Kind::kSampled},
    {"competitive-k-center", DC_COMPETITIVE, DC_K_CENTER, DC_CHEBYSHEV, DC_SITES_DECLARED},
    {"competitive-k-median", DC_COMPETITIVE, DC_K_MEDIAN, DC_ANGULAR, DC_SITES_SEEN},
    {"competitive-facility", DC_COMPETITIVE, DC_FACILITY_LOCATION, DC_EUCLIDEAN, DC_SITES_SEEN},
    {"hybrid-k-center", DC_HYBRID, DC_K_CENTER, DC_EUCLIDEAN, DC_SITES_SEEN},
    {"hybrid-k-median", DC_HYBRID, DC_K_MEDIAN, DC_MANHATTAN, DC_SITES_SEEN, Kind::kVaried},
    {"hybrid-facility", DC_HYBRID, DC_FACILITY_LOCATION, DC_EUCLIDEAN, DC_SITES_DECLARED},
    {"forgetful-k-center", DC_CERTIFIED, DC_K_CENTER, DC_EUCLIDEAN, DC_SITES_SEEN,
     Kind::kForgetful},
    {"forgetful-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_MANHATTAN, DC_SITES_LIVE,
     Kind::kForgetful},
    {"retiring-k-center", DC_HYBRID, DC_K_CENTER, DC_MANHATTAN, DC_SITES_SEEN, Kind::kRetiring},
    {"retiring-k-median", DC_COMPETITIVE, DC_K_MEDIAN, DC_EUCLIDEAN, DC_SITES_SEEN,
     Kind::kRetiring},
    {"deferred-k-center", DC_CERTIFIED, DC_K_CENTER, DC_EUCLIDEAN, DC_SITES_SEEN, Kind::kDeferred},
    {"deferred-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_MANHATTAN, DC_SITES_LIVE, Kind::kDeferred},
}};

const Step kSomeWork{Step::Kind::kImprove, {}, {}, {}, {20000}};

std::string contents_of(const dc_engine *engine) {
  return text(describe(options_of(engine)), '\n', view_of(engine));
}

bool shows_every_variant(const dc_options &options, const View &view, const Bytes &bytes) {
  const Anatomy at(bytes);
  const bool shared = view.stats.unserved > 0 && !view.reassigned.empty() &&
                      peek<std::uint64_t>(bytes, at.given) > 0;
  if (options.strategy != DC_CERTIFIED) return shared;
  return shared && options.move_cost > 0 && peek<double>(bytes, at.duration) != 1 &&
         (options.outliers > 0) == (options.objective == DC_K_CENTER) &&
         (options.radius > 0) == (options.objective == DC_FACILITY_LOCATION);
}

// Whether the state shows what the fixture is there for: history, pins, the variants.
bool is_telling(const Fixture &fixture, const dc_engine *engine) {
  const View view = view_of(engine);
  const Bytes bytes = save(engine);
  if (view.stats.points < 8 || view.centers.size() < 2) return false;
  if (fixture.kind == Kind::kDeferred) return view.stats.pending != 0 && view.stats.repairs > 1;
  if (view.closed.empty()) return false;
  if (fixture.kind == Kind::kRetiring && view.stats.retired_sites == 0) return false;
  const bool pins = fixture.strategy == DC_CERTIFIED && fixture.sites == DC_SITES_DECLARED;
  return (bytes[Anatomy(bytes).centers.item(0) + Anatomy::kPinned] == 1) == pins &&
         (fixture.kind != Kind::kVaried || shows_every_variant(options_of(engine), view, bytes));
}

// In one dimension, to keep the file small, where only a callback rules out an exact bound.
Engine make_sampled(std::int32_t objective) {
  Scenario scenario = sampled_scenario(objective, 1);
  scenario.options.dimension = 1;
  scenario.options.metric = DC_CALLBACK;
  scenario.options.distance = uphill;
  Engine engine = create(scenario.options);
  for (const Step &step : make_slide(scenario)) take_step(engine.get(), step);
  expect(view_of(engine.get()).stats.proof == DC_PROOF_ESTIMATED, "the points are not sampled");
  return engine;
}

Engine make_fixture(const Fixture &fixture) {
  if (fixture.kind == Kind::kSampled) return make_sampled(fixture.objective);
  const auto make_scenario = fixture.kind == Kind::kVaried ? varied_scenario : random_scenario;
  for (std::uint64_t seed = 1; seed < 100000; ++seed) {
    Scenario scenario = make_scenario(fixture.strategy, fixture.objective, seed);
    dc_options &options = scenario.options;
    if (fixture.kind == Kind::kForgetful) options.forget = 1;
    if (fixture.kind == Kind::kRetiring) options.departed_limit = 4;
    if (fixture.kind == Kind::kDeferred) options.deferred = 1;
    if (options.metric != fixture.metric || options.sites != fixture.sites) continue;
    if (options.dimension > 3 || scenario.scale < 1 || scenario.scale > 1e3) continue;
    Engine engine = create(options);
    for (const Step &step : make_steps(scenario)) {
      take_step(engine.get(), step);
      if (is_telling(fixture, engine.get())) return engine;
      if (options.deferred != 0) take_step(engine.get(), kSomeWork);
    }
  }
  throw std::runtime_error(text("no stream suits ", fixture.name));
}

void write_fixtures(const std::string &folder) {
  std::filesystem::create_directories(folder);
  for (const Fixture &fixture : kFixtures) {
    const Engine engine = make_fixture(fixture);
    const Bytes bytes = save(engine.get());
    const std::string stem = folder + '/' + fixture.name;
    std::ofstream snapshot(stem + ".snapshot", std::ios::binary);
    std::ofstream contents(stem + ".txt");
    snapshot << std::string(bytes.begin(), bytes.end()) << std::flush;
    contents << contents_of(engine.get()) << std::flush;
    expect(snapshot.good() && contents.good(), "cannot write ", stem);
  }
}

std::string read_file(const std::string &path) {
  std::ifstream in(path, std::ios::binary);
  expect(in.good(), "cannot read ", path);
  return {std::istreambuf_iterator<char>(in), {}};
}

// Moves each point onto the next, which only works if ids, positions and weights were all restored.
void check_going_on(dc_engine *engine, const Bytes &bytes) {
  const Anatomy at(bytes);
  const Step points = at.contents(bytes, at.points);
  Step sites = at.contents(bytes, at.sites);
  sites.kind = Step::Kind::kAddSites;
  Model model(options_of(engine));
  model.apply(sites);
  model.apply(points);
  for (std::size_t n = 0; n < at.centers.count; ++n) {
    if (bytes[at.centers.item(n) + Anatomy::kPinned] == 0) continue;
    model.apply({Step::Kind::kPin, {}, {view_of(engine).centers[n].origin}, {}, {}});
  }
  const dc_options &options = model.options();

  for (std::size_t n = 0; n + 1 < std::min(points.added.size(), kFewPoints); ++n) {
    const std::uint64_t id = points.added[n];
    const Position &to = model.points().at(points.added[n + 1]).position;
    const Step move{Step::Kind::kUpdate, {id}, {id}, to, {2}};
    take_step(engine, move);
    take_step(engine, kSomeWork);
    model.apply(move);
    const View view = view_of(engine);
    std::vector<Place> centers;
    for (const View::Center &center : view.centers) {
      const double price = options.objective == DC_FACILITY_LOCATION ? options.opening_cost : 0;
      centers.push_back(options.sites == DC_SITES_SEEN ? Place{center.position, 1, price}
                                                       : model.sites().at(center.origin));
    }
    const long double cost = model.cost(centers);
    expect(std::abs(view.stats.cost - cost) <= 1e-9 * cost + model.cost_noise(),
           "the cost should be ", cost, " in\n", view);
    expect(view.stats.proof == DC_PROOF_ESTIMATED || points.added.size() > kFewPoints ||
               view.stats.lower_bound <= model.optimum(centers) * (1 + 1e-15L),
           "the lower bound is too high in\n", view);
  }
}

void check_opening(const Bytes &bytes, const std::string &contents) {
  const Engine engine = load(bytes, uphill);
  expect_same(contents_of(engine.get()), contents, "what it holds");
  const Engine saved_again = load(save(engine.get()), uphill);
  expect_same(contents_of(saved_again.get()), contents, "what it holds in the present format");
  check_going_on(engine.get(), bytes);
  check_going_on(saved_again.get(), bytes);
  expect_same(view_of(saved_again.get()), view_of(engine.get()), "the state of the copy");
}

void released_snapshots_open() {
  std::size_t opened = 0;
  for (const auto &entry : std::filesystem::recursive_directory_iterator(kReleased)) {
    std::filesystem::path path = entry.path();
    if (path.extension() != ".snapshot") continue;
    const std::string file = read_file(path.string());
    const std::string contents = read_file(path.replace_extension(".txt").string());
    within([&] { check_opening(Bytes(file.begin(), file.end()), contents); }, entry.path());
    ++opened;
  }
  expect(opened >= 8, "only ", opened, " snapshots were found");
}

void the_next_set_would_open() {
  for (const Fixture &fixture : kFixtures) {
    const Engine engine = make_fixture(fixture);
    within([&] { check_opening(save(engine.get()), contents_of(engine.get())); }, fixture.name);
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  if (argc != 3 || std::strcmp(argv[1], "--write") != 0) {
    const CMUnitTest tests[] = {THROWING_TEST(released_snapshots_open),
                                THROWING_TEST(the_next_set_would_open)};
    return run_chosen(tests, argc, argv);
  }
  try {
    write_fixtures(argv[2]);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
