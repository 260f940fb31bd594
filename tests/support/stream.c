#include "stream.h"

#include <math.h>
#include <string.h>

#include "draw.h"
#include "must.h"

enum { STANDARD_CLUSTERS = 25, STANDARD_K = 10, STANDARD_WINDOW = 2000, STANDARD_DIMENSION = 10 };

/* Each mean circles a place in a cube. An orbit is that place and two perpendicular radii. */
enum { ORBIT_VECTORS = 3 };
static const double HALF_CUBE = 10;
static const double ORBIT_RADIUS = 10;

static const double STANDARD_DRIFT = 2;
static const double TAIL_INDEX = 1.5;
static const double WEIGHT_INDEX = 1.1;
static const double FAR_SHARE = 1e-3;
static const double FAR_DISTANCE = 1e4;

/* ---- Mixtures -------------------------------------------------------------------------------- */

static stream_kind kind_of(const char *name) {
  if (strcmp(name, "drift") == 0) return STREAM_DRIFT;
  if (strcmp(name, "heavy") == 0) return STREAM_HEAVY;
  if (strcmp(name, "skewed") == 0) return STREAM_SKEWED;
  if (strcmp(name, "still") == 0) return STREAM_STILL;
  if (strcmp(name, "vectors") == 0) return STREAM_VECTORS;
  return strcmp(name, "far") == 0 ? STREAM_FAR : STREAM_DATASET;
}

/* Random directions are nearly perpendicular, and of nearly the same length. */
static dataset draw_orbits(size_t clusters, size_t dimension, uint64_t state) {
  const size_t count = clusters * ORBIT_VECTORS;
  const dataset orbits = {.count = count,
                          .dimension = dimension,
                          .positions = must_allocate(count * dimension, sizeof(double))};
  for (size_t i = 0; i < count * dimension; ++i) {
    const bool place = i / dimension % ORBIT_VECTORS == 0;
    orbits.positions[i] = place ? HALF_CUBE * (2 * draw_uniform(&state) - 1)
                                : ORBIT_RADIUS * draw_normal(&state) / sqrt((double)dimension);
  }
  return orbits;
}

static void scale_to_unit_length(double *position, size_t dimension) {
  double square = 0;
  for (size_t c = 0; c < dimension; ++c) square += position[c] * position[c];
  for (size_t c = 0; c < dimension; ++c) position[c] /= sqrt(square);
}

static double spread_of(stream_kind kind, uint64_t *state) {
  if (kind == STREAM_VECTORS) return HALF_CUBE / sqrt(3); /* that of the means */
  return kind == STREAM_HEAVY ? draw_pareto(state, TAIL_INDEX) : 1;
}

static double mixture_row(const stream *rows, size_t row, double *position) {
  const stream_recipe *recipe = &rows->recipe;
  const size_t dimension = recipe->dimension;
  uint64_t state = recipe->seed;
  state = draw_word(&state) + row;
  state = draw_word(&state);

  const double *orbit =
      rows->data.positions + draw_word(&state) % recipe->clusters * ORBIT_VECTORS * dimension;
  const double angle = recipe->drift * (double)row / (double)recipe->window / ORBIT_RADIUS;
  const double along = cos(angle);
  const double across = sin(angle);
  const double spread = spread_of(rows->kind, &state);
  for (size_t c = 0; c < dimension; ++c) {
    position[c] = orbit[c] + along * orbit[dimension + c] + across * orbit[2 * dimension + c] +
                  spread * draw_normal(&state);
  }
  if (rows->kind == STREAM_VECTORS) scale_to_unit_length(position, dimension);
  if (rows->kind == STREAM_FAR && draw_uniform(&state) < FAR_SHARE) position[0] += FAR_DISTANCE;
  return rows->kind == STREAM_SKEWED && !recipe->unweighted ? draw_pareto(&state, WEIGHT_INDEX) : 1;
}

static void open_mixture(stream *rows) {
  stream_recipe *recipe = &rows->recipe;
  if (recipe->window == 0) recipe->window = STANDARD_WINDOW;
  if (recipe->dimension == 0) recipe->dimension = STANDARD_DIMENSION;
  if (recipe->drift == 0) recipe->drift = STANDARD_DRIFT;
  if (rows->kind == STREAM_STILL || rows->kind == STREAM_VECTORS) recipe->drift = 0;
  if (recipe->clusters == 0) recipe->clusters = STANDARD_CLUSTERS;
  rows->data = draw_orbits(recipe->clusters, recipe->dimension, recipe->seed);
  rows->updates = 4 * recipe->window;
}

/* ---- Data sets ------------------------------------------------------------------------------- */

static void swap_rows(double *values, size_t width, size_t one, size_t other) {
  for (size_t c = 0; c < width; ++c) {
    const double value = values[one * width + c];
    values[one * width + c] = values[other * width + c];
    values[other * width + c] = value;
  }
}

static void shuffle(const dataset *data, uint64_t state) {
  for (size_t left = data->count; left > 1; --left) {
    const size_t other = draw_word(&state) % left;
    swap_rows(data->positions, data->dimension, left - 1, other);
    if (data->weights) swap_rows(data->weights, 1, left - 1, other);
    if (data->minutes) swap_rows(data->minutes, 1, left - 1, other);
  }
}

static bool open_dataset(stream *rows) {
  stream_recipe *recipe = &rows->recipe;
  if (!dataset_load(recipe->name, &rows->data)) return false;
  const size_t count = rows->data.count;
  if (recipe->shuffle || strcmp(recipe->name, "cities") == 0) shuffle(&rows->data, recipe->seed);
  if (recipe->window == 0) {
    recipe->window = count / 2 < STANDARD_WINDOW ? count / 2 : STANDARD_WINDOW;
  }
  recipe->dimension = rows->data.dimension;
  rows->updates = 2 * (count > recipe->window ? count - recipe->window : count);
  return true;
}

/* ---- Streams --------------------------------------------------------------------------------- */

bool stream_is_known(const char *name) {
  return kind_of(name) != STREAM_DATASET || dataset_is_known(name);
}

bool stream_open(stream_recipe recipe, stream *rows) {
  *rows = (stream){.recipe = recipe, .kind = kind_of(recipe.name)};
  if (rows->kind == STREAM_DATASET) return open_dataset(rows);
  open_mixture(rows);
  return true;
}

void stream_close(stream *rows) { dataset_free(&rows->data); }

double stream_row(const stream *rows, size_t row, double *position) {
  if (rows->kind != STREAM_DATASET) return mixture_row(rows, row, position);
  const dataset *data = &rows->data;
  memcpy(position, data->positions + row % data->count * data->dimension,
         data->dimension * sizeof *position);
  return data->weights && !rows->recipe.unweighted ? data->weights[row % data->count] : 1;
}

/* Each opens several facilities in the standard window. */
static double opening_cost_of(const stream *rows) {
  static const struct {
    const char *name;
    double cost;
  } COSTS[] = {{"letter", 100},     {"quakes", 50000},  {"glass", 5},   {"wine-red", 200},
               {"wine-white", 500}, {"airfoil", 10000}, {"cities", 1e9}};
  for (size_t i = 0; i < sizeof COSTS / sizeof *COSTS; ++i) {
    if (strcmp(COSTS[i].name, rows->recipe.name) == 0) return COSTS[i].cost;
  }
  return (double)rows->recipe.window / (2 * STANDARD_K);
}

static bool is_on_the_globe(const char *name) {
  return strcmp(name, "cities") == 0 || strcmp(name, "quakes") == 0 || strcmp(name, "pickups") == 0;
}

dc_options stream_options(const stream *rows, int32_t objective) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = objective;
  options.metric = is_on_the_globe(rows->recipe.name) ? DC_HAVERSINE : DC_EUCLIDEAN;
  options.dimension = (uint32_t)rows->recipe.dimension;
  if (objective == DC_FACILITY_LOCATION) {
    options.opening_cost = opening_cost_of(rows);
  } else {
    options.k = STANDARD_K;
  }
  return options;
}
