// Method. Row and column generation. One linear program describes every solution at once, but it
// has a variable for each step, point and site. We grow a small one instead: each round adds the
// cuts that its solution violates, and the stays that its duals show to be worth their movement.
// Source. The programs are those of the paper's appendix A.
// Cost. A round that adds cuts reads every step's distances, and each runs the simplex method.
#include "offline/hindsight.hpp"

#include <algorithm>
#include <numeric>

#include "offline/plan.hpp"

namespace dc::offline {
namespace {

constexpr double kWorthwhileYield = 1 + 1e-7;  // any less is the solver's rounding

struct Params {
  // The optima may take this part of the work. The recourse of a first part of the history bounds
  // that of the whole.
  double work_for_optima = 0.5;
  // The most in a round, which keeps the program small.
  std::size_t new_stays = 24;
  // Neighbouring steps give much the same cuts.
  Step steps_for_a_cut = 16;
  // Patience with idle cuts and stays grows, so that none is dropped and found again for ever.
  Index first_patience = 6;
  Index rounds_for_patience = 16;
  // A low cap gives well-scaled cuts, and usually all that are needed.
  double first_cap = 4;
  double cap_growth = 160;
  double last_cap = 1e5;
};
constexpr Params kParams;

class Generation {
 public:
  Generation(Scene &scene, const std::vector<Optimum> &optima, double beta, double work)
      : scene_(scene),
        optima_(optima),
        horizon_(count_of(optima)),
        beta_(beta),
        work_(work),
        budget_(scene.meter(), work),
        plan_(optima) {}

  // Returns whether the plan is optimal. Cuts wait until no stay is worthwhile: they are better
  // aimed then, and the bound has caught up with the plan.
  bool run() {
    lp::Outcome outcome = lp::Outcome::kOptimal;
    for (Index round = 0;; ++round) {
      const bool new_stays = add_stays();
      const bool grown = new_stays || add_cuts();
      if (budget_.spent()) return false;
      if (!grown) return outcome == lp::Outcome::kOptimal;
      plan_.forget_idle(kParams.first_patience + round / kParams.rounds_for_patience);
      const lp::Method method = new_stays ? lp::Method::kPrimal : lp::Method::kDual;
      outcome = plan_.solve(scene_.meter(), method, work_ - budget_.used());
    }
  }

  [[nodiscard]] double bound() const { return bound_; }

  // The plan's movement up to each step.
  [[nodiscard]] std::vector<double> movement() const {
    std::vector<double> moved(horizon_);
    for (const auto &[stay, mass] : plan_.holdings()) {
      moved[stay.first] += mass;
      if (stay.last + 1 < horizon_) moved[stay.last + 1] += mass;
    }
    std::partial_sum(moved.begin(), moved.end(), moved.begin());
    return moved;
  }

 private:
  // Also raises the bound, which needs the same yields.
  bool add_stays() {
    const Plan::Appraisal appraisal = plan_.appraise();
    std::vector<PricedStay> priced;
    double highest = 1;
    for (Index site = 0; site < count_of(appraisal.gains); ++site) {
      const std::vector<Gain> &gains = appraisal.gains[site];
      scene_.meter().charge(1 + gains.size());
      const PricedStay best = best_stay(site, scene_.history().tenure(site), gains, horizon_);
      highest = std::max(highest, best.yield);
      if (best.yield > kWorthwhileYield) priced.push_back(best);
    }
    bound_ = std::max(bound_, appraisal.worth / highest);

    std::stable_sort(priced.begin(), priced.end(),
                     [](const PricedStay &a, const PricedStay &b) { return a.yield > b.yield; });
    std::size_t added = 0;
    for (const PricedStay &best : priced)
      added += added < kParams.new_stays && plan_.add(best.stay) ? 1 : 0;
    return added > 0;
  }

  bool add_cuts() {
    while (!add_capped_cuts()) {
      if (cap_ == kParams.last_cap) return false;
      cap_ = std::min(cap_ * kParams.cap_growth, kParams.last_cap);
    }
    return true;
  }

  // Takes the cuts of the worst step in each few.
  bool add_capped_cuts() {
    const std::vector<Plan::Holding> holdings = plan_.holdings();
    std::vector<Violation> violations;
    bool added = false;
    scene_.rewind();
    for (Step step = 0; step < horizon_ && !budget_.spent(); ++step) {
      scene_.advance();
      std::vector<double> mass(scene_.site_count());
      for (const Plan::Holding &holding : holdings) {
        if (holding.stay.covers(step)) mass[holding.stay.site] += holding.mass;
      }
      violations.push_back(find_violation({scene_, optima_[step], beta_, cap_}, mass));
      if (violations.size() < kParams.steps_for_a_cut && step + 1 < horizon_) continue;
      added |= add_deepest(violations);
      violations.clear();
    }
    return added;
  }

  bool add_deepest(std::vector<Violation> &violations) {
    std::stable_sort(violations.begin(), violations.end(),
                     [](const Violation &a, const Violation &b) { return a.depth > b.depth; });
    bool added = false;
    for (Violation &violation : violations) {
      for (Cut &cut : violation.cuts) added |= plan_.add(std::move(cut));
      if (added) break;
    }
    return added;
  }

  Scene &scene_;
  const std::vector<Optimum> &optima_;
  Step horizon_;
  double beta_;
  double work_;
  Budget budget_;
  Plan plan_;
  double cap_ = kParams.first_cap;
  double bound_ = 0;
};

}  // namespace

Hindsight look_back(const History &history, double beta, double work) {
  Scene scene(history);
  const Budget budget(scene.meter(), work);
  const std::vector<Optimum> optima = find_optima(scene, kParams.work_for_optima * work);
  Generation search(scene, optima, beta, work - budget.used());
  const bool optimal = search.run();

  Hindsight hindsight;
  hindsight.exact = optimal && optima.size() == history.steps();
  for (const Optimum &optimum : optima) hindsight.optima.push_back(optimum.cost);
  hindsight.movement = search.movement();
  if (optima.empty()) return hindsight;
  // An unfinished plan may move more than the bound, or less.
  hindsight.recourse = hindsight.exact ? hindsight.movement.back() : search.bound();
  for (double &moved : hindsight.movement) moved = std::min(moved, hindsight.recourse);
  hindsight.movement.back() = hindsight.recourse;
  return hindsight;
}

}  // namespace dc::offline
