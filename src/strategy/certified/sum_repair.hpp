// Restores cost <= factor * bound, by raising the bound or with the fewest moves.
//
// Method. A quick repair takes the swaps that gain most for their recourse. If that fails, a
// thorough one finds a local optimum, anneals the bound towards it, and then looks for the nearest
// centers that will do. A large input is searched on coresets, and each result checked on all of
// it. Cost. A quick repair scores a few sites for each center. A thorough one takes some dozens of
// sweeps, and a few hundred if there is no proof.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "kmedian/sample.hpp"
#include "kmedian/search/local_search.hpp"

namespace dc::kmedian {

// The proof that is wanted, and the margins that follow from it.
class Guarantee {
 public:
  explicit Guarantee(double factor) : factor_(factor) {}

  [[nodiscard]] double factor() const { return factor_; }
  [[nodiscard]] bool kept(double cost, double bound) const { return cost <= factor_ * bound; }
  // The factor's excess over 1, in the range where it makes sense as a precision.
  [[nodiscard]] double gap() const;
  // The bound, or the cost, at which it is kept with this fraction of the excess to spare.
  [[nodiscard]] double bound_for(double cost, double spare) const { return cost / less(spare); }
  [[nodiscard]] double cost_for(double bound, double spare) const { return bound * less(spare); }

 private:
  [[nodiscard]] double less(double spare) const { return 1 + (factor_ - 1) * (1 - spare); }

  double factor_;
};

// What must be proved on the bound's instance, for beta on all the points.
Guarantee guarantee_on(const Sample &sample, double beta);

class SumRepair {
 public:
  // `settled` holds, in order, the keys of the centers that cost recourse to move.
  SumRepair(Solution &solution, Lagrangian &bound, Sample &sample, Random &random,
            const std::vector<Key> &settled);

  // With no center at stake, this is a static solver.
  void from_scratch();
  void with_few_moves();

 private:
  class Search;

  [[nodiscard]] Guarantee guarantee() const { return guarantee_on(sample_, space_.options.beta); }
  bool kept(double cost);
  double goal(double spare);
  [[nodiscard]] double within(double cost, double part) const;
  [[nodiscard]] Budget sweeps(double count) const;
  [[nodiscard]] bool is_small() const;
  [[nodiscard]] bool beta_is_ceiling() const;
  [[nodiscard]] double coreset_size() const;

  bool try_quickly(Search &search);
  void search_thoroughly(Search &search);
  void try_advancing(Search &search, const std::vector<Index> &start, double goal);
  void aim_at(double cost, Index centers);
  void offer_prices_of(const Search &search);
  void prove(double cost);
  bool adopt(Search &search);

  const Space &space_;
  Solution &solution_;
  Lagrangian &bound_;
  Sample &sample_;
  Random &random_;
  const std::vector<Key> &settled_;
};

}  // namespace dc::kmedian
