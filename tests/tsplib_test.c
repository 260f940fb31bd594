/* k-median with many centers, in one batch, against the published optima for TSPLIB's points
 * (Duran-Mateluna, Ales and Elloumi, 2023). Those are for distances rounded down to whole numbers,
 * so the optimum here is higher, by less than 1 for each point. */
#include <stdlib.h>

#include "support/check.h"
#include "support/data.h"

static void check(const char *name, uint32_t k, double published) {
  dataset data;
  assert_true(dataset_load(name, &data));
  uint64_t *ids = malloc(data.count * sizeof *ids);
  for (size_t i = 0; i < data.count; ++i) ids[i] = i;
  const dc_options options = make_options(DC_K_MEDIAN, 2, k);
  dc_engine *engine = make_engine(&options);
  assert_ok(engine, dc_update(engine, NULL, 0, ids, data.positions, NULL, data.count));

  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.proof, DC_PROOF_EXACT);
  assert_at_most(published, stats.cost);
  assert_at_most(stats.cost, 1.015 * published);
  assert_at_most(stats.lower_bound, published + (double)data.count);
  dc_destroy(engine);
  free(ids);
  dataset_free(&data);
}

static void pcb3038_is_solved_closely_with_a_proof(void **state) {
  (void)state;
  check("pcb3038", 50, 506339);
  check("pcb3038", 500, 134798);
}

static void usa13509_is_solved_closely_with_a_proof_from_boxes(void **state) {
  (void)state;
  check("usa13509", 10, 398561730);
  check("usa13509", 100, 108002205);
  check("usa13509", 1000, 29268216);
}

int main(void) {
  if (!data_is_present()) return EXIT_SKIPPED;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(pcb3038_is_solved_closely_with_a_proof),
      cmocka_unit_test(usa13509_is_solved_closely_with_a_proof_from_boxes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
