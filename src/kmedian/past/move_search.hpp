// Finds and makes the moves that a rule thinks worth it, by what they would have gained in the
// past.
//
// Method. Score sites around each center and where clients are dear. From the most promising, climb
// through the sites nearby, and make the move if it is then worth it. A site that closes stays
// closed, so the search ends whatever the rule.
// Cost. About ten scores for each center, and some dozens for each promising move.
#pragma once

#include <functional>
#include <vector>

#include "kmedian/past/retrospect.hpp"

namespace dc::kmedian {

class MoveSearch {
 public:
  // A move is worth making if its merit is above 1.
  using Rule = std::function<double(const Retrospect::Option &)>;

  // Moves may add `room` to the present cost, in all.
  MoveSearch(Retrospect &retrospect, double room, Random &random);

  void look_everywhere(Rule rule);
  // Only for other sites to open, or other centers to close, than the step has chosen so far.
  void look_at_changes(Rule rule);

  [[nodiscard]] const std::vector<Retrospect::Option> &made() const { return made_; }

 private:
  struct Choice {
    Retrospect::Option option{};
    double merit = -kInfinity;
  };

  [[nodiscard]] Choice best_of(const std::vector<Retrospect::Option> &options) const;
  Choice best_opening(Index site);
  Choice climb(Choice from);
  bool take(const Choice &choice);
  void try_sites(std::vector<Index> sites);
  void add_sites_around(Index center, std::vector<Index> &sites);

  Retrospect &retrospect_;
  const Trial &trial_;
  Rule rule_;
  double room_;
  Random &random_;
  std::vector<bool> closed_;  // by site
  std::vector<Retrospect::Option> made_;
};

}  // namespace dc::kmedian
