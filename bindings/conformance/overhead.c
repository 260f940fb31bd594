/* Times the cheapest read and the cheapest update. Each binding times the same calls, and what it
 * takes beyond these figures is its overhead. */
#include <dyncluster.h>
#include <stdio.h>
#include <time.h>

enum { ROUNDS = 5, CALLS = 100000 };

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static int read_twice(dc_engine *engine) { return dc_recourse(engine) && dc_recourse(engine); }

static int update_twice(dc_engine *engine) {
  static const double position[] = {1, 0};
  return dc_insert(engine, 2, position) == DC_OK && dc_delete(engine, 2) == DC_OK;
}

static int report(const char *name, int (*two_calls)(dc_engine *), dc_engine *engine) {
  double best = 0;
  for (int round = 0; round < ROUNDS; ++round) {
    const double start = nanoseconds();
    for (int call = 0; call < CALLS; call += 2) {
      if (!two_calls(engine)) return 0;
    }
    const double each = (nanoseconds() - start) / CALLS;
    if (round == 0 || each < best) best = each;
  }
  return printf("%s %.1f\n", name, best) > 0;
}

int main(void) {
  static const uint64_t ids[] = {0, 1};
  static const double positions[] = {0, 0, 10, 0};
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = DC_K_CENTER;
  options.dimension = 2;
  options.k = 1;

  dc_engine *engine = NULL;
  const int ok = dc_create(&options, &engine) == DC_OK &&
                 dc_update(engine, NULL, 0, ids, positions, NULL, 2) == DC_OK &&
                 report("read", read_twice, engine) && report("update", update_twice, engine);
  dc_destroy(engine);
  return !ok;
}
