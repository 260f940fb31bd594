// Local search over drafts, which knows what each move costs in recourse.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "kmedian/bound/prices.hpp"
#include "kmedian/search/trial.hpp"

namespace dc {

class LocalSearch {
 public:
  // Recourse counts from the centers with these keys.
  LocalSearch(const Prices &prices, const std::vector<Key> &settled, Random &random);

  [[nodiscard]] Index recourse(const Trial &draft) const;

  // Closes the least useful centers while there are more than k.
  void keep_limit(Trial &draft);

  // Makes the moves that gain most for their recourse, if that is at least `least_gain`, until the
  // cost is at most `goal`. Then makes those that cost no recourse.
  void advance(Trial &draft, double goal, double least_gain, const Budget &budget);
  // Takes changes back for as long as the cost stays at most `goal`.
  void retreat(Trial &draft, double goal, const Budget &budget);

  // These two disregard recourse. The first finds a local optimum over all sites, or over a few
  // thousand of them. The second kicks it out of that, until it is good enough or stops improving.
  void descend(Trial &draft, const Budget &budget);
  void explore(Trial &draft, double good_enough, const Budget &budget);

 private:
  // Which moves count, and for how much.
  enum class Rule {
    kCheapest,  // by gain
    kFrugal,    // by gain for each unit of recourse, those that cost none first
    kFree,      // by gain, if they cost no recourse
    kUndo       // by gain or least loss, if they save recourse
  };

  struct Choice {
    Move move;
    double merit = -kInfinity;
  };

  [[nodiscard]] Choice judge(const Trial &draft, const Move &move, Rule rule) const;
  Choice best_opening(Trial &draft, Index site, Rule rule);
  Choice best_closing(const Trial &draft, Rule rule);
  void improve(Trial &draft, const std::vector<Index> &sites, Rule rule, const Budget &budget);
  void prune(Trial &draft, Rule rule);
  void kick(Trial &draft, Index site);
  [[nodiscard]] std::vector<Index> promising_sites(const Trial &draft) const;
  [[nodiscard]] bool pinned(Index site) const { return prices_.surplus(site) == -kInfinity; }

  const Prices &prices_;
  const Instance &instance_;
  Random &random_;
  std::vector<Index> settled_;
  std::vector<bool> is_settled_;
  std::vector<double> losses_;
};

}  // namespace dc
