// Who can reach whom: the instance's clients, and the *slots* that take their loads.
//
// The corners of the boxes have the first slots. Each site that no box stands in for has one of the
// rest. With no boxes, a site's slot is its number. Otherwise the order of those slots is a matter
// of history, and no result may depend on it.
#pragma once

#include <vector>

#include "kmedian/bound/grouping.hpp"

namespace dc::kmedian {

class Slots {
 public:
  explicit Slots(const Instance &instance);

  [[nodiscard]] const Boxes &boxes() const { return boxes_; }
  Boxes &boxes() { return boxes_; }
  [[nodiscard]] Index size() const { return boxes_.corners() + own_slots(); }
  [[nodiscard]] Index own_slots() const { return shared_ ? clients_.size() : sites_.size(); }
  // kNone for a site in a box.
  [[nodiscard]] Index slot_of(Index site) const;
  // For a slot that is no corner.
  [[nodiscard]] Index site_of(Index slot) const {
    return shared_ ? slot : sites_by_number_[slot - boxes_.corners()];
  }
  [[nodiscard]] double opening_cost(Index slot) const;
  // Whether a client's number is its slot, and its distances are the same as a site's.
  [[nodiscard]] bool symmetric() const { return shared_ && instance_.space().metric.symmetric(); }

  // Each client reaches as far as its price.
  [[nodiscard]] const NeighborIndex &clients() const { return clients_; }
  void set_price(Index client, double price) { clients_.set_reach(client, price); }
  // The slots that are nearer to a client than `radius`, and perhaps a few more.
  void find_offers(Index client, double radius, Neighbors &out);
  void find_offers(const double *at, double radius, Neighbors &out);
  // The clients that are nearer to a site than their price or than `radius`, and perhaps a few
  // more.
  void find_clients(Index site, double radius, Neighbors &out);

  // These follow the instance, and append a copy of its client or site. A new slot is the last one.
  void client_added(Index client);
  void client_leaving(Index client);
  void site_added(Index site);
  // The last slot takes the place of the site's.
  void site_leaving(Index site);

  // Where sites must be forgotten: drops the boxes that have lost their last site, and returns
  // their numbers, the highest first.
  std::vector<Index> drop_empty_boxes();
  void regroup(Grouping grouping);
  void reserve(Index clients) {
    clients_.reserve(clients);
    if (instance_.members_are_sites()) numbers_by_site_.reserve(clients);
  }
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(clients_, sites_, sites_by_number_, numbers_by_site_);
  }
  void rebuild(const std::vector<double> &prices);
  void check(const std::vector<double> &prices);

 private:
  bool is_empty(Index box);
  void index_sites(const std::vector<Index> &candidates);

  const Instance &instance_;
  Boxes boxes_;

  NeighborIndex clients_;
  bool shared_ = false;  // the clients are the slots, so that nothing below is needed
  NeighborIndex sites_;
  std::vector<Index> sites_by_number_;  // their numbers in that index
  std::vector<Index> numbers_by_site_;
  std::vector<Index> doubtful_;  // the boxes that may be empty, where sites must be forgotten
  Neighbors nearest_;
  Coordinates scratch_;
};

}  // namespace dc::kmedian
