#include "kcenter/search/swaps.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace dc::radius {
namespace {

constexpr Swaps::Params kSwaps;

// Gains are whole numbers, so their sums do not depend on the order. Weight counts first, then
// loyalty to the centers that were open, and last the strain: how near the rows are to the radius.
constexpr std::int64_t kPerWeight = 1 << 16;
constexpr std::int64_t kLoyalty = kPerWeight / 4;
constexpr double kMostStrain = 255;
constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max() / 2;

}  // namespace

void Swaps::start() {
  for (const Index site : sites_with_rows_) rows_of_[site].clear();
  sites_with_rows_.clear();
  rows_of_.resize(std::max<std::size_t>(rows_of_.size(), set_.sites().size()));
  moved_at_.assign(set_.sites().size(), 0);
  clock_ = 1;
  last_opened_ = kNone;
  new_sites_.clear();
  new_numbers_.resize(set_.sites().size());
  for (const Coverage::Slot &slot : coverage_.slots()) {
    if (slot.site != kNone && is_new(slot.site)) list_as_new(slot.site);
  }
  ranks_.clear();
}

void Swaps::list_as_new(Index site) {
  new_numbers_[site] = new_count();
  new_sites_.push_back(site);
}

void Swaps::add_row(Index point) {
  coverage_.add_weight(point, 1);
  const Ball sites = balls_.sites_of(point);
  for (Index n = 0; n < sites.count; ++n) {
    std::vector<Entry> &rows = rows_of_[sites.places[n]];
    if (rows.empty()) sites_with_rows_.push_back(sites.places[n]);
    const double share = sites.distances[n] / balls_.radius();
    rows.push_back({point, static_cast<Index>(kMostStrain * (share * share) * (share * share))});
  }
  set_.charge(4 * std::uint64_t{sites.count});
}

// A center can help only if its ball meets the point's. A cost table is searched as if it were a
// metric. Its row is the farthest of the points that it alone covers.
void Swaps::add_rows_around(Index point) {
  const double spread = space_.metric.has_coordinates() ? space_.metric.spread() : 2;
  const Neighbors &near = coverage_.slots_near(set_.points().read(point), spread * balls_.radius());
  for (Index n = 0; n < near.count; ++n) {
    const Coverage::Slot &slot = coverage_.slots()[near.index(n)];
    if (slot.loss > 0 || slot.alone == 0 || standings_[slot.site] == Standing::kPinned) continue;
    const Ball points = balls_.points_of(slot.site);
    std::pair farthest(-1.0, kNone);
    for (Index m = 0; m < points.count; ++m) {
      if (set_.points().tallies[points.places[m]].count != 1) continue;
      farthest = std::max(farthest, {points.distances[m], points.places[m]});
    }
    add_row(farthest.second);
  }
}

// A slot that covers points alone loses something, even if none of them is a row yet.
Swaps::Rank Swaps::rank_of(Index slot) const {
  const Index site = slot < coverage_.slots().size() ? coverage_.slots()[slot].site : kNone;
  if (site == kNone || standings_[site] == Standing::kPinned || moved_at_[site] == clock_) {
    return {kNever, 0, 0, 0};
  }
  const Coverage::Slot &state = coverage_.slots()[slot];
  const std::int64_t loss = std::max<std::int64_t>(state.loss, state.alone > 0 ? 1 : 0);
  return {kPerWeight * loss + (is_new(site) ? 0 : kLoyalty), moved_at_[site], state.alone, site};
}

void Swaps::update_tournament() {
  const auto play = [this](Index node) {
    const Index left = winners_[2 * node];
    const Index right = winners_[2 * node + 1];
    winners_[node] = ranks_[right] < ranks_[left] ? right : left;
  };
  if (ranks_.size() <= coverage_.slots().size()) {
    const Index leaves = count_of(coverage_.slots()) * 9 / 8 + 1;
    ranks_.resize(leaves);
    saved_.assign(leaves, 0);
    winners_.resize(2 * std::size_t{leaves});
    for (Index slot = 0; slot < leaves; ++slot)
      ranks_[winners_[leaves + slot] = slot] = rank_of(slot);
    for (Index node = leaves - 1; node > 0; --node) play(node);
  }
  for (const Index slot : coverage_.changed) {
    const Rank rank = rank_of(slot);
    if (std::exchange(ranks_[slot], rank) == rank) continue;
    for (Index node = (count_of(ranks_) + slot) / 2; node > 0; node /= 2) {
      const Index before = winners_[node];
      play(node);
      if (winners_[node] == before && before != slot) break;
    }
  }
  coverage_.changed.clear();
}

Index Swaps::cheapest_site() {
  update_tournament();
  const Index slot = winners_[1];
  return std::get<0>(ranks_[slot]) == kNever ? kNone : coverage_.slots()[slot].site;
}

Index Swaps::cheapest_new_slot() const {
  const Rank &best = ranks_[winners_[1]];
  if (std::get<0>(best) != kNever && is_new(std::get<3>(best))) return winners_[1];
  Index cheapest = kNone;
  for (const Index site : new_sites_) {
    const Index slot = coverage_.slot_of(site);
    if (cheapest == kNone || ranks_[slot] < ranks_[cheapest]) cheapest = slot;
  }
  return cheapest;
}

Swaps::Swap Swaps::best(Index point, Index most_new) {
  balls_.trim();
  update_tournament();
  const bool limited = new_count() >= most_new;
  const bool spare = coverage_.open_count() < space_.options.k;
  const Index cheapest_new = limited ? cheapest_new_slot() : kNone;
  Swap best;
  std::tuple<std::int64_t, std::uint64_t, std::uint64_t> best_order(kNever / 2, 0, 0);
  std::uint64_t work = 0;
  const std::uint64_t salt = set_.random.next();
  const Ball sites = balls_.sites_of(point);
  const double share = most_new == kNone ? kSwaps.most_sites / sites.count : 1;
  for (const Index site : sites) {
    if (moved_at_[site] == clock_) continue;
    if (share < 1 && is_new(site) && to_fraction(scramble(salt - site)) > share) continue;
    const bool only_new = limited && is_new(site);
    const Offer offer = offer_of(site, only_new ? cheapest_new : winners_[1], only_new, spare);
    work += 2 * rows_of_[site].size() + 4;
    if (-offer.gain > std::get<0>(best_order)) continue;
    const std::tuple order(-offer.gain, moved_at_[site], scramble(salt + site));
    if (order >= best_order) continue;
    best_order = order;
    best = {site, offer.slot == kNone ? kNone : coverage_.slots()[offer.slot].site};
  }
  set_.charge(work + 200);
  return best;
}

// The site closes either a slot whose rows it covers in part, or else the cheapest one anywhere.
Swaps::Offer Swaps::offer_of(Index site, Index far_slot, bool only_new, bool spare) {
  std::int64_t gain = is_new(site) ? 0 : kLoyalty;
  touched_.clear();
  const Tally *tallies = set_.points().tallies.data();
  for (const Entry entry : rows_of_[site]) {
    const Tally &tally = tallies[entry.point];
    if (tally.count > 1) continue;
    const std::int64_t worth = kPerWeight * tally.weight - entry.strain;
    if (tally.count == 0) {
      gain += worth;
    } else {
      if (saved_[tally.slots] == 0) touched_.push_back(tally.slots);
      saved_[tally.slots] += worth;
    }
  }

  Index slot = far_slot;
  std::int64_t loss = slot == kNone ? kNever : std::get<0>(ranks_[slot]);
  for (const Index other : touched_) {
    const std::int64_t other_loss = std::get<0>(ranks_[other]) - std::exchange(saved_[other], 0);
    if (other_loss > loss || (only_new && !is_new(std::get<3>(ranks_[other])))) continue;
    if (other_loss == loss && ranks_[slot] < ranks_[other]) continue;
    slot = other;
    loss = other_loss;
  }
  if (spare && !only_new) return {gain, kNone};
  return {gain - loss, slot};
}

void Swaps::apply(Swap swap) {
  lift_tabu();
  if (swap.closed != kNone) {
    coverage_.close(coverage_.slot_of(swap.closed));
    moved_at_[swap.closed] = clock_;
    if (is_new(swap.closed)) {
      const Index number = new_numbers_[new_sites_.back()] = new_numbers_[swap.closed];
      swap_remove(new_sites_, number);
    }
  }
  if (swap.opened == kNone) return;
  coverage_.open(swap.opened);
  moved_at_[last_opened_ = swap.opened] = clock_;
  if (is_new(swap.opened)) list_as_new(swap.opened);
}

void Swaps::lift_tabu() {
  ++clock_;
  if (last_opened_ == kNone) return;
  coverage_.changed.push_back(coverage_.slot_of(std::exchange(last_opened_, kNone)));
}

}  // namespace dc::radius
