// The Lagrange multipliers: a *price* v for each client, and the *load* that they put on each slot,
// the sum of w (v - d)+. A slot's *surplus* is its load less its opening cost.
//
// Surpluses are kept in whole grains, so they never drift, and are a cache of the prices. No price
// is above the penalty or the distance to a pinned center. That loses nothing, and leaves pinned
// sites with no load.
#pragma once

#include <optional>
#include <vector>

#include "base/id_map.hpp"
#include "kmedian/bound/kernels.hpp"
#include "kmedian/bound/slots.hpp"

namespace dc::kmedian {

// How prices are steered. See Bid for what a share is.
struct Steering {
  double smoothing = 0;  // mu; while it is 0, prices stay as they are
  double level = 0;
  double tolerance = 0;
};

class Prices {
 public:
  Prices(const Space &space, const Solution &solution);

  [[nodiscard]] const Instance &instance() const { return instance_; }
  [[nodiscard]] const Slots &slots() const { return slots_; }
  [[nodiscard]] const std::vector<double> &all() const { return prices_.all(); }
  // The sum of w v. It and the loads are off by at most half a grain for each client.
  [[nodiscard]] double total() const { return total_; }
  // The highest price, which is kept only with the option `deferred`.
  [[nodiscard]] double highest() const { return highest_.value(); }
  [[nodiscard]] Grain grain() const { return grain_; }
  [[nodiscard]] const std::vector<double> &surpluses() const { return surpluses_; }
  // The sum of the parts of surpluses that lie above a threshold. Free, unless that has changed.
  double excess(double threshold);
  [[nodiscard]] double pinned_opening_cost() const { return pinned_opening_cost_; }

  // After a large batch it is quicker to find all loads again than to follow each change. Until
  // catch_up, changes then measure nothing, and a point that moves keeps its price.
  void begin_step(bool large);
  [[nodiscard]] bool deferred() const { return deferred_; }
  // Ends any deferring, and follows the centers. Returns whether there was anything to do.
  bool catch_up();

  void point_added() { instance_.point_added(); }
  // Makes a point a client, if it is none yet.
  void enter(Index point, double weight, const Steering &steering);
  // Returns whether it was a client.
  bool point_leaving(Index point);
  void site_added();
  void site_leaving(Index site);
  // Leaves no member, and defers.
  void clear();

  // One step of coordinate ascent: gives a client this weight, and the price that is best for the
  // smoothed bound, given all the others. One with no price yet looks first as far as `guess`.
  void bid(Index client, double weight, double guess, const Steering &steering);
  // Each sets all clients at once. Prices that are too high are lowered.
  void assign(const std::vector<double> &prices);
  void reset(const std::vector<double> &weights);
  // Suits the grain to an optimum of about this cost, and to the prices.
  void fit_grain(double cost);
  void regroup(Grouping grouping);
  // A box would tell where its last site was.
  void drop_empty_boxes();

  void tabulate() { instance_.tabulate(); }
  void drop_table() { instance_.drop_table(); }

  void reserve(Index points);
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(instance_, slots_, prices_, surpluses_, highest_, near_.indexes,
                    near_.distances, shares_, share_distances_);
  }
  // As Observer::step_cancelled.
  void note_changes();
  void rebuild();
  void check();
  void save(Writer &out) const;
  void load(Reader &in);
  // As Observer::adopt. All points are clients, at a price of 0.
  void adopt();

 private:
  // A member that a cancelled step had changed, and what it paid by then.
  struct Change {
    Index member;
    Payer payer;
  };

  [[nodiscard]] bool keeps_highest() const { return space_.options.deferred != 0; }
  double append_client(Index point, double weight, const Steering *bid);
  void remove(Index member);
  void drop_member(Index member);
  void append_slot(Index site, double radius);
  void remove_slot(Index site);
  double first_guess(Index client, const Steering &steering);
  void bid_from(Index client, double weight, double reach, bool found, const Steering &steering);
  void set_payer(Index client, Payer payer);
  double shift_loads(Payer from, Payer to, double threshold);
  void lower_price(Index client, double price);
  double ceiling(Index client);

  void add_missing_centers();
  void read_pins();
  void respect_pins();
  void follow_all_prices();
  void choose_grain(double cost);
  void find_all_loads();
  [[nodiscard]] double surplus_for(Index slot, const Neighbors &clients) const;
  [[nodiscard]] double exact_total() const;

  // The changes are in falling order.
  void patch(const std::vector<Change> &changes);
  void shift(Index client, Payer from, Payer to);
  void hold_member(Index member);

  const PriceKernels &kernels_ = price_kernels();
  const Space &space_;
  Instance instance_;
  Slots slots_;
  DurableVector<double> prices_;
  Durable<int> grain_exponent_;

  Grain grain_{0};
  double total_ = 0;
  Total highest_{Total::Kind::kMaximum};
  std::vector<double> surpluses_;
  double threshold_ = 0;
  double excess_ = kInfinity;  // over that threshold; unknown if too large to be exact
  std::uint64_t centers_seen_ = 0;
  std::vector<Key> pinned_keys_;
  NeighborIndex pinned_;
  double pinned_opening_cost_ = 0;

  bool beyond_patching_ = false;  // if this step is cancelled, the caches are built anew
  std::optional<std::vector<Change>> cancelled_;

  bool deferred_ = false;
  IdMap left_;  // while deferring: by id, the places in this list
  std::vector<Payer> leavers_;

  Coordinates scratch_;
  Neighbors near_;
  Neighbors nearest_;
  Row shares_;
  Row share_distances_;
};

}  // namespace dc::kmedian
