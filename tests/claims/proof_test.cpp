// Where the sums are proved, and what an estimate means.
#include "inputs.hpp"

namespace harness {
namespace {

// Past the default proof_limit.
constexpr std::size_t kMany = 6000;

void every_built_in_metric_is_proved_in_three_dimensions() {
  for (const std::int32_t metric :
       {DC_EUCLIDEAN, DC_SQUARED_EUCLIDEAN, DC_MANHATTAN, DC_CHEBYSHEV, DC_ANGULAR, DC_COSINE}) {
    for (const std::uint32_t dimension : {1U, 2U, 3U}) {
      Dice dice(dimension);
      dc_options options = make_options(DC_K_MEDIAN, dimension, 4);
      options.metric = metric;
      expect_proved(filled(options, draw(normal, kMany * dimension, dice)));
    }
  }
}

void heavy_tails_with_a_penalty_are_proved() {
  for_each_seed(5, [](std::uint64_t seed) {
    Dice dice(seed);
    dc_options options = make_options(DC_K_MEDIAN, 2, 2);
    options.metric = DC_SQUARED_EUCLIDEAN;
    options.penalty = 5;
    expect_proved(filled(options, draw(cauchy, 2 * 10000, dice)));
  });
}

void a_few_more_points_than_centers_are_proved() {
  for_each_seed(6, [](std::uint64_t seed) {
    Dice dice(seed);
    dc_options options = make_options(DC_K_MEDIAN, 2, seed % 2 == 0 ? 50 : 120);
    options.sites = seed % 3 == 0 ? DC_SITES_LIVE : DC_SITES_SEEN;
    const Engine engine = create(options);
    const Ids ids = ids_from(0, options.k + 50);
    for (const std::uint64_t id : ids) {
      update(engine, {}, {id}, draw(uniform, 2, dice));
      expect_proved(engine);
    }
    for (const std::uint64_t id : ids) {
      update(engine, {id});
      expect_proved(engine);
    }
  });
}

// 20,000 points on 300 rows of a cost table.
Engine with_declared_sites(std::size_t sites, std::uint64_t seed) {
  Dice dice(seed);
  Values matrix = draw(uniform, 300 * sites, dice);
  for (double &entry : matrix) entry += 1;
  dc_options options = make_options(DC_K_MEDIAN, 1, 12);
  options.sites = DC_SITES_DECLARED;
  options.beta = 1.25;
  use_matrix(options, matrix, sites);
  Engine engine = create(options);
  const Ids columns = ids_from(0, sites);
  take_step(engine.get(),
            {Step::Kind::kAddSites, {}, columns, Values(columns.begin(), columns.end()), {}});
  Values rows(20000);
  for (double &row : rows) row = static_cast<double>(dice.below(300));
  update(engine, {}, ids_from(0, rows.size()), rows);
  return engine;
}

void the_work_decides_on_a_sample() {
  for_each_seed(3, [](std::uint64_t seed) { expect_proved(with_declared_sites(60, seed)); });
  expect(stats_of(with_declared_sites(1000, 1).get()).proof == DC_PROOF_ESTIMATED,
         "20 million pairs are not sampled");
}

// Centers that fit a sample of a coverage problem leave far more of the other points unserved.
void an_estimate_that_misses_is_no_proof() {
  for_each_seed(3, [](std::uint64_t seed) {
    Dice dice(seed);
    dc_options options = make_options(DC_K_MEDIAN, 2, 49);
    options.radius = 0.09;
    options.penalty = 1;
    const dc_stats stats = stats_of(filled(options, draw(uniform, 2 * 15000, dice)).get());
    expect(stats.proof == DC_PROOF_NONE && stats.lower_bound == 0, "the proof is ", stats.proof,
           ", with the cost ", stats.cost, " and the bound ", stats.lower_bound);
  });
}

void an_estimate_keeps_the_guarantee() {
  for (const double beta : {1.05, 1.1}) {
    Dice dice(1);
    dc_options options = make_options(DC_K_MEDIAN, 8, 5);
    options.beta = beta;
    const Engine engine = filled(options, draw(uniform, 8 * kMany, dice));
    for (const std::uint64_t id : ids_from(0, 1000)) {
      update(engine, {id}, {id}, draw(uniform, 8, dice));
      const dc_stats stats = stats_of(engine.get());
      expect(stats.proof == DC_PROOF_ESTIMATED && stats.cost <= beta * stats.lower_bound,
             "the cost is ", stats.cost, " and the estimate ", stats.lower_bound, " at step ", id);
    }
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(every_built_in_metric_is_proved_in_three_dimensions),
      THROWING_TEST(heavy_tails_with_a_penalty_are_proved),
      THROWING_TEST(a_few_more_points_than_centers_are_proved),
      THROWING_TEST(the_work_decides_on_a_sample),
      THROWING_TEST(an_estimate_that_misses_is_no_proof),
      THROWING_TEST(an_estimate_keeps_the_guarantee),
  };
  return run_chosen(tests, argc, argv);
}
