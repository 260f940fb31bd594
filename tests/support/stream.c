#include "stream.h"

#include <math.h>
#include <string.h>

#include "draw.h"
#include "must.h"

enum { CLUSTERS = 25, STANDARD_K = 10, STANDARD_WINDOW = 2000, STANDARD_DIMENSION = 10 };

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
  return strcmp(name, "far") == 0 ? STREAM_FAR : STREAM_DATASET;
}

/* Random directions are nearly perpendicular, and of nearly the same length. */
static dataset draw_orbits(size_t dimension, uint64_t state) {
  const size_t count = (size_t)CLUSTERS * ORBIT_VECTORS;
  const dataset orbits = {count, dimension, must_allocate(count * dimension, sizeof(double))};
  for (size_t i = 0; i < count * dimension; ++i) {
    const bool place = i / dimension % ORBIT_VECTORS == 0;
    orbits.positions[i] = place ? HALF_CUBE * (2 * draw_uniform(&state) - 1)
                                : ORBIT_RADIUS * draw_normal(&state) / sqrt((double)dimension);
  }
  return orbits;
}

static double mixture_row(const stream *rows, size_t row, double *position) {
  const stream_recipe *recipe = &rows->recipe;
  const size_t dimension = recipe->dimension;
  uint64_t state = recipe->seed;
  state = draw_word(&state) + row;
  state = draw_word(&state);

  const double *orbit =
      rows->data.positions + draw_word(&state) % CLUSTERS * ORBIT_VECTORS * dimension;
  const double angle = recipe->drift * (double)row / (double)recipe->window / ORBIT_RADIUS;
  const double along = cos(angle);
  const double across = sin(angle);
  const double spread = rows->kind == STREAM_HEAVY ? draw_pareto(&state, TAIL_INDEX) : 1;
  for (size_t c = 0; c < dimension; ++c) {
    position[c] = orbit[c] + along * orbit[dimension + c] + across * orbit[2 * dimension + c] +
                  spread * draw_normal(&state);
  }
  if (rows->kind == STREAM_FAR && draw_uniform(&state) < FAR_SHARE) position[0] += FAR_DISTANCE;
  return rows->kind == STREAM_SKEWED ? draw_pareto(&state, WEIGHT_INDEX) : 1;
}

static void open_mixture(stream *rows) {
  stream_recipe *recipe = &rows->recipe;
  if (recipe->window == 0) recipe->window = STANDARD_WINDOW;
  if (recipe->dimension == 0) recipe->dimension = STANDARD_DIMENSION;
  if (recipe->drift == 0) recipe->drift = STANDARD_DRIFT;
  rows->data = draw_orbits(recipe->dimension, recipe->seed);
  rows->updates = 4 * recipe->window;
}

/* ---- Data sets ------------------------------------------------------------------------------- */

static void shuffle(const dataset *data, uint64_t state) {
  for (size_t left = data->count; left > 1; --left) {
    double *last = data->positions + (left - 1) * data->dimension;
    double *other = data->positions + draw_word(&state) % left * data->dimension;
    for (size_t c = 0; c < data->dimension; ++c) {
      const double value = last[c];
      last[c] = other[c];
      other[c] = value;
    }
  }
}

static bool open_dataset(stream *rows) {
  stream_recipe *recipe = &rows->recipe;
  if (!dataset_load(recipe->name, &rows->data)) return false;
  const size_t count = rows->data.count;
  if (recipe->shuffle) shuffle(&rows->data, recipe->seed);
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
  return 1;
}

/* Each opens several facilities in the standard window. */
static double opening_cost_of(const stream *rows) {
  static const struct {
    const char *name;
    double cost;
  } COSTS[] = {{"letter", 100},   {"quakes", 50000},   {"glass", 5},
               {"wine-red", 200}, {"wine-white", 500}, {"airfoil", 10000}};
  for (size_t i = 0; i < sizeof COSTS / sizeof *COSTS; ++i) {
    if (strcmp(COSTS[i].name, rows->recipe.name) == 0) return COSTS[i].cost;
  }
  return (double)rows->recipe.window / (2 * STANDARD_K);
}

dc_options stream_options(const stream *rows, int32_t objective) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = objective;
  options.metric = strcmp(rows->recipe.name, "quakes") == 0 ? DC_HAVERSINE : DC_EUCLIDEAN;
  options.dimension = (uint32_t)rows->recipe.dimension;
  if (objective == DC_FACILITY_LOCATION) {
    options.opening_cost = opening_cost_of(rows);
  } else {
    options.k = STANDARD_K;
  }
  return options;
}
