/* Snapshots cross between platforms. Each kind of engine is saved beside an account of what it
 * holds, and must match that account when it is opened, and then go on.
 *
 *   exchange_test               saves and opens them here
 *   exchange_test save FOLDER   saves them for another platform
 *   exchange_test open FOLDER   opens another platform's */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/draw.h"
#include "support/kinds.h"
#include "support/observe.h"

enum { WINDOW = 24, STEPS = 48, TEXT = 1 << 14 };

static const char *folder;
static bool saving = true;
static bool opening = true;

static void slide(dc_engine *engine, uint64_t from, uint64_t to) {
  for (uint64_t id = from; id < to; ++id) {
    uint64_t seed = id;
    const double latitude = 10 * draw_uniform(&seed);
    insert_points(engine, id, VALUES(latitude, (double)id + draw_uniform(&seed)), NULL, 1);
    if (id >= WINDOW) assert_ok(engine, dc_delete(engine, id - WINDOW));
  }
}

/* All but the cost is exact. That is measured again on loading, with this processor's rounding. */
static void describe(const dc_engine *engine, char *text) {
  const dc_stats stats = stats_of(engine);
  const center_list centers = centers_of(engine);
  text += sprintf(text, "%" PRIu64 " points, %" PRIu64 " steps, recourse %" PRIu64 ", cost %.9g\n",
                  stats.points, stats.steps, stats.recourse, stats.cost);
  for (size_t n = 0; n < centers.count; ++n) {
    uint64_t bits[2];
    memcpy(bits, &centers.positions[2 * n], sizeof bits);
    text += sprintf(text, "%" PRIu64 " from %" PRIu64 " at %" PRIx64 " %" PRIx64 "\n",
                    centers.labels[n], centers.origins[n], bits[0], bits[1]);
  }
}

static FILE *file_of(const dc_options *options, const char *mode) {
  if (folder == NULL) return tmpfile();
  char path[4096];
  snprintf(path, sizeof path, "%s/%d-%d-%d", folder, options->strategy, options->objective,
           options->metric);
  return fopen(path, mode);
}

/* The account, padded to TEXT bytes, and then the snapshot. */
static void save_to(FILE *file, const dc_options *options) {
  dc_engine *engine = make_engine(options);
  slide(engine, 0, STEPS);
  char account[TEXT] = "";
  describe(engine, account);
  const saved_engine saved = save_engine(engine);
  assert_int_equal(fwrite(account, 1, TEXT, file), TEXT);
  assert_int_equal(fwrite(saved.bytes, 1, saved.size, file), saved.size);
  free(saved.bytes);
  dc_destroy(engine);
}

static void open_from(FILE *file) {
  static char bytes[1 << 22];
  rewind(file);
  const size_t size = fread(bytes, 1, sizeof bytes, file);
  assert_in_range(size, TEXT, sizeof bytes - 1);
  dc_engine *engine = NULL;
  assert_ok(NULL, dc_load(bytes + TEXT, size - TEXT, NULL, NULL, &engine));
  char account[TEXT] = "";
  describe(engine, account);
  assert_string_equal(account, bytes);

  slide(engine, STEPS, STEPS + WINDOW);
  const dc_stats stats = stats_of(engine);
  assert_int_equal(stats.points, WINDOW);
  assert_true(stats.lower_bound > 0);
  assert_at_most(stats.cost, 1.5 * stats.guarantee * stats.lower_bound);
  dc_destroy(engine);
}

static void snapshots_cross(void **state) {
  const int32_t metrics[] = {DC_EUCLIDEAN, DC_HAVERSINE};
  for (size_t n = 0; n < COUNT_OF(metrics); ++n) {
    dc_options options = options_of_kind(state, 2, 4);
    options.metric = metrics[n];
    options.opening_cost = options.metric == DC_HAVERSINE ? 1000 : 10;
    FILE *file = file_of(&options, saving ? "wb" : "rb");
    assert_non_null(file);
    if (saving) save_to(file, &options);
    if (opening) open_from(file);
    assert_int_equal(fclose(file), 0);
  }
}

int main(int argc, char **argv) {
  if (argc == 3) {
    saving = strcmp(argv[1], "save") == 0;
    opening = !saving;
    folder = argv[2];
  }
  const struct CMUnitTest tests[] = {for_each_kind(snapshots_cross)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
