/* Reads and changes small engines in one line, for tests that spell out their cases. */
#ifndef DYNCLUSTER_TESTS_OBSERVE_H
#define DYNCLUSTER_TESTS_OBSERVE_H

#include "support/check.h"

#define IDS(...) ((const uint64_t[]){__VA_ARGS__})
#define VALUES(...) ((const double[]){__VA_ARGS__})

enum { MAX_LISTED = 128, MAX_LISTED_DIMENSION = 4 };

typedef struct label_list {
  size_t count;
  uint64_t labels[MAX_LISTED];
} label_list;

typedef struct center_list {
  size_t count;
  uint64_t labels[MAX_LISTED];
  uint64_t origins[MAX_LISTED];
  double positions[MAX_LISTED * MAX_LISTED_DIMENSION];
} center_list;

center_list centers_of(const dc_engine *engine);
label_list opened_by(const dc_engine *engine);
label_list closed_by(const dc_engine *engine);
/* The label of the open center whose origin is this id, or 0. */
uint64_t label_at(const dc_engine *engine, uint64_t origin);
double distance_to_centers(const dc_engine *engine, const double *position);

/* One step each. The ids are first_id, first_id + 1 and so on. */
void insert_points(dc_engine *engine, uint64_t first_id, const double *positions,
                   const double *weights, size_t count);
void declare_sites(dc_engine *engine, uint64_t first_id, const double *positions,
                   const double *opening_costs, size_t count);

typedef struct saved_engine {
  void *bytes;
  size_t size;
} saved_engine;

saved_engine save_engine(const dc_engine *engine);
/* The engine saves to exactly these bytes. Frees them. */
#define assert_saves_as(engine, saved) check_saves_as((engine), (saved), __FILE__, __LINE__)
void check_saves_as(const dc_engine *engine, saved_engine expected, const char *file, int line);

/* The call fails with this status, its message has this part, and the engine is as it was. */
#define assert_refused(engine, call, status, part)    \
  do {                                                \
    const saved_engine before_ = save_engine(engine); \
    assert_status(engine, call, status);              \
    assert_contains(dc_last_error(engine), part);     \
    assert_saves_as(engine, before_);                 \
  } while (0)

#endif /* DYNCLUSTER_TESTS_OBSERVE_H */
