#include "data.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "must.h"

enum { LONGEST_PATH = 4096, LONGEST_ROW = 16384, LONGEST_LINE = 512, LONGEST_NAME = 64 };

static void require(bool holds, const char *file, const char *otherwise) {
  if (!holds) give_up(file, otherwise);
}

static double *allocate(size_t count) { return must_allocate(count, sizeof(double)); }

static const char *data_folder(void) {
  const char *folder = getenv("DC_DATA_DIR");
  return folder != NULL ? folder : "../shared/data";
}

bool data_is_present(void) {
  struct stat status;
  return stat(data_folder(), &status) == 0;
}

/* NULL if the whole folder is absent. */
static FILE *open_data(const char *file) {
  if (!data_is_present()) return NULL;
  char path[LONGEST_PATH];
  (void)snprintf(path, sizeof path, "%s/%s", data_folder(), file);
  FILE *in = fopen(path, "r");
  require(in != NULL, path, "cannot be opened");
  return in;
}

/* ---- Tables of points ------------------------------------------------------------------------ */

typedef struct layout {
  const char *name;
  const char *file; /* NULL for the cities */
  size_t header_lines;
  const char *separators;
  size_t first_feature;
  size_t features;
} layout;

static const layout LAYOUTS[] = {
    {"cities", NULL, 0, "\t", 4, 2},
    {"letter", "streams/letter-recognition.data", 1, ",", 1, 16},
    {"quakes", "streams/earthquakes-23k.csv", 1, ",", 1, 2},
    {"pickups", "streams/pickups-nyc.csv", 1, ",", 1, 2},
    {"pcb3038", "tsplib/pcb3038.tsp", 6, " ", 1, 2},
    {"usa13509", "tsplib/usa13509.tsp", 9, " ", 1, 2},
    {"glass", "uci/glass.data", 0, ",", 1, 9},
    {"wine-red", "uci/winequality-red.csv", 1, ";", 0, 11},
    {"wine-white", "uci/winequality-white.csv", 1, ";", 0, 11},
    {"airfoil", "uci/airfoil_self_noise.dat", 0, "\t", 0, 5},
};
enum { POPULATION_COLUMN = 14 };

static const layout *layout_of(const char *name) {
  for (size_t i = 0; i < sizeof LAYOUTS / sizeof *LAYOUTS; ++i) {
    if (strcmp(LAYOUTS[i].name, name) == 0) return &LAYOUTS[i];
  }
  return NULL;
}

static const char *cities_file(void) {
  const char *file = getenv("DC_CITIES");
  return file != NULL ? file : "/usr/share/libtimezonemap/ui/cities15000.txt";
}

bool cities_are_present(void) {
  struct stat status;
  return stat(cities_file(), &status) == 0;
}

/* Columns count from 0. */
static double number_in(const char *line, const char *separators, size_t column) {
  const char *field = line;
  for (; column > 0; --column) {
    field += strcspn(field, separators);
    require(*field++ != '\0', line, "has too few columns");
  }
  char *end = NULL;
  const double number = strtod(field, &end);
  require(end != field && strchr(separators, *field) == NULL, line, "lacks a number");
  return number;
}

/* The line starts like "04-01-14 0:11" or "4/1/2014 0:11:00", with the month first. */
static double minute_of(const char *line) {
  const char *separators = "-/ :";
  const double hour = (number_in(line, separators, 1) - 1) * 24 + number_in(line, separators, 3);
  return hour * 60 + number_in(line, separators, 4);
}

/* Skips blank lines, and TSPLIB's last word. */
static bool read_row(FILE *in, char line[LONGEST_ROW]) {
  while (fgets(line, LONGEST_ROW, in) != NULL) {
    require(strlen(line) + 1 < LONGEST_ROW, line, "is too long");
    if (line[strspn(line, " \r\n")] != '\0' && strncmp(line, "EOF", 3) != 0) return true;
  }
  return false;
}

bool dataset_is_known(const char *name) { return layout_of(name) != NULL; }

bool dataset_load(const char *name, dataset *data) {
  const layout *table = layout_of(name);
  require(table != NULL, name, "no such data set");
  FILE *in = table->file != NULL ? open_data(table->file) : fopen(cities_file(), "r");
  if (in == NULL) return false;

  char line[LONGEST_ROW];
  size_t lines = 0;
  while (read_row(in, line)) ++lines;
  require(lines > table->header_lines && fseek(in, 0, SEEK_SET) == 0, name, "has no rows");
  const size_t rows = lines - table->header_lines;
  *data = (dataset){rows, table->features, allocate(rows * table->features),
                    strcmp(name, "cities") == 0 ? allocate(rows) : NULL,
                    strcmp(name, "pickups") == 0 ? allocate(rows) : NULL};
  for (size_t skipped = 0; skipped < table->header_lines; ++skipped) read_row(in, line);
  for (size_t row = 0; row < rows && read_row(in, line); ++row) {
    for (size_t c = 0; c < table->features; ++c) {
      data->positions[row * table->features + c] =
          number_in(line, table->separators, table->first_feature + c);
    }
    if (data->weights) data->weights[row] = number_in(line, table->separators, POPULATION_COLUMN);
    if (data->minutes) data->minutes[row] = minute_of(line);
  }
  (void)fclose(in);
  return true;
}

void dataset_free(dataset *data) {
  free(data->positions);
  free(data->weights);
  free(data->minutes);
  *data = (dataset){0};
}

/* ---- OR-Library ------------------------------------------------------------------------------ */

static bool read_word(FILE *in, char word[LONGEST_NAME]) { return fscanf(in, "%63s", word) == 1; }

static double read_number(FILE *in, const char *file) {
  char word[LONGEST_NAME];
  require(read_word(in, word), file, "ends too soon");
  char *end = NULL;
  const double number = strtod(word, &end);
  require(*end == '\0', file, "holds a word where a number should be");
  return number;
}

static size_t read_count(FILE *in, const char *file) { return (size_t)read_number(in, file); }

/* The number that follows `name` in a list of optima. */
static double published(const char *file, const char *name) {
  FILE *in = open_data(file);
  require(in != NULL, file, "cannot be opened");
  char word[LONGEST_NAME] = "";
  while (strcmp(word, name) != 0) require(read_word(in, word), name, "has no published optimum");
  const double optimum = read_number(in, file);
  (void)fclose(in);
  return optimum;
}

/* Lets the paths from one node go by a neighbor, and says whether any became shorter. */
static bool relax(double *from, const double *neighbor, double edge, size_t nodes) {
  bool shorter = false;
  for (size_t to = 0; to < nodes; ++to) {
    const double length = edge + neighbor[to];
    if (length >= from[to]) continue;
    from[to] = length;
    shorter = true;
  }
  return shorter;
}

/* Bellman and Ford's method, which suits sparse graphs. */
void shortest_paths(double *lengths, size_t nodes) {
  double *edges = allocate(nodes * nodes);
  memcpy(edges, lengths, nodes * nodes * sizeof *edges);
  for (size_t node = 0; node < nodes; ++node) lengths[node * nodes + node] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t from = 0; from < nodes; ++from) {
      double *row = lengths + from * nodes;
      for (size_t via = 0; via < nodes; ++via) {
        const double edge = edges[from * nodes + via];
        if (edge > row[via] || edge == INFINITY) continue;
        changed |= relax(row, lengths + via * nodes, edge, nodes);
      }
    }
  }
  free(edges);
}

bool instance_load_pmed(size_t index, instance *problem) {
  char name[LONGEST_NAME];
  char file[LONGEST_LINE];
  (void)snprintf(name, sizeof name, "pmed%zu", index + 1);
  (void)snprintf(file, sizeof file, "orlib/%s.txt", name);
  FILE *in = open_data(file);
  if (in == NULL) return false;

  const size_t nodes = read_count(in, file);
  const size_t edges = read_count(in, file);
  *problem = (instance){.points = nodes,
                        .sites = nodes,
                        .costs = allocate(nodes * nodes),
                        .k = read_count(in, file),
                        .optimum = published("orlib/pmedopt.txt", name),
                        .radius = published("orlib/kcenteropt.txt", name)};
  for (size_t i = 0; i < nodes * nodes; ++i) problem->costs[i] = INFINITY;
  /* Of repeated edges, the last one counts. */
  for (size_t edge = 0; edge < edges; ++edge) {
    const size_t from = read_count(in, file) - 1;
    const size_t to = read_count(in, file) - 1;
    require(from < nodes && to < nodes, file, "has an edge to no node");
    problem->costs[from * nodes + to] = problem->costs[to * nodes + from] = read_number(in, file);
  }
  (void)fclose(in);
  shortest_paths(problem->costs, nodes);
  return true;
}

bool instance_load_cap(size_t index, instance *problem) {
  static const int NUMBERS[CAP_INSTANCES] = {71, 72, 73, 74, 101, 102, 103, 104};
  char name[LONGEST_NAME];
  char file[LONGEST_LINE];
  require(index < CAP_INSTANCES, "cap", "no such instance");
  (void)snprintf(name, sizeof name, "cap%d.txt", NUMBERS[index]);
  (void)snprintf(file, sizeof file, "orlib/%s", name);
  FILE *in = open_data(file);
  if (in == NULL) return false;

  const size_t sites = read_count(in, file);
  const size_t points = read_count(in, file);
  *problem = (instance){.points = points,
                        .sites = sites,
                        .costs = allocate(points * sites),
                        .opening_costs = allocate(sites),
                        .optimum = published("orlib/uncapopt.txt", name)};
  for (size_t site = 0; site < sites; ++site) {
    (void)read_number(in, file); /* its capacity */
    problem->opening_costs[site] = read_number(in, file);
  }
  for (size_t point = 0; point < points; ++point) {
    (void)read_number(in, file); /* its demand */
    for (size_t site = 0; site < sites; ++site) {
      problem->costs[point * sites + site] = read_number(in, file);
    }
  }
  (void)fclose(in);
  return true;
}

void instance_free(instance *problem) {
  free(problem->costs);
  free(problem->opening_costs);
  *problem = (instance){0};
}
