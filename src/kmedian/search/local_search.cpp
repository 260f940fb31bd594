#include "kmedian/search/local_search.hpp"

#include <algorithm>
#include <queue>

#include "kmedian/bound/lagrangian.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

struct SearchParams {
  // So many sites for each center are drawn by their clients' cost.
  static constexpr double kByCost = 10;
  // Few centers count as so many more, since each then has more room to move.
  static constexpr double kExtraCenters = 10;
  // A descent tries this many sites for each center at most.
  static constexpr double kInDescent = 48;
  // Exploring ends after this many vain kicks in a row for each center.
  static constexpr double kVainKicks = 1;
  // A cost of this many times what would do is the mark of a client that is all but unserved.
  static constexpr double kFarOff = 2;
  // Breaking out of that ends after so many vain rounds for each center.
  static constexpr double kVainBreaks = 32;
};

// A smaller gain, relative to the cost, may be rounding.
constexpr double kLeastRelativeGain = 1e-11;

}  // namespace

LocalSearch::LocalSearch(Trial &trial, Random &random)
    : trial_(trial), problem_(trial.problem()), random_(random), is_awake_(problem_.site_count()) {}

double LocalSearch::pass_work() const {
  const double clients = problem_.client_count();
  const bool local = suits_tree(problem_.metric);
  return (clients + 1) * ((local ? std::min(4 * clients / trial_.size(), clients) : clients) + 64);
}

// ---- Single moves -------------------------------------------------------------------------------

void LocalSearch::consider(const Move &move, Rule rule, Choice &best) const {
  if (!move) return;
  int recourse = 0;
  if (move.opening != kNone) recourse += trial_.is_settled(move.opening) ? -1 : 1;
  if (move.closing != kNone) recourse += trial_.is_settled(move.closing) ? 1 : -1;
  const bool gains = move.gain > kLeastRelativeGain * std::min(trial_.cost(), 1e300);
  if (rule == Rule::kUndo ? recourse >= 0 : !gains || (rule == Rule::kFree && recourse > 0)) return;
  constexpr double kNearlyFree = 1.0 / 1024;
  const double merit =
      move.gain / (rule == Rule::kFrugal ? std::max<double>(recourse, kNearlyFree) : 1);
  if (merit > best.merit) best = {move, merit};
}

LocalSearch::Choice LocalSearch::best_opening(Index site, Rule rule) {
  Choice best;
  if (trial_.is_open(site)) return best;
  if (std::find(barred_.begin(), barred_.end(), site) != barred_.end()) return best;
  const Trial::Score score = trial_.score(site);
  for (const Move &swap : score.swaps) consider(swap, rule, best);
  if (score.saving > 0 && trial_.size() < problem_.center_limit) {
    consider({site, kNone, score.gain}, rule, best);
  }
  return best;
}

LocalSearch::Choice LocalSearch::best_closing(Rule rule) const {
  Choice best;
  for (const bool settled : {false, true}) {
    if (trial_.size() > 1) consider(trial_.best_closing(settled), rule, best);
  }
  return best;
}

// A gain that the exact cost does not bear out is taken back, so that no search can go in circles.
bool LocalSearch::take(const Move &move) {
  if (!move) return false;
  const double before = trial_.cost();
  trial_.apply(move);
  if (trial_.cost() >= before && before < kInfinity) {
    trial_.apply(move.inverse());
    return false;
  }
  moves_.push_back(move);
  return true;
}

void LocalSearch::keep_limit() {
  while (trial_.size() > problem_.center_limit) {
    const Move fresh = trial_.best_closing(false);
    const Move settled = trial_.best_closing(true);
    trial_.apply(settled.gain > fresh.gain || !fresh ? settled : fresh);
  }
}

// ---- Where to look ------------------------------------------------------------------------------

Index LocalSearch::dear_site() {
  const bool weighable = trial_.service_cost() > 0 && trial_.service_cost() < kInfinity;
  if (!weighable) return random_.below(problem_.site_count());
  return problem_.homes[trial_.draw_client(random_.fraction())];
}

// With `all`, as many as a descent tries. Otherwise the promising ones alone.
void LocalSearch::choose_candidates(bool all) {
  const Index sites = problem_.site_count();
  const double centers = trial_.size() + SearchParams::kExtraCenters;
  const auto times = [centers](double each) {
    return static_cast<Index>(std::min(each * centers, 1e9));
  };
  candidates_.clear();
  is_candidate_.assign(sites, false);
  const auto add = [this](Index site) {
    if (!is_candidate_[site]) candidates_.push_back(site);
    is_candidate_[site] = true;
  };
  const Index draws = times(SearchParams::kByCost);
  for (Index n = 0; n < draws; ++n) add(dear_site());
  for (const Index site : trial_.settled()) add(site);
  for (const Index site : trial_.centers()) add(site);

  // Sites that are no client's home, or of uneven opening cost, could be missed otherwise.
  const bool thorough = all || problem_.has_declared_sites;
  const Index others = thorough ? times(SearchParams::kInDescent) : sites <= 2 * draws ? sites : 0;
  const bool every = others >= sites / 2 || (all && !suits_tree(problem_.metric));
  const std::uint64_t first = random_.below(sites);
  for (Index n = 0; n < (every ? sites : others); ++n)
    add(static_cast<Index>((first + n * kScatter) % sites));
}

void LocalSearch::wake(Index site) {
  if (is_awake_[site] || !is_candidate_[site]) return;
  is_awake_[site] = true;
  awake_.push_back(site);
}

void LocalSearch::wake_all() {
  for (const Index site : candidates_) wake(site);
}

void LocalSearch::wake_touched() {
  for (const Index client : trial_.touched()) wake(problem_.homes[client]);
}

// Takes each improving move as soon as it is found, until no site is awake.
void LocalSearch::improve(Rule rule, const Budget &budget) {
  while (true) {
    while (problem_.pays_to_open() && take(best_closing(rule).move)) wake_touched();
    if (awake_.empty()) return;
    const Index site = awake_.front();
    awake_.pop_front();
    is_awake_[site] = false;
    if (!budget.spent() && take(best_opening(site, rule).move)) wake_touched();
  }
}

// ---- With few moves -----------------------------------------------------------------------------

void LocalSearch::advance(double goal, double least_gain, const Budget &budget) {
  choose_candidates(false);
  // A move mostly lowers what the others would gain, so an old merit serves as an upper bound. The
  // queue is filled again before giving up, for the times when it does not.
  std::priority_queue<std::pair<double, Index>> queue;
  std::vector<std::pair<double, Index>> scored;
  Index moves = 0;
  Index moves_when_filled = kNone;
  while (trial_.cost() > goal && !budget.spent()) {
    Choice best = best_closing(Rule::kFrugal);
    scored.clear();
    for (; !queue.empty() && queue.top().first > best.merit; queue.pop()) {
      const Choice choice = best_opening(queue.top().second, Rule::kFrugal);
      if (choice.merit >= least_gain) scored.emplace_back(choice.merit, queue.top().second);
      if (choice.merit > best.merit) best = choice;
    }
    for (const auto &entry : scored) queue.push(entry);
    if (moves_when_filled != kNone && best.merit >= least_gain && take(best.move)) {
      ++moves;
      wake_touched();
    } else if (moves_when_filled == moves) {
      break;
    } else {
      queue = {};
      for (const Index site : candidates_) queue.emplace(kInfinity, site);
      moves_when_filled = moves;
    }
  }
  improve(Rule::kFree, budget);
}

void LocalSearch::retreat(double goal, const Budget &budget) {
  if (candidates_.empty()) choose_candidates(false);
  // As in `advance`: taking one change back mostly makes the others dearer to take back.
  std::priority_queue<std::pair<double, Index>> queue;
  for (bool undone = true; undone && !budget.spent();) {
    undone = false;
    for (const Index site : trial_.settled()) queue.emplace(kInfinity, site);
    while (!budget.spent()) {
      Choice best = best_closing(Rule::kUndo);
      std::vector<std::pair<double, Index>> scored;
      for (; !queue.empty() && queue.top().first > best.merit; queue.pop()) {
        const Choice choice = best_opening(queue.top().second, Rule::kUndo);
        if (choice.move) scored.emplace_back(choice.merit, queue.top().second);
        if (choice.merit > best.merit) best = choice;
      }
      for (const auto &entry : scored) queue.push(entry);
      if (!best.move || trial_.cost() - best.move.gain > goal) break;
      trial_.apply(best.move);
      if (trial_.cost() > goal) {
        trial_.apply(best.move.inverse());
        break;
      }
      wake_touched();
      undone = true;
    }
    queue = {};
    improve(Rule::kFree, budget);
  }
}

// ---- With any number ----------------------------------------------------------------------------

// Of a few draws it takes the best. Facility location stops when they no longer pay.
void LocalSearch::seed() {
  constexpr int kDraws = 3;
  constexpr int kVainRounds = 4;
  for (int vain = 0; vain < kVainRounds && trial_.size() < problem_.center_limit;) {
    Choice best;
    for (int draw = 0; draw < kDraws; ++draw) {
      const Index site = dear_site();
      if (!trial_.is_open(site))
        consider({site, kNone, trial_.score(site).gain}, Rule::kCheapest, best);
    }
    vain = take(best.move) ? 0 : vain + 1;
  }
}

// A far center may have become the one to close, which wakes no site, hence the further passes.
void LocalSearch::descend(const Budget &budget) {
  choose_candidates(true);
  constexpr double kWorthAnotherPass = 1e-3;
  for (double before = kInfinity;
       trial_.cost() < before * (1 - kWorthAnotherPass) && !budget.spent();) {
    before = trial_.cost();
    wake_all();
    improve(Rule::kCheapest, budget);
  }
}

// Forces a site in, mostly for a center: the one that is missed least, or any.
void LocalSearch::kick() {
  const Index site =
      random_.below(2) == 0 ? dear_site() : candidates_[random_.below(count_of(candidates_))];
  if (trial_.is_open(site)) return;
  Move move{site};
  if (trial_.size() == problem_.center_limit || random_.below(2) == 0) {
    const auto [fresh, settled] = trial_.score(site).swaps;
    move.closing = (settled.gain > fresh.gain ? settled : fresh).closing;
    if (random_.below(4) == 0) move.closing = trial_.centers()[random_.below(trial_.size())];
    if (move.closing == kNone || problem_.sites[move.closing].pinned) return;
  }
  trial_.apply(move);
  moves_.push_back(move);
  wake_touched();
  // The center that left may not come straight back.
  if (move.closing != kNone) barred_.push_back(move.closing);
}

// To serve a stranded client may take many swaps, of which each strands another. So the weight of
// one that is dear grows until the centers give way: the breakout method (Morris, 1993).
void LocalSearch::break_out(double good_enough, const Budget &budget) {
  is_candidate_.assign(problem_.site_count(), true);
  std::vector<Index> best = trial_.centers();
  std::vector<Index> heavy;
  Coordinates at;
  Row distances;
  const double patience = SearchParams::kVainBreaks * (trial_.size() + SearchParams::kExtraCenters);
  double least = trial_.cost();
  for (Index vain = 0; vain < patience && least > good_enough && !budget.spent(); ++vain) {
    if (!(trial_.service_cost() > 0 && trial_.service_cost() < kLargestCost)) break;
    const Index dear = trial_.draw_client(random_.fraction());
    if (trial_.client(dear).weight == problem_.weights[dear]) heavy.push_back(dear);
    trial_.reweigh(dear, trial_.client(dear).weight + problem_.weights[dear]);
    problem_.places.row(as_point(problem_.clients.read(dear, at)), distances);
    for (Index site = 0; site < problem_.site_count(); ++site) {
      if (distances[site] < trial_.client(dear).first / 2) wake(site);
    }
    improve(Rule::kCheapest, budget);
    double cost = trial_.cost();
    for (const Index client : heavy) {
      cost -= trial_.cost_of(client) - problem_.weights[client] * trial_.client(client).first;
    }
    if (cost >= least) continue;
    // What is left may be of another order, and no longer worth the trouble.
    if (cost * SearchParams::kFarOff * trial_.size() < least) good_enough = cost;
    if (cost < least * (1 - 1e-3)) vain = 0;
    least = cost;
    best = trial_.centers();
  }
  for (const Index client : heavy) trial_.reweigh(client, problem_.weights[client]);
  trial_.go_to(best);
  descend(budget);
}

void LocalSearch::explore(double good_enough, const Budget &budget) {
  if (const double far_off = SearchParams::kFarOff * good_enough; trial_.cost() > far_off) {
    break_out(far_off, Budget(problem_.meter, budget.left() / 2));
  }
  choose_candidates(false);
  const double patience =
      SearchParams::kVainKicks * (trial_.size() + 2 * SearchParams::kExtraCenters);
  for (Index vain = 0; vain < patience && trial_.cost() > good_enough && !budget.spent(); ++vain) {
    const double before = trial_.cost();
    moves_.clear();
    for (Index kicks = trial_.size() < 32 ? 1 + random_.below(3) : 1; kicks > 0; --kicks) kick();
    improve(Rule::kCheapest, budget);
    for (const Index site : std::exchange(barred_, {})) wake(site);
    improve(Rule::kCheapest, budget);
    if (trial_.cost() < before * (1 - kLeastRelativeGain)) {
      vain = 0;
    } else if (trial_.cost() > before) {
      for (auto move = moves_.rbegin(); move != moves_.rend(); ++move)
        trial_.apply(move->inverse());
    }
  }
}

}  // namespace dc::kmedian
