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

#include "bounds/radius/incidence.hpp"

namespace dc::radius {

// Weights are multiples of this, so their sums are exact whatever the order.
inline constexpr double kGrain = 0x1p-26;

inline double round_to_grain(double weight) {
  return static_cast<double>(static_cast<std::int64_t>(weight / kGrain)) * kGrain;
}

class Covering {
 public:
  struct Share {
    Index site;
    double fraction;
  };

  Covering(const Space &space, const Pool &pool, const Incidence &incidence)
      : space_(space), pool_(pool), incidence_(incidence) {}

  void reset();
  // Where the row's weight starts. Other rows start at 0.
  void suggest(Index row, double weight);

  // Each of these needs every row to have a site, and brings both solutions up to date.
  void improve();
  void solve_exactly();

  // Feasible at any time. The packing is by row.
  [[nodiscard]] const std::vector<double> &packing() const { return packing_; }
  [[nodiscard]] double packing_weight() const { return packing_weight_; }
  // Feasible once it is divided by the least coverage of any row.
  [[nodiscard]] const std::vector<Share> &cover() const { return cover_; }
  [[nodiscard]] double cover_mass() const { return cover_mass_; }
  [[nodiscard]] double least_coverage() const { return least_coverage_; }

 private:
  void fit();
  void weigh_sites(const std::vector<double> &weights);
  [[nodiscard]] Index heaviest_site(Index row) const;
  void choose_sites();
  void list_entries();
  void iterate();
  void round_packing();
  void measure_cover();

  const Space &space_;
  const Pool &pool_;
  const Incidence &incidence_;

  std::vector<double> weights_;  // y
  std::vector<Share> cover_;     // x, on the sites in play
  std::vector<double> packing_;
  double packing_weight_ = 0;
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
