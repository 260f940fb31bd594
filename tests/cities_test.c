/* A real stream that any user can install: a window slides over the world's cities, weighted by
 * population, with few centers and with many. Costs are measured afresh, by plain trigonometry. */
#include <math.h>
#include <stdio.h>

#include "support/kinds.h"
#include "support/size.h"
#include "support/slide.h"

enum { WINDOW = 600, UPDATES = 600, UPDATES_A_CHECK = 50 };
static const double EARTH_RADIUS = 6371.0088;
static const double LEAST_SHARE_PROVED = 0.97;

static double kilometres(const double *from, const double *to) {
  const double radians = M_PI / 180;
  const double across = sin((from[0] - to[0]) * radians / 2);
  const double along = sin((from[1] - to[1]) * radians / 2);
  const double square =
      across * across + cos(from[0] * radians) * cos(to[0] * radians) * along * along;
  return 2 * EARTH_RADIUS * asin(sqrt(fmin(square, 1)));
}

/* Of the centers of any engine, on the points of this window. */
static double cost_of(const dc_engine *engine, const slide *window, const dc_options *options) {
  double centers[WINDOW][2];
  size_t count = 0;
  assert_ok(engine, dc_centers(engine, NULL, centers[0], WINDOW, &count));
  if (options->objective != DC_FACILITY_LOCATION) assert_in_range(count, 1, options->k);
  double cost = options->opening_cost * (double)count;
  for (uint64_t row = window->oldest; row < window->next; ++row) {
    double city[2];
    const double weight = stream_row(window->rows, row, city);
    double nearest = INFINITY;
    for (size_t i = 0; i < count; ++i) nearest = fmin(nearest, kilometres(city, centers[i]));
    cost = options->objective == DC_K_CENTER ? fmax(cost, nearest) : cost + weight * nearest;
  }
  return cost;
}

/* Centers chosen afresh stand on live points, so they cost at least the optimum, and little more.
 */
static double cost_of_fresh_centers(const slide *window, const dc_options *options) {
  stream_batch points = stream_batch_from(window->rows, window->oldest);
  slide fresh = slide_start(window->rows, options, &points, true);
  const double cost = cost_of(fresh.engine, window, options);
  slide_end(&fresh);
  stream_batch_free(&points);
  return cost;
}

/* Returns the mean number of centers. */
static double follow_cities(void **state, uint32_t k, double opening_cost, int32_t sites) {
  stream rows;
  assert_true(stream_open((stream_recipe){.name = "cities", .window = WINDOW, .seed = k}, &rows));
  dc_options options = stream_options(&rows, options_of_kind(state, 1, 1).objective);
  options.sites = sites;
  if (options.objective == DC_FACILITY_LOCATION) {
    options.opening_cost = opening_cost;
  } else {
    options.k = k;
  }
  stream_batch fill = stream_batch_from(&rows, 0);
  slide window = slide_start(&rows, &options, &fill, true);
  for (size_t done = 0; done < test_size(UPDATES); done += UPDATES_A_CHECK) {
    slide_run(&window, UPDATES_A_CHECK);
    const dc_stats *stats = &window.stats;
    assert_near(stats->cost, cost_of(window.engine, &window, &options), 1e-9);
    if (stats->proof == DC_PROOF_EXACT) {
      assert_at_most(stats->cost, options.beta * stats->lower_bound);
    }
  }
  assert_at_most(window.stats.lower_bound, cost_of_fresh_centers(&window, &options) * (1 + 1e-9));

  const slide_sums sums = window.sums;
  assert_at_most(LEAST_SHARE_PROVED, sums.exact / sums.updates);
  /* Half the window is replaced, which on live sites alone forces about one change a center. */
  const double centers = sums.centers / sums.updates;
  assert_at_most(sums.recourse, 3 * centers);
  slide_end(&window);
  stream_batch_free(&fill);
  stream_close(&rows);
  return centers;
}

static void a_few_centers_follow_the_cities(void **state) {
  assert_in_range(follow_cities(state, 8, 1e10, DC_SITES_SEEN), 2, 16);
}

static void many_centers_follow_the_cities(void **state) {
  assert_in_range(follow_cities(state, 100, 1e8, DC_SITES_SEEN), 64, 200);
}

static void many_centers_follow_the_cities_on_live_sites(void **state) {
  assert_in_range(follow_cities(state, 48, 2.5e8, DC_SITES_LIVE), 33, 100);
}

static void the_file_is_read_by_the_right_columns(void **state) {
  (void)state;
  const double tokyo[] = {35.69, 139.69};
  dataset cities;
  assert_true(dataset_load("cities", &cities));
  double largest_near_tokyo = 0;
  for (size_t city = 0; city < cities.count; ++city) {
    if (kilometres(cities.positions + 2 * city, tokyo) > 5) continue;
    largest_near_tokyo = fmax(largest_near_tokyo, cities.weights[city]);
  }
  assert_in_range(largest_near_tokyo, 8e6, 15e6);
  dataset_free(&cities);
}

int main(void) {
  if (!cities_are_present()) {
    puts("Skipped: install libtimezonemap-data, or set DC_CITIES");
    return EXIT_SKIPPED;
  }
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_file_is_read_by_the_right_columns),
      for_each_objective(a_few_centers_follow_the_cities, DC_CERTIFIED),
      for_each_objective(many_centers_follow_the_cities, DC_CERTIFIED),
      for_each_objective(many_centers_follow_the_cities_on_live_sites, DC_CERTIFIED),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
