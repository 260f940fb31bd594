// A trial set of centers on the bound's instance, which scores a site against all of its centers
// from one row, as FasterPAM does.
#pragma once

#include <vector>

#include "kmedian/instance.hpp"
#include "kmedian/kernels.hpp"

namespace dc {

// Opens a site, closes the center in a slot, or both.
struct Move {
  Index site = kNone;
  Index slot = kNone;
  double gain = -kInfinity;

  explicit operator bool() const { return site != kNone || slot != kNone; }
};

class Trial {
 public:
  // Starts from the open centers, of which there must be one.
  explicit Trial(const Instance &instance);

  // The open sites, by slot.
  [[nodiscard]] const std::vector<Index> &sites() const { return sites_; }
  [[nodiscard]] Index size() const { return count_of(sites_); }
  [[nodiscard]] bool is_open(Index site) const { return open_[site]; }
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double cost_of(Index client) const {
    return instance_->weights()[client] * first_[client];
  }

  // What the clients save if this site opens. losses[slot] becomes what they would give back if
  // that center closed too. Opening costs play no part.
  double score(Index site, std::vector<double> &losses);
  // Whether no two centers would share a position if the site took this slot.
  [[nodiscard]] bool may_replace(Index site, Index slot) const;
  // What the clients lose if a center closes and none opens.
  void score_closings(std::vector<double> &losses) const;

  // A center must remain.
  void apply(const Move &move);

 private:
  void open(Index site);
  void close(Index slot);
  void offer(Index client, Index slot, double distance);
  void add_up();

  const Instance *instance_;
  const SumKernels *kernels_ = &sum_kernels();
  std::vector<Index> sites_;
  std::vector<bool> open_;
  Cloud centers_;
  double cost_ = 0;

  // For each client: the nearest center and the next, which is infinitely far if there is none.
  std::vector<double> first_;
  std::vector<double> second_;
  std::vector<Index> first_slot_;
  std::vector<Index> second_slot_;

  Coordinates scratch_;
  Row row_;
};

}  // namespace dc
