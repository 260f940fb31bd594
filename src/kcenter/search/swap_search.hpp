// Looks for k sites that cover the rows of an Incidence, and differ little from the open centers.
//
// Each move covers one uncovered row by the best swap, even a losing one. Rows gain weight while
// they stay uncovered, which carries the search across the plateaus where plain swaps are stuck.
#pragma once

#include <vector>

#include "kcenter/bound/incidence.hpp"

namespace dc::radius {

class SwapSearch {
 public:
  SwapSearch(const Space &space, WorkingSet &pool, const Incidence &incidence)
      : space_(space), pool_(pool), incidence_(incidence) {}

  // Starts at the incidence's present radius. At most `most_new` sites may be other than the open
  // centers, and `sites` keeps to that.
  void start(const std::vector<Index> &sites, Index most_new);
  // Makes up to `moves` moves, and counts them off. True once all rows are covered, including
  // those that were added since the last call.
  bool run(std::size_t &moves, const Budget &budget);

  [[nodiscard]] const std::vector<Index> &sites() const { return sites_; }

 private:
  using Word = std::uint64_t;
  enum class Kind : std::uint8_t { kNew, kOpen, kPinned };
  struct Swap {
    Index site = kNone;
    Index slot = kNone;  // in sites_; its size for a free one
    double gain = -kInfinity;
  };
  struct State {
    Index covers;  // how many of the sites cover the row
    Index slots;   // the exclusive or of their slots, which names a lone one
    double weight;
  };

  void add_new_rows();
  void place(const std::vector<Index> &sites);
  void toggle(Index slot, int change);
  bool appraise();
  Swap best_swap(Index row);
  Swap best_swap_for(Index site);
  [[nodiscard]] bool may_vacate(Index slot, bool only_new) const;
  void apply(const Swap &swap);
  template <class Visit>
  void for_each_row(Index site, const std::vector<Word> *mask, Visit visit) const;

  const Space &space_;
  WorkingSet &pool_;
  const Incidence &incidence_;
  Index most_new_ = 0;

  std::vector<Kind> kinds_;            // by site
  std::vector<std::size_t> moved_at_;  // by site
  std::vector<Word> patterns_;         // the rows of each site: all first words, then all second...
  std::vector<State> rows_;
  std::vector<Index> sites_;
  Index new_count_ = 0;
  std::size_t clock_ = 0;
  std::size_t placed_at_ = 0;

  // For one move.
  std::vector<Index> uncovered_;
  std::vector<Word> at_stake_;  // the rows that are covered at most once
  std::vector<double> losses_;  // by slot: the weight that it alone covers
  std::vector<double> saved_;   // by slot: how much of that a candidate covers too
  std::vector<Index> touched_;
  Index cheapest_ = kNone;
  Index cheapest_new_ = kNone;
};

}  // namespace dc::radius
