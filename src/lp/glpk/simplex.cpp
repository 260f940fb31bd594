// One run of GLPK's simplex method, from loading the model to freeing all that GLPK allocated.
#include <glpk.h>

#include <cmath>

#include "lp/glpk/sandbox.hpp"
#include "lp/solver.hpp"

namespace dc::lp {
namespace {

// The entries as GLPK takes them: three arrays, in which places and indexes count from 1.
struct Triplets {
  explicit Triplets(const std::vector<Entry> &entries)
      : rows(entries.size() + 1), columns(entries.size() + 1), coefficients(entries.size() + 1) {
    for (std::size_t n = 0; n < entries.size(); ++n) {
      rows[n + 1] = static_cast<int>(entries[n].row) + 1;
      columns[n + 1] = static_cast<int>(entries[n].column) + 1;
      coefficients[n + 1] = entries[n].coefficient;
    }
  }

  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> coefficients;
};

struct Job {
  Model &model;
  Triplets triplets;
  Method method;
  int iteration_limit;
  int code = 0;  // of glp_simplex
  Run run{};
};

// GLPK has each of these functions twice.
struct Side {
  int (*add)(glp_prob *, int);
  void (*set_range)(glp_prob *, int, int, double, double);
  void (*set_standing)(glp_prob *, int, int);
  int (*standing)(glp_prob *, int);
  double (*value)(glp_prob *, int);
  double (*dual)(glp_prob *, int);
};

constexpr Side kRows{glp_add_rows,     glp_set_row_bnds, glp_set_row_stat,
                     glp_get_row_stat, glp_get_row_prim, glp_get_row_dual};
constexpr Side kColumns{glp_add_cols,     glp_set_col_bnds, glp_set_col_stat,
                        glp_get_col_stat, glp_get_col_prim, glp_get_col_dual};

int kind_of(Range range) {
  if (std::isinf(range.lower)) return std::isinf(range.upper) ? GLP_FR : GLP_UP;
  if (std::isinf(range.upper)) return GLP_LO;
  return range.lower == range.upper ? GLP_FX : GLP_DB;
}

// GLPK corrects a limit that the variable does not have.
int code_of(Standing standing) {
  if (standing == Standing::kBasic) return GLP_BS;
  return standing == Standing::kAtUpper ? GLP_NU : GLP_NL;
}

Standing standing_of(int code) {
  if (code == GLP_BS) return Standing::kBasic;
  return code == GLP_NU ? Standing::kAtUpper : Standing::kAtLower;
}

void write(glp_prob *problem, const Side &side, const std::vector<Variable> &variables) {
  if (variables.empty()) return;  // adding none is an error
  int place = side.add(problem, static_cast<int>(variables.size()));
  for (const Variable &variable : variables) {
    const Range range = variable.range;
    side.set_range(problem, place, kind_of(range), range.lower, range.upper);
    side.set_standing(problem, place++, code_of(variable.standing));
  }
}

void read(glp_prob *problem, const Side &side, std::vector<Variable> &variables) {
  int place = 1;
  for (Variable &variable : variables) {
    variable.standing = standing_of(side.standing(problem, place));
    variable.value = side.value(problem, place);
    variable.dual = side.dual(problem, place++);
  }
}

glp_prob *load(const Job &job) {
  glp_prob *problem = glp_create_prob();
  write(problem, kRows, job.model.rows);
  write(problem, kColumns, job.model.columns);
  int place = 1;
  for (const Variable &column : job.model.columns) glp_set_obj_coef(problem, place++, column.cost);
  glp_load_matrix(problem, static_cast<int>(job.model.entries.size()), job.triplets.rows.data(),
                  job.triplets.columns.data(), job.triplets.coefficients.data());
  return problem;
}

bool is_breakdown(int code) { return code != 0 && code != GLP_EITLIM; }

Outcome outcome_of(int status) {
  switch (status) {
    case GLP_OPT:
      return Outcome::kOptimal;
    case GLP_NOFEAS:
      return Outcome::kInfeasible;
    case GLP_UNBND:
      return Outcome::kUnbounded;
    default:
      return Outcome::kStopped;
  }
}

// Runs in the sandbox, which frees the problem.
void work(void *data) {
  Job &job = *static_cast<Job *>(data);
  glp_prob *problem = load(job);

  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.msg_lev = GLP_MSG_OFF;
  settings.meth = job.method == Method::kDual ? GLP_DUALP : GLP_PRIMAL;
  settings.it_lim = job.iteration_limit;
  job.code = glp_simplex(problem, &settings);
  if (is_breakdown(job.code)) {  // the start was no basis, or led to a singular one
    glp_std_basis(problem);
    job.code = glp_simplex(problem, &settings);
  }
  if (job.code == 0 && outcome_of(glp_get_status(problem)) == Outcome::kStopped) {
    settings.meth = GLP_PRIMAL;  // only it can tell an unbounded program from an infeasible one
    job.code = glp_simplex(problem, &settings);
  }

  job.run = {outcome_of(glp_get_status(problem)), glp_get_it_cnt(problem)};
  read(problem, kRows, job.model.rows);
  read(problem, kColumns, job.model.columns);
}

}  // namespace

bool has_solver() { return true; }

Run run_simplex(Model &model, Method method, int iteration_limit) {
  Job job{model, Triplets(model.entries), method, iteration_limit};
  run_in_sandbox(work, &job);
  if (is_breakdown(job.code)) {
    fail(DC_ERR_INTERNAL, "GLPK's simplex method broke down with code %d", job.code);
  }
  return job.run;
}

}  // namespace dc::lp
