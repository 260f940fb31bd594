#include "kcenter/bound/cases.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace dc::radius {
namespace {

constexpr Index kMostWitnesses = 64;
// Each proof adds to the witnesses of the last. Past this many, the next one starts from none.
constexpr Index kMostInherited = 48;
constexpr Index kMostSets = 4096;
constexpr double kWorkForNewSite = 1e5;

int count_bits(std::uint64_t set) { return __builtin_popcountll(set); }
Index lowest_bit(std::uint64_t set) { return __builtin_ctzll(set); }
std::uint64_t only(Index bit) { return std::uint64_t{1} << bit; }
std::uint64_t first_bits(std::size_t count) {
  return ~std::uint64_t{0} >> (kMostWitnesses - count);
}

}  // namespace

CaseProof::CaseProof(const Space &space, const Solution &solution, WorkingSet &pool)
    : space_(space),
      solution_(solution),
      pool_(pool),
      radius_(space.journal),
      witnesses_(space),
      sets_(space.journal),
      incidence_(space, pool) {}

CaseProof::Outcome CaseProof::decide(double radius, const Budget &budget) {
  if (!pool_.points.whole() || !pool_.sites.whole()) return Outcome::kUnknown;
  incidence_.reset(radius);
  cover_ = pool_.pins();
  if (add_missed_point()) add_old_witnesses();
  for (bool missed = incidence_.rows() > 0; missed; missed = add_missed_point()) {
    if (incidence_.rows() > kMostWitnesses || budget.spent()) return Outcome::kUnknown;
    list_choices();
    if (choices_.size() > kMostSets) return Outcome::kUnknown;
    cover_ = pool_.pins();
    const Outcome outcome = branch(first_bits(incidence_.rows()), free_centers(), 0, budget);
    if (outcome == Outcome::kProved) adopt();
    if (outcome != Outcome::kCovered) return outcome;
  }
  return Outcome::kCovered;
}

// Those that no pin covers, going by the distances that add_missed_point has left.
void CaseProof::add_old_witnesses() {
  if (witnesses_.all().size() > kMostInherited) return;
  for (const Witness &witness : witnesses_.all()) {
    const Index point = pool_.points.include(space_.points.find(witness.name.id));
    if (distances_[point] >= incidence_.radius() && !incidence_.is_row(point))
      incidence_.add(point);
  }
}

// Adds the point that is farthest from the cover, unless even that one is covered.
bool CaseProof::add_missed_point() {
  distances_.assign(pool_.points.size(), kInfinity);
  for (const Index site : cover_) pool_.serve_from(site, distances_);
  const auto farthest = std::max_element(distances_.begin(), distances_.end());
  if (*farthest < incidence_.radius()) return false;
  incidence_.add(static_cast<Index>(farthest - distances_.begin()));
  return true;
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
  if (!in_use() && sets_.empty()) return;
  radius_.edit() = 0;
  witnesses_.clear();
  sets_.edit_all().clear();
}

void CaseProof::point_leaving(Index point) {
  const Index witness = witnesses_.find(point);
  if (witness == kNone) return;
  witnesses_.remove(witness);
  radius_.edit() = 0;
}

void CaseProof::site_added(Index site) {
  if (*radius_ == 0) return;
  const Neighbors &near = witnesses_.near(site, *radius_);
  Set rows = 0;
  for (Index n = 0; n < near.count; ++n) rows |= only(near.index(n));
  const auto holds_it = [rows](Set larger) { return (rows & ~larger) == 0; };
  if (rows == 0 || std::any_of(sets_.all().begin(), sets_.all().end(), holds_it)) return;

  if (sets_.size() < kMostSets && no_cover_includes(rows)) {
    sets_.push_back(rows);
  } else {
    radius_.edit() = 0;
  }
}

// The only cases that have not been tried are those that open the new site.
bool CaseProof::no_cover_includes(Set rows) {
  if (free_centers() == 0) return true;
  const Set others = first_bits(witnesses_.all().size()) & ~rows;
  choices_.clear();
  for (const Set set : sets_.all()) choices_.push_back({set & others, count_of(choices_)});
  keep_largest(0);
  cover_.clear();
  const Budget budget(space_.meter, kWorkForNewSite);
  return branch(others, free_centers() - 1, 0, budget) == Outcome::kProved;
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
  Reader::require(
      count <= kMostWitnesses && sets_.size() <= kMostSets && (count > 0 || *radius_ == 0),
      "the proof by cases is malformed");
}

}  // namespace dc::radius
