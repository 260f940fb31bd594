#include "kcenter/bound/cases.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "base/bits.hpp"

namespace dc::radius {
namespace {

constexpr Index kMostWitnesses = 64;
constexpr CaseProof::Params kCases;

Index lowest_bit(std::uint64_t set) { return static_cast<Index>(countr_zero(set)); }
std::uint64_t only(Index bit) { return std::uint64_t{1} << bit; }
std::uint64_t first_bits(std::size_t count) {
  return ~std::uint64_t{0} >> (kMostWitnesses - count);
}

}  // namespace

CaseProof::CaseProof(const Space &space, const Solution &solution, WorkingSet &set)
    : space_(space),
      solution_(solution),
      set_(set),
      radius_(space.journal),
      witnesses_(space.journal),
      sets_(space.journal),
      cloud_(space.metric),
      balls_(set) {}

CaseProof::Outcome CaseProof::decide(double radius, const Budget &budget) {
  if (!set_.points().whole() || !set_.sites().whole()) return Outcome::kUnknown;
  balls_.clear();
  balls_.set_radius(radius);
  rows_.clear();
  cover_ = set_.pins();
  Index missed = find_missed_point();
  for (const Id id : witnesses_.all()) {
    const Index point = set_.points().include(space_.points.find(id));
    const bool useful = point != missed && distances_[point] >= radius;
    if (useful && witnesses_.size() <= kCases.most_inherited) rows_.push_back(point);
  }
  for (; missed != kNone; missed = find_missed_point()) {
    rows_.push_back(missed);
    if (rows_.size() > kMostWitnesses || budget.spent()) return Outcome::kUnknown;
    list_choices();
    if (choices_.size() > kCases.most_sets) return Outcome::kUnknown;
    cover_ = set_.pins();
    const Outcome outcome =
        branch(first_bits(rows_.size()), solution_.free_centers(), outliers(space_), 0, budget);
    if (outcome == Outcome::kProved) adopt();
    if (outcome != Outcome::kCovered) return outcome;
  }
  return Outcome::kCovered;
}

// The point farthest from the cover that is no row yet, or kNone if the cover misses only outliers.
Index CaseProof::find_missed_point() {
  Selection &points = set_.points();
  distances_.assign(points.size(), kInfinity);
  for (const Index site : cover_) {
    points.near(as_site(set_.sites().read(site)), kInfinity, near_);
    for (Index n = 0; n < near_.count; ++n) {
      distances_[near_.index(n)] = std::min(distances_[near_.index(n)], near_.distances[n]);
    }
    set_.charge(near_.count);
  }
  Index misses = 0;
  Index farthest = kNone;
  for (Index point = 0; point < points.size(); ++point) {
    if (distances_[point] < balls_.radius() || points.departed(point)) continue;
    ++misses;
    if (farthest != kNone && distances_[point] <= distances_[farthest]) continue;
    if (std::find(rows_.begin(), rows_.end(), point) == rows_.end()) farthest = point;
  }
  return misses > outliers(space_) ? farthest : kNone;
}

void CaseProof::list_choices() {
  choices_.clear();
  for (Index site = 0; site < set_.sites().size(); ++site) choices_.push_back({0, site});
  for (Index row = 0; row < count_of(rows_); ++row) {
    for (const Index site : balls_.sites_of(rows_[row])) choices_[site].rows |= only(row);
  }
  keep_largest(0);
}

// Of the choices from `first` on, drops those that lie within another, and sorts the rest by size.
void CaseProof::keep_largest(std::size_t first) {
  const auto begin = choices_.begin() + first;
  const auto end = std::remove_if(begin, choices_.end(), [](Choice c) { return c.rows == 0; });
  std::sort(begin, end, [](Choice a, Choice b) {
    return std::tuple(popcount(b.rows), a.site) < std::tuple(popcount(a.rows), b.site);
  });
  auto kept = begin;
  for (auto choice = begin; choice != end; ++choice) {
    const auto holds_it = [choice](Choice larger) { return (choice->rows & ~larger.rows) == 0; };
    if (std::none_of(begin, kept, holds_it)) *kept++ = *choice;
  }
  constexpr std::size_t kWorkOfSorting = 32;
  set_.charge((end - begin) * (kWorkOfSorting + (kept - begin) / 2));
  choices_.erase(kept, choices_.end());
}

// Tries each choice from `first` on that covers the row with the fewest of them, and last, if any
// row can be spared as an outlier, none of them.
CaseProof::Outcome CaseProof::branch(Set uncovered, Index centers, Index spared, std::size_t first,
                                     const Budget &budget) {
  if (static_cast<Index>(popcount(uncovered)) <= spared) return Outcome::kCovered;
  if (centers == 0) return Outcome::kProved;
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
  // Rows of which no two can share a center need a center each, or must be spared.
  Index apart = 0;
  Index lonely = 0;
  for (Set left = uncovered; left != 0;) {
    const Index hardest = hardest_of(left);
    lonely += options[hardest] == 0 ? 1 : 0;
    if (++apart > centers + spared || lonely > spared) return Outcome::kProved;
    left &= ~(fellows[hardest] | only(hardest));
  }

  const Set row = only(hardest_of(uncovered));
  // Lists what is left of the choices after this one, but for the row's that have been ruled out.
  const auto list_after = [&](std::size_t n, Set covered) {
    for (std::size_t other = first; other < end; ++other) {
      if (other < n && (choices_[other].rows & row) != 0) continue;
      choices_.push_back({choices_[other].rows & ~covered, choices_[other].site});
    }
    keep_largest(end);
  };
  for (std::size_t n = first; n < end; ++n) {
    const Choice choice = choices_[n];
    if ((choice.rows & row) == 0) continue;
    list_after(n, choice.rows);
    cover_.push_back(choice.site);
    const Outcome outcome = branch(uncovered & ~choice.rows, centers - 1, spared, end, budget);
    choices_.resize(end);
    if (outcome != Outcome::kProved) return outcome;
    cover_.pop_back();
  }
  if (spared == 0) return Outcome::kProved;
  list_after(end, row);
  const Outcome outcome = branch(uncovered & ~row, centers, spared - 1, end, budget);
  choices_.resize(end);
  return outcome;
}

void CaseProof::adopt() {
  drop();
  radius_.edit() = balls_.radius();
  for (const Index point : rows_) witnesses_.push_back(set_.points()[point].id);
  for (const Choice &choice : choices_) sets_.push_back(choice.rows);
  rebuild();
}

Cloud CaseProof::gather() const {
  Cloud cloud(space_.metric);
  for (const Id id : witnesses_.all()) cloud.push(space_.points.cloud(), space_.points.find(id));
  return cloud;
}

void CaseProof::drop() {
  if (!in_use() && sets_.empty()) return;
  radius_.edit() = 0;
  witnesses_.edit_all().clear();
  sets_.edit_all().clear();
}

void CaseProof::point_leaving(Index point) {
  const auto at =
      std::find(witnesses_.all().begin(), witnesses_.all().end(), space_.points[point].id);
  if (at == witnesses_.all().end()) return;
  witnesses_.swap_remove(static_cast<Index>(at - witnesses_.all().begin()));
  radius_.edit() = 0;
}

void CaseProof::site_added(Index site) {
  if (*radius_ == 0) return;
  cloud_.near(as_site(space_.sites().cloud().read(site, scratch_)), *radius_, near_);
  Set rows = 0;
  for (Index n = 0; n < near_.count; ++n) rows |= only(near_.index(n));
  const auto holds_it = [rows](Set larger) { return (rows & ~larger) == 0; };
  if (rows == 0 || std::any_of(sets_.all().begin(), sets_.all().end(), holds_it)) return;

  if (sets_.size() < kCases.most_sets && no_cover_includes(rows)) {
    sets_.push_back(rows);
  } else {
    radius_.edit() = 0;
  }
}

// The only cases that have not been tried are those that open the new site.
bool CaseProof::no_cover_includes(Set rows) {
  if (solution_.free_centers() == 0) return true;
  const Set others = first_bits(witnesses_.all().size()) & ~rows;
  choices_.clear();
  for (const Set set : sets_.all()) choices_.push_back({set & others, count_of(choices_)});
  keep_largest(0);
  cover_.clear();
  const Budget budget(set_.effort(), kCases.work_for_new_site);
  return branch(others, solution_.free_centers() - 1, outliers(space_), 0, budget) ==
         Outcome::kProved;
}

void CaseProof::save(Writer &out) const {
  out.f64(*radius_);
  out.u32(witnesses_.size());
  for (const Id id : witnesses_.all()) out.u64(id);
  out.u32(sets_.size());
  for (const Set rows : sets_.all()) out.u64(rows);
}

void CaseProof::load(Reader &in) {
  radius_.edit() = in.amount();
  IdMap seen;
  for (Index left = in.count(sizeof(Id)); left > 0; --left) {
    const Id id = in.u64();
    Reader::require(space_.points.find(id) != kNone && seen.find(id) == kNone,
                    "a witness is unknown or repeated");
    seen.insert(id, 0);
    witnesses_.push_back(id);
  }
  for (Index left = in.count(sizeof(Set)); left > 0; --left) sets_.push_back(in.u64());
  const std::size_t count = witnesses_.all().size();
  Reader::require(
      count <= kMostWitnesses && sets_.size() <= kCases.most_sets && (count > 0 || *radius_ == 0),
      "the proof by cases is malformed");
}

}  // namespace dc::radius
