#include "slide.h"

#include "must.h"

stream_batch stream_batch_from(const stream *rows, uint64_t first) {
  const size_t count = rows->recipe.window;
  const size_t dimension = rows->recipe.dimension;
  const stream_batch batch = {count, must_allocate(count, sizeof(uint64_t)),
                              must_allocate(count * dimension, sizeof(double)),
                              must_allocate(count, sizeof(double))};
  for (size_t i = 0; i < count; ++i) {
    batch.ids[i] = first + i;
    batch.weights[i] = stream_row(rows, first + i, batch.positions + i * dimension);
  }
  return batch;
}

void stream_batch_free(stream_batch *batch) {
  free(batch->ids);
  free(batch->positions);
  free(batch->weights);
  *batch = (stream_batch){0};
}

slide slide_start(const stream *rows, const dc_options *options, const stream_batch *fill,
                  bool at_once) {
  slide window = {.rows = rows, .oldest = fill->ids[0], .next = fill->ids[0] + fill->count};
  window.engine = must_create(options);
  const size_t stride = at_once ? fill->count : 1;
  for (size_t i = 0; i < fill->count; i += stride) {
    must_succeed(window.engine,
                 dc_update(window.engine, NULL, 0, fill->ids + i,
                           fill->positions + i * options->dimension, fill->weights + i, stride));
  }
  must_succeed(window.engine, dc_get_stats(window.engine, &window.stats, sizeof window.stats));
  window.position = must_allocate(options->dimension, sizeof(double));
  return window;
}

void slide_end(slide *window) {
  dc_destroy(window->engine);
  free(window->position);
  *window = (slide){0};
}

static bool is_full(const slide *window) {
  return window->next - window->oldest == window->rows->recipe.window;
}

void slide_update(slide *window) {
  if (is_full(window)) {
    must_succeed(window->engine, dc_delete(window->engine, window->oldest++));
    return;
  }
  const uint64_t id = window->next++;
  must_succeed(window->engine,
               dc_update(window->engine, NULL, 0, &id, window->position, &window->weight, 1));
}

void slide_observe(slide *window) {
  const dc_stats *stats = &window->stats;
  const uint64_t recourse_before = stats->recourse;
  must_succeed(window->engine, dc_get_stats(window->engine, &window->stats, sizeof window->stats));
  slide_sums *sums = &window->sums;
  sums->updates += 1;
  sums->cost += stats->cost;
  if (stats->lower_bound > 0) {
    sums->gap += stats->cost / stats->lower_bound;
    sums->bounded += 1;
  }
  sums->centers += (double)stats->centers;
  sums->exact += stats->proof == DC_PROOF_EXACT;
  sums->estimated += stats->proof == DC_PROOF_ESTIMATED;
  sums->recourse += (double)(stats->recourse - recourse_before);
  if (!is_full(window)) window->weight = stream_row(window->rows, window->next, window->position);
}

void slide_run(slide *window, size_t updates) {
  for (size_t update = 0; update < updates; ++update) {
    slide_update(window);
    slide_observe(window);
  }
}

double slide_exact_bound(const slide *window, double beta) {
  dc_options options;
  must_succeed(window->engine, dc_get_options(window->engine, &options, sizeof options));
  options.strategy = DC_CERTIFIED;
  options.proof_limit = UINT32_MAX;
  options.beta = beta;
  stream_batch points = stream_batch_from(window->rows, window->oldest);
  /* Point by point, because a first batch also polishes its centers, which takes far longer. */
  slide exact = slide_start(window->rows, &options, &points, false);
  const double bound = exact.stats.lower_bound;
  slide_end(&exact);
  stream_batch_free(&points);
  return bound;
}
