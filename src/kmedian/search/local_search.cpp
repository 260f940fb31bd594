#include "kmedian/search/local_search.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

namespace dc {
namespace {

// A smaller gain, relative to the cost, may be rounding.
constexpr double kRounding = 1e-11;
constexpr Index kMostSitesInDescent = 4096;
// Both grow with the number of centers.
constexpr Index kFewestCandidates = 48;
constexpr Index kFewestKicks = 16;

// The `wanted` indexes below `count` that have the highest values, in that order.
template <class Value>
std::vector<Index> highest(Index count, Index wanted, Value value) {
  std::vector<Index> indexes(count);
  std::iota(indexes.begin(), indexes.end(), 0);
  wanted = std::min(wanted, count);
  std::partial_sort(
      indexes.begin(), indexes.begin() + wanted, indexes.end(),
      [&](Index a, Index b) { return std::pair(value(a), b) > std::pair(value(b), a); });
  indexes.resize(wanted);
  return indexes;
}

}  // namespace

LocalSearch::LocalSearch(const Prices &prices, const std::vector<Key> &settled, Random &random)
    : prices_(prices),
      instance_(prices.instance()),
      random_(random),
      is_settled_(instance_.sites().size()) {
  for (Index site = 0; site < instance_.sites().size(); ++site) {
    is_settled_[site] = std::binary_search(settled.begin(), settled.end(), instance_.key_of(site));
    if (is_settled_[site]) settled_.push_back(site);
  }
}

Index LocalSearch::recourse(const Trial &draft) const {
  Index kept = 0;
  for (const Index site : draft.sites()) kept += is_settled_[site] ? 1 : 0;
  return draft.size() + count_of(settled_) - 2 * kept;
}

LocalSearch::Choice LocalSearch::judge(const Trial &draft, const Move &move, Rule rule) const {
  int recourse = 0;
  if (move.site != kNone) recourse += is_settled_[move.site] ? -1 : 1;
  if (move.slot != kNone) recourse += is_settled_[draft.sites()[move.slot]] ? 1 : -1;
  if (rule == Rule::kUndo) return recourse < 0 ? Choice{move, move.gain} : Choice{};
  if (!(move.gain > kRounding * std::min(draft.cost(), 1e300))) return {};
  if (rule == Rule::kCheapest) return {move, move.gain};
  if (rule == Rule::kFree) return recourse <= 0 ? Choice{move, move.gain} : Choice{};
  constexpr double kNearlyFree = 1.0 / 1024;
  return {move, move.gain / std::max<double>(recourse, kNearlyFree)};
}

LocalSearch::Choice LocalSearch::best_opening(Trial &draft, Index site, Rule rule) {
  Choice best;
  if (draft.is_open(site)) return best;
  const auto consider = [&](const Move &move) {
    const Choice choice = judge(draft, move, rule);
    if (choice.merit > best.merit) best = choice;
  };
  const double saving = draft.score(site, losses_);
  const double gain = saving - instance_.opening_cost(site);
  for (Index slot = 0; slot < draft.size(); ++slot) {
    const Index other = draft.sites()[slot];
    // A site that saves nothing may be a center's twin, and can then only take that one's place.
    if (pinned(other) || (saving == 0 && !draft.may_replace(site, slot))) continue;
    consider({site, slot, gain + instance_.opening_cost(other) - losses_[slot]});
  }
  if (saving > 0 && draft.size() < instance_.space().center_limit()) consider({site, kNone, gain});
  return best;
}

LocalSearch::Choice LocalSearch::best_closing(const Trial &draft, Rule rule) {
  Choice best;
  draft.score_closings(losses_);
  for (Index slot = 0; slot < draft.size(); ++slot) {
    const Index site = draft.sites()[slot];
    if (pinned(site)) continue;
    const Choice choice =
        judge(draft, {kNone, slot, instance_.opening_cost(site) - losses_[slot]}, rule);
    if (choice.merit > best.merit) best = choice;
  }
  return best;
}

void LocalSearch::keep_limit(Trial &draft) {
  while (draft.size() > instance_.space().center_limit()) {
    draft.score_closings(losses_);
    Index cheapest = kNone;
    for (Index slot = 0; slot < draft.size(); ++slot) {
      if (pinned(draft.sites()[slot])) continue;
      if (cheapest == kNone || losses_[slot] < losses_[cheapest]) cheapest = slot;
    }
    draft.apply({kNone, cheapest});
  }
}

// Sites with a high surplus are those that the relaxation opens. The dearest clients add theirs,
// since prices lag behind a sudden change.
std::vector<Index> LocalSearch::promising_sites(const Trial &draft) const {
  const Index by_surplus = kFewestCandidates + 4 * draft.size();
  std::vector<Index> sites = highest(instance_.sites().size(), by_surplus,
                                     [this](Index site) { return prices_.surplus(site); });
  const auto add = [&sites](Index site) {
    if (std::find(sites.begin(), sites.end(), site) == sites.end()) sites.push_back(site);
  };
  Coordinates scratch;
  Row row;
  for (const Index client :
       highest(instance_.size(), 4 + draft.size() / 2, [&](Index c) { return draft.cost_of(c); })) {
    add(instance_.members_are_sites()
            ? client
            : instance_.sites().nearest(as_point(instance_.clients().read(client, scratch)), row));
  }
  for (const Index site : settled_) add(site);
  return sites;
}

void LocalSearch::advance(Trial &draft, double goal, double least_gain, const Budget &budget) {
  const std::vector<Index> sites = promising_sites(draft);
  // A move mostly lowers what the others would gain, so an old merit serves as an upper bound. The
  // queue is filled again before giving up, for the times when it does not.
  std::priority_queue<std::pair<double, Index>> queue;
  Index moves = 0;
  Index moves_when_filled = kNone;
  while (draft.cost() > goal && !budget.spent()) {
    Choice best = best_closing(draft, Rule::kFrugal);
    std::vector<std::pair<double, Index>> scored;
    for (; !queue.empty() && queue.top().first > best.merit; queue.pop()) {
      const Choice choice = best_opening(draft, queue.top().second, Rule::kFrugal);
      scored.emplace_back(choice.merit, queue.top().second);
      if (choice.merit > best.merit) best = choice;
    }
    for (const auto &entry : scored) queue.push(entry);
    if (moves_when_filled != kNone && best.move && best.merit >= least_gain) {
      draft.apply(best.move);
      ++moves;
    } else if (moves_when_filled == moves) {
      break;
    } else {
      queue = {};
      for (const Index site : sites) queue.emplace(kInfinity, site);
      moves_when_filled = moves;
    }
  }
  if (moves > 1) improve(draft, sites, Rule::kFree, budget);
}

void LocalSearch::retreat(Trial &draft, double goal, const Budget &budget) {
  const std::vector<Index> sites = promising_sites(draft);
  for (bool polished = false; !budget.spent();) {
    Choice best = best_closing(draft, Rule::kUndo);
    for (const Index site : settled_) {
      const Choice choice = best_opening(draft, site, Rule::kUndo);
      if (choice.merit > best.merit) best = choice;
    }
    if (best.move && draft.cost() - best.move.gain <= goal) {
      draft.apply(best.move);
      polished = false;
    } else if (polished) {
      break;
    } else {
      improve(draft, sites, Rule::kFree, budget);
      polished = true;
    }
  }
}

// Takes each improving move as soon as it is found, until a whole round of the sites finds none.
void LocalSearch::improve(Trial &draft, const std::vector<Index> &sites, Rule rule,
                          const Budget &budget) {
  prune(draft, rule);
  for (std::size_t at = 0, idle = 0; idle < sites.size() && !budget.spent(); ++at, ++idle) {
    const Move move = best_opening(draft, sites[at % sites.size()], rule).move;
    if (!move) continue;
    draft.apply(move);
    prune(draft, rule);
    idle = 0;
  }
}

void LocalSearch::prune(Trial &draft, Rule rule) {
  if (!instance_.space().pays_to_open()) return;
  while (const Move move = best_closing(draft, rule).move) draft.apply(move);
}

void LocalSearch::descend(Trial &draft, const Budget &budget) {
  std::vector<Index> sites(instance_.sites().size());
  for (Index site = 0; site < count_of(sites); ++site) {
    const Index other = random_.below(site + 1);
    sites[site] = std::exchange(sites[other], site);
    sites[other] = site;
  }
  if (sites.size() > kMostSitesInDescent) sites.resize(kMostSitesInDescent);
  const std::vector<Index> promising = promising_sites(draft);
  if (prices_.total() > 0) sites.insert(sites.begin(), promising.begin(), promising.end());
  improve(draft, sites, Rule::kCheapest, budget);
}

// Forces a site in, mostly for a center that is chosen at random.
void LocalSearch::kick(Trial &draft, Index site) {
  Move move{site};
  if (draft.size() == instance_.space().center_limit() || random_.below(2) == 0) {
    move.slot = random_.below(draft.size());
    if (pinned(draft.sites()[move.slot])) return;
  }
  if (!draft.is_open(site) && draft.may_replace(site, move.slot)) draft.apply(move);
}

void LocalSearch::explore(Trial &draft, double good_enough, const Budget &budget) {
  std::vector<Index> sites = promising_sites(draft);
  improve(draft, sites, Rule::kCheapest, budget);
  const Index patience = kFewestKicks + draft.size();
  for (Index idle = 0; idle < patience && draft.cost() > good_enough && !budget.spent(); ++idle) {
    Trial trial = draft;
    for (Index kicks = 1 + random_.below(3); kicks > 0; --kicks) {
      kick(trial, sites[random_.below(count_of(sites))]);
    }
    std::rotate(sites.begin(), sites.begin() + random_.below(count_of(sites)), sites.end());
    improve(trial, sites, Rule::kCheapest, budget);
    if (trial.cost() >= draft.cost() * (1 - kRounding)) continue;
    draft = std::move(trial);
    idle = 0;
  }
}

}  // namespace dc
