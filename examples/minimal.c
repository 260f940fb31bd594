#include <dyncluster.h>
#include <stdio.h>

int main(void) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = DC_K_MEDIAN;
  options.dimension = 2;
  options.k = 2;
  dc_engine *engine;
  if (dc_create(&options, &engine) != DC_OK) return 1;

  const double points[6][2] = {{0, 0}, {9, 9}, {0, 1}, {9, 8}, {1, 0}, {5, 5}};
  for (int id = 0; id < 6; ++id) {
    if (dc_insert(engine, id, points[id]) != DC_OK) puts(dc_last_error(engine));
  }
  dc_delete(engine, 5);

  double centers[2][2];
  size_t count;
  dc_centers(engine, NULL, centers[0], 2, &count);
  for (size_t i = 0; i < count; ++i) printf("center (%g, %g)\n", centers[i][0], centers[i][1]);
  printf("recourse %d\n", (int)dc_recourse(engine));
  dc_destroy(engine);
}
