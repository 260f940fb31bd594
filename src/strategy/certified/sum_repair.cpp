#include "strategy/certified/sum_repair.hpp"

#include <algorithm>
#include <tuple>

#include "base/testing.hpp"
#include "kmedian/bound/ascent.hpp"
#include "kmedian/search/primal_prices.hpp"

namespace dc::kmedian {
namespace {

struct RepairParams {
  // The part of beta's excess that a sample must be proved to. The rest is for its own error.
  static constexpr double kSampleShare = 0.6;
  // If the estimate's margin takes more, it gets down to this part. Less is too dear to aim for.
  static constexpr double kLeastSampleShare = 0.3;
  // The part of the excess that a repair leaves unused, so that it lasts. A large instance leaves
  // more, since there a thin proof is dear to keep.
  static constexpr double kSpare = 0.1;
  static constexpr double kWideSpare = 0.45;
  // A quick move must gain this part of the gap, of the cost for each center. Moves that gain less
  // are the sign of a weak bound rather than of poor centers.
  static constexpr double kLeastGain = 0.5;
  // With a price, a beta this large is a ceiling that is seldom met. The bound has then been left
  // slack, and must be raised before any center moves.
  static constexpr double kCeiling = 1.5;
  // With up to so many pairs of a client and a site, no effort is spared to save a move.
  static constexpr double kFewPairs = or_miniature(8e4, 200.0);
  // There one center is much of the cost, and a local optimum far off, so it explores so many
  // times.
  static constexpr int kSmallExplorations = 3;

  // A search sees all the clients, unless they are twice as many as this for each center, of which
  // few count as the second more. Its centers then fit the coreset about 1% better than the whole.
  static constexpr double kCoresetPerCenter = or_miniature(256, 3);
  static constexpr double kCoresetExtraCenters = or_miniature(24, 2);
  // Each round is checked on the whole input, and the next has a new coreset.
  static constexpr int kMostRounds = 6;

  // Budgets count a sweep as at least this much work, so that small instances get many, and as at
  // most the second, or an eighth of itself.
  static constexpr double kLeastSweep = 1e5;
  static constexpr double kLargestSweep = 2e7;
  // In sweeps: to climb after a quick repair, to anneal, and to insist on a proof.
  static constexpr double kClimbSweeps = 8;
  static constexpr double kAnnealSweeps = 60;
  static constexpr double kProofSweeps = 120;
  // In passes over the sites: to descend, to explore in a first batch and later, and for the rest.
  static constexpr double kDescentPasses = 32;
  static constexpr double kFirstExplorePasses = 8;
  static constexpr double kExplorePasses = 4;
  static constexpr double kPasses = 16;
  // The first of those counts no more work than this for each client. Where a site has so many
  // around it, the clusters are large and a local optimum is already close.
  static constexpr double kWidestPass = 600;
  // A first batch explores until its cost is within this part of the gap of the bound.
  static constexpr double kFirstGoal = 0.15;
  static constexpr double kFirstGoalIfSmall = 0.02;
  // Boxes are made smaller so many times at most in one repair.
  static constexpr int kMostRefinements = 3;
};

// A trial adds up its cost in another order than the engine does.
constexpr double kSumError = 1 + 1e-12;

}  // namespace

double Guarantee::gap() const { return std::clamp(factor_ - 1, 0.01, 0.2); }

Guarantee guarantee_on(const Sample &sample, double beta) {
  if (!sample.active()) return Guarantee(beta);
  const double usual = 1 + RepairParams::kSampleShare * (beta - 1);
  const double left = beta / sample.margin() / kSumError;
  const bool in_reach = left >= 1 + RepairParams::kLeastSampleShare * (beta - 1);
  return Guarantee(in_reach ? std::min(usual, left) : usual);
}

// A local search from the open centers, with costs on the scale of the bound's instance.
class SumRepair::Search {
 public:
  explicit Search(SumRepair &repair)
      : whole(repair.bound_.instance().size() < 2 * repair.coreset_size() ||
              repair.sample_.active()),
        problem(whole ? whole_problem(repair.bound_.instance())
                      : coreset_problem(repair.space_, repair.solution_, repair.coreset_size(),
                                        repair.random_.next())),
        trial(problem, repair.settled_),
        moves(trial, repair.random_) {
    const double ratio = repair.sample_.cost() / trial.cost();
    scale_ = !whole && ratio > 0 && ratio < kInfinity ? ratio : kSumError;
    moves.keep_limit();
  }

  [[nodiscard]] double cost() const { return trial.cost() * scale_; }
  [[nodiscard]] double scaled(double cost) const { return cost / scale_; }
  [[nodiscard]] Budget passes(double count, double largest = kInfinity) const {
    const double pass = std::min(moves.pass_work(), largest * problem.client_count());
    return {problem.meter, count * (pass + RepairParams::kLeastSweep)};
  }

  const bool whole;
  Problem problem;
  Trial trial;
  LocalSearch moves;

 private:
  double scale_;
};

SumRepair::SumRepair(Solution &solution, Lagrangian &bound, Sample &sample, Random &random,
                     const std::vector<Key> &settled)
    : space_(bound.instance().space()),
      solution_(solution),
      bound_(bound),
      sample_(sample),
      random_(random),
      settled_(settled) {}

bool SumRepair::kept(double cost) { return guarantee().kept(cost, bound_.value()); }

double SumRepair::goal(double spare) { return guarantee().cost_for(bound_.value(), spare); }

// The bound that is this part of the gap below a cost.
double SumRepair::within(double cost, double part) const {
  return cost / (1 + part * guarantee().gap());
}

Budget SumRepair::sweeps(double count) const {
  const double sweep = bound_.sweep_work();
  const double counted = std::min(sweep, std::max(RepairParams::kLargestSweep, sweep / 8));
  return {space_.meter, count * (counted + RepairParams::kLeastSweep)};
}

bool SumRepair::is_small() const {
  return 1.0 * bound_.instance().size() * bound_.instance().site_count() <= RepairParams::kFewPairs;
}

bool SumRepair::beta_is_ceiling() const {
  return space_.options.move_cost > 0 && space_.options.beta >= RepairParams::kCeiling;
}

double SumRepair::coreset_size() const {
  if (!Boxes::suit(space_)) return kInfinity;
  const double centers = space_.pays_to_open() ? solution_.size() : space_.options.k;
  return RepairParams::kCoresetPerCenter * (centers + RepairParams::kCoresetExtraCenters);
}

// Centers that were found on one sample or coreset are tried on the next, drawn around them.
void SumRepair::from_scratch() {
  for (int round = 1; round <= RepairParams::kMostRounds; ++round) {
    bound_.tabulate();
    const Index centers_before = solution_.size();
    Search search(*this);
    search.moves.seed();
    search.moves.descend(search.passes(RepairParams::kDescentPasses));
    const bool exact = search.whole && !sample_.active();
    solution_.apply(moves_to(search.trial.centers(), search.problem, space_, solution_));
    if (sample_.active()) {
      sample_.redraw();
    } else {
      sample_.review();
    }
    if (exact || 2 * solution_.size() < 3 * centers_before) break;
  }
  aim_at(sample_.cost(), solution_.size());
  anneal(bound_, within(sample_.cost(), bound_.boxed() ? 0.8 : 0.5), guarantee().gap(),
         sweeps(RepairParams::kAnnealSweeps));
  // On a coreset, exploring would gain less than the coreset's own error.
  if (bound_.instance().size() < 2 * coreset_size()) {
    Search search(*this);
    const double part = is_small() ? RepairParams::kFirstGoalIfSmall : RepairParams::kFirstGoal;
    search.moves.explore(
        search.scaled(bound_.value() * (1 + part * guarantee().gap())),
        search.passes(RepairParams::kFirstExplorePasses, RepairParams::kWidestPass));
    search.moves.retreat(search.trial.cost(), search.passes(RepairParams::kPasses));
    adopt(search);
  }
  if (bound_.unpriced()) aim_at(sample_.cost(), solution_.size());
  if (!kept(sample_.cost())) with_few_moves();
}

void SumRepair::with_few_moves() {
  bool quick = !is_small() && !beta_is_ceiling();
  for (int round = 1; round <= RepairParams::kMostRounds; ++round) {
    if (!quick) bound_.tabulate();
    Search search(*this);
    const bool exact = search.whole && !sample_.active();
    const bool thorough = !quick;
    if (thorough) {
      search_thoroughly(search);
    } else if (quick = try_quickly(search); !quick) {
      continue;
    }
    const bool moved = adopt(search);
    if (bound_.unpriced()) aim_at(sample_.cost(), solution_.size());
    if (kept(sample_.cost()) || (thorough && (exact || !moved))) return;
    quick &= moved && round < RepairParams::kMostRounds / 2;
  }
}

bool SumRepair::try_quickly(Search &search) {
  const double least_gain =
      RepairParams::kLeastGain * guarantee().gap() * bound_.value() / search.trial.size();
  if (least_gain == 0) return false;
  // A large step takes about as long as a repair, so no move is made just to put off the next one.
  const bool cheap = bound_.large_step() && !bound_.boxed();
  const double spare = cheap ? RepairParams::kSpare : RepairParams::kWideSpare;
  search.moves.advance(search.scaled(goal(spare)), search.scaled(least_gain),
                       search.passes(RepairParams::kPasses));
  if (kept(search.cost())) return true;
  bound_.regroup_after(1.0 / 16);
  bound_.aim(search.cost(), search.trial.size(), guarantee().gap());
  climb(bound_, guarantee().bound_for(search.cost(), RepairParams::kSpare),
        sweeps(RepairParams::kClimbSweeps));
  if (!kept(search.cost())) return false;
  search.moves.retreat(search.scaled(goal(RepairParams::kSpare)),
                       search.passes(RepairParams::kPasses));
  return true;
}

void SumRepair::search_thoroughly(Search &search) {
  const std::vector<Index> start = search.trial.centers();
  const double start_cost = search.cost();
  search.moves.seed();
  search.moves.descend(search.passes(RepairParams::kDescentPasses));
  aim_at(search.cost(), search.trial.size());
  offer_prices_of(search);
  const double enough = guarantee().bound_for(
      start_cost, is_small() ? RepairParams::kSpare : RepairParams::kWideSpare);
  anneal(bound_, std::min(enough, within(search.cost(), is_small() ? 0.1 : 0.4)),
         guarantee().gap() / 4, sweeps(RepairParams::kAnnealSweeps));
  if (is_small() ? kept(start_cost) : start_cost <= goal(RepairParams::kSpare)) {
    return search.trial.go_to(start);
  }
  const int tries = is_small() ? RepairParams::kSmallExplorations : 1;
  for (int n = 0; n < tries && search.cost() > goal(RepairParams::kSpare); ++n) {
    const double before = search.cost();
    search.moves.explore(search.scaled(goal(RepairParams::kSpare)),
                         search.passes(RepairParams::kExplorePasses));
    if (search.cost() < before / 2) aim_at(search.cost(), search.trial.size());
  }
  offer_prices_of(search);
  prove(search.cost());
  const double wanted = std::max(goal(RepairParams::kSpare), search.cost());
  if (start_cost <= wanted * kSumError) return search.trial.go_to(start);
  search.moves.retreat(search.scaled(wanted), search.passes(RepairParams::kPasses));
  if (beta_is_ceiling()) try_advancing(search, start, search.scaled(wanted));
}

// Under a ceiling the best centers are far from the present ones, so going on from those often
// moves fewer than going back from the best.
void SumRepair::try_advancing(Search &search, const std::vector<Index> &start, double goal) {
  const auto rank = [&] {
    const bool will_do = search.trial.cost() <= goal * kSumError || kept(search.cost());
    return std::tuple(!will_do, search.trial.recourse(), search.cost());
  };
  const std::vector<Index> back = search.trial.centers();
  const auto rank_back = rank();
  search.trial.go_to(start);
  search.moves.advance(goal, 0, search.passes(RepairParams::kPasses));
  search.moves.retreat(goal, search.passes(RepairParams::kPasses));
  if (rank_back < rank()) search.trial.go_to(back);
}

void SumRepair::aim_at(double cost, Index centers) {
  kmedian::aim_at(bound_, cost, centers, guarantee().gap());
}

void SumRepair::offer_prices_of(const Search &search) {
  if (!search.whole || space_.pays_to_open() || kept(search.cost())) return;
  bound_.offer(primal_prices(search.trial));
}

void SumRepair::prove(double cost) {
  const bool provable = guarantee().factor() >= 1 + guarantee().gap() / 2;
  for (int refinements = 0; !kept(cost); ++refinements) {
    anneal(bound_, within(cost, 1 - RepairParams::kSpare), guarantee().gap() / 16,
           sweeps(RepairParams::kProofSweeps));
    if (kept(cost) || !provable || refinements == RepairParams::kMostRefinements) return;
    if (!bound_.refine_boxes()) return;
  }
}

// Returns whether any center moved.
bool SumRepair::adopt(Search &search) {
  const std::uint64_t before = solution_.version();
  solution_.apply(moves_to(search.trial.centers(), search.problem, space_, solution_));
  if (solution_.version() == before) return false;
  sample_.review();
  return true;
}

}  // namespace dc::kmedian
