#include "kmedian/past/move_search.hpp"

#include <algorithm>

#include "base/testing.hpp"

namespace dc::kmedian {
namespace {

struct MoveSearchParams {
  // Sites drawn by their clients' cost, for each center. Few centers count as so many more.
  static constexpr Index kDraws = 3;
  static constexpr Index kExtraCenters = or_miniature(10, 1);
  // With up to so many sites for each draw, it is no dearer to try them all.
  static constexpr Index kFewSites = or_miniature(3, 1);
  // A move of this merit may be worth making from a site nearby.
  static constexpr double kPromising = 0.4;
  // A climb ends after one vain look around or, if the move will be made, so many.
  static constexpr int kVainLooks = 2;
  // One move makes way for others, so the search goes round again: at most so many times.
  static constexpr int kMostRounds = 4;
};

}  // namespace

MoveSearch::MoveSearch(Retrospect &retrospect, double room, Random &random)
    : retrospect_(retrospect),
      trial_(retrospect.trial()),
      room_(room),
      random_(random),
      closed_(trial_.problem().site_count()) {}

MoveSearch::Choice MoveSearch::best_of(const std::vector<Retrospect::Option> &options) const {
  Choice best;
  for (const Retrospect::Option &option : options) {
    const double merit = -option.gains[0] <= room_ ? rule_(option) : -kInfinity;
    if (merit > best.merit) best = {option, merit};
  }
  return best;
}

MoveSearch::Choice MoveSearch::best_opening(Index site) {
  return closed_[site] ? Choice{} : best_of(retrospect_.openings(site));
}

MoveSearch::Choice MoveSearch::climb(Choice from) {
  for (int vain = 0; vain < MoveSearchParams::kVainLooks;) {
    const double before = from.merit;
    for (const Index site : retrospect_.sites_around(from.option.move.opening, random_)) {
      const Choice choice = best_opening(site);
      if (choice.merit > from.merit) from = choice;
    }
    if (from.merit > before) continue;
    if (from.merit <= 1) break;
    ++vain;
  }
  return from;
}

bool MoveSearch::take(const Choice &choice) {
  if (!(choice.merit > 1)) return false;
  made_.push_back(choice.option);
  retrospect_.apply(choice.option.move);
  room_ += choice.option.gains[0];
  if (choice.option.move.closing != kNone) closed_[choice.option.move.closing] = true;
  return true;
}

void MoveSearch::try_sites(std::vector<Index> sites) {
  std::sort(sites.begin(), sites.end());
  sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
  std::vector<std::pair<double, Index>> promising;
  for (const Index site : sites) {
    const double merit = best_opening(site).merit;
    if (merit > MoveSearchParams::kPromising) promising.emplace_back(-merit, site);
  }
  std::sort(promising.begin(), promising.end());

  // Most of them are the same move, give or take a little. One vain climb will do for each center.
  std::vector<Index> tried;
  for (const auto &entry : promising) {
    const Choice choice = best_opening(entry.second);
    const bool known = std::count(tried.begin(), tried.end(), choice.option.move.closing) > 0;
    if (choice.merit <= (known ? 1 : MoveSearchParams::kPromising)) continue;
    if (!take(climb(choice))) tried.push_back(choice.option.move.closing);
  }
}

void MoveSearch::add_sites_around(Index center, std::vector<Index> &sites) {
  if (trial_.problem().sites[center].pinned) return;
  const std::vector<Index> around = retrospect_.sites_around(center, random_);
  sites.insert(sites.end(), around.begin(), around.end());
}

void MoveSearch::look_everywhere(Rule rule) {
  rule_ = std::move(rule);
  const Index all = trial_.problem().site_count();
  Index stirred = trial_.size();  // the centers that are worth a look
  for (int round = 0; stirred > 0 && round < MoveSearchParams::kMostRounds; ++round) {
    const Index first_move = count_of(made_);
    const Index draws = MoveSearchParams::kDraws * (stirred + MoveSearchParams::kExtraCenters);
    std::vector<Index> sites;
    if (all <= MoveSearchParams::kFewSites * draws) {
      for (Index site = 0; site < all; ++site) sites.push_back(site);
    } else {
      for (Index n = 0; n < draws; ++n) sites.push_back(retrospect_.draw_site(random_));
      for (const Index center : trial_.centers()) {
        if (round == 0 || !retrospect_.is_settled(center)) add_sites_around(center, sites);
      }
    }
    try_sites(std::move(sites));
    while (trial_.problem().pays_to_open() && take(best_of(retrospect_.closings()))) {
    }
    stirred = count_of(made_) - first_move;
  }
}

void MoveSearch::look_at_changes(Rule rule) {
  rule_ = std::move(rule);
  for (const Index site : retrospect_.settled_sites()) take(best_opening(site));
  std::vector<Index> sites;
  for (const Index center : trial_.centers()) {
    if (!retrospect_.is_settled(center)) add_sites_around(center, sites);
  }
  try_sites(std::move(sites));
}

}  // namespace dc::kmedian
