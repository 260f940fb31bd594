// Reads the proof of a k-center bound from a snapshot, as docs/internals/k-center.md lays it out,
// and checks it against every site. That reaches inputs far too large for brute force.
#include "harness/anatomy.hpp"
#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "harness/model.hpp"
#include "harness/workload.hpp"

namespace harness {
namespace {

// More points or sites than the search takes whole.
constexpr std::size_t kSampled = 9000;

constexpr std::size_t kHorizonFields = 10;

// Offsets into the strategy's section.
struct Section {
  static constexpr std::size_t kWeight = 8, kFraction = 16;

  explicit Section(const Bytes &bytes)
      : anatomy(bytes),
        witnesses(bytes, cap + 8, 16),
        cover(bytes, witnesses.end(), 24),
        points(bytes, cover.end() + 16, 16),
        sites(bytes, points.end(), 16),
        case_witnesses(bytes, case_radius + 8, 8),
        sets(bytes, case_witnesses.end(), 8),
        past(bytes, sets.end(), 4) {}

  Anatomy anatomy;
  std::size_t changes_left = anatomy.method_version + 4;
  std::size_t factor = changes_left + 16;
  std::size_t radius = changes_left + 48;
  std::size_t cap = radius + 8;
  Anatomy::List witnesses;
  Anatomy::List cover;
  Anatomy::List points;
  Anatomy::List sites;
  std::size_t case_radius = sites.end();
  Anatomy::List case_witnesses;
  Anatomy::List sets;
  Anatomy::List past;  // the weights, which the positions follow
};

std::vector<Place> witnesses_of(const Bytes &bytes, const Section &at, const Model &model) {
  std::vector<Place> witnesses;
  for (std::size_t n = 0; n < at.witnesses.count; ++n) {
    const std::size_t item = at.witnesses.item(n);
    witnesses.push_back(model.points().at(peek<std::uint64_t>(bytes, item)));
    witnesses.back().weight = peek<double>(bytes, item + Section::kWeight);
  }
  return witnesses;
}

// Returns whether the witnesses alone prove the bound in the stats.
bool check_certificate(const dc_engine *engine, const Model &model) {
  const Bytes bytes = save(engine);
  const Section at(bytes);
  const std::size_t end =
      at.past.end() + 8 * (at.past.count * model.options().dimension + kHorizonFields);
  expect(end + kChecksumBytes == bytes.size(), "the section is not as documented");
  const View view = view_of(engine);
  const auto radius = peek<double>(bytes, at.radius);
  expect(view.stats.lower_bound <= std::max(radius, peek<double>(bytes, at.case_radius)),
         "the bound is more than is proved");
  if (radius == 0) return false;

  const std::vector<Place> witnesses = witnesses_of(bytes, at, model);
  const long double surely_within = radius * (1 - 1e-10L) - model.distance_noise();
  const auto load_of = [&](const Position &site) {
    double load = 0;
    for (const Place &witness : witnesses) {
      load += model.distance(witness.position, site) < surely_within ? witness.weight : 0;
    }
    return load;
  };
  double spare = -static_cast<double>(model.options().k);
  double heaviest = 0;
  for (const Place &witness : witnesses) {
    spare += witness.weight;
    heaviest = std::max(heaviest, witness.weight);
  }
  spare -= heaviest * static_cast<double>(model.options().outliers);
  for (const auto &[id, site] : model.sites()) {
    expect(load_of(site.position) <= (site.pinned ? 0 : 1), "site ", id, " is overloaded");
    spare += site.pinned ? 1 : 0;
  }
  for (const View::Center &center : view.centers) {
    expect(load_of(center.position) <= 1, "center ", center.label, " is overloaded");
  }
  const bool by_cases = view.stats.lower_bound <= peek<double>(bytes, at.case_radius);
  expect(spare > 0 || by_cases, "the witnesses are too light");
  return spare > 0 && view.stats.lower_bound <= radius;
}

// A slide, during which some declared sites are pinned.
std::vector<Step> make_slide_with_pins(const Scenario &scenario) {
  std::vector<Step> steps = make_slide(scenario);
  if (scenario.options.sites != DC_SITES_DECLARED) return steps;
  for (std::uint64_t id = 0; id < scenario.options.k / 2; ++id) {
    const auto at = static_cast<std::ptrdiff_t>(2 + id * scenario.steps / scenario.options.k);
    steps.insert(steps.begin() + at, {Step::Kind::kPin, {}, {id}, {}, {}});
  }
  return steps;
}

// The steps that claimed a bound, and those whose proof was checked here: one by cases is not.
struct Tally {
  void expect_mostly_proved() const {
    expect(proved * 10 > claimed * 9, "witnesses proved only ", proved, " of ", claimed, " bounds");
  }

  std::size_t claimed = 0;
  std::size_t proved = 0;
};

// Checks after each move of a center, and at every `stride` steps.
void check_slide(const Scenario &scenario, std::size_t stride, Tally &tally) {
  const Engine engine = create(scenario.options);
  Model model(scenario.options);
  for (const Step &step : make_slide_with_pins(scenario)) {
    take_step(engine.get(), step);
    model.apply(step);
    const View view = view_of(engine.get());
    if (model.steps() % stride != 0 && view.opened.empty()) continue;
    bool proved = false;
    within([&] { proved = check_certificate(engine.get(), model); }, "step ", model.steps(), " of ",
           scenario);
    if (view.stats.lower_bound == 0) continue;
    ++tally.claimed;
    tally.proved += proved ? 1 : 0;
  }
}

Scenario slide_scenario(std::uint64_t seed, std::size_t size) {
  Scenario scenario = random_scenario(DC_CERTIFIED, DC_K_CENTER, seed);
  scenario.options.beta = seed % 2 == 0 ? 1.1 : 1.3;
  scenario.options.outliers = seed % 3 == 0 ? 1 + size / 200 : 0;
  scenario.most_points = scenario.most_sites = size;
  scenario.steps = 150;
  return scenario;
}

void witnesses_hold_in_small_windows() {
  Tally tally;
  for_each_seed(60, [&](std::uint64_t seed) { check_slide(slide_scenario(seed, 60), 1, tally); });
  tally.expect_mostly_proved();
}

void witnesses_hold_beyond_the_sample() {
  Tally tally;
  for_each_seed(
      16, [&](std::uint64_t seed) { check_slide(slide_scenario(seed, kSampled), 50, tally); });
  tally.expect_mostly_proved();
}

// With so many centers, a pass over the points goes by clusters.
void witnesses_hold_for_many_centers() {
  for (const std::int32_t metric : {DC_EUCLIDEAN, DC_MANHATTAN}) {
    Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, 1);
    scenario.options.metric = metric;
    scenario.options.k = 32;
    scenario.options.beta = 1.2;
    scenario.layout = Layout::kUniform;
    scenario.most_points = kSampled;
    Tally tally;
    check_slide(scenario, 20, tally);
    tally.expect_mostly_proved();
  }
}

void restoring_changes_no_result_beyond_the_sample() {
  for_each_seed(3, [](std::uint64_t seed) {
    Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, seed);
    scenario.options.sites = seed % 3 == 0 ? DC_SITES_DECLARED : DC_SITES_SEEN;
    scenario.most_points = scenario.most_sites = kSampled;
    scenario.steps = 3000;
    const Engine original = create(scenario.options);
    Engine restored = create(scenario.options);
    Dice dice(seed);
    bool sampled = false;
    for (const Step &step : make_slide_with_pins(scenario)) {
      if (dice.chance(0.005)) {
        const Bytes bytes = save(restored.get());
        const std::size_t members = Section(bytes).points.count;
        sampled |= members > 0 && members < kSampled;
        restored = load(bytes);
      }
      take_step(original.get(), step);
      take_step(restored.get(), step);
      expect_same(view_of(restored.get()), view_of(original.get()), "the state");
    }
    expect(save(original.get()) == save(restored.get()), "the snapshots differ");
    expect(sampled, "the working set was never a sample");
  });
}

template <class T>
void expect_edit_refused(Bytes bytes, std::size_t at, T value, const std::string &reason) {
  poke(bytes, at, value);
  seal(bytes);
  std::array<char, 256> message{};
  expect_status(
      dc_check_snapshot(bytes.data(), bytes.size(), nullptr, message.data(), message.size()),
      DC_ERR_BAD_SNAPSHOT);
  expect(std::string(message.data()).find(reason) != std::string::npos, '"', message.data(),
         "\" does not mention \"", reason, '"');
}

void an_inconsistent_section_is_refused() {
  const Scenario scenario = plain_scenario(DC_CERTIFIED, DC_K_CENTER, 1);
  const Engine engine = create(scenario.options);
  take_step(engine.get(), make_batch(scenario, 0, 500));
  const Bytes sound = save(engine.get());
  const Section at(sound);
  expect(at.witnesses.count > 1 && at.cover.count > 0, "the batch left no witnesses or no cover");
  const std::size_t witness = at.witnesses.item(0);
  const auto id = peek<std::uint64_t>(sound, witness);

  expect_edit_refused(sound, at.changes_left, std::uint64_t{1}, "back-off");
  expect_edit_refused(sound, at.factor, 0.5, "back-off");
  expect_edit_refused(sound, at.factor, 1e300, "back-off");
  expect_edit_refused(sound, at.anatomy.method_version, 99U, "version");
  expect_edit_refused(sound, at.cap, 1e9, "cap");
  expect_edit_refused(sound, at.radius, -1.0, "amount");
  expect_edit_refused(sound, witness, std::uint64_t{500}, "unknown");
  expect_edit_refused(sound, at.witnesses.item(1), id, "repeated");
  expect_edit_refused(sound, witness + Section::kWeight, 5.0, "weight");
  expect_edit_refused(sound, witness + Section::kWeight, 0.1, "weight");
  expect_edit_refused(sound, at.cover.item(0) + Section::kFraction, 1.5, "more than open");
  expect_edit_refused(sound, at.points.at, UINT32_MAX, "past the end");
  expect_edit_refused(sound, at.case_radius, 1.0, "cases");
  const auto key = peek<std::uint64_t>(sound, at.points.item(0) + 8);
  expect_edit_refused(sound, at.points.item(1) + 8, key, "repeats");
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(witnesses_hold_in_small_windows),
      THROWING_TEST(witnesses_hold_beyond_the_sample),
      THROWING_TEST(witnesses_hold_for_many_centers),
      THROWING_TEST(restoring_changes_no_result_beyond_the_sample),
      THROWING_TEST(an_inconsistent_section_is_refused),
  };
  return run_chosen(tests, argc, argv);
}
