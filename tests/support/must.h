/* For helpers that benchmarks share, and so cannot fail a test: they end the program instead. */
#ifndef DYNCLUSTER_TESTS_MUST_H
#define DYNCLUSTER_TESTS_MUST_H

#include <stdio.h>
#include <stdlib.h>

#include "dyncluster.h"

static inline void give_up(const char *subject, const char *reason) {
  (void)fprintf(stderr, "%s: %s\n", subject, reason);
  abort();
}

/* Zeroed. */
static inline void *must_allocate(size_t count, size_t size) {
  void *array = calloc(count > 0 ? count : 1, size);
  if (!array) give_up("calloc", "out of memory");
  return array;
}

static inline dc_engine *must_create(const dc_options *options) {
  const char *problem = dc_options_problem(options);
  if (problem) give_up("dc_create", problem);
  dc_engine *engine;
  if (dc_create(options, &engine) != DC_OK) give_up("dc_create", "failed");
  return engine;
}

static inline void must_succeed(const dc_engine *engine, dc_status status) {
  if (status != DC_OK) give_up(dc_status_string(status), dc_last_error(engine));
}

#endif /* DYNCLUSTER_TESTS_MUST_H */
