#include "kmedian/bound/slots.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <numeric>

#include "base/testing.hpp"

namespace dc::kmedian {
namespace {

// What finding a site's box costs, in distances.
constexpr std::uint64_t kWorkOfCover = 12;

}  // namespace

Slots::Slots(const Instance &instance)
    : instance_(instance),
      boxes_(instance.space()),
      clients_(instance.space().metric),
      sites_(instance.space().metric) {}

Index Slots::slot_of(Index site) const {
  if (shared_) return site;
  return numbers_by_site_[site] == kNone ? kNone : boxes_.corners() + numbers_by_site_[site];
}

double Slots::opening_cost(Index slot) const {
  if (slot >= boxes_.corners()) return instance_.opening_cost(site_of(slot));
  return boxes_.all()[slot / boxes_.corners_of_each()].opening_cost;
}

void Slots::find_offers(Index client, double radius, Neighbors &out) {
  if (const DistanceTable *table = instance_.table()) return table->within(client, radius, out);
  find_offers(instance_.client_at(client, scratch_), radius, out);
}

void Slots::find_offers(const double *at, double radius, Neighbors &out) {
  (shared_ ? clients_ : sites_).near(as_point(at), radius, out);
  if (boxes_.corners() == 0) return;
  for (Index n = 0; n < out.count; ++n) out.indexes[n] += boxes_.corners();
  boxes_.append_corners(at, radius, out);
}

void Slots::find_clients(Index site, double radius, Neighbors &out) {
  clients_.reaching(as_site(instance_.site_at(site, scratch_)), radius, out);
}

void Slots::client_added(Index client) { clients_.push(instance_.client_at(client, scratch_)); }

void Slots::client_leaving(Index client) {
  if (instance_.forgets_sites() && !boxes_.all().empty()) {
    const Neighbors &boxes = boxes_.around(clients_.read(client, scratch_));
    for (Index n = 0; n < boxes.count; ++n) doubtful_.push_back(boxes.index(n));
  }
  clients_.swap_remove(client);
}

void Slots::site_added(Index site) {
  if (shared_) return;
  const double *at = instance_.site_at(site, scratch_);
  const bool covered = boxes_.cover(at, instance_.opening_cost(site));
  numbers_by_site_.push_back(covered ? kNone : sites_.size());
  if (covered) return;
  sites_.push(at);
  sites_by_number_.push_back(count_of(numbers_by_site_) - 1);
}

void Slots::site_leaving(Index site) {
  if (shared_) return;
  const Index number = numbers_by_site_[site];
  if (number != kNone) {
    sites_.swap_remove(number);
    numbers_by_site_[sites_by_number_.back()] = number;
    swap_remove(sites_by_number_, number);
  }
  swap_remove(numbers_by_site_, site);
  if (site < count_of(numbers_by_site_) && numbers_by_site_[site] != kNone) {
    sites_by_number_[numbers_by_site_[site]] = site;
  }
}

// The clients are the sites here, and if any is around the box then the nearest is.
bool Slots::is_empty(Index box) {
  clients_.nearest(as_site(boxes_.middle(box)), 1, nearest_);
  for (Index n = 0; n < nearest_.count; ++n) {
    const Neighbors &boxes = boxes_.around(clients_.read(nearest_.index(n), scratch_));
    const auto end = boxes.indexes.begin() + boxes.count;
    if (std::find(boxes.indexes.begin(), end, box) != end) return false;
  }
  return true;
}

std::vector<Index> Slots::drop_empty_boxes() {
  std::vector<Index> empty;
  std::sort(doubtful_.begin(), doubtful_.end(), std::greater<>());
  std::copy_if(doubtful_.begin(), std::unique(doubtful_.begin(), doubtful_.end()),
               std::back_inserter(empty), [this](Index box) { return is_empty(box); });
  doubtful_.clear();
  if (empty.empty()) return empty;
  std::vector<Box> boxes = boxes_.all();
  for (const Index box : empty) boxes.erase(boxes.begin() + box);
  boxes_.assign(std::move(boxes));
  if (boxes_.all().empty()) index_sites({});
  return empty;
}

void Slots::regroup(Grouping grouping) {
  boxes_.assign(std::move(grouping.boxes));
  doubtful_.clear();
  index_sites(grouping.rest);
}

void Slots::rebuild(const std::vector<double> &prices) {
  clients_.assign(instance_.gather_clients(), prices.data());
  boxes_.rebuild();
  doubtful_.resize(instance_.forgets_sites() ? boxes_.all().size() : 0);
  std::iota(doubtful_.begin(), doubtful_.end(), 0);
  std::vector<Index> all(instance_.site_count());
  std::iota(all.begin(), all.end(), 0);
  index_sites(all);
}

void Slots::check(const std::vector<double> &prices) {
  DC_INVARIANT(clients_.holds(instance_.gather_clients(), prices.data()));
  DC_INVARIANT(shared_ == (instance_.members_are_sites() && boxes_.all().empty()));
  if (shared_) return;
  for (Index site = 0; site < instance_.site_count(); ++site) {
    const bool boxed =
        boxes_.cover(instance_.site_at(site, scratch_), instance_.opening_cost(site));
    DC_INVARIANT(boxed ? slot_of(site) == kNone : site_of(slot_of(site)) == site);
  }
  Cloud sites(instance_.space().metric);
  for (const Index site : sites_by_number_) sites.push(instance_.site_at(site, scratch_));
  DC_INVARIANT(sites_.holds(sites));
  for (Index box = 0; instance_.forgets_sites() && box < count_of(boxes_.all()); ++box) {
    DC_INVARIANT(!is_empty(box));
  }
}

// All other sites are known to be in boxes.
void Slots::index_sites(const std::vector<Index> &candidates) {
  shared_ = instance_.members_are_sites() && boxes_.all().empty();
  sites_by_number_.clear();
  numbers_by_site_.assign(shared_ ? 0 : instance_.site_count(), kNone);
  if (shared_) return sites_.clear();
  Cloud cloud(instance_.space().metric);
  for (const Index site : candidates) {
    instance_.space().meter.tick(site, boxes_.all().empty() ? 1 : kWorkOfCover);
    const double *at = instance_.site_at(site, scratch_);
    if (boxes_.cover(at, instance_.opening_cost(site))) continue;
    numbers_by_site_[site] = cloud.size();
    sites_by_number_.push_back(site);
    cloud.push(at);
  }
  sites_.assign(cloud);
}

}  // namespace dc::kmedian
