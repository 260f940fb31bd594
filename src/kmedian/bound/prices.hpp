// A price v for each client, and the load that they put on each site: the sum of w (v - d)+.
//
// Loads are kept in whole grains, so they never drift, and are a cache of the prices.
#pragma once

#include <vector>

#include "kmedian/instance.hpp"
#include "kmedian/kernels.hpp"

namespace dc {

// How prices are steered. See Sites for what a share is.
struct Smoothing {
  double softness = 0;  // mu; while it is 0, prices stay as they are
  double level = 0;
  double tolerance = 0;
};

class Prices {
 public:
  Prices(const Space &space, const Solution &solution);

  [[nodiscard]] const Instance &instance() const { return instance_; }
  [[nodiscard]] const std::vector<double> &all() const { return prices_.all(); }
  // The sum of w v. It and the loads are off by at most half a grain for each client.
  [[nodiscard]] double total() const { return total_; }
  [[nodiscard]] double grain() const { return grain_; }
  // A pinned site takes no share, so its fee is infinite.
  [[nodiscard]] Sites sites() const { return {loads_.data(), fees_.data(), loads_.size()}; }
  [[nodiscard]] double surplus(Index site) const { return loads_[site] - fees_[site]; }
  [[nodiscard]] Index pins() const { return pinned_.size(); }
  // The loads of the pinned sites, less their opening costs.
  [[nodiscard]] double pinned_surplus() const;

  // Each costs one row.
  void enter(Index point, double weight, const Smoothing &smoothing);
  void leave(Index member);
  void site_added(Index site);
  void site_leaving(Index site);
  // Gives a client the price that is best for the smoothed bound, given all the others.
  void reprice(Index client, const Smoothing &smoothing);

  // Whether the centers had changed. Cheap if not.
  bool follow_centers();
  // Makes the grain finer if the prices have shrunk far below it.
  void refine_grain();
  // One for each member, at a row each.
  void assign(const std::vector<double> &prices);
  // Leaves only the open centers, as sites.
  void clear();

  void rebuild();
  void save(Writer &out) const;
  void load(Reader &in);

 private:
  template <class Gather>
  void bid(Index client, double guess, const Smoothing &smoothing, Gather gather);
  void set_price(Index client, double price);
  void find_offers(Index client, double radius);
  void append_site(Index site);
  void remove(Index member);
  void read_centers();
  void choose_grain();
  void recompute_loads();
  [[nodiscard]] double exact_total() const;
  [[nodiscard]] double ceiling(Index client);
  [[nodiscard]] Offers offers() const;

  const SumKernels &kernels_ = sum_kernels();
  Instance instance_;
  DurableVector<double> prices_;
  Durable<int> grain_exponent_;

  double grain_ = 0;
  double total_ = 0;
  std::vector<double> loads_;
  std::vector<double> fees_;
  Cloud pinned_;
  std::uint64_t centers_seen_ = 0;

  Coordinates scratch_;
  Row row_;
  Neighbors near_;
  Row shares_;
  Row share_distances_;
};

}  // namespace dc
