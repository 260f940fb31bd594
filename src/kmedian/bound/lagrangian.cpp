#include "kmedian/bound/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/math.hpp"
#include "base/testing.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

struct LagrangianParams {
  // The part of the optimum that the smoothing hides grows with it, and must fit in the gap.
  static constexpr double kSmoothingPerGap = 0.3;
  // Boxes take their own part of the gap.
  static constexpr double kSmoothingWithBoxes = 0.3;
  // Little smoothing follows changes slowly, so it grows by e^kRecovery while all clients are
  // replaced, up to its usual value.
  static constexpr double kRecovery = 2;
  // A bid is exact to this fraction of the price, times the smoothing.
  static constexpr double kTolerance = 0.1;
  // Shares move little between so many surveys in a sweep, which then take a tenth of its time.
  static constexpr double kSurveysInSweep = 32;
  // What a bid costs beside its offers, in distances.
  static constexpr double kWorkOfBid = 64;
  // Facility location's level stays within this many times mu of 0.
  static constexpr double kLargestLead = 5;
  // A step with more changes than this for each client finds all loads again, which is quicker.
  static constexpr double kLargeBatch = 0.5;

  // The loss that a box may cause, as a part of the gap, of the cost for each center.
  static constexpr double kBoxLoss = 0.3;
  // Boxes are first sized for no smaller gap than this, since their number grows with its inverse.
  static constexpr double kLeastBoxGap = 0.03;
  // Up to this many sites, the bound is cheap enough without boxes, and closer.
  static constexpr Index kFewSites = or_miniature(4096, 12);
  // Boxes are chosen again after this many changes for each site, or once the slots have grown by
  // this factor, as they do when points drift out of the boxes.
  static constexpr double kBoxLifetime = 4;
  static constexpr double kSlotGrowth = 1.2;
};
using Tuning = LagrangianParams;

constexpr double kSmallestMu = 1e-300;
constexpr double kLargestExponent = 30;
constexpr double kFinestBoxes = 1.0 / 4096;

}  // namespace

Lagrangian::Lagrangian(const Space &space, const Solution &solution, Sites sites)
    : space_(space),
      solution_(solution),
      may_box_(sites == Sites::kInBoxes && Boxes::suit(space)),
      prices_(space, solution),
      state_(space.journal) {}

double Lagrangian::sweep_work() const {
  const double slots = prices_.slots().size();
  const bool local = suits_tree(space_.metric);
  const double offers = local ? std::min(2 * slots / state_->centers, slots) : slots;
  return (instance().size() + 1.0) * (offers + 1.5 * Tuning::kWorkOfBid);
}

// ---- Changes of the input -----------------------------------------------------------------------

void Lagrangian::begin_step(std::size_t changes) {
  const double few = std::max(Tuning::kLargeBatch * space_.points.size(), 8.0);
  large_step_ = static_cast<double>(changes) > few;
  prices_.begin_step(large_step_);
}

void Lagrangian::enter(Index point, double weight) {
  State &state = state_.edit();
  state.smoothing = std::min(state.smoothing * (1 + Tuning::kRecovery / (instance().size() + 8)),
                             usual_smoothing());
  count_change();
  prices_.enter(point, weight, steering());
  if (!prices_.deferred()) count_bid();
}

bool Lagrangian::point_leaving(Index point) {
  count_change();
  return prices_.point_leaving(point);
}

void Lagrangian::site_added(Index /*site*/) {
  count_change();
  least_opening_cost_ = -1;
  prices_.site_added();
}

void Lagrangian::site_leaving(Index site) {
  count_change();
  least_opening_cost_ = -1;
  prices_.site_leaving(site);
}

void Lagrangian::clear() {
  prices_.clear();
  state_.edit() = {};
}

void Lagrangian::count_change() {
  if (state_->ungrouped < kNone) ++state_.edit().ungrouped;
}

void Lagrangian::catch_up() {
  const bool deferred = prices_.deferred();
  if (prices_.catch_up()) survey();
  if (deferred) bid_for_newcomers();
  if (unpriced_) return;
  if (prices_.slots().size() > Tuning::kSlotGrowth * state_->slots_when_grouped) regroup_after(0);
  regroup_after(Tuning::kBoxLifetime);
}

// If they are the most, prices are better started afresh, which is left to the ascent.
void Lagrangian::bid_for_newcomers() {
  std::vector<Index> newcomers;
  for (Index client = 0; client < instance().size(); ++client) {
    space_.meter.tick(client);
    if (prices_.all()[client] == 0 && instance().weights()[client] > 0) newcomers.push_back(client);
  }
  unpriced_ = 2 * newcomers.size() > instance().size();
  if (unpriced_) return;
  for (std::size_t n = 0; n < newcomers.size(); ++n) {
    const Index client = newcomers[n * kScatter % newcomers.size()];
    bid(client, instance().weights()[client], 0);
  }
}

// ---- Boxes --------------------------------------------------------------------------------------

void Lagrangian::regroup_after(double turnover) {
  if (!may_box_ || state_->ungrouped < turnover * instance().site_count()) return;
  const bool many =
      instance().site_count() > std::min(space_.options.proof_limit, Tuning::kFewSites);
  if ((!many && !boxed()) || state_->cost == 0 || solution_.size() == 0) return;
  state_.edit().fineness = std::min(state_->fineness * 1.25, 1.0);
  regroup();
}

bool Lagrangian::refine_boxes() {
  if (!boxed() || state_->fineness <= kFinestBoxes) return false;
  state_.edit().fineness /= 3;
  regroup();
  return true;
}

void Lagrangian::regroup() {
  const double tolerance = Tuning::kBoxLoss * state_->fineness *
                           std::max(state_->gap, Tuning::kLeastBoxGap) * cost_per_center();
  prices_.regroup(group_sites(instance(), prices_.slots().boxes(), tolerance));
  state_.edit().ungrouped = 0;
  state_.edit().slots_when_grouped = prices_.slots().size() + 64;
  survey();
}

// ---- The value ----------------------------------------------------------------------------------

// Whatever the threshold, k times it plus the excess over it is at least the k largest loads.
double Lagrangian::value() {
  double taken = 0;
  if (space_.pays_to_open()) {
    taken = prices_.excess(0);
    // One site must open even at a loss. That matters only where few do.
    const bool lone = state_->centers <= 2 && solution_.pins() == 0;
    if (taken == 0 && lone && instance().size() > 0) {
      taken = kernels_.top(prices_.surpluses().data(), prices_.surpluses().size());
    }
  } else if (solution_.free_centers() > 0) {
    const double threshold = prices_.grain().round(std::max(state_->threshold, 0.0));
    taken = solution_.free_centers() * threshold + prices_.excess(threshold);
  }
  constexpr double kRounding = 1e-10;
  const double total = prices_.total() + prices_.pinned_opening_cost();
  const double margin = (prices_.total() > 0 ? instance().size() * prices_.grain().size() : 0) +
                        kRounding * (total + std::abs(taken)) +
                        2 * space_.metric.noise() * instance().total_weight();
  const double bound = total - taken - margin;
  const bool one_must_open = space_.pays_to_open() && space_.points.size() > 0;
  return std::max(bound > 0 ? bound : 0, one_must_open ? least_opening_cost() : 0);
}

double Lagrangian::least_opening_cost() {
  if (!space_.has_declared_sites()) return space_.options.opening_cost;
  if (least_opening_cost_ >= 0) return least_opening_cost_;
  least_opening_cost_ = kLargestValue;
  for (Index site = 0; site < space_.declared.size(); ++site) {
    least_opening_cost_ = std::min(least_opening_cost_, space_.opening_cost(site));
  }
  return least_opening_cost_;
}

double Lagrangian::survey() {
  prices_.fit_grain(state_->cost);
  state_.edit().unsurveyed = 0;
  const std::vector<double> &surpluses = prices_.surpluses();
  const Index free = space_.pays_to_open() ? kNone : solution_.free_centers();
  if (!space_.pays_to_open()) state_.edit().threshold = std::max(ranked_surplus(free), 0.0);

  const double mu = steering().smoothing;
  if (mu == 0) return value();
  if (free == 0 || surpluses.empty()) {
    state_.edit().level = solution_.pins() > 0 ? kLargestCost : 0;  // only pins can open, or none
  } else {
    const double top = kernels_.top(surpluses.data(), surpluses.size());
    set_level(top + mu * math::log(kernels_.shares(surpluses.data(), surpluses.size(), top, mu)));
  }
  return value();
}

// At the level `peak`, the shares would add up to 1.
void Lagrangian::set_level(double peak) {
  const double mu = steering().smoothing;
  double &level = state_.edit().level;
  const auto smoothed = [&] {
    if (!space_.pays_to_open()) return prices_.total() - level * solution_.free_centers();
    return prices_.total() - mu * math::exp(std::min((peak - level) / mu, kLargestExponent));
  };
  if (!space_.pays_to_open()) level = peak - mu * math::log(solution_.free_centers());
  progress_ += smoothed() - smoothed_;
  // Here a new level is a new function to climb, so the change is no progress.
  if (space_.pays_to_open()) level = paying_level(peak);
  smoothed_ = smoothed();
}

// Facility location. At level 0 a region's sites would split one share, and so all stay well below
// their opening cost, which wastes bound. The bound is best when as many sites reach it as there
// are shares, so the level is put as far above 0 as it now is above the last of those sites.
double Lagrangian::paying_level(double peak) {
  const Steering now = steering();
  const double mu = now.smoothing;
  const double most_shares =
      1 + std::min<double>(2 * prices_.total() / cost_per_center(), prices_.slots().size() - 1);
  const double log_shares = std::clamp((peak - now.level) / mu, 0.0, math::log(most_shares));
  const double last = ranked_surplus(static_cast<Index>(std::lround(math::exp(log_shares))));
  state_.edit().threshold = std::max(last, -kLargestCost);
  const auto in_range = [mu](double level) {
    return std::clamp(level, 0.0, Tuning::kLargestLead * mu);
  };
  const double present = in_range(now.level);
  const double wanted = in_range(peak - mu * log_shares - last);
  // Ranks jitter, and prices would chase that, so the level takes about a sweep to follow.
  const double pace = std::min((survey_interval() + 1.0) / (instance().size() + 1), 0.5);
  const double level = present + pace * (wanted - present);
  return solution_.pins() == 0 ? std::min(level, peak) : level;  // some site must open
}

// The surplus of this rank, from 1 for the largest.
double Lagrangian::ranked_surplus(Index rank) {
  const std::vector<double> &surpluses = prices_.surpluses();
  if (rank == 0 || rank > surpluses.size()) return -kInfinity;
  if (largest_.size() < surpluses.size() + 2 * kBlock)
    largest_.resize(2 * (surpluses.size() + kBlock));
  // Most often the surpluses near the last answer are enough.
  const double mu = steering().smoothing;
  std::size_t count = 0;
  for (const double depth : {mu / 16, mu, kInfinity}) {
    if (count >= rank) break;
    count = kernels_.at_least(surpluses.data(), surpluses.size(), state_->threshold - depth,
                              largest_.data());
  }
  std::nth_element(largest_.begin(), largest_.begin() + rank - 1, largest_.begin() + count,
                   std::greater<>());
  return largest_[rank - 1];
}

double Lagrangian::share(Index slot, const Steering &steering) const {
  const double exponent = (prices_.surpluses()[slot] - steering.level) / steering.smoothing;
  return exponent > -kLargestExponent ? math::exp(std::min(exponent, kLargestExponent)) : 0;
}

void Lagrangian::shares(std::vector<double> &out) {
  survey();
  const Steering now = steering();
  out.assign(prices_.slots().size(), 0);
  for (Index slot = 0; now.smoothing > 0 && slot < count_of(out); ++slot)
    out[slot] = share(slot, now);
}

// In grains, since the order of the slots must not matter.
double Lagrangian::fractional_estimate() const {
  const Steering now = steering();
  const Grain grain = prices_.grain();
  double estimate = prices_.total();
  for (Index slot = 0; slot < prices_.slots().size(); ++slot) {
    const double part = std::min(share(slot, now), 2.0) * prices_.surpluses()[slot];
    estimate -= std::copysign(grain.round(std::abs(part)), part);
  }
  return estimate + prices_.pinned_opening_cost();
}

// ---- Bids ---------------------------------------------------------------------------------------

double Lagrangian::smoothing_for(double gap) { return Tuning::kSmoothingPerGap * gap; }

double Lagrangian::usual_smoothing() const {
  return smoothing_for(state_->gap) * (boxed() ? Tuning::kSmoothingWithBoxes : 1);
}

void Lagrangian::aim(double cost, Index centers, double gap) {
  cost = cost > 0 ? std::min(cost, kLargestCost) : 0;
  centers = std::max<Index>(centers, 1);
  State &state = state_.edit();
  state.gap = gap;
  constexpr double kCloseEnough = 0.1;
  if (std::abs(cost / centers - cost_per_center()) <= kCloseEnough * cost / centers) return;
  state.cost = cost;
  state.centers = centers;
  set_smoothing(state.smoothing > 0 ? std::min(state.smoothing, usual_smoothing())
                                    : usual_smoothing());
}

Steering Lagrangian::steering() const {
  const double mu = state_->smoothing * cost_per_center();
  return {mu > 0 ? std::max(mu, kSmallestMu) : 0, state_->level,
          Tuning::kTolerance * state_->smoothing};
}

void Lagrangian::set_smoothing(double smoothing) {
  State &state = state_.edit();
  if (space_.pays_to_open() && state.smoothing > 0 && state.level < kLargestCost) {
    state.level *= smoothing / state.smoothing;
  }
  state.smoothing = smoothing;
  survey();
}

Index Lagrangian::survey_interval() const {
  const Index count = std::min(instance().size(), prices_.slots().size());
  return std::max(static_cast<Index>(count / Tuning::kSurveysInSweep),
                  std::min<Index>(instance().size() / 4, 16));
}

void Lagrangian::count_bid() {
  if (++state_.edit().unsurveyed > survey_interval() && state_->cost > 0) survey();
}

void Lagrangian::bid(Index client, double weight, double guess) {
  space_.meter.charge(static_cast<std::uint64_t>(Tuning::kWorkOfBid));
  prices_.bid(client, weight, guess, steering());
  count_bid();
}

void Lagrangian::ascend(Index clients) {
  for (Index n = 0; n < clients && instance().size() > 0; ++n) {
    const auto client = static_cast<Index>((state_->cursor + kScatter) % instance().size());
    state_.edit().cursor = client;
    bid(client, instance().weights()[client], 0);
  }
}

double Lagrangian::ascend(Index clients, double target, const Budget &budget) {
  const double before = survey();
  progress_ = 0;
  for (Index left = clients; left > 0 && value() < target && !budget.spent(); --left) ascend(1);
  const double after = survey();
  return std::max(after - before, progress_);
}

void Lagrangian::restart(const std::vector<double> &weights) {
  unpriced_ = false;
  prices_.reset(weights);
}

double Lagrangian::offer(const std::vector<double> &prices) {
  const std::vector<double> before = prices_.all();
  const double bound_before = survey();
  prices_.assign(prices);
  if (survey() < bound_before) prices_.assign(before);
  return survey();
}

// ---- Snapshots ----------------------------------------------------------------------------------

void Lagrangian::rebuild() {
  prices_.rebuild();
  least_opening_cost_ = -1;
  unpriced_ = false;
}

void Lagrangian::check() {
  prices_.check();
  const double kept = least_opening_cost();
  least_opening_cost_ = -1;
  DC_INVARIANT(least_opening_cost() == kept);
}

void Lagrangian::save(Writer &out) const {
  prices_.save(out);
  const State &state = *state_;
  for (const double value :
       {state.cost, state.gap, state.smoothing, state.level, state.threshold, state.fineness}) {
    out.f64(value);
  }
  for (const Index count :
       {state.centers, state.cursor, state.unsurveyed, state.ungrouped, state.slots_when_grouped}) {
    out.u32(count);
  }
}

void Lagrangian::load(Reader &in) {
  prices_.load(in);
  const State state{in.amount(), in.amount(), in.amount(), in.f64(), in.f64(), in.amount(),
                    in.u32(),    in.u32(),    in.u32(),    in.u32(), in.u32()};
  Reader::require(state.cost <= kLargestCost && state.gap <= 1 && state.smoothing <= 1 &&
                      std::isfinite(state.level) && std::isfinite(state.threshold) &&
                      state.fineness <= 1 && state.centers > 0,
                  "the smoothing is out of range");
  Reader::require(may_box_ || !boxed(), "this bound has no boxes");
  state_.edit() = state;
}

}  // namespace dc::kmedian
