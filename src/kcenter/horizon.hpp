// With a price on moves: for how long a lower radius should be expected to pay, and when to look
// for one.
//
// Method: balancing, as in rent-or-buy. The *rent* is the cost above the bound, over time. On real
// streams it falls about as the inverse of the recourse, so their sum is least where the rent
// equals what is spent on moves. The horizon is the time in which the rent has lately come to the
// price of a few swaps. It grows while the rent is ahead of the spending, and shrinks while it is
// behind.
// Cost: constant time and memory.
#pragma once

#include "base/bytes.hpp"
#include "model/space.hpp"

namespace dc::radius {

class Horizon {
 public:
  struct Params {
    // The swaps that it takes to end the rent: so many, and more for each center. The next three
    // are in multiples of their price.
    double least_swaps = 2;
    double swaps_per_center = 0.06;
    // The rent over which its rate is averaged.
    double memory = 8;
    // The lead of the rent over the spending that makes the horizon e times as long, and the most.
    double lead_per_e = 4;
    double most_lead = 8;
    // Some of the rent is beyond any move, so the spending counts this many times.
    double thrift = 1.5;
    // No gain is expected to last more than this many times as long as the stream has so far.
    double most_foresight = 1;
    // Nor more than this many times as long as rent lasts when no center moves.
    double most_lifetimes = 1.5;
    // A search is due when a rise of the cost would pay for this share of a swap. Rent of as much
    // will do too, once this share of the points has changed or the horizon has doubled.
    double worth_a_search = 0.5;
    double turnover = 0.05;
  };

  explicit Horizon(const Space &space) : space_(space), state_(space.journal) {}

  // The fall of the radius that pays for one opening or closing.
  [[nodiscard]] double price() const { return space_.options.move_cost / length(); }
  [[nodiscard]] bool search_is_due(double cost, double bound) const;

  void begin_step(std::size_t changes, double cost);
  // Before any center moves.
  void points_changed(double cost);
  void end_step(double cost, double bound, Index recourse, bool searched);
  void options_changed();

  void save(Writer &out) const;
  void load(Reader &in);

 private:
  // Rent is counted in swaps.
  struct State {
    double elapsed = 0;
    double recent_time = 0;
    double recent_outlay = 0;  // the mean of the rent and the spending
    double recent_rent = 0;
    double recent_relief = 0;  // the falls of the cost that took no move
    double lead = 0;
    // Of the last search.
    double length = 0;
    double least_cost_since = 0;
    double rent_since = 0;
    double turnover_since = 0;
  };

  [[nodiscard]] double swaps() const;
  [[nodiscard]] double length() const;
  [[nodiscard]] double rent(double excess, double time) const;

  const Space &space_;
  Durable<State> state_;
  double cost_before_ = 0;  // at the start of the step
};

}  // namespace dc::radius
