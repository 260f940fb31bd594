/* dyncluster: k-center, k-median and facility location under insertions and deletions, with few
 * changes to the centers.
 *
 * Ownership. The caller owns every array. The library copies what it needs during the call.
 * Failure.   A call that fails changes nothing, but for the progress of dc_improve. The
 *            library never aborts, prints or throws. One case is beyond it: where it is loaded by
 *            dlopen, a thread's first call takes a few bytes of thread-local storage, and glibc
 *            ends the process if it has none to give.
 * Callbacks. They run in the caller's floating-point mode, on which no result depends. One that
 *            ends its thread, or is cancelled, fails the call as it unwinds.
 * Threads.   Engines are independent, and may be used and destroyed on any thread. Calls that take
 *            a const engine may run together; any other call needs the engine to itself.
 *            dc_get_view may run at any time.
 * Growth.    Functions and constants are only ever added, and structs grow at the end only.
 *            Every function and field is there since 0.1.0, unless its comment says "Since" and a
 *            later release.
 *
 * SPDX-License-Identifier: MIT
 */
#ifndef DYNCLUSTER_H
#define DYNCLUSTER_H

#include <stddef.h>
#include <stdint.h>

#define DC_VERSION_MAJOR 0
#define DC_VERSION_MINOR 2
#define DC_VERSION_PATCH 0

/* On Windows a program needs no macro, whether it links the DLL or the static library. */
#if defined(_WIN32) && defined(DYNCLUSTER_BUILDING)
#define DC_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define DC_API __attribute__((visibility("default")))
#else
#define DC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses and limits --------------------------------------------------------------------- */

typedef int32_t dc_status;
enum {
  DC_OK = 0,
  DC_ERR_INVALID_ARGUMENT = 1,
  DC_ERR_DUPLICATE_ID = 2,
  DC_ERR_UNKNOWN_ID = 3,
  DC_ERR_BUFFER_TOO_SMALL = 4,
  DC_ERR_OUT_OF_MEMORY = 5,
  DC_ERR_INFEASIBLE = 6, /* points but no site to serve them; more pinned sites than k */
  DC_ERR_LIMIT = 7,      /* past a DC_MAX_ limit, or a cost too large for a double */
  DC_ERR_CALLBACK = 8,   /* the distance callback returned something that is no distance */
  DC_ERR_BAD_SNAPSHOT = 9,
  DC_ERR_INTERNAL = 10,
  DC_ERR_CANCELLED = 11,   /* the progress callback asked to stop */
  DC_ERR_BUSY = 12,        /* called from the handle's own callback, or while it is being changed */
  DC_ERR_UNSUPPORTED = 13, /* needs what this build lacks, such as GLPK */
  DC_ERR_STALE = 14        /* the plan no longer fits the engine. Since 0.2.0 */
};

enum {
  DC_MAX_DIMENSION = 65536,
  DC_MAX_K = 16777216,
  DC_MAX_COUNT = 1073741824, /* live points; declared sites; the length of any list passed in */
  DC_MAX_MATRIX_ENTRIES = 1073741824
};

/* "MAJOR.MINOR.PATCH" of the library that is loaded. */
DC_API const char *dc_version(void);
/* A static description of any status, known or not. */
DC_API const char *dc_status_string(dc_status status);

/* ---- Options --------------------------------------------------------------------------------- */

enum {
  DC_K_CENTER = 1,         /* the largest distance from a point to its center */
  DC_K_MEDIAN = 2,         /* the weighted sum of those distances */
  DC_FACILITY_LOCATION = 3 /* that sum plus opening costs, with any number of centers */
};

enum {
  DC_CERTIFIED = 0,   /* at most k centers, cost within beta of a lower bound that it maintains */
  DC_COMPETITIVE = 1, /* Buchbinder, Levin and Yang: recourse provably near the offline optimum */
  DC_HYBRID = 2       /* DC_COMPETITIVE's centers and limits, and good centers in the free slots */
};

/* A position is always `dimension` doubles, whatever the metric: finite, at most 1e150 in size. */
enum {
  DC_EUCLIDEAN = 0,
  DC_MANHATTAN = 1,
  DC_CHEBYSHEV = 2,
  DC_HAVERSINE = 3, /* (latitude, longitude) in degrees; km on a sphere of radius 6371.0088 */
  DC_ANGULAR = 4,   /* the angle between two nonzero vectors, in radians */
  DC_MATRIX = 5,    /* dimension 1: a point's position is a row number, a site's a column number */
  DC_CALLBACK = 6,
  DC_SQUARED_EUCLIDEAN = 7, /* with DC_K_MEDIAN, k-means on sites; no metric, so certified only */
  DC_COSINE = 8             /* 1 minus the cosine of that angle; no metric, so certified only */
};

/* Sites are the places where a center may open. */
enum {
  DC_SITES_SEEN = 0,    /* where points are; a center may stay after its point has left */
  DC_SITES_LIVE = 1,    /* as above, but a center closes when its point leaves; certified only */
  DC_SITES_DECLARED = 2 /* only those given to dc_add_sites */
};

/* Must give the same answer for the same positions. Called only on the thread that called into
 * the library, and only during that call. Return NaN to fail the call with DC_ERR_CALLBACK.
 * Here and in a matrix, values from -1e-6 to 0 are rounding noise and count as 0. Infinity means
 * no route, and needs a penalty. */
typedef double (*dc_distance_fn)(const double *point, const double *site, size_t dimension,
                                 void *user);

/* `objective` and `dimension` have no default. */
typedef struct dc_options {
  uint32_t size; /* the caller's sizeof(dc_options); dc_options_init sets it */
  /* Generated by bindings/generate: first options. */
  /* The cost to keep low. */
  int32_t objective;
  /* Decides when centers move. The default is DC_CERTIFIED. */
  int32_t strategy;
  /* How far a point is from a site. The default is DC_EUCLIDEAN. */
  int32_t metric;
  /* Where a center may open. The default is DC_SITES_SEEN. */
  int32_t sites;
  /* The number of coordinates in a position. From 1 to 65536. */
  uint32_t dimension;
  /* The number of centers. Required for k-center and k-median. */
  uint32_t k;
  /* Past this many points the lower bound may be an estimate. UINT32_MAX lifts the limit. The
   * default is 4096. */
  uint32_t proof_limit;
  /* How many times the optimum the cost may be before centers move. From 1 to 1e150. The default
   * is 1.1. */
  double beta;
  /* The slack of the competitive and hybrid strategies: above 0, and at most 1, or 0.5 for
   * k-center. The default is 0.25. */
  double epsilon;
  /* What facility location pays for a center whose site has no cost of its own. From 0 to 1e150.
   * The default is 0. */
  double opening_cost;
  /* The same seed and calls give the same results. The default is 0. */
  uint64_t seed;
  /* End of generated code. */

  const double *matrix; /* DC_MATRIX: row-major, copied by dc_create */
  size_t matrix_rows;
  size_t matrix_columns;
  dc_distance_fn distance; /* DC_CALLBACK */
  void *user;              /* passed to `distance` */

  /* Generated by bindings/generate: later options. */
  /* The price of one opening or closing. The engine then aims at the least sum of the steps'
   * costs plus this times the recourse. Beta stays the ceiling on any one step, so raise it too.
   * Certified only. From 0 to 1e150. The default is 0. */
  double move_cost;
  /* The most that a point pays for each unit of weight. With it, a matrix or a distance function
   * may give infinity for no route. From 0 to 1e150, where 0 is none. The default is 0. */
  double penalty;
  /* A point this near a center pays nothing, and any other pays the penalty. So k-median becomes
   * maximal coverage, and facility location set cover. Certified only, and not for k-center.
   * From 0 to 1e150, where 0 is none. The default is 0. */
  double radius;
  /* How many of the farthest points are left out of the cost. Certified k-center only. From 0 to
   * 1073741824. The default is 0. */
  uint64_t outliers;
  /* The most sites that are kept after their points have left. For the competitive and hybrid
   * strategies, where the sites are those seen. UINT32_MAX lifts the limit. The default is
   * 65536. Since 0.2.0. */
  uint32_t departed_limit;
  /* Keeps nothing of a deleted point but a center that stands there. Certified only, and not
   * with a move cost. Off by default. Since 0.2.0. */
  int32_t forget;
  /* An update moves a center only if it must to be feasible, and leaves repairs pending.
   * Certified only, and not while forgetting. Off by default. Since 0.2.0. */
  int32_t deferred;
  /* End of generated code. */
} dc_options;

/* Sets the defaults. Pass sizeof(dc_options): reads and writes through a sized struct never touch
 * more than the caller's size, and fields past it keep their defaults. */
DC_API void dc_options_init(dc_options *options, size_t size);
/* NULL if dc_create would accept the options; else a static sentence that names the field. */
DC_API const char *dc_options_problem(const dc_options *options);
/* The same, with the row and the column if a matrix is at fault. Returns dc_create's status, and
 * writes a terminated sentence, cut to `capacity` bytes, or "" with DC_OK. */
DC_API dc_status dc_check_options(const dc_options *options, char *message, size_t capacity);

/* ---- Engines --------------------------------------------------------------------------------- */

typedef struct dc_engine dc_engine;

/* On failure *engine is NULL, and dc_options_problem says why. */
DC_API dc_status dc_create(const dc_options *options, dc_engine **engine);
/* NULL is fine. Does nothing when called from the engine's own callback. */
DC_API void dc_destroy(dc_engine *engine);
/* The options in force. `matrix` points at the engine's copy, which lasts until dc_extend_matrix
 * or dc_destroy. */
DC_API dc_status dc_get_options(const dc_engine *engine, dc_options *options, size_t size);
/* Why the last failed update on this engine failed, naming the id or index at fault; "" if none
 * has. Valid until the next call that takes the engine without const. */
DC_API const char *dc_last_error(const dc_engine *engine);

/* Called now and then during a long update, on the caller's thread. `work` grows through the call,
 * by about one for each distance measured. Return nonzero to cancel with DC_ERR_CANCELLED. */
typedef int32_t (*dc_progress_fn)(uint64_t work, void *user);
/* NULL removes the callback. It never changes a result, and is not part of a snapshot. */
DC_API dc_status dc_set_progress(dc_engine *engine, dc_progress_fn progress, void *user);

/* The time that each step from now on stands for, in any unit: 1 at first, and from 0 to 1e150. A
 * step's cost counts that many times against move_cost, and nothing else depends on it. On an
 * uneven clock, call it before each step with the time until the next or, if that is not known, the
 * time since the last. It is no step itself. */
DC_API dc_status dc_set_duration(dc_engine *engine, double duration);

/* DC_MATRIX only: appends rows and columns, so that new points and sites can name them. It is no
 * step. `rows` holds row_count whole rows of the new width. `columns` holds the column_count new
 * entries of each old row, row after row. Where the matrix must be square the two counts are equal,
 * and NULL columns mirror the new rows. New columns move every entry, so add many at a time. */
DC_API dc_status dc_extend_matrix(dc_engine *engine, const double *rows, size_t row_count,
                                  const double *columns, size_t column_count);

/* Makes room for so many live points, so that no update has to grow a large array until there are
 * more. It is no step, and not part of a snapshot. Since 0.2.0. */
DC_API dc_status dc_reserve(dc_engine *engine, size_t points);

/* ---- Updates ---------------------------------------------------------------------------------
 * Each of these calls is one time step. It takes effect whole or not at all. Ids are the caller's:
 * any value, free for reuse after deletion. Points and sites have separate ids. Weights and
 * opening costs lie between 0 and 1e150. An array may be NULL when its count is 0. */

/* Inserts a point of weight 1. */
DC_API dc_status dc_insert(dc_engine *engine, uint64_t id, const double *position);
DC_API dc_status dc_delete(dc_engine *engine, uint64_t id);
/* Deletions first, so an id in both lists moves. `positions` holds insert_count * dimension
 * values, point after point. NULL weights are all 1; k-center ignores them. */
DC_API dc_status dc_update(dc_engine *engine, const uint64_t *delete_ids, size_t delete_count,
                           const uint64_t *insert_ids, const double *positions,
                           const double *weights, size_t insert_count);
/* DC_SITES_DECLARED only. `positions` holds count * dimension values. NULL opening_costs are all
 * options.opening_cost; only facility location pays them. */
DC_API dc_status dc_add_sites(dc_engine *engine, const uint64_t *ids, const double *positions,
                              const double *opening_costs, size_t count);
/* A center at a removed site closes, pinned or not. */
DC_API dc_status dc_remove_sites(dc_engine *engine, const uint64_t *ids, size_t count);
/* A pinned site is open and stays open. It counts toward k. Declared sites, certified only. */
DC_API dc_status dc_pin_site(dc_engine *engine, uint64_t id, int32_t pinned);
/* Inserts the first points as dc_update does, with the centers that exist already. These get the
 * next labels, in the order given, at no recourse and without being pinned: from this step on they
 * move like any others. With NULL center_positions the ids name declared sites, or else points of
 * this call. With DC_SITES_SEEN they may have positions of their own, and the ids are then only
 * their origins. No point may be live, and no center open but pins. Not for DC_COMPETITIVE. */
DC_API dc_status dc_start(dc_engine *engine, const uint64_t *center_ids,
                          const double *center_positions, size_t center_count,
                          const uint64_t *insert_ids, const double *positions,
                          const double *weights, size_t insert_count);
/* Changes these three options, and moves only the centers that the new values call for. */
DC_API dc_status dc_reconfigure(dc_engine *engine, uint32_t k, double beta, double move_cost);

/* ---- Results --------------------------------------------------------------------------------- */

/* A center gets a label (1, 2, 3, ...) when it opens and keeps it while it is open. Labels are
 * never reused. Lists come in label order. `labels` has room for `capacity` values and `positions`
 * for capacity * dimension. Either array may be NULL; *count is always set, and with both NULL the
 * call only counts. With too little room it writes nothing else: DC_ERR_BUFFER_TOO_SMALL. */
DC_API dc_status dc_centers(const dc_engine *engine, uint64_t *labels, double *positions,
                            size_t capacity, size_t *count);
/* The id of the declared site, or of the point, at which this open center opened. */
DC_API dc_status dc_center_origin(const dc_engine *engine, uint64_t label, uint64_t *id);
/* The labels that the last step opened, or closed; same convention as dc_centers. */
DC_API dc_status dc_opened(const dc_engine *engine, uint64_t *labels, size_t capacity,
                           size_t *count);
DC_API dc_status dc_closed(const dc_engine *engine, uint64_t *labels, size_t capacity,
                           size_t *count);
/* The nearest center of any `count` positions, ties to the lowest label. Either output may be
 * NULL. Distances are the true ones, whatever the penalty and the radius make a point pay, and
 * infinite where there is no route. DC_ERR_INFEASIBLE if no center is open. */
DC_API dc_status dc_assign(const dc_engine *engine, const double *positions, size_t count,
                           uint64_t *labels, double *distances);
/* Says why dc_assign would refuse these positions, since const calls leave dc_last_error alone.
 * Writes a terminated sentence, cut to `capacity` bytes, or "" with DC_OK. */
DC_API dc_status dc_check_positions(const dc_engine *engine, const double *positions, size_t count,
                                    char *message, size_t capacity);
/* DC_MATRIX only: the same two for `count` rows that are not in the matrix, each of matrix_columns
 * entries. */
DC_API dc_status dc_assign_rows(const dc_engine *engine, const double *rows, size_t count,
                                uint64_t *labels, double *distances);
DC_API dc_status dc_check_rows(const dc_engine *engine, const double *rows, size_t count,
                               char *message, size_t capacity);

/* Openings plus closings so far: the sum over steps of the symmetric difference of open sets. */
DC_API uint64_t dc_recourse(const dc_engine *engine);

enum {
  DC_PROOF_NONE = 0,     /* lower_bound is valid, but too low to prove `guarantee` just now */
  DC_PROOF_EXACT = 1,    /* cost <= guarantee * lower_bound, and lower_bound <= the optimum */
  DC_PROOF_ESTIMATED = 2 /* cost <= guarantee * lower_bound, which comes from a sample */
};

/* Why centers moved. Since 0.2.0. */
enum {
  DC_MOVE_NONE = 0,      /* none has yet */
  DC_MOVE_FIRST = 1,     /* there were points, and no center */
  DC_MOVE_GUARANTEE = 2, /* the strategy's guarantee called for it */
  DC_MOVE_PRICE = 3,     /* the gain was worth move_cost */
  DC_MOVE_REMOVAL = 4,   /* a center's site was removed */
  DC_MOVE_CALLER = 5,    /* dc_pin_site, dc_start or dc_reconfigure */
  DC_MOVE_PLAN = 6       /* dc_apply */
};

typedef struct dc_stats {
  /* Generated by bindings/generate: stats. */
  /* What the lower bound proves. */
  int32_t proof;
  uint32_t reserved;
  /* The live points. */
  uint64_t points;
  /* The sites available now. */
  uint64_t sites;
  /* The open centers. */
  uint64_t centers;
  /* The successful calls that changed the input. */
  uint64_t steps;
  /* Openings plus closings so far. */
  uint64_t recourse;
  /* Of the open centers on the live points, opening costs included. */
  double cost;
  /* On the best cost over the sites available now. */
  double lower_bound;
  /* The factor aimed at: beta, or the competitive strategy's bound. */
  double guarantee;
  /* How far the fractional solution of the competitive and hybrid strategies has moved. */
  double fractional_recourse;
  /* The points that pay the penalty. */
  uint64_t unserved;
  /* The sites dropped so far to keep within the departed limit. The bound on recourse holds only
   * while this is 0. Since 0.2.0. */
  uint64_t retired_sites;
  /* The certified strategy's searches for moves. Since 0.2.0. */
  uint64_t repairs;
  /* Why centers last moved. Since 0.2.0. */
  int32_t last_move;
  /* Whether deferred work is left. Since 0.2.0. */
  int32_t pending;
  /* End of generated code. */
} dc_stats;

/* Pass sizeof(dc_stats). */
DC_API dc_status dc_get_stats(const dc_engine *engine, dc_stats *stats, size_t size);
/* The bytes that the engine keeps between calls, counted from its large arrays, and the work that
 * its updates have done since it was created or loaded. Unlike the stats, these differ between an
 * engine and its restored copy. Either output may be NULL. Since 0.2.0. */
DC_API dc_status dc_get_usage(const dc_engine *engine, uint64_t *bytes, uint64_t *work);

/* ---- Who is served by whom -------------------------------------------------------------------
 * A live point belongs to the center that dc_assign gives for its position, even if it is unserved
 * or an outlier. Lists follow the convention of dc_centers. After a load or a failed step, the
 * first of these calls to need the assignment rebuilds it, which may call the distance callback. */

/* As dc_assign, for live points by id. DC_ERR_UNKNOWN_ID if any is not live; dc_check_ids says
 * which, in the manner of dc_check_positions. */
DC_API dc_status dc_center_of(const dc_engine *engine, const uint64_t *ids, size_t count,
                              uint64_t *labels, double *distances);
DC_API dc_status dc_check_ids(const dc_engine *engine, const uint64_t *ids, size_t count,
                              char *message, size_t capacity);
/* The ids of an open center's points, in ascending order. */
DC_API dc_status dc_members(const dc_engine *engine, uint64_t label, uint64_t *ids, size_t capacity,
                            size_t *count);
/* For each center, in the order of dc_centers: the number of its points, their weight, and what
 * they pay plus its opening cost. For k-center, the most that one pays which is no outlier. */
DC_API dc_status dc_clusters(const dc_engine *engine, uint64_t *counts, double *weights,
                             double *costs, size_t capacity, size_t *count);
/* Turns dc_reassigned on or off. It is no step. Turning it on lists every live point as new. */
DC_API dc_status dc_track_reassignments(dc_engine *engine, int32_t on);
/* The points whose center changed in the last step, by ascending id, with its label before and
 * after. `from` is 0 for a point that was inserted, and `to` is 0 for one that was deleted.
 * DC_ERR_INVALID_ARGUMENT while it is turned off. */
DC_API dc_status dc_reassigned(const dc_engine *engine, uint64_t *ids, uint64_t *from, uint64_t *to,
                               size_t capacity, size_t *count);

/* ---- Views -----------------------------------------------------------------------------------
 * A view is an immutable copy of the centers as of the last step. Any number of threads may use it
 * at once, and it outlives its engine. With DC_CALLBACK it calls `distance` on those threads, so
 * `user` must last as long as the view. */

typedef struct dc_view dc_view;

/* Never waits, and is never busy: it may run during any other call on the engine but dc_destroy.
 * Give the view back with dc_view_release. Since 0.2.0. */
DC_API dc_status dc_get_view(const dc_engine *engine, const dc_view **view);
/* One more share in the view, which needs a release of its own. Since 0.2.0. */
DC_API void dc_view_retain(const dc_view *view);
/* NULL is fine. Since 0.2.0. */
DC_API void dc_view_release(const dc_view *view);
/* As dc_centers, with what dc_center_origin gives for each. Since 0.2.0. */
DC_API dc_status dc_view_centers(const dc_view *view, uint64_t *labels, uint64_t *origins,
                                 double *positions, size_t capacity, size_t *count);
/* As dc_assign. It says why it fails in the manner of dc_check_positions, and `message` may be
 * NULL. Since 0.2.0. */
DC_API dc_status dc_view_assign(const dc_view *view, const double *positions, size_t count,
                                uint64_t *labels, double *distances, char *message,
                                size_t capacity);

/* ---- Deferred work and plans -----------------------------------------------------------------
 * Both work on a copy of the input, so a distance callback may be asked about a point or a site
 * that has been removed since. Certified only. */

/* Does up to about `work` units of what a deferred engine has pending; UINT64_MAX does all. *done
 * is 1 if none is left, as always without `deferred`. It may be NULL. If centers move, the call is
 * a step. If it fails they have not. A cancelled call keeps its work, and the next returns as soon
 * as it has made any moves that were waiting. Since 0.2.0. */
DC_API dc_status dc_improve(dc_engine *engine, uint64_t work, int32_t *done);

/* The moves that the engine would make now. A plan shares nothing with its engine, but for the
 * distance callback. Its functions follow the rules of the engine's functions of the same names. */
typedef struct dc_plan dc_plan;

/* Copies what the plan needs. A k or a beta other than 0 stands in for the engine's own, but
 * facility location takes no k. It says why it fails in the manner of dc_check_positions, and
 * `message` may be NULL. Since 0.2.0. */
DC_API dc_status dc_plan_create(const dc_engine *engine, uint32_t k, double beta, dc_plan **plan,
                                char *message, size_t capacity);
/* Since 0.2.0. */
DC_API void dc_plan_destroy(dc_plan *plan);
/* Since 0.2.0. */
DC_API const char *dc_plan_last_error(const dc_plan *plan);
/* Since 0.2.0. */
DC_API dc_status dc_plan_set_progress(dc_plan *plan, dc_progress_fn progress, void *user);
/* Finds the moves, on any thread and while the engine goes on. Once it has succeeded it does
 * nothing more. Until then, the calls below give DC_ERR_INVALID_ARGUMENT. Since 0.2.0. */
DC_API dc_status dc_plan_run(dc_plan *plan);
/* On the points that it was taken with: the cost before and after its moves, and a lower bound for
 * its k, which is 0 if there is only an estimate. Any output may be NULL. Since 0.2.0. */
DC_API dc_status dc_plan_costs(const dc_plan *plan, double *before, double *after,
                               double *lower_bound);
/* The centers that it would open, each with the id of its site or point. The convention is that of
 * dc_centers. Since 0.2.0. */
DC_API dc_status dc_plan_opening(const dc_plan *plan, uint64_t *origins, double *positions,
                                 size_t capacity, size_t *count);
/* The centers that it would close, in label order. Since 0.2.0. */
DC_API dc_status dc_plan_closing(const dc_plan *plan, uint64_t *labels, double *positions,
                                 size_t capacity, size_t *count);
/* Makes the plan's moves as one step, and sets its k and beta if it has its own. DC_ERR_STALE if it
 * opens a removed site, closes a pin, leaves more than k centers, no longer helps, or has been
 * applied. Without `deferred`, the step then goes on to restore the proof. Since 0.2.0. */
DC_API dc_status dc_apply(dc_engine *engine, dc_plan *plan);

/* ---- Snapshots ------------------------------------------------------------------------------- */

/* Sets *size to the snapshot's length in bytes. With a NULL buffer, does nothing else. */
DC_API dc_status dc_save(const dc_engine *engine, void *buffer, size_t capacity, size_t *size);
/* The new engine goes on exactly as the saved one would on the same machine. `distance` and `user`
 * are NULL unless the metric needs them. On failure *engine is NULL. */
DC_API dc_status dc_load(const void *buffer, size_t size, dc_distance_fn distance, void *user,
                         dc_engine **engine);
/* Says why dc_load would fail, in the manner of dc_check_positions. Never calls `distance`. */
DC_API dc_status dc_check_snapshot(const void *buffer, size_t size, dc_distance_fn distance,
                                   char *message, size_t capacity);

/* ---- The offline optimum ---------------------------------------------------------------------
 * A history records updates, and finds the least recourse that they allowed in hindsight. Its
 * functions follow the rules of the engine's functions of the same names. */

typedef struct dc_history dc_history;

typedef struct dc_offline {
  int32_t exact; /* 1: `recourse` is the optimum. 0: the work ran out, and it is a lower bound */
  uint32_t reserved;
  uint64_t steps;  /* recorded calls that changed the input */
  uint64_t work;   /* spent, in the units of work_limit */
  double recourse; /* the least fractional movement, from no centers */
} dc_offline;

/* Takes an engine's options, of which strategy, beta, epsilon, proof_limit, seed, move_cost and
 * departed_limit play no part. It allows no outliers, and cannot forget. */
DC_API dc_status dc_history_create(const dc_options *options, dc_history **history);
DC_API void dc_history_destroy(dc_history *history);
DC_API const char *dc_history_last_error(const dc_history *history);
DC_API dc_status dc_history_set_progress(dc_history *history, dc_progress_fn progress, void *user);
DC_API dc_status dc_history_update(dc_history *history, const uint64_t *delete_ids,
                                   size_t delete_count, const uint64_t *insert_ids,
                                   const double *positions, const double *weights,
                                   size_t insert_count);
DC_API dc_status dc_history_add_sites(dc_history *history, const uint64_t *ids,
                                      const double *positions, const double *opening_costs,
                                      size_t count);
DC_API dc_status dc_history_remove_sites(dc_history *history, const uint64_t *ids, size_t count);
/* The least movement of a fractional solution that has at most k centers and costs at most beta
 * times the fractional optimum after every step. `work_limit` counts operations, so runs repeat;
 * 0 asks for the default, and UINT64_MAX for no limit. Pass sizeof(dc_offline) as `size`. */
DC_API dc_status dc_history_solve(dc_history *history, double beta, uint64_t work_limit,
                                  dc_offline *result, size_t size);
/* For each step that the last dc_history_solve reached: the fractional optimum's cost, and the
 * offline solution's movement up to that step. Same convention as dc_centers. */
DC_API dc_status dc_history_trace(const dc_history *history, double *optima, double *recourse,
                                  size_t capacity, size_t *count);

#ifdef __cplusplus
}
#endif

#endif /* DYNCLUSTER_H */
