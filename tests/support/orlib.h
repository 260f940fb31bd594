/* Solves instances in the manner of OR-Library as one batch, and draws larger ones. */
#ifndef DYNCLUSTER_TESTS_ORLIB_H
#define DYNCLUSTER_TESTS_ORLIB_H

#include "data.h"
#include "dyncluster.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Like pmed: a connected graph with nodes^2 / 50 edges of whole lengths from 1 to 100. */
instance instance_draw_graph(size_t nodes, size_t k, uint64_t seed);
/* Like capa: places in a square, and costs that are demand times distance, give or take a fifth. */
instance instance_draw_warehouses(size_t sites, size_t points, uint64_t seed);

/* A certified engine that has taken all points in one call. The caller destroys it. */
dc_engine *instance_solve(const instance *problem, int32_t objective, double beta);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_TESTS_ORLIB_H */
