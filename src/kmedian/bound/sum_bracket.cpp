// The bracket for k-median and facility location.
//
// Method. The Lagrangian bound is the lower end. The upper end is the first of these that is near
// enough: a local optimum, the fractional solution that the prices suggest, and a linear program's
// solution. The last two are for instances whose whole solutions all cost well above the
// relaxation.
// Source. Those of lagrangian.hpp, local_search.hpp and relaxation.cpp.
// Cost. Two bids for each change. Narrowing takes a local search and some ten sweeps, in which each
// client looks at about one cluster's sites.
#include <algorithm>
#include <numeric>
#include <utility>

#include "base/testing.hpp"
#include "kmedian/bound/ascent.hpp"
#include "kmedian/bound/relaxation.hpp"
#include "kmedian/search/local_search.hpp"
#include "model/bracket.hpp"
#include "model/connection.hpp"

namespace dc {
namespace {

using kmedian::Instance;
using kmedian::Lagrangian;

struct BracketParams {
  // How far below the optimum the smoothing may hold the bound.
  static constexpr double kUsualGap = 0.03;
  // Budgets, in sweeps or in passes of the search. Each counts as at least the last in work, so
  // that small instances get many.
  static constexpr double kSweepsToRaise = 2;
  static constexpr double kSweepsToAnneal = 30;
  static constexpr double kPassesToDescend = 32;
  static constexpr double kLeastSweep = or_miniature(2e4, 1.0);

  // While shares are tried, the gap changes by these factors, up to the third.
  static constexpr double kSharpen = 0.6;
  static constexpr double kSoften = 1.5;
  static constexpr double kWidestGap = 0.5;
  // Between two tries come at most so many sweeps, of at least so many bids.
  static constexpr Index kMostSweepsAtOnce = 4;
  static constexpr Index kLeastBids = 32;
  // Shares too small to matter, as a fraction of the mean share.
  static constexpr double kNegligibleShare = 0.01;
  // A client's reach is first sought this far past its price.
  static constexpr double kGuessRoom = 1.1;
};

// Covers the rounding of a long sum.
constexpr double kSumRounding = 1 + 1e-12;

// A linear program is quick on a few points, and worth many ascents on more.
Index most_ascents(Index clients) {
  return std::clamp<Index>(clients / 12, or_miniature(8, 1), 80);
}

class SumBracket final : public Bracket {
 public:
  SumBracket(const Space &space, const Solution &solution)
      : space_(space),
        bound_(space, solution, Lagrangian::Sites::kSingly),
        centers_(space.journal, 1),
        support_(space.metric) {}

  void begin_step(std::size_t changes) override {
    changes_ = changes;
    bound_.end_step();
    bound_.begin_step(changes);
  }
  void point_added(Index point) override {
    bound_.point_added();
    bound_.enter(point, space_.points[point].value);
  }
  void point_leaving(Index point) override { bound_.point_leaving(point); }
  void site_added(Index site) override { bound_.site_added(site); }
  void site_leaving(Index site) override { bound_.site_leaving(site); }

  // Repricing a client for each change keeps the prices fresh.
  double lower() override {
    bound_.catch_up();
    const auto changes = std::min<std::size_t>(std::exchange(changes_, 0), instance().size());
    if (space_.points.size() == 0) return 0;
    bound_.ascend(static_cast<Index>(changes));
    return bound_.value();
  }

  // The target may be far above the optimum, so the bound itself limits the scale.
  double raise(double target) override {
    const double bound = lower();
    if (bound == 0 || bound >= target) return bound;
    bound_.aim(std::min(target, 2 * bound), *centers_, BracketParams::kUsualGap);
    return climb(bound_, target, sweeps(BracketParams::kSweepsToRaise));
  }

  double narrow(double ratio) override {
    upper_ = kInfinity;
    best_shares_.clear();
    lower();
    search();
    if (!within(ratio)) ascend_to(upper_ / ratio);
    if (!within(ratio)) narrow_by_shares(ratio);
    if (!within(ratio)) solve((1 + ratio) / 2);
    bound_.end_step();
    return upper_;
  }

  [[nodiscard]] std::size_t bytes() const override { return bytes_of(bound_.prices()); }
  void rebuild() override { bound_.rebuild(); }

  void check() override { bound_.check(); }

  void adopt() override { bound_.adopt(); }

  void save(Writer &out) const override {
    bound_.save(out);
    out.u32(*centers_);
  }

  void load(Reader &in) override {
    bound_.load(in);
    Reader::require(instance().holds_all_points(), "a point has no price");
    centers_.edit() = in.u32();
  }

 private:
  [[nodiscard]] const Instance &instance() const { return bound_.instance(); }

  bool within(double ratio) {
    const double noise = 4 * space_.metric.noise() * instance().total_weight();
    return upper_ <= ratio * lower() + noise;
  }

  [[nodiscard]] Budget sweeps(double count) const {
    return {space_.meter, count * (bound_.sweep_work() + BracketParams::kLeastSweep)};
  }

  // A local optimum, from the open centers.
  void search() {
    kmedian::Problem problem = whole_problem(instance());
    if (problem.centers.empty()) problem.centers.push_back(0);
    kmedian::Trial trial(problem, {});
    Random random{space_.options.seed + instance().size()};
    kmedian::LocalSearch moves(trial, random);
    moves.keep_limit();
    moves.seed();
    moves.descend({space_.meter, BracketParams::kPassesToDescend *
                                     (moves.pass_work() + BracketParams::kLeastSweep)});
    upper_ = trial.cost() * kSumRounding;
    centers_.edit() = trial.size();
  }

  void ascend_to(double target) {
    aim_at(bound_, upper_, *centers_, BracketParams::kUsualGap);
    anneal(bound_, target * kSumRounding, BracketParams::kUsualGap,
           sweeps(BracketParams::kSweepsToAnneal));
  }

  void narrow_by_shares(double ratio) {
    double gap = BracketParams::kUsualGap;
    for (Index ascent = 0; ascent < most_ascents(instance().size()) && !within(ratio); ++ascent) {
      bound_.aim(upper_, *centers_, gap);
      for (Index sweep = 0; sweep < std::min(1 + ascent / 2, BracketParams::kMostSweepsAtOnce);
           ++sweep) {
        bound_.ascend(std::max(instance().size(), BracketParams::kLeastBids));
      }
      gap = std::min(gap * adjustment(try_shares(), ratio), BracketParams::kWidestGap);
    }
  }

  // What the prices say that the shares cost lies between the bound and their true cost. The part
  // below it is lost to smoothing, and the part above to prices that have not settled, which they
  // do sooner with more smoothing. Returns the factor on the smoothing that evens the two out.
  double adjustment(double cost, double ratio) {
    constexpr double kFarBehind = 4;
    double priced = bound_.prices().total();
    for (Index site = 0; site < count_of(shares_); ++site) {
      priced -= bound_.prices().surpluses()[site] * shares_[site];
    }
    const double smoothing = priced - lower();
    const double unsettled = cost - priced;
    if (smoothing > std::max(unsettled, (ratio - 1) / 2 * lower())) return BracketParams::kSharpen;
    return unsettled > kFarBehind * smoothing ? BracketParams::kSoften : 1;
  }

  // Returns the cost of the shares, and keeps them if they are the best so far.
  double try_shares() {
    bound_.shares(shares_);
    const double centers = make_feasible(shares_);
    const double cost = centers > 0 ? cost_of(shares_) : kInfinity;
    if (cost < upper_) {
      upper_ = cost;
      best_shares_ = shares_;
      centers_.edit() = static_cast<Index>(std::min<double>(centers + 0.5, instance().size()));
    }
    return cost;
  }

  // Returns the number of centers that the shares then make up at most, or 0 if they are all 0.
  double make_feasible(std::vector<double> &shares) const {
    const auto total = [&shares] { return std::accumulate(shares.begin(), shares.end(), 0.0); };
    for (double &share : shares) share = std::min(share, 1.0);
    const double least =
        BracketParams::kNegligibleShare * total() / static_cast<double>(shares.size());
    for (double &share : shares) share = share < least ? 0 : share;
    const double found = total();
    if (!(found > 0)) return 0;
    const double wanted = space_.pays_to_open() ? std::max(found, 1.0) : space_.options.k;
    for (double &share : shares) share = std::min(share / found * wanted, 1.0);
    return wanted;
  }

  double cost_of(const std::vector<double> &shares) {
    double cost = 0;
    support_.clear();
    support_mass_.clear();
    for (Index site = 0; site < count_of(shares); ++site) {
      if (shares[site] == 0) continue;
      support_.push(instance().site_at(site, scratch_));
      support_mass_.push_back(shares[site]);
      cost += instance().opening_cost(site) * shares[site];
    }
    for (Index client = 0; client < instance().size(); ++client) {
      const double weight = instance().weights()[client];
      if (weight == 0) continue;
      const double guess = BracketParams::kGuessRoom * bound_.prices().all()[client];
      cost += weight * connector_.connect(at(client), support_, support_mass_, guess).distance;
    }
    return cost;
  }

  void solve(double ratio) {
    RelaxationInput input{instance().weights(), {}, space_.center_limit(), {}};
    Cloud sites(space_.metric);
    for (Index site = 0; site < instance().site_count(); ++site) {
      sites.push(instance().site_at(site, scratch_));
      input.opening_costs.push_back(instance().opening_cost(site));
    }
    input.distances = [&](Index client, Row &out) { sites.row(as_point(at(client)), out); };
    const Relaxed relaxed =
        relax(input, space_.meter, {ratio, kInfinity}, {best_shares_, bound_.prices().all()});
    const double centers = std::accumulate(relaxed.mass.begin(), relaxed.mass.end(), 0.5);
    centers_.edit() = static_cast<Index>(std::min<double>(centers, instance().size()));
    bound_.aim(relaxed.upper, *centers_, BracketParams::kUsualGap);
    bound_.offer(relaxed.prices);
    upper_ = std::min(upper_, relaxed.upper);
  }

  const double *at(Index client) { return instance().client_at(client, scratch_); }

  const Space &space_;
  Lagrangian bound_;
  Durable<Index> centers_;   // about how many the optimum opens
  std::size_t changes_ = 0;  // in this step, until lower has answered them

  // The present call of narrow.
  double upper_ = kInfinity;
  std::vector<double> shares_;
  std::vector<double> best_shares_;

  Cloud support_;
  std::vector<double> support_mass_;
  Connector connector_;
  Coordinates scratch_;
};

}  // namespace

std::unique_ptr<Bracket> make_sum_bracket(const Space &space, const Solution &solution) {
  return std::make_unique<SumBracket>(space, solution);
}

}  // namespace dc
