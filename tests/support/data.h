/* Loaders for the public data sets, which live outside the repository.
 *
 * They are read from the folder that DC_DATA_DIR names, or else from ../shared/data. A loader
 * returns false if that folder is absent, so that a test can skip. Within the folder, a file that
 * is missing or malformed ends the program with a message.
 *
 * The cities need no such folder: they are GeoNames' cities15000.txt, from the file that DC_CITIES
 * names, or else from where Debian's libtimezonemap-data puts it. */
#ifndef DYNCLUSTER_TESTS_DATA_H
#define DYNCLUSTER_TESTS_DATA_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

bool data_is_present(void);
bool cities_are_present(void);

/* Features only, in the file's order: no id, class or target. */
typedef struct dataset {
  size_t count;
  size_t dimension;
  double *positions; /* point after point */
  double *weights;   /* cities only: the population */
  double *minutes;   /* pickups only: since the start of the month */
} dataset;

/* `name` is "cities", "quakes" or "pickups" (latitude, longitude); "pcb3038" or "usa13509" (in the
 * plane); "letter", "glass", "wine-red", "wine-white" or "airfoil". */
bool dataset_load(const char *name, dataset *data);
bool dataset_is_known(const char *name);
void dataset_free(dataset *data);

/* An instance from OR-Library, with its published optima. */
typedef struct instance {
  size_t points;
  size_t sites;
  double *costs;         /* points by sites, row-major */
  double *opening_costs; /* cap only: one for each site */
  size_t k;              /* pmed only */
  double optimum;        /* k-median for pmed, facility location for cap */
  double radius;         /* pmed only: the k-center optimum */
} instance;

enum { PMED_INSTANCES = 20, CAP_INSTANCES = 8 };

/* pmed1 to pmed20, by an index from 0. The points are the sites. */
bool instance_load_pmed(size_t index, instance *problem);
/* cap71 to cap74 and cap101 to cap104, by an index from 0. */
bool instance_load_cap(size_t index, instance *problem);
void instance_free(instance *problem);

/* Turns a square table of edge lengths, infinite where there is no edge, into distances. */
void shortest_paths(double *lengths, size_t nodes);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_TESTS_DATA_H */
