// The covering program for a few chosen points, its *rows*, and the dual of that program.
//
//   cover:   open sites by fractions x, as little as can be, so that each row is covered once
//   packing: give rows weights y, as much as can be, so that no site covers more than weight 1
//
// With z outliers the cover may fall short by z in all, and the packing is worth its weight less z
// times its largest y. A packing worth more than k proves that k sites cannot cover the rows.
//
// Method: any such packing will do, so a first-order method with a warm start serves: primal-dual
// hybrid gradient steps with diagonal preconditioning (Pock and Chambolle, 2011), with column
// generation. The simplex method is there for a program that must be decided exactly.
// Cost: a step reads each entry of the columns in play. Pricing reads each row's ball.
#pragma once

#include <vector>

#include "kcenter/balls.hpp"
#include "kcenter/bound/witnesses.hpp"
#include "lp/program.hpp"

namespace dc::radius {

class Covering {
 public:
  struct Params {
    // A call to improve prices the sites so many times, with some steps after each.
    int pricings = 2;
    int steps = 12;
    // A closed site stays in play while its load is this close to the limit.
    double load_in_play = 0.8;
    // Of the steps for sites against those for rows.
    double balance = 0.7;
  };
  struct Share {
    Index site;
    double fraction;
  };

  Covering(const Space &space, WorkingSet &set, Balls &balls)
      : space_(space), set_(set), balls_(balls) {}

  void clear();
  // Must follow any growth of the working set.
  void fit();
  // Each gives a starting value. A row's weight is worth `worth`, which is 1 or a little less.
  void add_row(Index point, double weight, double worth);
  void add_column(Index site, double fraction);
  // Drops the rows that fail the test.
  template <class Keep>
  void keep_rows(Keep keep);
  void keep_heaviest_rows(std::size_t most);

  [[nodiscard]] const std::vector<Index> &rows() const { return points_; }
  [[nodiscard]] bool is_row(Index point) const { return is_row_[point] != 0; }
  [[nodiscard]] const std::vector<Share> &cover() const { return cover_; }

  // No more rows than there are outliers may be without a site.
  void improve();
  void solve_exactly();

  // What the packing is worth, give or take, before it is made feasible.
  [[nodiscard]] double rough_value() const;
  // Makes a feasible one without the rows lighter than `least`, and returns what it is worth.
  double pack(double least, Packing &packing);

 private:
  void weigh_sites(const std::vector<double> &weights);
  double heaviest_load(Index row);
  void rank_sites();
  Index heaviest_site(Index row);
  void price();
  void list_entries();
  void iterate();
  void cap_weights();
  void add_overloaded_sites(lp::Program &program);

  const Space &space_;
  WorkingSet &set_;
  Balls &balls_;

  std::vector<Index> points_;  // by row, as are the next two
  std::vector<double> worths_;
  std::vector<double> weights_;  // y
  double cap_ = 0;               // the largest y, if there are outliers
  std::vector<Share> cover_;     // x, on the sites in play

  std::vector<std::uint8_t> is_row_;  // by point
  std::vector<double> loads_;         // by site
  std::vector<std::uint64_t> ranks_;  // by site: a rounded load, and then the place
  std::vector<Index> columns_;        // by site: its index in cover_, or kNone

  std::vector<Index> row_entries_;  // the columns of each row, row after row
  std::vector<Index> row_ends_;
  std::vector<Index> entries_;  // the rows of each column, in order, column after column
  std::vector<Index> ends_;
  std::vector<double> row_steps_;
  std::vector<double> coverage_;  // by row
  std::vector<double> packed_;    // by row
  std::vector<Index> order_;
};

template <class Keep>
void Covering::keep_rows(Keep keep) {
  Index kept = 0;
  for (Index row = 0; row < count_of(points_); ++row) {
    is_row_[points_[row]] = keep(row) ? 1 : 0;
    if (!is_row(points_[row])) continue;
    points_[kept] = points_[row];
    worths_[kept] = worths_[row];
    weights_[kept++] = weights_[row];
  }
  points_.resize(kept);
  worths_.resize(kept);
  weights_.resize(kept);
}

}  // namespace dc::radius
