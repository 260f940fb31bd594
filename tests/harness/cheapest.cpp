#include "harness/cheapest.hpp"

#include <algorithm>
#include <limits>

namespace harness {
namespace {

class Search {
 public:
  Search(const Model &model, const std::vector<Place> &centers)
      : model_(model), nobody_(model.points().size(), kNever), scratch_(nobody_) {
    for (const auto &[id, site] : model.sites()) sites_.push_back(site);
    for (const Place &center : centers) {
      if (find(center) == sites_.size()) sites_.push_back(center);
    }
    std::stable_partition(sites_.begin(), sites_.end(), [](const Place &s) { return s.pinned; });
    const bool limited = model.options().objective != DC_FACILITY_LOCATION;
    limit_ = std::min<std::size_t>(limited ? model.options().k : SIZE_MAX, sites_.size());
    for (const Place &site : sites_) {
      Shares &shares = shares_.emplace_back();
      for (const auto &[id, point] : model.points()) {
        shares.push_back(point.weight * model.paid(model.distance(point.position, site.position)));
      }
    }
  }

  // Opens, closes or swaps one center at a time, for as long as that saves anything.
  void descend_from(const std::vector<Place> &centers) {
    Choice open;
    for (std::size_t site = 0; site < sites_.size() && sites_[site].pinned; ++site) {
      open.push_back(site);
    }
    for (const Place &center : centers) {
      if (!center.pinned && open.size() < limit_) open.push_back(find(center));
    }
    for (long double before = -1; best_ != before;) {
      before = best_;
      extend(open);
      for (std::size_t n = 0; n < open.size(); ++n) {
        if (sites_[open[n]].pinned) continue;
        Choice others = open;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(n));
        extend(others);
      }
      open = chosen_;
    }
  }

  // Tries each site open and closed. It gives up on a choice only if opening all the remaining
  // sites for nothing could not beat the best so far.
  Cheapest exhaust(std::size_t effort) {
    best_from_.assign(sites_.size() + 1, nobody_);
    for (std::size_t site = sites_.size(); site-- > 0;) {
      take_smaller(shares_[site], best_from_[site + 1], best_from_[site]);
    }
    served_.assign(limit_ + 1, nobody_);
    effort_ = effort;
    decide(0, 0, 0);
    return {best_, effort_ > 0};
  }

 private:
  using Shares = std::vector<long double>;  // by point: its weight times what it pays
  using Choice = std::vector<std::size_t>;  // of sites

  static constexpr long double kNever = std::numeric_limits<long double>::infinity();

  static void take_smaller(const Shares &a, const Shares &b, Shares &smaller) {
    for (std::size_t n = 0; n < a.size(); ++n) smaller[n] = std::min(a[n], b[n]);
  }

  [[nodiscard]] std::size_t find(const Place &center) const {
    const auto same = [&center](const Place &site) { return site.arrival == center.arrival; };
    return std::find_if(sites_.begin(), sites_.end(), same) - sites_.begin();
  }

  long double total_of_smaller(const Shares &a, const Shares &b) {
    take_smaller(a, b, scratch_);
    return model_.total(scratch_);
  }

  // Tries these sites alone, and with any one more.
  void extend(const Choice &open) {
    Shares served = nobody_;
    long double paid = 0;
    for (const std::size_t site : open) {
      take_smaller(served, shares_[site], served);
      paid += sites_[site].opening_cost;
    }
    if (is_best(paid + total_of_smaller(served, served))) chosen_ = open;
    for (std::size_t site = 0; site < sites_.size() && open.size() < limit_; ++site) {
      if (!is_best(paid + sites_[site].opening_cost + total_of_smaller(served, shares_[site]))) {
        continue;
      }
      chosen_ = open;
      chosen_.push_back(site);
    }
  }

  bool is_best(long double cost) {
    const bool better = cost < best_;
    if (better) best_ = cost;
    return better;
  }

  // NOLINTNEXTLINE(misc-no-recursion): as deep as there are sites
  void decide(std::size_t site, std::size_t open, long double paid) {
    if (effort_ == 0) return;
    --effort_;
    if (open == limit_) site = sites_.size();
    const long double hope = paid + total_of_smaller(served_[open], best_from_[site]);
    if (hope >= best_) return;
    if (site == sites_.size()) {
      best_ = hope;
      return;
    }
    take_smaller(served_[open], shares_[site], served_[open + 1]);
    decide(site + 1, open + 1, paid + sites_[site].opening_cost);
    if (!sites_[site].pinned) decide(site + 1, open, paid);
  }

  const Model &model_;
  const Shares nobody_;
  Shares scratch_;
  std::vector<Place> sites_;       // pinned ones first
  std::size_t limit_ = 0;          // on open sites
  std::vector<Shares> shares_;     // by site
  std::vector<Shares> best_from_;  // the least over this site and the later ones
  std::vector<Shares> served_;     // by the first so many sites that are open
  long double best_ = kNever;
  Choice chosen_;  // the best that the descent has found
  std::size_t effort_ = 0;
};

}  // namespace

Cheapest find_cheapest(const Model &model, const std::vector<Place> &centers, std::size_t effort) {
  Search search(model, centers);
  search.descend_from(centers);
  return search.exhaust(effort);
}

}  // namespace harness
