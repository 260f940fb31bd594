#include "certified/radius/cases.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace dc::radius {
namespace {

constexpr Index kMostWitnesses = 64;

int count_bits(std::uint64_t set) { return __builtin_popcountll(set); }
Index lowest_bit(std::uint64_t set) { return __builtin_ctzll(set); }
std::uint64_t only(Index bit) { return std::uint64_t{1} << bit; }

}  // namespace

CaseProof::CaseProof(const Space &space, Pool &pool)
    : space_(space),
      pool_(pool),
      radius_(space.journal),
      witnesses_(space),
      sets_(space.journal),
      incidence_(space, pool) {}

CaseProof::Outcome CaseProof::decide(double radius, const Budget &budget) {
  if (!pool_.points.whole() || !pool_.sites.whole()) return Outcome::kUnknown;
  const Index centers = space_.options.k - count_of(pool_.pins());
  incidence_.reset(radius);
  cover_ = pool_.pins();
  while (add_missed_point()) {
    if (incidence_.rows() > kMostWitnesses || budget.spent()) return Outcome::kUnknown;
    list_choices();
    cover_ = pool_.pins();
    const Set all = ~Set{0} >> (kMostWitnesses - incidence_.rows());
    const Outcome outcome = branch(all, centers, 0, budget);
    if (outcome == Outcome::kProved) adopt();
    if (outcome != Outcome::kCovered) return outcome;
  }
  return Outcome::kCovered;
}

// Of the points that the cover misses, takes the farthest from the open centers.
bool CaseProof::add_missed_point() {
  covered_.assign(pool_.points.size(), 0);
  for (const Index site : cover_) {
    for (const Incidence::Link &link : incidence_.points_within_reach(site))
      covered_[link.index] = 1;
  }
  Index missed = kNone;
  for (Index point = 0; point < pool_.points.size(); ++point) {
    if (covered_[point] != 0) continue;
    if (missed == kNone || pool_.distance(point) > pool_.distance(missed)) missed = point;
  }
  if (missed != kNone) incidence_.add(missed);
  return missed != kNone;
}

void CaseProof::list_choices() {
  choices_.clear();
  for (Index site = 0; site < pool_.sites.size(); ++site) choices_.push_back({0, site});
  for (Index row = 0; row < incidence_.rows(); ++row) {
    for (const Index site : incidence_.sites(row)) choices_[site].rows |= only(row);
  }
  keep_largest(0);
}

// Of the choices from `first` on, drops those that lie within another, and sorts the rest by size.
void CaseProof::keep_largest(std::size_t first) {
  const auto begin = choices_.begin() + first;
  const auto end = std::remove_if(begin, choices_.end(), [](Choice c) { return c.rows == 0; });
  std::sort(begin, end, [](Choice a, Choice b) {
    return std::tuple(count_bits(b.rows), a.site) < std::tuple(count_bits(a.rows), b.site);
  });
  auto kept = begin;
  for (auto choice = begin; choice != end; ++choice) {
    const auto holds_it = [choice](Choice larger) { return (choice->rows & ~larger.rows) == 0; };
    if (std::none_of(begin, kept, holds_it)) *kept++ = *choice;
  }
  constexpr std::size_t kWorkOfSorting = 32;
  space_.meter.charge((end - begin) * (kWorkOfSorting + (kept - begin) / 2));
  choices_.erase(kept, choices_.end());
}

// Tries each choice from `first` on that covers the row with the fewest of them.
CaseProof::Outcome CaseProof::branch(Set uncovered, Index centers, std::size_t first,
                                     const Budget &budget) {
  if (uncovered == 0) return Outcome::kCovered;
  if (budget.spent()) return Outcome::kUnknown;
  const std::size_t end = choices_.size();
  std::array<Index, kMostWitnesses> options{};
  std::array<Set, kMostWitnesses> fellows{};  // the rows that can share a center with each
  for (std::size_t n = first; n < end; ++n) {
    for (Set rows = choices_[n].rows; rows != 0; rows &= rows - 1) {
      ++options[lowest_bit(rows)];
      fellows[lowest_bit(rows)] |= choices_[n].rows;
    }
  }
  const auto hardest_of = [&options](Set rows) {
    Index hardest = lowest_bit(rows);
    for (; rows != 0; rows &= rows - 1) {
      if (options[lowest_bit(rows)] < options[hardest]) hardest = lowest_bit(rows);
    }
    return hardest;
  };
  // Rows of which no two can share a center need one each.
  Index needed = 0;
  for (Set left = uncovered; left != 0; left &= ~fellows[hardest_of(left)]) {
    if (++needed > centers || options[hardest_of(left)] == 0) return Outcome::kProved;
  }

  const Set row = only(hardest_of(uncovered));
  for (std::size_t n = first; n < end; ++n) {
    const Choice choice = choices_[n];
    if ((choice.rows & row) == 0) continue;
    // The earlier choices for this row have been ruled out.
    for (std::size_t other = first; other < end; ++other) {
      if (other < n && (choices_[other].rows & row) != 0) continue;
      choices_.push_back({choices_[other].rows & ~choice.rows, choices_[other].site});
    }
    keep_largest(end);
    cover_.push_back(choice.site);
    const Outcome outcome = branch(uncovered & ~choice.rows, centers - 1, end, budget);
    choices_.resize(end);
    if (outcome != Outcome::kProved) return outcome;
    cover_.pop_back();
  }
  return Outcome::kProved;
}

void CaseProof::adopt() {
  drop();
  radius_.edit() = incidence_.radius();
  for (Index row = 0; row < incidence_.rows(); ++row) {
    witnesses_.add(pool_.points.origin(incidence_.point(row)), 0);
  }
  for (const Choice &choice : choices_) sets_.push_back(choice.rows);
}

void CaseProof::drop() {
  if (*radius_ == 0) return;
  radius_.edit() = 0;
  witnesses_.clear();
  sets_.edit_all().clear();
}

void CaseProof::point_leaving(Index point) {
  if (witnesses_.find(point) != kNone) drop();
}

void CaseProof::site_added(Index site) {
  if (*radius_ == 0) return;
  const Neighbors &near = witnesses_.near(site, *radius_);
  Set rows = 0;
  for (Index n = 0; n < near.count; ++n) rows |= only(near.index(n));
  const auto holds_it = [rows](Set larger) { return (rows & ~larger) == 0; };
  if (rows != 0 && std::none_of(sets_.all().begin(), sets_.all().end(), holds_it)) drop();
}

void CaseProof::save(Writer &out) const {
  out.f64(*radius_);
  witnesses_.save(out);
  out.u32(sets_.size());
  for (const Set rows : sets_.all()) out.u64(rows);
}

void CaseProof::load(Reader &in) {
  radius_.edit() = in.amount();
  witnesses_.load(in);
  for (Index left = in.count(sizeof(Set)); left > 0; --left) sets_.push_back(in.u64());
  const std::size_t count = witnesses_.all().size();
  Reader::require(*radius_ > 0 ? count > 0 && count <= kMostWitnesses : count == 0 && sets_.empty(),
                  "the proof by cases is malformed");
}

}  // namespace dc::radius
