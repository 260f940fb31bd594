// The committed snapshots, which every release must open and go on from.
//
// `fixture_test --write FOLDER` writes a set in the present format. A released set never changes.
#include <cmath>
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

constexpr std::array kReleasedFolders = {"tests/snapshots/v1"};

struct Fixture {
  const char *name;
  std::int32_t strategy;
  std::int32_t objective;
  std::int32_t metric;
  std::int32_t sites;
  bool sampled = false;
};

constexpr std::array<Fixture, 8> kFixtures = {{
    {"certified-k-center", DC_CERTIFIED, DC_K_CENTER, DC_HAVERSINE, DC_SITES_SEEN},
    {"certified-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_MATRIX, DC_SITES_DECLARED},
    {"certified-facility", DC_CERTIFIED, DC_FACILITY_LOCATION, DC_CALLBACK, DC_SITES_LIVE},
    {"sampled-k-median", DC_CERTIFIED, DC_K_MEDIAN, DC_SQUARED_EUCLIDEAN, DC_SITES_SEEN, true},
    {"sampled-facility", DC_CERTIFIED, DC_FACILITY_LOCATION, DC_MANHATTAN, DC_SITES_DECLARED, true},
    {"competitive-k-center", DC_COMPETITIVE, DC_K_CENTER, DC_CHEBYSHEV, DC_SITES_DECLARED},
    {"competitive-k-median", DC_COMPETITIVE, DC_K_MEDIAN, DC_ANGULAR, DC_SITES_SEEN},
    {"competitive-facility", DC_COMPETITIVE, DC_FACILITY_LOCATION, DC_EUCLIDEAN, DC_SITES_SEEN},
}};

std::string contents_of(const dc_engine *engine) {
  return text(describe(options_of(engine)), '\n', view_of(engine));
}

// Whether the state shows what the fixture is there for: history, pins, the sample.
bool is_telling(const Fixture &fixture, const dc_engine *engine) {
  const View view = view_of(engine);
  const Bytes bytes = save(engine);
  const Anatomy at(bytes);
  if (view.stats.points < 8 || view.centers.size() < 2 || view.closed.empty()) return false;
  const bool pins = fixture.strategy == DC_CERTIFIED && fixture.sites == DC_SITES_DECLARED;
  return (bytes[at.centers.item(0) + Anatomy::kPinned] == 1) == pins &&
         (view.stats.proof == DC_PROOF_ESTIMATED) == fixture.sampled;
}

Engine make_fixture(const Fixture &fixture) {
  for (std::uint64_t seed = 1; seed < 100000; ++seed) {
    Scenario scenario = random_scenario(fixture.strategy, fixture.objective, seed);
    dc_options &options = scenario.options;
    if (options.metric != fixture.metric || options.sites != fixture.sites) continue;
    if (options.dimension > 3 || scenario.scale < 1 || scenario.scale > 1e3) continue;
    if (fixture.sampled) options.proof_limit = 4;
    Engine engine = create(options);
    for (const Step &step : make_steps(scenario)) {
      take_step(engine.get(), step);
      if (is_telling(fixture, engine.get())) return engine;
    }
  }
  throw std::runtime_error(text("no stream suits ", fixture.name));
}

void write_fixtures(const std::string &folder) {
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
  const dc_options &options = model.options();

  for (std::size_t n = 0; n + 1 < points.added.size(); ++n) {
    const std::uint64_t id = points.added[n];
    const Position &to = model.points().at(points.added[n + 1]).position;
    const Step move{Step::Kind::kUpdate, {id}, {id}, to, {2}};
    take_step(engine, move);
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
    expect(view.stats.proof == DC_PROOF_ESTIMATED ||
               view.stats.lower_bound <= model.optimum(centers) * (1 + 1e-15L),
           "the lower bound is too high in\n", view);
  }
}

void released_snapshots_open() {
  for (const char *folder : kReleasedFolders) {
    for (const Fixture &fixture : kFixtures) {
      const std::string stem = text(folder, '/', fixture.name);
      within(
          [&] {
            const std::string file = read_file(stem + ".snapshot");
            const Bytes bytes(file.begin(), file.end());
            const Engine engine = load(bytes, uphill);
            expect_same(contents_of(engine.get()), read_file(stem + ".txt"), "what it holds");
            check_going_on(engine.get(), bytes);
          },
          stem);
    }
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  if (argc != 3 || std::strcmp(argv[1], "--write") != 0) {
    const CMUnitTest tests[] = {THROWING_TEST(released_snapshots_open)};
    return run_chosen(tests, argc, argv);
  }
  try {
    write_fixtures(argv[2]);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
