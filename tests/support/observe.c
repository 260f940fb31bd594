#include "support/observe.h"

#include <stdlib.h>
#include <string.h>

center_list centers_of(const dc_engine *engine) {
  dc_options options;
  assert_ok(NULL, dc_get_options(engine, &options, sizeof options));
  assert_in_range(options.dimension, 1, MAX_LISTED_DIMENSION);
  center_list list = {0};
  assert_ok(NULL, dc_centers(engine, list.labels, list.positions, MAX_LISTED, &list.count));
  for (size_t i = 0; i < list.count; ++i) {
    assert_ok(NULL, dc_center_origin(engine, list.labels[i], &list.origins[i]));
  }
  return list;
}

label_list opened_by(const dc_engine *engine) {
  label_list list = {0};
  assert_ok(NULL, dc_opened(engine, list.labels, MAX_LISTED, &list.count));
  return list;
}

label_list closed_by(const dc_engine *engine) {
  label_list list = {0};
  assert_ok(NULL, dc_closed(engine, list.labels, MAX_LISTED, &list.count));
  return list;
}

uint64_t label_at(const dc_engine *engine, uint64_t origin) {
  const center_list centers = centers_of(engine);
  for (size_t i = 0; i < centers.count; ++i) {
    if (centers.origins[i] == origin) return centers.labels[i];
  }
  return 0;
}

double distance_to_centers(const dc_engine *engine, const double *position) {
  double distance = 0;
  assert_ok(NULL, dc_assign(engine, position, 1, NULL, &distance));
  return distance;
}

static uint64_t *ids_from(uint64_t first, size_t count) {
  uint64_t *ids = malloc(count * sizeof *ids);
  for (size_t i = 0; i < count; ++i) ids[i] = first + i;
  return ids;
}

void insert_points(dc_engine *engine, uint64_t first_id, const double *positions,
                   const double *weights, size_t count) {
  uint64_t *ids = ids_from(first_id, count);
  assert_ok(engine, dc_update(engine, NULL, 0, ids, positions, weights, count));
  free(ids);
}

void declare_sites(dc_engine *engine, uint64_t first_id, const double *positions,
                   const double *opening_costs, size_t count) {
  uint64_t *ids = ids_from(first_id, count);
  assert_ok(engine, dc_add_sites(engine, ids, positions, opening_costs, count));
  free(ids);
}

saved_engine save_engine(const dc_engine *engine) {
  saved_engine saved = {0};
  assert_ok(NULL, dc_save(engine, NULL, 0, &saved.size));
  saved.bytes = malloc(saved.size);
  assert_ok(NULL, dc_save(engine, saved.bytes, saved.size, &saved.size));
  return saved;
}

void check_saves_as(const dc_engine *engine, saved_engine expected, const char *file, int line) {
  const saved_engine now = save_engine(engine);
  const int same = now.size == expected.size && memcmp(now.bytes, expected.bytes, now.size) == 0;
  free(now.bytes);
  free(expected.bytes);
  if (same) return;
  print_error("the engine's snapshot has changed\n");
  _fail(file, line);
}
