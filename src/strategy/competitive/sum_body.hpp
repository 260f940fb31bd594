// Fractional k-median and facility location (appendices A.2, A.3 and B): the mass serves all points
// within a budget B, and is at most k in all or pays its opening costs f.
//
// The body has a row for any choice of a distance v_j for each point j, of weight w_j:
//
//   (g - f).x >= sum_j w_j v_j - B,   where g_i = sum_j w_j max(v_j - d_ij, 0)
//
// These are the paper's rows with the y variables eliminated. The points' reaches give the one that
// x misses most, and it misses by its fractional cost less B.
//
// Cost. The sites within reach of each new point, and of every point in each round of a chase.
#pragma once

#include <vector>

#include "base/total.hpp"
#include "model/bracket.hpp"
#include "model/connection.hpp"
#include "strategy/competitive/chasing.hpp"
#include "strategy/competitive/masses.hpp"
#include "strategy/competitive/params.hpp"

namespace dc::competitive {

class SumBody {
 public:
  SumBody(const Space &space, const Params &params, Masses &masses);

  // Moves the masses into the body. The points before `first` were connected at the last step, and
  // have lost no mass since.
  void chase(Bracket &bracket, Index first);

  [[nodiscard]] double distance(Index point) const { return connections_[point].distance; }

  void point_added();
  void point_leaving(Index point);
  void mass_leaving(Index site);
  // Mass has gone from anywhere.
  void forget();

  [[nodiscard]] std::size_t bytes() const { return bytes_of(connections_, service_, gains_, row_); }
  void rebuild();
  void check();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  [[nodiscard]] double least_budget() const;
  [[nodiscard]] double total_weight() const;
  [[nodiscard]] double fractional_cost();
  [[nodiscard]] double cost_of(Index point) const;
  void connect(Index point, double horizon);
  void connect_stale(Index first);

  void chase_budget(double budget);
  bool within_budget();
  void chase_within(double horizon);
  void clear_dear_sites();
  bool separate(double horizon);
  bool cover_if_far(Index point);
  void cut(Rounds &rounds);
  bool keep_limit();

  const Space &space_;
  const Params &params_;
  Masses &masses_;
  DurableVector<Connection> connections_;
  Total service_{Total::Kind::kSum};
  double last_reach_ = kInfinity;  // a guess for a new point, on which no result depends

  // The present chase. The row is in units of the budget.
  double budget_ = 0;
  std::vector<double> gains_;  // g
  double reaches_ = 0;         // sum_j w_j v_j
  std::vector<Term> row_;

  Connector connector_;
  Coordinates scratch_;
  Row distances_;
};

}  // namespace dc::competitive
