#include "flags.hpp"

#include <cstdio>
#include <cstdlib>

namespace bench {

namespace {

// The first release would ignore them, and so also accept a negative price.
bool library_reads_later_fields() {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = DC_K_MEDIAN;
  options.dimension = options.k = 1;
  options.move_cost = -1;
  return dc_options_problem(&options) != nullptr;
}

}  // namespace

void exit_for_want_of(const char *data_set) {
  constexpr int kSkipped = 77;
  (void)std::fprintf(stderr, "%s is absent: see docs/guide/performance.md\n", data_set);
  std::exit(kSkipped);
}

Flags::Flags(int count, char **arguments, std::string usage) : usage_(std::move(usage)) {
  for (int i = 1; i < count; ++i) {
    const std::string flag = arguments[i];
    const std::size_t line = usage_.find("\n  " + flag + " ");
    if (flag.rfind("--", 0) != 0 || line == std::string::npos) refuse(flag + " is not a flag");
    const bool takes_value = usage_[usage_.find(flag, line) + flag.size() + 1] != ' ';
    if (takes_value && ++i == count) refuse(flag + " needs a value");
    values_[flag.substr(2)] = takes_value ? arguments[i] : "";
  }
}

const char *Flags::text(const std::string &name, const char *otherwise) const {
  return has(name) ? values_.at(name).c_str() : otherwise;
}

double Flags::number(const std::string &name, double otherwise) const {
  if (!has(name)) return otherwise;
  char *end = nullptr;
  const double value = std::strtod(text(name, ""), &end);
  if (end == text(name, "") || *end != '\0' || !(value >= 0))
    refuse("--" + name + " needs a number that is not negative");
  return value;
}

std::size_t Flags::count(const std::string &name, std::size_t otherwise) const {
  return static_cast<std::size_t>(number(name, static_cast<double>(otherwise)));
}

stream Flags::open_stream(const char *name) const {
  const stream_recipe recipe{name,
                             count("window", 0),
                             count("dimension", 0),
                             number("drift", 0),
                             count("seed", 0),
                             has("shuffle"),
                             has("unweighted"),
                             count("clusters", 0)};
  if (!stream_is_known(name)) refuse("--stream is none of its choices");
  if (number("drift", 1) == 0) refuse("for a --drift of 0, use --stream still");
  stream rows;
  if (!stream_open(recipe, &rows)) exit_for_want_of(name);
  rows.updates = count("steps", rows.updates);
  return rows;
}

std::int32_t Flags::objective() const {
  return choice<int>("objective", "k-median",
                     {{"k-center", DC_K_CENTER},
                      {"k-median", DC_K_MEDIAN},
                      {"facility-location", DC_FACILITY_LOCATION}});
}

dc_options Flags::options(dc_options own) const {
  dc_options options = own;
  options.strategy = choice<int>(
      "strategy", "certified",
      {{"certified", DC_CERTIFIED}, {"competitive", DC_COMPETITIVE}, {"hybrid", DC_HYBRID}});
  options.metric = choice<int>("metric", "",
                               {{"", own.metric},
                                {"euclidean", DC_EUCLIDEAN},
                                {"squared-euclidean", DC_SQUARED_EUCLIDEAN},
                                {"manhattan", DC_MANHATTAN},
                                {"chebyshev", DC_CHEBYSHEV},
                                {"haversine", DC_HAVERSINE},
                                {"angular", DC_ANGULAR},
                                {"cosine", DC_COSINE}});
  options.sites = choice<int>("sites", "",
                              {{"", own.sites},
                               {"seen", DC_SITES_SEEN},
                               {"live", DC_SITES_LIVE},
                               {"declared", DC_SITES_DECLARED}});
  options.k = static_cast<std::uint32_t>(count("k", options.k));
  options.proof_limit = static_cast<std::uint32_t>(count("proof-limit", options.proof_limit));
  options.opening_cost = number("opening-cost", options.opening_cost);
  options.beta = number("beta", options.beta);
  options.epsilon = number("epsilon", options.epsilon);
  options.seed = count("seed", 0);
  options.move_cost = number("move-cost", 0);
  options.penalty = number("penalty", 0);
  options.radius = number("radius", 0);
  options.outliers = count("outliers", 0);
  const bool needs_later_fields =
      options.move_cost > 0 || options.penalty > 0 || options.radius > 0 || options.outliers > 0;
  if (needs_later_fields && !library_reads_later_fields()) {
    refuse("the library that is loaded has no move_cost, penalty, radius or outliers");
  }
  if (const char *problem = dc_options_problem(&options)) refuse(problem);
  return options;
}

void Flags::refuse(const std::string &reason) const {
  (void)std::fprintf(stderr, "%s\n\nFlags, with their defaults:%s", reason.c_str(), usage_.c_str());
  std::exit(EXIT_FAILURE);
}

}  // namespace bench
