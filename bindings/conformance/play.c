/* Plays a scenario, whose format README.md gives, and prints the transcript that every binding
 * must reproduce. */
#include <dyncluster.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fields.h"

enum { MAX_LISTS = 5, MAX_WORDS = 256, MAX_TEXT = 8192, MAX_SNAPSHOT = 1 << 20 };

/* The words between two bars, each read in all three ways. */
typedef struct {
  size_t count;
  char *words[MAX_WORDS];
  uint64_t integers[MAX_WORDS];
  double reals[MAX_WORDS];
} List;

/* Either the engine or the history is NULL. The view and the plan outlive them. */
typedef struct {
  dc_engine *engine;
  dc_history *history;
  const dc_view *view;
  dc_plan *plan;
  size_t dimension;
  const char *save_dir;
  const char *load_dir;
} Player;

static void require(int condition, const char *what) {
  if (condition) return;
  (void)fprintf(stderr, "play: cannot %s\n", what);
  exit(EXIT_FAILURE);
}

static int is(const char *word, const char *name) { return strcmp(word, name) == 0; }

static int32_t choice(const char *word, const char *const *names) {
  int32_t index = 0;
  while (names[index] != NULL && !is(word, names[index])) ++index;
  require(names[index] != NULL, "read a choice");
  return index;
}

static const double *or_null(const List *list) { return list->count > 0 ? list->reals : NULL; }

/* Asymmetric, so that a binding that swaps the arguments gives other results. */
static double uphill(const double *point, const double *site, size_t dimension, void *user) {
  (void)user;
  double sum = 0;
  for (size_t i = 0; i < dimension; ++i) {
    sum += point[i] > site[i] ? 2 * (point[i] - site[i]) : site[i] - point[i];
  }
  return sum;
}

static void print_integers(const char *title, const uint64_t *integers, size_t count) {
  printf("%s", title);
  for (size_t i = 0; i < count; ++i) printf(" %" PRIu64, integers[i]);
}

static void print_bits(const double *reals, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    uint64_t bits = 0;
    memcpy(&bits, &reals[i], sizeof bits);
    printf(" %" PRIu64, bits);
  }
}

static void print_real(double real) { print_bits(&real, 1); }
static void print_integer(uint64_t integer) { print_integers("", &integer, 1); }
static double read_real(const char *word) { return strtod(word, NULL); }
static uint64_t read_integer(const char *word) { return strtoull(word, NULL, 10); }

#define PRINT_FIELD(field) _Generic(field, double : print_real, default : print_integer)(field)
#define READ_FIELD(field, word) _Generic(field, double : read_real, default : read_integer)(word)

static void print_error(dc_status status, const char *message) {
  printf("error %" PRId32 " %s\n", status, message);
}

static void print_stats(const dc_engine *engine) {
  dc_stats stats;
  require(dc_get_stats(engine, &stats, sizeof stats) == DC_OK, "read the stats");
  printf("stats");
#define PRINT_FIGURE(field) PRINT_FIELD(stats.field);
  EACH_FIGURE(PRINT_FIGURE)
  printf("\nrecourse %" PRIu64 "\n", dc_recourse(engine));
}

static void print_state(const Player *player) {
  const dc_engine *engine = player->engine;
  uint64_t labels[MAX_WORDS];
  double positions[MAX_WORDS];
  size_t count = 0;
  print_stats(engine);
  require(dc_opened(engine, labels, MAX_WORDS, &count) == DC_OK, "list what opened");
  print_integers("opened", labels, count);
  require(dc_closed(engine, labels, MAX_WORDS, &count) == DC_OK, "list what closed");
  print_integers("\nclosed", labels, count);
  require(dc_centers(engine, labels, positions, MAX_WORDS / player->dimension, &count) == DC_OK,
          "list the centers");
  for (size_t i = 0; i < count; ++i) {
    uint64_t origin = 0;
    require(dc_center_origin(engine, labels[i], &origin) == DC_OK, "find an origin");
    printf("\ncenter %" PRIu64 " %" PRIu64, labels[i], origin);
    print_bits(positions + i * player->dimension, player->dimension);
  }
  printf("\n");
}

static void set_option(dc_options *options, const char *name, const char *word) {
  static const char *const objectives[] = {"", "k-center", "k-median", "facility-location", NULL};
  static const char *const strategies[] = {"certified", "competitive", "hybrid", NULL};
  static const char *const metrics[] = {"euclidean", "manhattan", "chebyshev", "haversine",
                                        "angular",   "matrix",    "callback",  "squared-euclidean",
                                        "cosine",    NULL};
  static const char *const sites[] = {"seen", "live", "declared", NULL};
  if (is(name, "objective")) options->objective = choice(word, objectives);
  if (is(name, "strategy")) options->strategy = choice(word, strategies);
  if (is(name, "metric")) options->metric = choice(word, metrics);
  if (is(name, "sites")) options->sites = choice(word, sites);
#define SET_IF_NAMED(field) \
  if (is(name, #field)) options->field = READ_FIELD(options->field, word);
  EACH_NUMERIC_OPTION(SET_IF_NAMED)
}

static dc_options read_options(const List *lists) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  for (size_t i = 0; i < lists[0].count; ++i) {
    char *name = lists[0].words[i];
    const size_t length = strcspn(name, "=");
    require(name[length] == '=', "read an option without a value");
    name[length] = '\0';
    set_option(&options, name, name + length + 1);
  }
  if (options.metric == DC_CALLBACK) options.distance = uphill;
  if (options.metric == DC_MATRIX) {
    options.matrix = lists[2].reals;
    options.matrix_columns = lists[1].integers[0];
    options.matrix_rows = lists[2].count / options.matrix_columns;
  }
  return options;
}

static void stop(Player *player) {
  dc_destroy(player->engine);
  dc_history_destroy(player->history);
  player->engine = NULL;
  player->history = NULL;
}

static void create(Player *player, const char *kind, const List *lists) {
  const dc_options options = read_options(lists);
  stop(player);
  player->dimension = options.dimension;
  const dc_status status = is(kind, "engine") ? dc_create(&options, &player->engine)
                                              : dc_history_create(&options, &player->history);
  if (status == DC_OK) return;
  char message[MAX_TEXT];
  dc_check_options(&options, message, sizeof message);
  print_error(status, message);
}

static void assign(const Player *player, const char *command, const List *lists) {
  const dc_engine *engine = player->engine;
  uint64_t labels[MAX_WORDS];
  double distances[MAX_WORDS];
  char message[MAX_TEXT];
  size_t count = lists[0].count;
  dc_status status = DC_OK;
  if (is(command, "center_of")) {
    status = dc_center_of(engine, lists[0].integers, count, labels, distances);
    dc_check_ids(engine, lists[0].integers, count, message, sizeof message);
  } else if (is(command, "assign_rows")) {
    count = lists[1].count / lists[0].integers[0];
    status = dc_assign_rows(engine, lists[1].reals, count, labels, distances);
    dc_check_rows(engine, lists[1].reals, count, message, sizeof message);
  } else if (is(command, "view_assign")) {
    count /= player->dimension;
    status = dc_view_assign(player->view, lists[0].reals, count, labels, distances, message,
                            sizeof message);
  } else {
    count /= player->dimension;
    status = dc_assign(engine, lists[0].reals, count, labels, distances);
    dc_check_positions(engine, lists[0].reals, count, message, sizeof message);
  }
  if (status != DC_OK) {
    print_error(status, message);
    return;
  }
  print_integers("assigned", labels, count);
  print_bits(distances, count);
  printf("\n");
}

static void print_clusters(const dc_engine *engine) {
  uint64_t labels[MAX_WORDS];
  uint64_t counts[MAX_WORDS];
  double weights[MAX_WORDS];
  double costs[MAX_WORDS];
  size_t count = 0;
  require(dc_centers(engine, labels, NULL, MAX_WORDS, &count) == DC_OK, "list the centers");
  require(dc_clusters(engine, counts, weights, costs, MAX_WORDS, &count) == DC_OK, "list clusters");
  for (size_t i = 0; i < count; ++i) {
    uint64_t ids[MAX_WORDS];
    size_t members = 0;
    require(dc_members(engine, labels[i], ids, MAX_WORDS, &members) == DC_OK, "list members");
    printf("cluster %" PRIu64 " %" PRIu64, labels[i], counts[i]);
    print_integers("", ids, members);
    print_bits(&weights[i], 1);
    print_bits(&costs[i], 1);
    printf("\n");
  }
}

static void print_reassigned(const dc_engine *engine) {
  uint64_t ids[MAX_WORDS];
  uint64_t from[MAX_WORDS];
  uint64_t to[MAX_WORDS];
  size_t count = 0;
  require(dc_reassigned(engine, ids, from, to, MAX_WORDS, &count) == DC_OK, "list what moved");
  printf("reassigned");
  for (size_t i = 0; i < count; ++i) {
    printf(" %" PRIu64 " %" PRIu64 " %" PRIu64, ids[i], from[i], to[i]);
  }
  printf("\n");
}

static void print_options(const dc_engine *engine, const List *names) {
  dc_options options;
  require(dc_get_options(engine, &options, sizeof options) == DC_OK, "read the options");
  printf("options %zu %zu", options.matrix_rows, options.matrix_columns);
  for (size_t i = 0; i < names->count; ++i) {
#define PRINT_IF_NAMED(field) \
  if (is(names->words[i], #field)) PRINT_FIELD(options.field);
    EACH_NUMERIC_OPTION(PRINT_IF_NAMED)
  }
  printf("\n");
}

static void take_view(Player *player) {
  dc_view_release(player->view);
  require(dc_get_view(player->engine, &player->view) == DC_OK, "take a view");
}

static void print_view(const Player *player) {
  uint64_t labels[MAX_WORDS];
  uint64_t origins[MAX_WORDS];
  double positions[MAX_WORDS];
  const size_t room = MAX_WORDS / player->dimension;
  size_t count = 0;
  require(dc_view_centers(player->view, labels, origins, positions, room, &count) == DC_OK,
          "list a view's centers");
  for (size_t i = 0; i < count; ++i) {
    printf("viewed %" PRIu64 " %" PRIu64, labels[i], origins[i]);
    print_bits(positions + i * player->dimension, player->dimension);
    printf("\n");
  }
}

static void take_plan(Player *player, uint32_t k, double beta) {
  dc_plan *plan = NULL;
  char message[MAX_TEXT];
  const dc_status status = dc_plan_create(player->engine, k, beta, &plan, message, sizeof message);
  if (status != DC_OK) {
    print_error(status, message);
    return;
  }
  dc_plan_destroy(player->plan);
  player->plan = plan;
}

typedef dc_status (*ListMoves)(const dc_plan *, uint64_t *, double *, size_t, size_t *);

static void print_moves(const Player *player, const char *title, ListMoves list) {
  uint64_t names[MAX_WORDS];
  double positions[MAX_WORDS];
  size_t count = 0;
  require(list(player->plan, names, positions, MAX_WORDS / player->dimension, &count) == DC_OK,
          "list a plan's moves");
  for (size_t i = 0; i < count; ++i) {
    print_integers(title, &names[i], 1);
    print_bits(positions + i * player->dimension, player->dimension);
    printf("\n");
  }
}

static void run_plan(const Player *player) {
  double costs[3];
  require(dc_plan_run(player->plan) == DC_OK, "run a plan");
  require(dc_plan_costs(player->plan, &costs[0], &costs[1], &costs[2]) == DC_OK, "read its costs");
  printf("costs");
  print_bits(costs, 3);
  printf("\n");
  print_moves(player, "opening", dc_plan_opening);
  print_moves(player, "closing", dc_plan_closing);
}

static FILE *open_in(const char *folder, const char *name, const char *mode) {
  char path[MAX_TEXT];
  require(snprintf(path, sizeof path, "%s/%s", folder, name) < MAX_TEXT, "hold a path");
  FILE *file = fopen(path, mode);
  require(file != NULL, "open a snapshot");
  return file;
}

static void snapshot(Player *player, const char *name) {
  static char bytes[MAX_SNAPSHOT];
  size_t size = 0;
  require(dc_save(player->engine, bytes, sizeof bytes, &size) == DC_OK, "save");
  FILE *file = open_in(player->save_dir, name, "wb");
  const size_t written = fwrite(bytes, 1, size, file);
  require(fclose(file) == 0 && written == size, "write a snapshot");

  stop(player);
  file = open_in(player->load_dir, name, "rb");
  size = fread(bytes, 1, sizeof bytes, file);
  require(fclose(file) == 0, "read a snapshot");
  require(dc_load(bytes, size, uphill, NULL, &player->engine) == DC_OK, "load");
  print_state(player);
}

static dc_status solve(dc_history *history, double beta, uint64_t work_limit) {
  dc_offline result;
  const dc_status status = dc_history_solve(history, beta, work_limit, &result, sizeof result);
  if (status != DC_OK) return status;
  double optima[MAX_WORDS];
  double recourse[MAX_WORDS];
  size_t count = 0;
  require(dc_history_trace(history, optima, recourse, MAX_WORDS, &count) == DC_OK, "trace");
  printf("offline %" PRId32 " %" PRIu64 " %" PRIu64, result.exact, result.steps, result.work);
  print_bits(&result.recourse, 1);
  print_bits(optima, count);
  print_bits(recourse, count);
  printf("\n");
  return DC_OK;
}

static dc_status improve(dc_engine *engine, uint64_t work) {
  int32_t done = 0;
  const dc_status status = dc_improve(engine, work, &done);
  if (status == DC_OK) printf("done %" PRId32 "\n", done);
  return status;
}

static dc_status change_engine(const Player *player, const char *command, const List *lists) {
  dc_engine *engine = player->engine;
  const uint64_t *ids = lists[0].integers;
  const size_t count = lists[0].count;
  if (is(command, "insert")) return dc_insert(engine, ids[0], lists[1].reals);
  if (is(command, "delete")) return dc_delete(engine, ids[0]);
  if (is(command, "pin")) return dc_pin_site(engine, ids[0], (int32_t)ids[1]);
  if (is(command, "remove_sites")) return dc_remove_sites(engine, ids, count);
  if (is(command, "add_sites")) {
    return dc_add_sites(engine, ids, lists[1].reals, or_null(&lists[2]), count);
  }
  if (is(command, "reserve")) return dc_reserve(engine, ids[0]);
  if (is(command, "improve")) return improve(engine, ids[0]);
  if (is(command, "apply")) return dc_apply(engine, player->plan);
  if (is(command, "duration")) return dc_set_duration(engine, lists[0].reals[0]);
  if (is(command, "track")) return dc_track_reassignments(engine, (int32_t)ids[0]);
  if (is(command, "reconfigure")) {
    return dc_reconfigure(engine, (uint32_t)ids[0], lists[1].reals[0], lists[1].reals[1]);
  }
  if (is(command, "extend")) {
    return dc_extend_matrix(engine, lists[1].reals, ids[0], or_null(&lists[2]), ids[1]);
  }
  if (is(command, "start")) {
    return dc_start(engine, ids, or_null(&lists[1]), count, lists[2].integers, lists[3].reals,
                    or_null(&lists[4]), lists[2].count);
  }
  require(is(command, "update"), "play an unknown command");
  return dc_update(engine, ids, count, lists[1].integers, lists[2].reals, or_null(&lists[3]),
                   lists[1].count);
}

static dc_status change_history(dc_history *history, const char *command, const List *lists) {
  const uint64_t *ids = lists[0].integers;
  const size_t count = lists[0].count;
  if (is(command, "solve")) return solve(history, lists[0].reals[0], lists[1].integers[0]);
  if (is(command, "remove_sites")) return dc_history_remove_sites(history, ids, count);
  if (is(command, "add_sites")) {
    return dc_history_add_sites(history, ids, lists[1].reals, or_null(&lists[2]), count);
  }
  require(is(command, "update"), "play an unknown command");
  return dc_history_update(history, ids, count, lists[1].integers, lists[2].reals,
                           or_null(&lists[3]), lists[1].count);
}

static void play(Player *player, const char *command, const List *lists) {
  if (is(command, "engine") || is(command, "history")) {
    create(player, command, lists);
  } else if (is(command, "assign") || is(command, "assign_rows") || is(command, "center_of") ||
             is(command, "view_assign")) {
    assign(player, command, lists);
  } else if (is(command, "view")) {
    take_view(player);
  } else if (is(command, "view_centers")) {
    print_view(player);
  } else if (is(command, "plan")) {
    take_plan(player, (uint32_t)lists[0].integers[0], lists[1].reals[0]);
  } else if (is(command, "run")) {
    run_plan(player);
  } else if (is(command, "clusters")) {
    print_clusters(player->engine);
  } else if (is(command, "reassigned")) {
    print_reassigned(player->engine);
  } else if (is(command, "options")) {
    print_options(player->engine, &lists[0]);
  } else if (is(command, "snapshot")) {
    snapshot(player, lists[0].words[0]);
  } else if (player->history != NULL) {
    const dc_status status = change_history(player->history, command, lists);
    if (status != DC_OK) print_error(status, dc_history_last_error(player->history));
  } else {
    const dc_status status = change_engine(player, command, lists);
    status == DC_OK ? print_state(player) : print_error(status, dc_last_error(player->engine));
  }
}

/* Returns the command, or NULL if the line has none. */
static const char *parse(char *line, List *lists) {
  char *rest = NULL;
  const char *command = strtok_r(line, " \n", &rest);
  if (command == NULL || command[0] == '#') return NULL;
  memset(lists, 0, MAX_LISTS * sizeof *lists);
  List *list = lists;
  for (char *word = NULL; (word = strtok_r(NULL, " \n", &rest)) != NULL;) {
    if (is(word, "|")) {
      require(++list < lists + MAX_LISTS, "hold so many lists");
      continue;
    }
    require(list->count < MAX_WORDS, "hold so many words");
    list->words[list->count] = word;
    list->integers[list->count] = read_integer(word);
    list->reals[list->count++] = read_real(word);
  }
  return command;
}

int main(int argc, char **argv) {
  require(argc == 4, "run without SCENARIO SAVE_DIR LOAD_DIR");
  FILE *scenario = fopen(argv[1], "r");
  require(scenario != NULL, "open the scenario");
  Player player = {NULL, NULL, NULL, NULL, 1, argv[2], argv[3]};
  static List lists[MAX_LISTS];
  char line[MAX_TEXT];
  while (fgets(line, sizeof line, scenario) != NULL) {
    const char *command = parse(line, lists);
    if (command != NULL) play(&player, command, lists);
  }
  stop(&player);
  dc_view_release(player.view);
  dc_plan_destroy(player.plan);
  return fclose(scenario);
}
