// The swap neighbourhood of weighted set covering: which site to open for a point, and which to
// close in return.
//
// Only a few points carry weight, the *rows*. A swap is judged by them alone, so its cost does not
// grow with the density of the points. Rows are added as swaps turn out to uncover other points.
// Cost: the best swap for a point reads the rows of each site in its ball. The cheapest center to
// close, wherever it is, comes from a tournament tree.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "kcenter/search/coverage.hpp"

namespace dc::radius {

// What a site was when the step began. Only a new one costs recourse to open.
enum class Standing : std::uint8_t { kNew, kOpen, kPinned };

class Swaps {
 public:
  struct Params {
    // Where new centers are not counted, a move looks at about this many of a ball's sites.
    double most_sites = 96;
  };
  struct Swap {
    Index opened = kNone;
    Index closed = kNone;  // kNone where a center is to spare
  };

  Swaps(const Space &space, WorkingSet &set, Balls &balls, Coverage &coverage,
        const std::vector<Standing> &standings)
      : space_(space), set_(set), balls_(balls), coverage_(coverage), standings_(standings) {}

  // Follows Coverage::assign.
  void start();
  [[nodiscard]] bool is_row(Index point) const { return set_.points().tallies[point].weight > 0; }
  void add_row(Index point);
  // Gives a row to each center near this point that has none, so that moving it is considered.
  void add_rows_around(Index point);

  // The swap that covers this row and gains the most weight, even if that is a loss. It leaves at
  // most `most_new` new sites, and does not undo the last swap. It opens nothing if there is none.
  Swap best(Index point, Index most_new);
  void apply(Swap swap);
  // Lets the next swap undo the last.
  void lift_tabu();
  // The site that is cheapest to close, or kNone.
  Index cheapest_site();
  [[nodiscard]] Index new_count() const { return count_of(new_sites_); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(rows_of_, moved_at_, new_numbers_); }

 private:
  struct Entry {
    Index point;
    Index strain;
  };
  // The price of closing a slot. Ties go to the one that has stood longest.
  using Rank = std::tuple<std::int64_t, std::uint64_t, Index, Index>;
  struct Offer {
    std::int64_t gain;
    Index slot;
  };

  [[nodiscard]] bool is_new(Index site) const { return standings_[site] == Standing::kNew; }
  [[nodiscard]] Rank rank_of(Index slot) const;
  void list_as_new(Index site);
  void update_tournament();
  Index cheapest_new_slot() const;
  Offer offer_of(Index site, Index far_slot, bool only_new, bool spare);

  const Space &space_;
  WorkingSet &set_;
  Balls &balls_;
  Coverage &coverage_;
  const std::vector<Standing> &standings_;  // by site

  std::vector<std::vector<Entry>> rows_of_;  // by site
  std::vector<Index> sites_with_rows_;
  std::vector<std::uint64_t> moved_at_;  // by site
  std::uint64_t clock_ = 1;
  std::vector<Index> new_sites_;    // that are open, in no order
  std::vector<Index> new_numbers_;  // by site: where it is in that list
  Index last_opened_ = kNone;

  std::vector<Rank> ranks_;          // by slot
  std::vector<Index> winners_;       // a binary tree of slots, with its root at 1
  std::vector<std::int64_t> saved_;  // by slot: how much of its loss a candidate covers too
  std::vector<Index> touched_;
};

}  // namespace dc::radius
