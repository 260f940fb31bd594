/* Options: their defaults, what is refused and why, and callers whose structs differ from ours. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/kinds.h"
#include "support/observe.h"

enum { FILLER = 0xA5 };

static void check_options(dc_options options, dc_status status, const char *reason, int line) {
  dc_engine *engine = (dc_engine *)&options;
  check_status(NULL, dc_create(&options, &engine), status, "dc_create", __FILE__, line);
  if (status == DC_OK) {
    assert_null(dc_options_problem(&options));
    dc_destroy(engine);
  } else {
    assert_null(engine);
    check_contains(dc_options_problem(&options), reason, __FILE__, line);
  }
}

/* Sets one field of a copy of `base`, and creates an engine from that. */
#define assert_option(base, field, value, status, reason) \
  do {                                                    \
    dc_options changed = (base);                          \
    changed.field = (value);                              \
    check_options(changed, status, reason, __LINE__);     \
  } while (0)
#define assert_accepts(base, field, value) assert_option(base, field, value, DC_OK, NULL)
#define assert_invalid(base, field, value, reason) \
  assert_option(base, field, value, DC_ERR_INVALID_ARGUMENT, reason)

static dc_options with_matrix(dc_options options, const double *matrix, size_t rows,
                              size_t columns) {
  options.metric = DC_MATRIX;
  options.dimension = 1;
  options.matrix = matrix;
  options.matrix_rows = rows;
  options.matrix_columns = columns;
  return options;
}

static void the_defaults_are_those_of_the_header(void **state) {
  (void)state;
  dc_options options;
  memset(&options, FILLER, sizeof options);
  dc_options_init(&options, sizeof options);
  const dc_options expected = {.size = sizeof options,
                               .proof_limit = 4096,
                               .beta = 1.1,
                               .epsilon = 0.25,
                               .departed_limit = 65536};
  assert_memory_equal(&options, &expected, sizeof options);
  assert_contains(dc_options_problem(&options), "objective");
}

static void options_must_be_given_and_initialised(void **state) {
  (void)state;
  dc_engine *engine = NULL;
  assert_status(NULL, dc_create(NULL, &engine), DC_ERR_INVALID_ARGUMENT);
  assert_contains(dc_options_problem(NULL), "NULL");
  dc_options_init(NULL, sizeof(dc_options));
  assert_invalid(make_options(DC_K_MEDIAN, 2, 1), size, 0, "dc_options_init");
}

static void a_refusal_names_the_field(void **state) {
  const dc_options base = options_of_kind(state, 2, 3);
  assert_invalid(base, objective, 0, "objective");
  assert_invalid(base, objective, DC_FACILITY_LOCATION + 1, "objective");
  assert_invalid(base, strategy, -1, "strategy");
  assert_invalid(base, strategy, DC_HYBRID + 1, "strategy");
  assert_invalid(base, metric, -1, "metric");
  assert_invalid(base, metric, DC_COSINE + 1, "metric");
  assert_invalid(base, sites, -1, "sites");
  assert_invalid(base, sites, DC_SITES_DECLARED + 1, "sites");
  assert_invalid(base, dimension, 0, "dimension");
  assert_invalid(base, beta, nextafter(1, 0), "beta");
  assert_invalid(base, beta, NAN, "beta");
  assert_invalid(base, beta, INFINITY, "beta");
  assert_accepts(base, beta, 1);
  assert_invalid(base, opening_cost, -1, "opening_cost");
  assert_invalid(base, opening_cost, NAN, "opening_cost");
  assert_invalid(base, opening_cost, INFINITY, "opening_cost");
  assert_invalid(base, metric, DC_CALLBACK, "distance");
  assert_invalid(options_of_kind(state, 3, 3), metric, DC_HAVERSINE, "dimension must be 2");
  if (base.objective == DC_FACILITY_LOCATION) {
    assert_accepts(base, k, 0);
  } else {
    assert_invalid(base, k, 0, "k must");
  }
}

static void the_competitive_strategy_refuses_what_it_cannot_honour(void **state) {
  const dc_options base = options_of_kind(state, 2, 3);
  const double largest = base.objective == DC_K_CENTER ? 0.5 : 1;
  assert_accepts(base, epsilon, largest);
  assert_invalid(base, epsilon, largest + 0.01, "epsilon");
  assert_invalid(base, epsilon, 0, "epsilon");
  assert_invalid(base, epsilon, NAN, "epsilon");
  assert_invalid(base, metric, DC_SQUARED_EUCLIDEAN, "triangle inequality");
  assert_invalid(base, sites, DC_SITES_LIVE, "DC_SITES_LIVE");

  assert_invalid(with_matrix(base, VALUES(0, 1, 2, 0), 2, 2), sites, DC_SITES_SEEN, "symmetric");
  const int32_t declared = DC_SITES_DECLARED;
  assert_invalid(with_matrix(base, VALUES(0, 1, 2, 0), 2, 2), sites, declared, "symmetric");
  assert_invalid(with_matrix(base, VALUES(0, 1, 1, 3), 2, 2), sites, declared, "diagonal");
  assert_invalid(with_matrix(base, VALUES(0, 1), 1, 2), sites, declared, "square");
}

static void a_matrix_must_hold_distances(void **state) {
  const dc_options base = with_matrix(options_of_kind(state, 1, 1), VALUES(0, 1, 1, 0), 2, 2);
  assert_accepts(base, sites, DC_SITES_SEEN);
  assert_invalid(base, dimension, 2, "dimension must be 1");
  assert_invalid(base, matrix, NULL, "matrix");
  assert_invalid(base, matrix_rows, 0, "matrix_rows");
  assert_invalid(base, matrix_columns, 0, "matrix_columns");
  assert_invalid(base, matrix, VALUES(0, -1, -1, 0), "negative");
  assert_invalid(base, matrix, VALUES(0, 1, NAN, 0), "not finite");
  assert_invalid(base, matrix, VALUES(0, INFINITY, INFINITY, 0), "not finite");
}

static void any_cost_table_will_do_for_declared_sites_only(void **state) {
  const dc_options base = options_of_kind(state, 1, 1);
  const dc_options diagonal = with_matrix(base, VALUES(0, 1, 1, 1e-300), 2, 2);
  assert_invalid(diagonal, sites, DC_SITES_SEEN, "diagonal");
  assert_invalid(diagonal, sites, DC_SITES_LIVE, "diagonal");
  assert_accepts(diagonal, sites, DC_SITES_DECLARED);
  const dc_options wide = with_matrix(base, VALUES(0, 1), 1, 2);
  assert_invalid(wide, sites, DC_SITES_SEEN, "square");
  assert_accepts(wide, sites, DC_SITES_DECLARED);
}

/* The matrix has one entry, so it must be refused unread. */
static void sizes_past_the_limits_are_refused(void **state) {
  const dc_options base = options_of_kind(state, 1, 1);
  assert_accepts(base, dimension, DC_MAX_DIMENSION);
  assert_option(base, dimension, DC_MAX_DIMENSION + 1, DC_ERR_LIMIT, "dimension");
  assert_option(base, dimension, UINT32_MAX, DC_ERR_LIMIT, "dimension");
  assert_accepts(base, k, DC_MAX_K);
  if (base.objective != DC_FACILITY_LOCATION) {
    assert_option(base, k, DC_MAX_K + 1, DC_ERR_LIMIT, "k must");
  }
  const size_t root_of_overflow = (size_t)1 << (4 * sizeof(size_t));
  const size_t sides[] = {32769, root_of_overflow, SIZE_MAX};
  for (size_t i = 0; i < COUNT_OF(sides); ++i) {
    check_options(with_matrix(base, VALUES(0), sides[i], sides[i]), DC_ERR_LIMIT, "matrix_rows",
                  __LINE__);
  }
}

static void the_engine_keeps_its_own_options_and_matrix(void **state) {
  double matrix[] = {0, 3, 3, 0};
  dc_options given = with_matrix(options_of_kind(state, 1, 1), matrix, 2, 2);
  given.seed = 99;
  dc_engine *engine = make_engine(&given);
  matrix[1] = matrix[2] = NAN;

  dc_options kept;
  assert_ok(NULL, dc_get_options(engine, &kept, sizeof kept));
  assert_memory_equal(kept.matrix, VALUES(0, 3, 3, 0), sizeof matrix);
  kept.matrix = matrix;
  assert_memory_equal(&kept, &given, sizeof given);
  insert_points(engine, 0, VALUES(0), NULL, 1);
  assert_near(distance_to_centers(engine, VALUES(1)), 3, 0);
  dc_destroy(engine);
}

static void assert_filled(const unsigned char *bytes, size_t from, size_t to, int value) {
  for (size_t i = from; i < to; ++i) assert_int_equal(bytes[i], value);
}

/* The block ends with the caller's struct, where a sanitizer would catch a read past it. */
static void fields_that_shorter_options_lack_keep_their_defaults(void **state) {
  (void)state;
  dc_options whole = make_options(DC_K_MEDIAN, 2, 3);
  whole.beta = 2;
  whole.seed = UINT64_MAX;
  for (size_t size = offsetof(dc_options, proof_limit); size < sizeof whole; ++size) {
    whole.size = (uint32_t)size;
    void *shorter = memcpy(malloc(size), &whole, size);
    dc_engine *engine = make_engine(shorter);
    free(shorter);
    dc_options kept;
    assert_ok(NULL, dc_get_options(engine, &kept, sizeof kept));
    assert_int_equal(kept.k, 3);
    assert_near(kept.beta, size < offsetof(dc_options, epsilon) ? 1.1 : 2, 0);
    assert_int_equal(kept.seed, size < offsetof(dc_options, matrix) ? 0 : UINT64_MAX);
    dc_destroy(engine);
  }
}

static void fields_past_ours_are_ignored(void **state) {
  (void)state;
  struct {
    dc_options known;
    double later[3];
  } longer = {make_options(DC_K_CENTER, 1, 2), {NAN, -1, 7}};
  longer.known.size = sizeof longer;
  dc_engine *engine = make_engine(&longer.known);
  insert_points(engine, 0, VALUES(0, 8), NULL, 2);
  assert_int_equal(stats_of(engine).centers, 2);
  dc_destroy(engine);
}

static void sized_structs_are_written_up_to_the_callers_size(void **state) {
  (void)state;
  const dc_options options = make_options(DC_K_CENTER, 1, 2);
  dc_engine *engine = make_engine(&options);
  insert_points(engine, 0, VALUES(0, 1, 8), NULL, 3);
  const dc_stats stats = stats_of(engine);
  union {
    dc_options options;
    dc_stats stats;
    unsigned char bytes[2 * sizeof(dc_options)];
  } room;

  for (size_t size = 0; size < sizeof room; ++size) {
    memset(&room, FILLER, sizeof room);
    assert_ok(NULL, dc_get_stats(engine, &room.stats, size));
    assert_memory_equal(&room.stats, &stats, size < sizeof stats ? size : sizeof stats);
    assert_filled(room.bytes, sizeof stats, size, 0);
    assert_filled(room.bytes, size, sizeof room, FILLER);

    memset(&room, FILLER, sizeof room);
    dc_options_init(&room.options, size);
    if (size >= sizeof options.size) assert_int_equal(room.options.size, size);
    assert_filled(room.bytes, sizeof options, size, 0);
    assert_ok(NULL, dc_get_options(engine, &room.options, size));
    if (size >= offsetof(dc_options, proof_limit)) assert_int_equal(room.options.k, 2);
    assert_filled(room.bytes, size, sizeof room, FILLER);
  }
  dc_destroy(engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_defaults_are_those_of_the_header),
      cmocka_unit_test(options_must_be_given_and_initialised),
      for_each_kind(a_refusal_names_the_field),
      for_each_objective(the_competitive_strategy_refuses_what_it_cannot_honour, DC_COMPETITIVE),
      for_each_objective(the_competitive_strategy_refuses_what_it_cannot_honour, DC_HYBRID),
      for_each_kind(a_matrix_must_hold_distances),
      for_each_objective(any_cost_table_will_do_for_declared_sites_only, DC_CERTIFIED),
      for_each_kind(sizes_past_the_limits_are_refused),
      for_each_kind(the_engine_keeps_its_own_options_and_matrix),
      cmocka_unit_test(fields_that_shorter_options_lack_keep_their_defaults),
      cmocka_unit_test(fields_past_ours_are_ignored),
      cmocka_unit_test(sized_structs_are_written_up_to_the_callers_size),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
