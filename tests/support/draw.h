/* Seeded random numbers for tests in C. The whole state is one word. */
#ifndef DYNCLUSTER_TESTS_DRAW_H
#define DYNCLUSTER_TESTS_DRAW_H

#include <math.h>
#include <stdint.h>

/* SplitMix64. */
static inline uint64_t draw_word(uint64_t *state) {
  uint64_t word = *state += 0x9e3779b97f4a7c15ULL;
  word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebULL;
  return word ^ (word >> 31U);
}

/* In (0, 1]. */
static inline double draw_uniform(uint64_t *state) {
  return (double)((draw_word(state) >> 11U) + 1) * 0x1p-53;
}

static inline double draw_normal(uint64_t *state) {
  const double length = sqrt(-2 * log(draw_uniform(state)));
  return length * cos(2 * M_PI * draw_uniform(state));
}

/* At least 1, with a finite mean if the index is above 1, and a finite variance above 2. */
static inline double draw_pareto(uint64_t *state, double index) {
  return pow(draw_uniform(state), -1 / index);
}

#endif /* DYNCLUSTER_TESTS_DRAW_H */
