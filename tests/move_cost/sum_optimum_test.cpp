// k-median and facility location with a price, against the best plan in hindsight.
#include <algorithm>
#include <bitset>
#include <cmath>

#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"
#include "harness/scenario.hpp"
#include "street.hpp"
#include "support/size.h"

namespace harness {
namespace {

constexpr std::size_t kSites = 6;
constexpr double kCeiling = 3;

using Centers = std::bitset<kSites>;

struct Story {
  dc_options options;
  std::vector<double> sites;
  std::vector<Crowd> crowds;
  std::vector<double> durations;
};

// Five groups of noisy size. Now and then one goes elsewhere, or takes another mean size.
Story make_story(std::int32_t objective, std::uint64_t seed) {
  Dice dice(seed);
  Story story{street_options(objective, 2, kCeiling, dice.pick({1.0, 4.0, 16.0})), {}, {}, {}};
  story.options.sites = DC_SITES_DECLARED;
  story.options.opening_cost = 2;
  while (story.sites.size() < kSites) story.sites.push_back(10 * dice.fraction());
  const double unrest = dice.pick({0.01, 0.05});
  const bool uneven = dice.chance(0.5);
  Crowd mean{std::vector<double>(5), std::vector<double>(5)};
  for (int step = 0; step < 200; ++step) {
    Crowd crowd = mean;
    for (std::size_t group = 0; group < mean.places.size(); ++group) {
      if (step == 0 || dice.chance(unrest)) mean.places[group] = 10 * dice.fraction();
      if (step == 0 || dice.chance(unrest)) mean.weights[group] = 2 * dice.fraction();
      crowd.places[group] = mean.places[group] + dice.fraction();
      crowd.weights[group] = mean.weights[group] * 2 * dice.fraction();
    }
    story.crowds.push_back(crowd);
    story.durations.push_back(uneven ? dice.pick({0.0, 0.25, 1.0, 4.0}) : 1);
  }
  return story;
}

double cost_of(const Story &story, const Crowd &crowd, Centers centers) {
  const bool pays = story.options.objective == DC_FACILITY_LOCATION;
  if (!pays && centers.count() > story.options.k) return INFINITY;
  double cost = pays ? story.options.opening_cost * static_cast<double>(centers.count()) : 0;
  for (std::size_t point = 0; point < crowd.places.size(); ++point) {
    double nearest = INFINITY;
    for (std::size_t site = 0; site < kSites; ++site) {
      if (centers[site])
        nearest = std::min(nearest, std::abs(crowd.places[point] - story.sites[site]));
    }
    cost += crowd.weights[point] * nearest;
  }
  return cost;
}

// By dynamic programming over the sets of centers, of which each step allows those within beta.
double least_total(const Story &story) {
  constexpr std::size_t kSets = std::size_t{1} << kSites;
  std::vector<double> totals(kSets, INFINITY);
  totals[0] = 0;
  for (std::size_t step = 0; step < story.crowds.size(); ++step) {
    for (std::size_t bit = 1; bit < kSets; bit *= 2) {
      for (std::size_t set = 0; set < kSets; ++set) {
        totals[set] = std::min(totals[set], totals[set ^ bit] + story.options.move_cost);
      }
    }
    std::vector<double> costs(kSets, INFINITY);
    for (std::size_t set = 1; set < kSets; ++set)
      costs[set] = cost_of(story, story.crowds[step], set);
    const double most = kCeiling * *std::min_element(costs.begin(), costs.end());
    for (std::size_t set = 0; set < kSets; ++set) {
      totals[set] += costs[set] <= most ? story.durations[step] * costs[set] : INFINITY;
    }
  }
  return *std::min_element(totals.begin(), totals.end());
}

// At the story's price, whatever the engine is told.
double total_with(const Story &story, double beta, double move_cost) {
  dc_options options = story.options;
  options.beta = beta;
  options.move_cost = move_cost;
  Street street(options, story.sites);
  double total = 0;
  for (std::size_t step = 0; step < story.crowds.size(); ++step) {
    total += story.durations[step] * street.show(story.crowds[step], story.durations[step]);
  }
  return total + story.options.move_cost * static_cast<double>(street.stats().recourse);
}

void the_total_is_near_the_least_and_below_the_best_beta() {
  for (const std::int32_t objective : kSumObjectives) {
    double stories = 0;
    double over_least = 0;
    double over_best_beta = 0;
    for_each_seed(12, [&](std::uint64_t seed) {
      const Story story = make_story(objective, seed);
      const double least = least_total(story);
      const double total = total_with(story, kCeiling, story.options.move_cost);
      expect(total >= least * (1 - 1e-9) && total <= 1.5 * least, "the total is ", total,
             ", and the least is ", least);
      double best_beta = INFINITY;
      for (const double beta : {1.1, 1.5, 2.0, kCeiling}) {
        best_beta = std::min(best_beta, total_with(story, beta, 0));
      }
      stories += 1;
      over_least += total / least;
      over_best_beta += total / best_beta;
    });
    if (!checks_at_full_size("the mean totals")) continue;
    expect(over_least <= 1.2 * stories, "the mean total is ", over_least / stories,
           " of the least");
    expect(over_best_beta <= stories, "the mean total is ", over_best_beta / stories,
           " of the best beta's");
  }
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {THROWING_TEST(the_total_is_near_the_least_and_below_the_best_beta)};
  return run_chosen(tests, argc, argv);
}
