// Small seeded streams, checked against brute force after every step.
#include "harness/audit.hpp"
#include "harness/cmocka.hpp"
#include "harness/expect.hpp"
#include "harness/workload.hpp"
#include "support/size.h"

namespace harness {
namespace {

constexpr std::uint64_t kCertifiedSeeds = 150;
constexpr std::uint64_t kCompetitiveSeeds = 40;

// With no proof the certified strategy promises only the best centers that it found. We allow them
// this factor on top of beta.
constexpr long double kUnprovedSlack = 1.2;

// The steps with a beta in some range, and those of them that had a proof.
struct Rate {
  const char *betas;
  double least;
  std::size_t steps = 0;
  std::size_t proved = 0;
};

struct Tally {
  Rate at_default{"the default beta", 0.99};
  Rate with_room{"beta of 1.5 or more", 0.99};
};

void check_quality(const Audit &audit, Tally &tally) {
  const dc_stats &stats = audit.view().stats;
  const dc_options &options = audit.model().options();
  const long double optimum = audit.check_bound();
  const long double noise = audit.model().cost_noise();
  expect(stats.proof != DC_PROOF_ESTIMATED, "a small input was sampled");
  const long double factor =
      stats.guarantee * (options.strategy == DC_CERTIFIED ? kUnprovedSlack : 1);
  expect(stats.cost <= factor * (optimum + noise), "the cost is far above the optimum ", optimum,
         " in the state\n", audit.view());
  const bool at_default = options.beta == make_options(DC_K_CENTER, 1, 1).beta;
  if ((options.beta < 1.5 && !at_default) || optimum <= 100 * noise) return;
  Rate &rate = at_default ? tally.at_default : tally.with_room;
  ++rate.steps;
  rate.proved += stats.proof == DC_PROOF_EXACT ? 1 : 0;
}

void check_stream(const Scenario &scenario, const std::vector<Step> &steps, Tally &tally) {
  const Engine engine = create(scenario.options);
  Audit audit(scenario.options);
  std::size_t index = 0;
  for (const Step &step : steps) {
    within(
        [&] {
          take_step(engine.get(), step);
          audit.follow(engine.get(), step);
          check_quality(audit, tally);
        },
        "step ", index++, ": ", step, "\n  of ", scenario);
  }
}

void expect_mostly_proved(const Tally &tally) {
  if (!checks_at_full_size("the rates of proofs")) return;
  for (const Rate &rate : {tally.at_default, tally.with_room}) {
    const std::string found =
        text(rate.proved, " of ", rate.steps, " steps with ", rate.betas, " had a proof");
    std::puts(found.c_str());
    expect(rate.steps > 0 && rate.proved >= rate.least * rate.steps, "only ", found);
  }
}

void check_streams(std::int32_t strategy, std::int32_t objective) {
  Tally tally;
  for_each_seed(strategy == DC_CERTIFIED ? kCertifiedSeeds : kCompetitiveSeeds, [&](auto seed) {
    Scenario scenario = random_scenario(strategy, objective, seed);
    check_stream(scenario, make_steps(scenario), tally);
    // With few sites, brute force reaches windows in which the bound is kept up bit by bit.
    if (scenario.options.sites != DC_SITES_DECLARED || seed % 4 != 0) return;
    scenario.most_points = 80;
    scenario.steps = 80;
    check_stream(scenario, make_slide(scenario), tally);
  });
  expect_mostly_proved(tally);
}

void check_variants(std::int32_t strategy, std::int32_t objective) {
  Tally tally;
  for_each_seed(strategy == DC_CERTIFIED ? kCertifiedSeeds : kCompetitiveSeeds, [&](auto seed) {
    const Scenario scenario = varied_scenario(strategy, objective, seed);
    check_stream(scenario, make_steps(scenario), tally);
  });
  expect_mostly_proved(tally);
}

// Points at 0, 1, 10 and 14 on a line, the last with weight 3.
void the_model_finds_known_optima() {
  const auto optimum = [](std::int32_t objective, const std::vector<Place> &centers) {
    dc_options options = make_options(objective, 1, 2);
    options.opening_cost = 2;
    Model model(options);
    model.apply({Step::Kind::kUpdate, {}, {1, 2, 3, 4}, {0, 1, 10, 14}, {1, 1, 1, 3}});
    return model.optimum(centers);
  };
  expect_same(optimum(DC_K_CENTER, {}), 4.0L, "the radius");
  expect_same(optimum(DC_K_CENTER, {Place{{12}}}), 2.0L, "the radius with a center left at 12");
  expect_same(optimum(DC_K_MEDIAN, {}), 1.0L + 4, "the k-median cost");
  expect_same(optimum(DC_K_MEDIAN, {Place{{-1}, 1, 0, true}}), 1.0L + 2 + 4, "the cost with a pin");
  expect_same(optimum(DC_FACILITY_LOCATION, {}), 1.0L + 3 * 2, "the facility location cost");
}

// The same points, with k = 1.
void the_model_knows_the_variants() {
  const auto optimum = [](std::int32_t objective, double penalty, double radius, int outliers) {
    dc_options options = make_options(objective, 1, 1);
    options.penalty = penalty;
    options.radius = radius;
    options.outliers = outliers;
    Model model(options);
    model.apply({Step::Kind::kUpdate, {}, {1, 2, 3, 4}, {0, 1, 10, 14}, {1, 1, 1, 3}});
    return model.optimum({});
  };
  expect_same(optimum(DC_K_MEDIAN, 5, 0, 0), 5.0L + 5 + 4, "the cost with a penalty");
  expect_same(optimum(DC_K_MEDIAN, 5, 4, 0), 5.0L + 5, "the cost with a radius");
  expect_same(optimum(DC_K_CENTER, 0, 0, 1), 9.0L, "the radius with an outlier");
  expect_same(optimum(DC_K_CENTER, 0, 0, 2), 1.0L, "the radius with two");
}

// Three groups on a line, with all the centers in the first.
void a_search_that_gives_up_still_finds_a_cheap_solution() {
  Model model(make_options(DC_K_MEDIAN, 1, 3));
  model.apply({Step::Kind::kUpdate, {}, {1, 2, 3, 4, 5, 6, 7}, {0, 1, 2, 50, 51, 90, 94}, {}});
  const std::vector<Place> centers = {model.sites().at(1), model.sites().at(2),
                                      model.sites().at(3)};
  const Cheapest hasty = find_cheapest(model, centers, 0);
  expect(hasty.cost == 2 + 1 + 4 && !hasty.is_optimum, "the descent ends at ", hasty.cost);
  expect(find_cheapest(model, centers, 1000).is_optimum, "seven sites are not exhausted");
}

// The centers cost 11, and beta is 1.1.
void the_audit_refuses_false_claims() {
  const Model model(make_options(DC_K_MEDIAN, 1, 2));
  std::uint64_t points = 4;
  const auto passes = [&](std::int32_t proof, double cost, double bound, double guarantee) {
    dc_stats stats{};
    stats.points = points;
    stats.proof = proof;
    stats.cost = cost;
    stats.lower_bound = bound;
    stats.guarantee = guarantee;
    try {
      check_claims(stats, model, 11);
    } catch (const std::runtime_error &) {
      return false;
    }
    return true;
  };
  expect(passes(DC_PROOF_EXACT, 11, 10.1, 1.1), "a true proof is refused");
  expect(passes(DC_PROOF_NONE, 11, 9.9, 1.1), "a low bound is refused");
  expect(!passes(DC_PROOF_EXACT, 11, 9.9, 1.1), "too low a bound passes for a proof");
  expect(!passes(DC_PROOF_EXACT, 10, 9.9, 1.1), "a false cost makes a proof");
  expect(!passes(DC_PROOF_EXACT, 11, 9.9, 1.2), "a false guarantee makes a proof");
  expect(!passes(DC_PROOF_EXACT, 11, 12, 1.1), "a bound above the cost passes");
  expect(!passes(DC_PROOF_NONE, 11, 10.1, 1.1), "a proof may go unreported");
  expect(!passes(DC_PROOF_ESTIMATED, 11, 10.1, 1.1), "a small input may be sampled");
  points = model.options().proof_limit + 1;
  expect(passes(DC_PROOF_ESTIMATED, 11, 10.1, 1.1), "a fair estimate is refused");
  expect(!passes(DC_PROOF_ESTIMATED, 11, 9.9, 1.1), "an estimate may hide a miss");
}

// Streams in which a pause after a failed proof would leave the cost far above the optimum.
void a_failed_proof_excuses_no_easy_step() {
  for (const Scenario &scenario : {random_scenario(DC_CERTIFIED, DC_FACILITY_LOCATION, 537),
                                   random_scenario(DC_CERTIFIED, DC_K_MEDIAN, 611)}) {
    Tally tally;
    check_stream(scenario, make_steps(scenario), tally);
  }
}

void k_center_variants() {
  for (const std::int32_t strategy : kStrategies) check_variants(strategy, DC_K_CENTER);
}
void k_median_variants() {
  for (const std::int32_t strategy : kStrategies) check_variants(strategy, DC_K_MEDIAN);
}
void facility_location_variants() {
  for (const std::int32_t strategy : kStrategies) check_variants(strategy, DC_FACILITY_LOCATION);
}

void certified_k_center() { check_streams(DC_CERTIFIED, DC_K_CENTER); }
void certified_k_median() { check_streams(DC_CERTIFIED, DC_K_MEDIAN); }
void certified_facility_location() { check_streams(DC_CERTIFIED, DC_FACILITY_LOCATION); }
void competitive_k_center() { check_streams(DC_COMPETITIVE, DC_K_CENTER); }
void competitive_k_median() { check_streams(DC_COMPETITIVE, DC_K_MEDIAN); }
void competitive_facility_location() { check_streams(DC_COMPETITIVE, DC_FACILITY_LOCATION); }

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(the_model_finds_known_optima),
      THROWING_TEST(the_model_knows_the_variants),
      THROWING_TEST(a_search_that_gives_up_still_finds_a_cheap_solution),
      THROWING_TEST(the_audit_refuses_false_claims),
      THROWING_TEST(a_failed_proof_excuses_no_easy_step),
      THROWING_TEST(k_center_variants),
      THROWING_TEST(k_median_variants),
      THROWING_TEST(facility_location_variants),
      THROWING_TEST(certified_k_center),
      THROWING_TEST(certified_k_median),
      THROWING_TEST(certified_facility_location),
      THROWING_TEST(competitive_k_center),
      THROWING_TEST(competitive_k_median),
      THROWING_TEST(competitive_facility_location),
  };
  return run_chosen(tests, argc, argv);
}
