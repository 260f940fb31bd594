#include "kcenter/search/swap_search.hpp"

namespace dc::radius {
namespace {

constexpr Index kWordBits = 64;
// Weights are whole numbers, so this only breaks ties: in favour of the open centers.
constexpr double kLoyalty = 0.25;
// A search with few changes allowed returns to the open centers after this many moves for each.
constexpr std::size_t kMovesPerRestart = 8;
constexpr std::uint64_t kWorkPerCandidate = 8;

}  // namespace

template <class Visit>
void SwapSearch::for_each_row(Index site, const std::vector<Word> *mask, Visit visit) const {
  const std::size_t stride = kinds_.size();
  for (Index word = 0; word * kWordBits < count_of(rows_); ++word) {
    Word bits = patterns_[word * stride + site] & (mask != nullptr ? (*mask)[word] : ~Word{0});
    for (; bits != 0; bits &= bits - 1) visit(word * kWordBits + __builtin_ctzll(bits));
  }
}

void SwapSearch::start(const std::vector<Index> &sites, Index most_new) {
  most_new_ = most_new;
  kinds_.assign(pool_.sites.size(), Kind::kNew);
  for (const Index site : pool_.centers()) kinds_[site] = Kind::kOpen;
  for (const Index site : pool_.pins()) kinds_[site] = Kind::kPinned;
  moved_at_.assign(pool_.sites.size(), 0);
  clock_ = 1;
  patterns_.clear();
  rows_.clear();
  place(sites);
}

bool SwapSearch::run(std::size_t &moves, const Budget &budget) {
  add_new_rows();
  // From the open centers, one move finds a single swap that covers all rows if there is any.
  const bool single = most_new_ == 1;
  const bool restarts = 2 * most_new_ + pool_.pins().size() < pool_.centers().size();
  if (single) place(pool_.centers());
  for (bool moved = false; !appraise(); moved = true) {
    if (moves == 0 || (single ? moved : budget.spent())) return false;
    --moves;
    const Index row = uncovered_[pool_.random.below(count_of(uncovered_))];
    if (incidence_.sites(row).count == 0) return false;
    const Swap swap = best_swap(row);
    for (const Index uncovered : uncovered_) rows_[uncovered].weight += 1;
    ++clock_;
    if (restarts && clock_ - placed_at_ > kMovesPerRestart * most_new_) {
      place(pool_.centers());
    } else if (swap.site != kNone) {
      apply(swap);
    }
  }
  return true;
}

void SwapSearch::add_new_rows() {
  const std::size_t stride = kinds_.size();
  for (Index row = count_of(rows_); row < incidence_.rows(); ++row) {
    if (row % kWordBits == 0) patterns_.resize(patterns_.size() + stride);
    Word *words = &patterns_[row / kWordBits * stride];
    const Word bit = Word{1} << (row % kWordBits);
    for (const Index site : incidence_.sites(row)) words[site] |= bit;
    space_.meter.charge(incidence_.sites(row).count + sites_.size());
    State state{0, 0, 1};
    for (Index slot = 0; slot < count_of(sites_); ++slot) {
      if ((words[sites_[slot]] & bit) == 0) continue;
      ++state.covers;
      state.slots ^= slot;
    }
    rows_.push_back(state);
  }
}

void SwapSearch::place(const std::vector<Index> &sites) {
  sites_ = sites;
  new_count_ = 0;
  placed_at_ = ++clock_;
  for (State &row : rows_) row = {0, 0, row.weight};
  for (Index slot = 0; slot < count_of(sites_); ++slot) toggle(slot, 1);
}

void SwapSearch::toggle(Index slot, int change) {
  if (kinds_[sites_[slot]] == Kind::kNew) new_count_ += change;
  for_each_row(sites_[slot], nullptr, [&](Index row) {
    rows_[row].covers += change;
    rows_[row].slots ^= slot;
  });
}

// Prepares a move, unless all rows are covered.
bool SwapSearch::appraise() {
  uncovered_.clear();
  at_stake_.assign(rows_.size() / kWordBits + 1, 0);
  losses_.clear();
  for (const Index site : sites_) losses_.push_back(kinds_[site] == Kind::kNew ? 0 : kLoyalty);
  saved_.assign(sites_.size(), 0);
  for (Index row = 0; row < count_of(rows_); ++row) {
    const State &state = rows_[row];
    if (state.covers > 1) continue;
    at_stake_[row / kWordBits] |= Word{1} << (row % kWordBits);
    if (state.covers == 0) uncovered_.push_back(row);
    if (state.covers == 1) losses_[state.slots] += state.weight;
  }

  cheapest_ = cheapest_new_ = kNone;
  for (Index slot = 0; slot < count_of(sites_); ++slot) {
    for (Index *cheapest : {&cheapest_, &cheapest_new_}) {
      if (!may_vacate(slot, cheapest == &cheapest_new_)) continue;
      const bool better = *cheapest == kNone || losses_[slot] < losses_[*cheapest] ||
                          (losses_[slot] == losses_[*cheapest] &&
                           moved_at_[sites_[slot]] < moved_at_[sites_[*cheapest]]);
      if (better) *cheapest = slot;
    }
  }
  space_.meter.charge(rows_.size() + sites_.size());
  return uncovered_.empty();
}

// The site that has just moved stays put for one move.
bool SwapSearch::may_vacate(Index slot, bool only_new) const {
  const Kind kind = kinds_[sites_[slot]];
  if (only_new ? kind != Kind::kNew : kind == Kind::kPinned) return false;
  return moved_at_[sites_[slot]] != clock_;
}

SwapSearch::Swap SwapSearch::best_swap(Index row) {
  Swap best;
  for (const Index site : incidence_.sites(row)) {
    if (moved_at_[site] == clock_) continue;
    const Swap swap = best_swap_for(site);
    if (swap.slot == kNone || swap.gain < best.gain) continue;
    if (swap.gain > best.gain || moved_at_[site] < moved_at_[best.site]) best = swap;
  }
  space_.meter.charge((kWorkPerCandidate + at_stake_.size()) * incidence_.sites(row).count);
  return best;
}

SwapSearch::Swap SwapSearch::best_swap_for(Index site) {
  const bool is_new = kinds_[site] == Kind::kNew;
  double gain = is_new ? 0 : kLoyalty;
  touched_.clear();
  for_each_row(site, &at_stake_, [&](Index row) {
    const State &state = rows_[row];
    if (state.covers == 0) {
      gain += state.weight;
    } else {
      touched_.push_back(state.slots);
      saved_[state.slots] += state.weight;
    }
  });

  const bool only_new = is_new && new_count_ >= most_new_;
  Index slot = only_new ? cheapest_new_ : cheapest_;
  double loss = slot == kNone ? kInfinity : losses_[slot];
  for (const Index other : touched_) {
    const double other_loss = losses_[other] - std::exchange(saved_[other], 0);
    if (other_loss < loss && may_vacate(other, only_new)) {
      slot = other;
      loss = other_loss;
    }
  }
  if (!only_new && sites_.size() < space_.options.k) return {site, count_of(sites_), gain};
  return {site, slot, gain - loss};
}

void SwapSearch::apply(const Swap &swap) {
  if (swap.slot == sites_.size()) {
    sites_.push_back(swap.site);
  } else {
    toggle(swap.slot, -1);
    moved_at_[sites_[swap.slot]] = clock_;
    sites_[swap.slot] = swap.site;
  }
  toggle(swap.slot, 1);
  moved_at_[swap.site] = clock_;
}

}  // namespace dc::radius
