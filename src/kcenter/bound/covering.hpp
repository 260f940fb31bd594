// The linear program of an Incidence, and its dual.
//
//   cover:   open sites by fractions x, as little as can be, so that each row is covered once
//   packing: give rows weights y, as much as can be, so that no site covers more than weight 1
//
// A packing that weighs more than k proves that k sites cannot cover the rows. It need not be the
// best one, so a first-order method with a warm start does in microseconds what the simplex method
// would do in milliseconds: primal-dual hybrid gradient steps, on the few sites that matter.
#pragma once

#include <vector>

#include "kcenter/bound/incidence.hpp"
#include "kcenter/bound/packing.hpp"
#include "lp/program.hpp"

namespace dc::radius {

class Covering {
 public:
  struct Share {
    Index site;
    double fraction;
  };

  Covering(const Space &space, const WorkingSet &pool, const Incidence &incidence)
      : space_(space), pool_(pool), incidence_(incidence) {}

  void forget_weights() { weights_.clear(); }
  void forget_cover();
  // Where a row's weight, or a site's fraction, starts. The others start at 0.
  void suggest_weight(Index row, double weight);
  void suggest_fraction(Index site, double fraction);

  // These need every row to have a site. With a discount, the weight of a row counts for less, by
  // up to that share, as its point grows stale.
  void improve(double discount);
  void solve_exactly();

  // What the packing weighs, give or take, before it is made feasible.
  [[nodiscard]] double rough_weight() const;
  // Makes a feasible one, by row, without the rows lighter than `least`. Returns its weight.
  double pack(double least, std::vector<double> &packing);

  // Feasible once it is divided by the least coverage of any row.
  [[nodiscard]] const std::vector<Share> &cover() const { return cover_; }
  [[nodiscard]] double cover_mass() const { return cover_mass_; }
  [[nodiscard]] double least_coverage() const { return least_coverage_; }

 private:
  void fit();
  void weigh_sites(const std::vector<double> &weights);
  [[nodiscard]] double heaviest_load(Index row) const;
  [[nodiscard]] Index heaviest_site(Index row) const;
  void choose_sites();
  void list_entries();
  void iterate();
  void add_overloaded_sites(lp::Program &program);
  void measure_cover();

  const Space &space_;
  const WorkingSet &pool_;
  const Incidence &incidence_;

  std::vector<double> demands_;  // by row: the coverage that it asks for
  std::vector<double> weights_;  // y
  std::vector<Share> cover_;     // x, on the sites in play
  double cover_mass_ = 0;
  double least_coverage_ = 0;

  std::vector<double> loads_;    // by site
  std::vector<Index> columns_;   // by site: its index in cover_, or kNone
  std::vector<Index> entries_;   // the columns of each row, row after row
  std::vector<Index> row_ends_;  // in entries_
  std::vector<double> steps_;    // by column, as are the next two
  std::vector<double> column_loads_;
  std::vector<double> ahead_;
  std::vector<Index> order_;
};

}  // namespace dc::radius
