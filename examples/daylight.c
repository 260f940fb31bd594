/* Places servers for the cities that are in daylight, through one day at an equinox.
 *
 * Usage: daylight cities15000.txt   (from geonames.org, CC BY 4.0)
 */
#include <dyncluster.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SERVERS = 8, STEP_MINUTES = 10, DAY_MINUTES = 24 * 60, MAX_CITIES = 50000 };
enum { MAX_CENTERS = 4 * SERVERS }; /* the competitive strategy may open more than k */
static const double SMALLEST_POPULATION = 100000;

typedef struct {
  char name[64];
  double position[2]; /* latitude, longitude */
  double population;
} City;

/* The engine's centers, and the city that each stands in. */
typedef struct {
  size_t count;
  uint64_t labels[MAX_CENTERS], cities[MAX_CENTERS];
} Servers;

/* A city's id is its index. */
static City cities[MAX_CITIES];
static size_t city_count;

static void check(const dc_engine *engine, dc_status status) {
  if (status == DC_OK) return;
  fprintf(stderr, "daylight: %s: %s\n", dc_status_string(status), dc_last_error(engine));
  exit(EXIT_FAILURE);
}

/* Columns are counted from 1. One that the line lacks is empty. */
static const char *column(const char *line, int number) {
  while (--number > 0 && (line = strchr(line, '\t'))) ++line;
  return line ? line : "";
}

static void read_cities(FILE *file) {
  char *line = NULL;
  size_t capacity = 0;
  while (city_count < MAX_CITIES && getline(&line, &capacity, file) > 0) {
    City city = {.position = {strtod(column(line, 5), NULL), strtod(column(line, 6), NULL)},
                 .population = strtod(column(line, 15), NULL)};
    sscanf(column(line, 2), "%63[^\t]", city.name);
    if (city.population >= SMALLEST_POPULATION) cities[city_count++] = city;
  }
  free(line);
}

/* The sun is up from 6:00 to 18:00 local time, which runs 4 minutes ahead for each degree east. */
static bool in_daylight(const City *city, int minute) {
  return fabs(remainder(minute + 4 * city->position[1] - 12 * 60, DAY_MINUTES)) < 6 * 60;
}

/* One batch: cities where the sun has set leave, and those where it has risen join.
 * Returns the population in daylight. */
static double advance(dc_engine *engine, int minute) {
  static uint64_t leaving[MAX_CITIES], joining[MAX_CITIES];
  static double positions[MAX_CITIES][2], weights[MAX_CITIES];
  size_t left = 0, joined = 0;
  double people = 0;
  for (size_t id = 0; id < city_count; ++id) {
    const bool before = minute > 0 && in_daylight(&cities[id], minute - STEP_MINUTES);
    const bool now = in_daylight(&cities[id], minute);
    if (now) people += cities[id].population;
    if (before && !now) leaving[left++] = id;
    if (now && !before) {
      memcpy(positions[joined], cities[id].position, sizeof positions[joined]);
      weights[joined] = cities[id].population;
      joining[joined++] = id;
    }
  }
  check(engine, dc_update(engine, leaving, left, joining, positions[0], weights, joined));
  return people;
}

static Servers read_servers(const dc_engine *engine) {
  Servers servers;
  check(engine, dc_centers(engine, servers.labels, NULL, MAX_CENTERS, &servers.count));
  for (size_t i = 0; i < servers.count; ++i) {
    check(engine, dc_center_origin(engine, servers.labels[i], &servers.cities[i]));
  }
  return servers;
}

static void print_cities(char sign, const uint64_t *labels, size_t count, const Servers *servers) {
  for (size_t i = 0; i < servers->count; ++i) {
    for (size_t n = 0; n < count; ++n) {
      if (labels[n] == servers->labels[i]) printf(" %c%s", sign, cities[servers->cities[i]].name);
    }
  }
}

static void print_changes(const dc_engine *engine, const Servers *before, const Servers *now) {
  uint64_t labels[MAX_CENTERS];
  size_t count;
  check(engine, dc_opened(engine, labels, MAX_CENTERS, &count));
  print_cities('+', labels, count, now);
  check(engine, dc_closed(engine, labels, MAX_CENTERS, &count));
  print_cities('-', labels, count, before);
  putchar('\n');
}

/* Costs are shown as the mean distance from a person in daylight to the nearest server. */
static void run_day(int32_t strategy, const char *name, bool show_changes) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = DC_K_MEDIAN;
  options.strategy = strategy;
  options.metric = DC_HAVERSINE;
  options.dimension = 2;
  options.k = SERVERS;
  dc_engine *engine;
  check(NULL, dc_create(&options, &engine));

  if (show_changes)
    puts("  UTC  cities  cost km  bound km  recourse  servers opened (+) and closed (-)");
  Servers before = {0};
  dc_stats stats = {0};
  double mean_km = 0;
  for (int minute = 0; minute < DAY_MINUTES; minute += STEP_MINUTES) {
    const uint64_t recourse_before = stats.recourse;
    const double people = advance(engine, minute);
    const Servers now = read_servers(engine);
    check(engine, dc_get_stats(engine, &stats, sizeof stats));
    if (people > 0) mean_km += stats.cost / people * STEP_MINUTES / DAY_MINUTES;
    if (show_changes && people > 0 && stats.recourse > recourse_before) {
      printf("%02d:%02d  %6" PRIu64 "  %7.0f  %8.0f  %8" PRIu64 " ", minute / 60, minute % 60,
             stats.points, stats.cost / people, stats.lower_bound / people, stats.recourse);
      print_changes(engine, &before, &now);
    }
    before = now;
  }
  if (show_changes) putchar('\n');
  printf("%-12s mean cost %4.0f km, recourse %3" PRIu64 ", aims within %.3g times the optimum\n",
         name, mean_km, stats.recourse, stats.guarantee);
  dc_destroy(engine);
}

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (file) {
    read_cities(file);
    fclose(file);
  }
  if (city_count == 0) {
    fputs("usage: daylight FILE, where FILE is GeoNames' cities15000.txt\n", stderr);
    return EXIT_FAILURE;
  }
  printf(
      "%d servers follow the daylight over %zu cities of at least %.0f people (geonames.org).\n"
      "Cost is the mean distance from a person to a server. No choice of %d beats the bound.\n\n",
      SERVERS, city_count, SMALLEST_POPULATION, SERVERS);
  run_day(DC_CERTIFIED, "certified:", true);
  run_day(DC_COMPETITIVE, "competitive:", false);
}
