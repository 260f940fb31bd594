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

/* Each takes the number of the call, and says whether it succeeded. */
static int read_once(dc_engine *engine, int number) {
  (void)number;
  return dc_recourse(engine) > 0;
}

static int update_once(dc_engine *engine, int number) {
  static const double position[] = {1, 0};
  return (number % 2 == 0 ? dc_insert(engine, 2, position) : dc_delete(engine, 2)) == DC_OK;
}

static int report(const char *name, int (*call)(dc_engine *, int), dc_engine *engine) {
  double best = 0;
  for (int round = 0; round < ROUNDS; ++round) {
    const double start = nanoseconds();
    for (int number = 0; number < CALLS; ++number) {
      if (!call(engine, number)) return 0;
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
                 report("read", read_once, engine) && report("update", update_once, engine);
  dc_destroy(engine);
  return !ok;
}
