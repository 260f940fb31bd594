/* Streams of points for tests and benchmarks: a public data set, or drifting Gaussians.
 *
 * A row is a function of its number, so a stream of any length takes no memory. */
#ifndef DYNCLUSTER_TESTS_STREAM_H
#define DYNCLUSTER_TESTS_STREAM_H

#include <stdint.h>

#include "data.h"
#include "dyncluster.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Fields other than the name may be 0, for their defaults. */
typedef struct stream_recipe {
  /* A data set, or one of these mixtures of Gaussians of unit variance whose means drift:
   *   "drift"   as they are;
   *   "heavy"   each offset from a mean is scaled by a Pareto variable of index 1.5;
   *   "skewed"  weights are Pareto variables of index 1.1;
   *   "far"     one row in a thousand is moved 10,000 away;
   *   "still"   the means stay where they are;
   *   "vectors" still, as wide as they are far apart, and scaled to length 1, like embeddings.
   * The cities are always shuffled, and weigh their population. */
  const char *name;
  size_t window;    /* 2,000, or half of a small data set */
  size_t dimension; /* mixtures only; 10 */
  double drift;     /* mixtures only: how far a mean moves in one window; 2 */
  uint64_t seed;
  bool shuffle;    /* data sets only */
  bool unweighted; /* every weight is 1 */
  size_t clusters; /* mixtures only; 25 */
} stream_recipe;

typedef enum stream_kind {
  STREAM_DATASET,
  STREAM_DRIFT,
  STREAM_HEAVY,
  STREAM_SKEWED,
  STREAM_FAR,
  STREAM_STILL,
  STREAM_VECTORS
} stream_kind;

typedef struct stream {
  stream_recipe recipe; /* with its defaults filled in */
  stream_kind kind;
  dataset data;   /* the rows of a data set, or the orbits of a mixture's means */
  size_t updates; /* in a standard run: to the end of a data set, or four windows of a mixture */
} stream;

bool stream_is_known(const char *name);
/* False if the stream is a data set that is absent. */
bool stream_open(stream_recipe recipe, stream *rows);
void stream_close(stream *rows);

/* Writes a row's position and returns its weight. A data set starts again after its last row. */
double stream_row(const stream *rows, size_t row, double *position);

/* Default options with k = 10 and the stream's metric, dimension and opening cost. */
dc_options stream_options(const stream *rows, int32_t objective);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_TESTS_STREAM_H */
