#include "orlib.h"

#include "draw.h"
#include "must.h"

instance instance_draw_graph(size_t nodes, size_t k, uint64_t seed) {
  enum { LONGEST_EDGE = 100, PAIRS_AN_EDGE = 50 };
  double *costs = must_allocate(nodes * nodes, sizeof *costs);
  for (size_t i = 0; i < nodes * nodes; ++i) costs[i] = INFINITY;
  for (size_t edge = 0; edge < nodes * nodes / PAIRS_AN_EDGE; ++edge) {
    /* The first edges are a ring. */
    const size_t from = edge < nodes ? edge : draw_word(&seed) % nodes;
    const size_t to = (edge < nodes ? edge + 1 : draw_word(&seed)) % nodes;
    costs[from * nodes + to] = costs[to * nodes + from] = ceil(LONGEST_EDGE * draw_uniform(&seed));
  }
  shortest_paths(costs, nodes);
  return (instance){.points = nodes, .sites = nodes, .costs = costs, .k = k};
}

instance instance_draw_warehouses(size_t sites, size_t points, uint64_t seed) {
  const double mean_demand = 50;
  const double noise = 0.2;
  const instance problem = {.points = points,
                            .sites = sites,
                            .costs = must_allocate(points * sites, sizeof(double)),
                            .opening_costs = must_allocate(sites, sizeof(double))};
  double(*places)[2] = must_allocate(sites, sizeof *places);
  for (size_t site = 0; site < sites; ++site) {
    places[site][0] = draw_uniform(&seed);
    places[site][1] = draw_uniform(&seed);
    problem.opening_costs[site] = (double)points * (1 + draw_uniform(&seed)) / 4;
  }
  for (size_t point = 0; point < points; ++point) {
    const double x = draw_uniform(&seed);
    const double y = draw_uniform(&seed);
    const double demand = 2 * mean_demand * draw_uniform(&seed);
    for (size_t site = 0; site < sites; ++site) {
      problem.costs[point * sites + site] = demand *
                                            hypot(x - places[site][0], y - places[site][1]) *
                                            (1 + noise * (2 * draw_uniform(&seed) - 1));
    }
  }
  free(places);
  return problem;
}

dc_engine *instance_solve(const instance *problem, int32_t objective, double beta) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = objective;
  options.metric = DC_MATRIX;
  options.sites = problem->opening_costs != NULL ? DC_SITES_DECLARED : DC_SITES_SEEN;
  options.dimension = 1;
  options.k = (uint32_t)problem->k;
  options.beta = beta;
  options.matrix = problem->costs;
  options.matrix_rows = problem->points;
  options.matrix_columns = problem->sites;
  dc_engine *engine = must_create(&options);

  const size_t count = problem->points > problem->sites ? problem->points : problem->sites;
  uint64_t *ids = must_allocate(count, sizeof *ids);
  double *positions = must_allocate(count, sizeof *positions);
  for (size_t i = 0; i < count; ++i) positions[i] = (double)(ids[i] = i);
  if (options.sites == DC_SITES_DECLARED) {
    must_succeed(engine,
                 dc_add_sites(engine, ids, positions, problem->opening_costs, problem->sites));
  }
  must_succeed(engine, dc_update(engine, NULL, 0, ids, positions, NULL, problem->points));
  free(ids);
  free(positions);
  return engine;
}
