// One linear program describes every solution at once, but it has a variable for each step, point
// and site. We grow a small one instead: each round adds the cuts that its solution violates, and
// the stays that its duals show to be worth their movement.
#include "offline/hindsight.hpp"

#include <algorithm>
#include <numeric>

#include "offline/plan.hpp"

namespace dc::offline {
namespace {

// The optima may take this part of the work. The recourse of a first part bounds that of the whole.
constexpr double kWorkForOptima = 0.5;

constexpr double kWorthwhileYield = 1 + 1e-7;
constexpr std::size_t kNewStays = 24;  // a round
constexpr Step kStepsForACut = 16;     // neighbouring steps give much the same cuts

// Patience with idle cuts and stays grows, so that none is dropped and found again for ever.
constexpr Index kFirstPatience = 6;
constexpr Index kRoundsForPatience = 16;

// A low cap gives well-scaled cuts, and usually all that are needed.
constexpr double kFirstCap = 4;
constexpr double kCapGrowth = 160;
constexpr double kLastCap = 1e5;

class LocalSearch {
 public:
  LocalSearch(Scene &scene, const std::vector<Optimum> &optima, double beta, double work)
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
      plan_.forget_idle(kFirstPatience + round / kRoundsForPatience);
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
    std::vector<Bid> bids;
    double highest = 1;
    for (Index site = 0; site < count_of(appraisal.gains); ++site) {
      const std::vector<Gain> &gains = appraisal.gains[site];
      scene_.meter().charge(1 + gains.size());
      const Bid bid = best_bid(site, scene_.history().tenure(site), gains, horizon_);
      highest = std::max(highest, bid.yield);
      if (bid.yield > kWorthwhileYield) bids.push_back(bid);
    }
    bound_ = std::max(bound_, appraisal.worth / highest);

    std::stable_sort(bids.begin(), bids.end(),
                     [](const Bid &a, const Bid &b) { return a.yield > b.yield; });
    std::size_t added = 0;
    for (const Bid &bid : bids) added += added < kNewStays && plan_.add(bid.stay) ? 1 : 0;
    return added > 0;
  }

  bool add_cuts() {
    while (!add_capped_cuts()) {
      if (cap_ == kLastCap) return false;
      cap_ = std::min(cap_ * kCapGrowth, kLastCap);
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
      if (violations.size() < kStepsForACut && step + 1 < horizon_) continue;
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
  double cap_ = kFirstCap;
  double bound_ = 0;
};

}  // namespace

Hindsight look_back(const History &history, double beta, double work) {
  Scene scene(history);
  const Budget budget(scene.meter(), work);
  const std::vector<Optimum> optima = find_optima(scene, kWorkForOptima * work);
  LocalSearch search(scene, optima, beta, work - budget.used());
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
