// k-center with outliers: on more points than the working set takes, and across snapshots.
#include <algorithm>

#include "inputs.hpp"

namespace harness {
namespace {

constexpr std::size_t kMany = 20000;

dc_options with_outliers(std::uint32_t dimension, std::uint32_t k, std::uint64_t outliers) {
  dc_options options = make_options(DC_K_CENTER, dimension, k);
  options.outliers = outliers;
  return options;
}

// One center on a line serves a run of all but z points, from the point nearest to its middle.
double optimum_on_a_line(Values points, std::size_t outliers) {
  std::sort(points.begin(), points.end());
  double best = INFINITY;
  for (std::size_t left_out = 0; left_out <= outliers; ++left_out) {
    const double low = points[left_out];
    const double high = points[points.size() - 1 - (outliers - left_out)];
    const auto middle = std::lower_bound(points.begin(), points.end(), (low + high) / 2);
    for (const double center : {middle[-1], middle[0]}) {
      best = std::min(best, std::max(center - low, high - center));
    }
  }
  return best;
}

void one_center_on_a_line_is_near_the_optimum() {
  for (const std::size_t outliers : {3, 100, 1000}) {
    for_each_seed(5, [outliers](std::uint64_t seed) {
      Dice dice(seed);
      const Values points = draw(normal, kMany, dice);
      const dc_stats stats = stats_of(filled(with_outliers(1, 1, outliers), points).get());
      const double optimum = optimum_on_a_line(points, outliers);
      expect(stats.lower_bound <= optimum && stats.cost <= 1.1 * optimum, "the cost is ",
             stats.cost, ", the bound ", stats.lower_bound, " and the optimum ", optimum);
    });
  }
}

// One far clump has more points than there are outliers, and needs a center. Another has fewer.
void a_tight_clump_counts_by_its_points() {
  for (const std::uint32_t dimension : {2U, 6U}) {
    for_each_seed(3, [dimension](std::uint64_t seed) {
      Dice dice(seed);
      Values points = draw(normal, kMany * dimension, dice);
      for (std::size_t n = 0; n < 210 * dimension; ++n) {
        points[n] = points[n] / 1000 + (n < 150 * dimension ? 30 : -30);
      }
      expect_proved(filled(with_outliers(dimension, 2, 100), points));
    });
  }
}

// The first center is the first point, here a stray, and the first grid is drawn for its cost.
void far_strays_do_not_coarsen_the_sites() {
  for_each_seed(3, [](std::uint64_t seed) {
    Dice dice(seed);
    Values points = draw(normal, kMany, dice);
    points[0] = 1e6;
    const dc_stats stats = stats_of(filled(with_outliers(1, 1, 10), points).get());
    expect(stats.cost <= 1.1 * optimum_on_a_line(points, 10), "the cost is ", stats.cost);
  });
}

void a_restored_engine_goes_on_as_its_original() {
  for_each_seed(30, [](std::uint64_t seed) {
    Dice dice(seed);
    const Engine engine = create(with_outliers(2, 4, 3));
    for (const std::uint64_t id : ids_from(0, 100)) {
      const Engine twin = load(save(engine.get()));
      const Values position = draw(uniform, 2, dice);
      const Ids leaving = id >= 30 ? Ids{id - 30} : Ids{};
      update(engine, leaving, {id}, position);
      update(twin, leaving, {id}, position);
      expect(save(twin.get()) == save(engine.get()), "they part at step ", id);
    }
  });
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(one_center_on_a_line_is_near_the_optimum),
      THROWING_TEST(a_tight_clump_counts_by_its_points),
      THROWING_TEST(far_strays_do_not_coarsen_the_sites),
      THROWING_TEST(a_restored_engine_goes_on_as_its_original),
  };
  return run_chosen(tests, argc, argv);
}
