// Local search over a trial solution, which knows what each move costs in recourse.
//
// Method. Single swaps, openings and closings (Arya et al., 2004), taken eagerly as in FasterPAM
// (Schubert and Rousseeuw, 2021). After a move, only the sites around it are looked at again. An
// iterated local search kicks the result out of local optima.
// Cost. A score for each candidate site, and some dozens more for each move.
#pragma once

#include <deque>
#include <vector>

#include "base/random.hpp"
#include "kmedian/search/trial.hpp"

namespace dc::kmedian {

class LocalSearch {
 public:
  LocalSearch(Trial &trial, Random &random);

  // Closes the least useful centers while there are more than k.
  void keep_limit();

  // Makes the moves that gain most for their recourse, if that is at least `least_gain`, until the
  // cost is at most `goal`. Then makes those that cost no recourse.
  void advance(double goal, double least_gain, const Budget &budget);
  // Takes changes back for as long as the cost stays at most `goal`.
  void retreat(double goal, const Budget &budget);

  // These three disregard recourse. The first opens centers where clients are dear, as k-means++
  // does. The second finds a local optimum. The third kicks it out of that, until it is good enough
  // or stops improving.
  void seed();
  void descend(const Budget &budget);
  void explore(double good_enough, const Budget &budget);

  // About what it charges to the meter to score one site for each client.
  [[nodiscard]] double pass_work() const;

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

  void consider(const Move &move, Rule rule, Choice &best) const;
  Choice best_opening(Index site, Rule rule);
  [[nodiscard]] Choice best_closing(Rule rule) const;
  bool take(const Move &move);

  void choose_candidates(bool all);
  void wake(Index site);
  void wake_all();
  void wake_touched();
  void improve(Rule rule, const Budget &budget);
  void break_out(double good_enough, const Budget &budget);
  void kick();
  Index dear_site();

  Trial &trial_;
  const Problem &problem_;
  Random &random_;

  std::vector<Index> candidates_;
  std::vector<bool> is_candidate_;
  std::deque<Index> awake_;
  std::vector<bool> is_awake_;
  std::vector<Move> moves_;    // since the last kick
  std::vector<Index> barred_;  // from opening, until the kick has been answered
};

}  // namespace dc::kmedian
