/* A window that slides over a stream: fill it, then delete the oldest point and insert the next row
 * in turn, one call each. A failed call ends the program with the engine's message. */
#ifndef DYNCLUSTER_TESTS_SLIDE_H
#define DYNCLUSTER_TESTS_SLIDE_H

#include "stream.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Sums over the updates after the fill. */
typedef struct slide_sums {
  double updates;
  double cost;
  double gap; /* cost over lower bound, where that is positive */
  double bounded;
  double centers;
  double exact;
  double estimated;
  double recourse;
} slide_sums;

typedef struct slide {
  const stream *rows;
  dc_engine *engine;
  uint64_t oldest; /* ids are row numbers */
  uint64_t next;
  double *position; /* of the next row, made ahead so that a timed update does not include it */
  double weight;
  dc_stats stats; /* as last observed */
  slide_sums sums;
} slide;

/* Consecutive rows, as dc_update takes them. */
typedef struct stream_batch {
  size_t count;
  uint64_t *ids;
  double *positions;
  double *weights;
} stream_batch;

/* One window of rows. */
stream_batch stream_batch_from(const stream *rows, uint64_t first);
void stream_batch_free(stream_batch *batch);

/* Creates an engine and fills it with a window, in one call or point by point. */
slide slide_start(const stream *rows, const dc_options *options, const stream_batch *fill,
                  bool at_once);
void slide_end(slide *window);

/* Makes one update. slide_observe must follow. */
void slide_update(slide *window);
/* Adds the engine's stats to the sums, and makes the next row. */
void slide_observe(slide *window);
/* Both, many times. */
void slide_run(slide *window, size_t updates);

/* A lower bound on the optimum of the full window, from a new engine that never samples and works
 * to bring the bound within `beta` of its own cost. The last update must be an insertion. */
double slide_exact_bound(const slide *window, double beta);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_TESTS_SLIDE_H */
