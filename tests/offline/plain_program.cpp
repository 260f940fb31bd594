#include "offline/plain_program.hpp"

#include <glpk.h>

#include <cmath>
#include <map>
#include <set>

#include "harness/expect.hpp"

namespace harness {
namespace {

using Sum = std::map<int, double>;  // coefficients by variable

constexpr int kIterations = 2000;

// Its variables are not negative.
class Program {
 public:
  Program() { glp_add_rows(problem_, 1); }  // the exact solver refuses a program with none
  Program(const Program &) = delete;
  Program &operator=(const Program &) = delete;
  ~Program() { glp_delete_prob(problem_); }

  int variable() {
    const int column = glp_add_cols(problem_, 1);
    glp_set_col_bnds(problem_, column, GLP_LO, 0, 0);
    return column;
  }

  void at_least(const Sum &sum, double limit) { add_row(sum, GLP_LO, limit); }
  void at_most(const Sum &sum, double limit) { add_row(sum, GLP_UP, limit); }

  // Floating point only finds the exact solver a start. From some starts it cycles.
  double minimum(const Sum &objective) {
    variable();
    for (const auto &[column, cost] : objective) glp_set_obj_coef(problem_, column, cost);
    glp_term_out(GLP_OFF);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.it_lim = kIterations;
    for (const int method : {GLP_DUALP, GLP_PRIMAL, 0}) {
      settings.meth = method;
      glp_std_basis(problem_);
      if (method != 0) glp_simplex(problem_, &settings);
      if (glp_exact(problem_, &settings) == 0) {
        expect(glp_get_status(problem_) == GLP_OPT, "the plain program has no optimum");
        return glp_get_obj_val(problem_);
      }
    }
    throw std::runtime_error("the exact solver cycles on the plain program");
  }

 private:
  void add_row(const Sum &sum, int kind, double limit) {
    std::vector<int> columns(1);
    std::vector<double> coefficients(1);
    for (const auto &[column, coefficient] : sum) {
      columns.push_back(column);
      coefficients.push_back(coefficient);
    }
    const int row = glp_add_rows(problem_, 1);
    glp_set_row_bnds(problem_, row, kind, limit, limit);
    glp_set_mat_row(problem_, row, static_cast<int>(sum.size()), columns.data(),
                    coefficients.data());
  }

  glp_prob *problem_ = glp_create_prob();
};

struct Site {
  Place place;
  int mass;
};
using Sites = std::map<std::uint64_t, Site>;  // by arrival

Sites sites_of(const Model &model, Program &program) {
  Sites sites;
  for (const auto &[id, place] : model.sites()) sites[place.arrival] = {place, program.variable()};
  return sites;
}

Sum total_of(const Sites &sites) {
  Sum total;
  for (const auto &[arrival, site] : sites) total[site.mass] = 1;
  return total;
}

double distance(const Model &model, const Place &point, const Place &site) {
  return static_cast<double>(model.paid(model.distance(point.position, site.position)));
}

void cover(const Model &model, const Sites &sites, double radius, Program &program) {
  for (const auto &[id, point] : model.points()) {
    Sum ball;
    for (const auto &[arrival, site] : sites) {
      if (distance(model, point, site.place) <= radius) ball[site.mass] = 1;
    }
    program.at_least(ball, 1);
  }
}

// Assigns every point to mass, and returns what that and the mass cost, in units.
Sum assign(const Model &model, const Sites &sites, double unit, Program &program) {
  Sum cost;
  if (model.options().objective == DC_FACILITY_LOCATION) {
    for (const auto &[arrival, site] : sites) cost[site.mass] = site.place.opening_cost / unit;
  } else {
    program.at_most(total_of(sites), model.options().k);
  }
  for (const auto &[id, point] : model.points()) {
    Sum served;
    for (const auto &[arrival, site] : sites) {
      const int part = program.variable();
      program.at_most({{part, 1}, {site.mass, -1}}, 0);
      served[part] = 1;
      cost[part] = point.weight * distance(model, point, site.place) / unit;
    }
    program.at_least(served, 1);
  }
  return cost;
}

double least_radius(const Model &model) {
  std::set<double> radii;
  double reaches_all = 0;
  for (const auto &[point_id, point] : model.points()) {
    double nearest = INFINITY;
    for (const auto &[site_id, site] : model.sites()) {
      radii.insert(distance(model, point, site));
      nearest = std::min(nearest, distance(model, point, site));
    }
    reaches_all = std::max(reaches_all, nearest);
  }
  for (auto radius = radii.find(reaches_all); radius != radii.end(); ++radius) {
    Program program;
    const Sites sites = sites_of(model, program);
    cover(model, sites, *radius, program);
    if (program.minimum(total_of(sites)) <= model.options().k + 1e-12) return *radius;
  }
  return 0;  // there are no points
}

void keep_within(double budget, const Model &model, const Sites &sites, Program &program) {
  if (model.options().objective == DC_K_CENTER) {
    cover(model, sites, budget, program);
    program.at_most(total_of(sites), model.options().k);
  } else {
    const double unit = budget > 0 ? budget : 1;
    program.at_most(assign(model, sites, unit, program), budget / unit);
  }
}

}  // namespace

double plain_optimum(const Model &model) {
  if (model.options().objective == DC_K_CENTER) return least_radius(model);
  Program program;
  return program.minimum(assign(model, sites_of(model, program), 1, program));
}

double plain_recourse(const std::vector<Model> &states, const std::vector<double> &budgets) {
  Program program;
  Sum movement;
  Sites before;
  for (std::size_t step = 0; step < states.size(); ++step) {
    Sites now = sites_of(states[step], program);
    for (const auto &[arrival, site] : now) {
      if (before.count(arrival) == 0) movement[site.mass] += 1;
    }
    for (const auto &[arrival, old] : before) {
      if (now.count(arrival) == 0 && states[step].options().sites == DC_SITES_SEEN) {
        now[arrival] = {old.place, program.variable()};  // it may stay, but not grow
        program.at_most({{now[arrival].mass, 1}, {old.mass, -1}}, 0);
      }
      const int change = now.count(arrival) == 0 ? old.mass : program.variable();
      movement[change] += 1;
      if (change == old.mass) continue;
      program.at_least({{change, 1}, {now[arrival].mass, 1}, {old.mass, -1}}, 0);
      program.at_least({{change, 1}, {now[arrival].mass, -1}, {old.mass, 1}}, 0);
    }
    keep_within(budgets[step], states[step], now, program);
    before = now;
  }
  return program.minimum(movement);
}

}  // namespace harness
