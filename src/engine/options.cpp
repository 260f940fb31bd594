#include "engine/options.hpp"

#include "engine/matrix_checks.hpp"
#include "geometry/metric.hpp"
#include "lp/solver.hpp"

namespace dc {
namespace {

OptionsProblem invalid(const char *sentence) { return {DC_ERR_INVALID_ARGUMENT, sentence, {}}; }
OptionsProblem too_large(const char *sentence) { return {DC_ERR_LIMIT, sentence, {}}; }

OptionsProblem choice_problem(const dc_options &options) {
  if (options.objective < DC_K_CENTER || options.objective > DC_FACILITY_LOCATION) {
    return invalid("objective must be DC_K_CENTER, DC_K_MEDIAN or DC_FACILITY_LOCATION");
  }
  if (options.strategy < DC_CERTIFIED || options.strategy > DC_HYBRID) {
    return invalid("strategy must be DC_CERTIFIED, DC_COMPETITIVE or DC_HYBRID");
  }
  if (options.metric < DC_EUCLIDEAN || options.metric > DC_COSINE) {
    return invalid("metric is not one that this version knows");
  }
  if (options.sites < DC_SITES_SEEN || options.sites > DC_SITES_DECLARED) {
    return invalid("sites must be DC_SITES_SEEN, DC_SITES_LIVE or DC_SITES_DECLARED");
  }
  return {};
}

OptionsProblem number_problem(const dc_options &options) {
  if (options.dimension == 0) return invalid("dimension must be at least 1");
  if (options.dimension > DC_MAX_DIMENSION) return too_large("dimension must be at most 65536");
  if (options.objective != DC_FACILITY_LOCATION) {
    if (options.k == 0) return invalid("k must be at least 1 for k-center and k-median");
    if (options.k > DC_MAX_K) return too_large("k must be at most 16777216");
  }
  if (!is_amount(options.beta) || options.beta < 1) {
    return invalid("beta must be at least 1, and at most 1e150");
  }
  if (!is_amount(options.opening_cost)) {
    return invalid("opening_cost must be finite, not negative and at most 1e150");
  }
  return {};
}

OptionsProblem cost_problem(const dc_options &options) {
  if (!is_amount(options.move_cost)) {
    return invalid("move_cost must be finite, not negative and at most 1e150");
  }
  if (!is_amount(options.penalty)) {
    return invalid("penalty must be finite, not negative and at most 1e150; 0 is none");
  }
  if (!is_amount(options.radius)) {
    return invalid("radius must be finite, not negative and at most 1e150; 0 is none");
  }
  if (options.radius > 0 && options.objective == DC_K_CENTER) {
    return invalid("radius is for k-median and facility location: k-center finds its own");
  }
  if (options.radius > 0 && options.penalty == 0) {
    return invalid("radius needs a penalty, which is what a point beyond it pays");
  }
  if (options.outliers > 0 && options.objective != DC_K_CENTER) {
    return invalid("outliers is for k-center: with the other objectives, set a penalty");
  }
  if (options.outliers > DC_MAX_COUNT) return too_large("outliers must be at most 1073741824");
  return {};
}

OptionsProblem forget_problem(const dc_options &options) {
  if (options.forget == 0) return {};
  if (options.forget != 1) return invalid("forget must be 0 or 1");
  if (options.strategy != DC_CERTIFIED) {
    return invalid(
        "forget needs the strategy DC_CERTIFIED: the others keep where points have been");
  }
  if (options.move_cost > 0) {
    return invalid("forget cannot go with move_cost, which weighs moves against past points");
  }
  return {};
}

// The hybrid strategy runs the competitive one, and so has its limits.
OptionsProblem competitive_problem(const dc_options &options) {
  if (options.strategy == DC_CERTIFIED) return {};
  if (!lp::has_solver()) {
    return {DC_ERR_UNSUPPORTED,
            "strategy needs GLPK, which this library was built without (DYNCLUSTER_GLPK=OFF)",
            {}};
  }
  if (options.move_cost > 0) return invalid("move_cost needs the strategy DC_CERTIFIED");
  if (options.radius > 0) return invalid("radius needs the strategy DC_CERTIFIED");
  if (options.outliers > 0) return invalid("outliers needs the strategy DC_CERTIFIED");
  const double largest = options.objective == DC_K_CENTER ? 0.5 : 1;
  if (!is_amount(options.epsilon) || options.epsilon == 0 || options.epsilon > largest) {
    return invalid("epsilon must be above 0 and at most 1, or at most 0.5 for k-center");
  }
  if (options.metric == DC_SQUARED_EUCLIDEAN) {
    return invalid(
        "metric DC_SQUARED_EUCLIDEAN breaks the triangle inequality, which the competitive "
        "strategy needs: use DC_CERTIFIED");
  }
  if (options.metric == DC_COSINE) {
    return invalid(
        "metric DC_COSINE breaks the triangle inequality, which the competitive strategy needs: "
        "use DC_ANGULAR or DC_CERTIFIED");
  }
  if (options.sites == DC_SITES_LIVE) {
    return invalid(
        "sites DC_SITES_LIVE closes centers by force, which the competitive strategy cannot bound: "
        "use DC_CERTIFIED");
  }
  return {};
}

OptionsProblem metric_problem(const dc_options &options) {
  if (options.metric == DC_HAVERSINE && options.dimension != 2) {
    return invalid("dimension must be 2 (latitude, longitude) for DC_HAVERSINE");
  }
  if (options.metric == DC_CALLBACK && options.distance == nullptr) {
    return invalid("distance must be set for DC_CALLBACK");
  }
  if (options.metric != DC_MATRIX) return {};
  if (options.dimension != 1) return invalid("dimension must be 1 for DC_MATRIX");
  if (options.matrix == nullptr) return invalid("matrix must be set for DC_MATRIX");
  if (options.matrix_rows == 0 || options.matrix_columns == 0) {
    return invalid("matrix_rows and matrix_columns must be at least 1");
  }
  if (options.matrix_rows > DC_MAX_MATRIX_ENTRIES / options.matrix_columns) {
    return too_large("matrix_rows times matrix_columns must be at most 1073741824");
  }
  return {};
}

}  // namespace

dc_options default_options() {
  dc_options options{};
  options.size = sizeof options;
  options.proof_limit = 4096;
  options.beta = 1.1;
  options.epsilon = 0.25;
  options.departed_limit = 65536;
  return options;
}

OptionsProblem find_problem(const dc_options &options) {
  const OptionsProblem problem = find_field_problem(options);
  if (problem.status != DC_OK || options.metric != DC_MATRIX) return problem;
  return find_matrix_problem(options, Extension::whole(options));
}

OptionsProblem find_field_problem(const dc_options &options) {
  for (const auto check : {choice_problem, number_problem, cost_problem, forget_problem,
                           competitive_problem, metric_problem}) {
    const OptionsProblem problem = check(options);
    if (problem.status != DC_OK) return problem;
  }
  return {};
}

void require_none(const OptionsProblem &problem) {
  if (problem.status == DC_OK) return;
  if (!problem.entry) fail(problem.status, "%s", problem.sentence);
  fail(problem.status, "row %zu, column %zu is %g: %s", problem.entry->row, problem.entry->column,
       problem.entry->value, problem.sentence);
}

}  // namespace dc
