/* Runs one cmocka test for each strategy and objective. */
#ifndef DYNCLUSTER_TESTS_KINDS_H
#define DYNCLUSTER_TESTS_KINDS_H

#include "support/check.h"

#define KIND_TEST(test, strategy, objective)                                                  \
  {                                                                                           \
#test " " #strategy " " #objective, test, NULL, NULL, (int32_t[]) { strategy, objective } \
  }

/* Each of these stands for several entries in a list of tests. */
#define for_each_objective(test, strategy)                                        \
  KIND_TEST(test, strategy, DC_K_CENTER), KIND_TEST(test, strategy, DC_K_MEDIAN), \
      KIND_TEST(test, strategy, DC_FACILITY_LOCATION)
#define for_each_kind(test)                                                         \
  for_each_objective(test, DC_CERTIFIED), for_each_objective(test, DC_COMPETITIVE), \
      for_each_objective(test, DC_HYBRID)

/* The options of the running test's kind. Opening a facility costs 1. */
static inline dc_options options_of_kind(void **state, uint32_t dimension, uint32_t k) {
  const int32_t *kind = *state;
  dc_options options = make_options(kind[1], dimension, k);
  options.strategy = kind[0];
  options.opening_cost = 1;
  return options;
}

/* An engine of that kind for points on a line. */
static inline dc_engine *engine_on_a_line(void **state, uint32_t k, int32_t sites) {
  dc_options options = options_of_kind(state, 1, k);
  options.sites = sites;
  return make_engine(&options);
}

#endif /* DYNCLUSTER_TESTS_KINDS_H */
