#include "bounds/sum/bound.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>

namespace dc {
namespace {

// Shares move little between surveys, which cost about a row each.
constexpr Index kSurveyEvery = 16;
// A prime above any count, so that stepping by it visits each client once in a sweep.
constexpr std::uint64_t kStride = 2654435761;
// What a bid costs beside its row, in distances.
constexpr std::uint64_t kWorkOfBid = 64;
constexpr double kSmallestSoftness = 1e-300;
constexpr double kLargestSoftness = 1e290;

}  // namespace

SumBound::SumBound(const Space &space, const Solution &solution)
    : space_(space), prices_(space, solution), state_(space.journal) {}

void SumBound::enter(Index point, double weight) {
  prices_.enter(point, weight, state_->smoothing);
  changed();
}

bool SumBound::leave(Index point) {
  const Index member = market().find(space_.points[point].key);
  if (member == kNone) return false;
  prices_.leave(member);
  value_known_ = false;
  return true;
}

void SumBound::site_added(Index site) {
  prices_.site_added(site);
  value_known_ = false;
}

void SumBound::site_leaving(Index site) {
  prices_.site_leaving(site);
  value_known_ = false;
}

void SumBound::follow_centers() {
  if (prices_.follow_centers()) value_known_ = false;
}

void SumBound::clear() {
  prices_.clear();
  state_.edit() = {};
  value_known_ = false;
}

void SumBound::changed() {
  value_known_ = false;
  const Index every = std::min(kSurveyEvery, market().size() / 4);
  if (++state_.edit().unsurveyed > every && state_->smoothing.softness > 0) survey();
}

Index SumBound::free_centers() const { return space_.options.k - prices_.pins(); }

double SumBound::value() {
  if (value_known_) return value_;
  double taken = prices_.pinned_surplus();
  if (space_.pays_to_open()) {
    const Excess excess = kernels_.excess(prices_.sites(), 0);
    const bool one_must_open = prices_.pins() == 0 && excess.top < 0 && space_.points.size() > 0;
    taken += one_must_open ? excess.top : excess.sum;
  } else if (free_centers() > 0) {
    // Whatever the threshold, this is at least the sum of the k largest loads.
    const double threshold = state_->threshold;
    taken += free_centers() * threshold + kernels_.excess(prices_.sites(), threshold).sum;
  }
  constexpr double kRounding = 1e-10;
  const double margin = market().size() * prices_.grain() * (prices_.total() > 0 ? 1 : 0) +
                        kRounding * (prices_.total() + std::abs(taken)) +
                        2 * space_.metric.noise() * market().total_weight();
  const double bound = prices_.total() - taken - margin;
  value_ = bound > 0 ? bound : 0;
  value_known_ = true;
  return value_;
}

double SumBound::survey() {
  prices_.refine_grain();
  State &state = state_.edit();
  state.unsurveyed = 0;
  value_known_ = false;
  if (!space_.pays_to_open()) find_threshold();

  Smoothing &smoothing = state.smoothing;
  const double top = kernels_.excess(prices_.sites(), 0).top;
  const double wanted = space_.pays_to_open() ? 1 : free_centers();
  smoothed_ = prices_.total() - prices_.pinned_surplus();
  share_sum_ = 0;
  if (smoothing.softness == 0) return value();
  if (wanted == 0 || top == -kInfinity) {
    smoothing.level = kLargestSoftness;
    return value();
  }
  // The level at which the shares add up to what is wanted. Facility location wants at least that.
  const double at_top = kernels_.shares(prices_.sites(), top, smoothing.softness);
  const double level = top + smoothing.softness * std::log(at_top / wanted);
  const bool binds = !space_.pays_to_open() || (level < 0 && prices_.pins() == 0);
  smoothing.level = binds ? level : 0;
  share_sum_ = wanted * std::exp(std::min((level - smoothing.level) / smoothing.softness, 50.0));
  smoothed_ -= wanted * smoothing.level + smoothing.softness * share_sum_;
  return value();
}

void SumBound::find_threshold() {
  const Sites sites = prices_.sites();
  const Index wanted = free_centers();
  // Most often the loads near the old threshold are enough.
  for (const double floor : {state_->threshold - state_->smoothing.softness, 0.0}) {
    largest_.clear();
    make_room(largest_, sites.count);
    for (Index site = 0; site < sites.count; ++site) {
      if (sites.loads[site] > floor && sites.fees[site] == 0) largest_.push_back(sites.loads[site]);
    }
    if (largest_.size() >= wanted) break;
  }
  state_.edit().threshold = 0;
  if (wanted == 0 || largest_.size() < wanted) return;
  std::nth_element(largest_.begin(), largest_.begin() + wanted - 1, largest_.end(),
                   std::greater<>());
  state_.edit().threshold = largest_[wanted - 1];
}

void SumBound::aim(double cost, Index centers, double gap) {
  cost_ = cost;
  centers_ = std::max<Index>(centers, 1);
  gap_ = gap;
  const double softness = 0.6 * gap * cost_ / centers_;
  constexpr double kCloseEnough = 0.1;
  if (std::abs(softness - state_->smoothing.softness) > kCloseEnough * softness) {
    set_softness(softness);
  }
}

void SumBound::set_softness(double softness) {
  Smoothing &smoothing = state_.edit().smoothing;
  smoothing.softness = softness > 0 ? std::clamp(softness, kSmallestSoftness, kLargestSoftness) : 0;
  smoothing.tolerance = softness > 0 ? std::min(0.1 * softness * centers_ / cost_, 0.01) : 0;
  if (!(smoothing.tolerance >= 0)) smoothing.tolerance = 0;
  survey();
}

void SumBound::nudge(Index clients) {
  for (Index n = 0; n < clients && market().size() > 0; ++n) {
    const auto client = static_cast<Index>((state_->cursor + kStride) % market().size());
    state_.edit().cursor = client;
    space_.meter.charge(kWorkOfBid);
    prices_.reprice(client, state_->smoothing);
    changed();
  }
}

double SumBound::climb(double target, const Budget &budget) {
  const Index size = market().size();
  const Index lap = std::clamp<Index>(size / 4, std::min<Index>(size, 128), 1U << 30U);
  double bound = survey();
  while (bound < target && !budget.spent() && state_->smoothing.softness > 0) {
    const double bound_before = bound;
    const double smoothed_before = smoothed_;
    for (Index done = 0; done < lap && value() < target && !budget.spent(); done += kSurveyEvery) {
      nudge(std::min(kSurveyEvery, lap - done));
    }
    bound = survey();
    const double gain = std::max(bound - bound_before, smoothed_ - smoothed_before);
    if (!(gain * 2 * size > (target - bound) * lap)) break;
  }
  return bound;
}

// Sweeps at the present smoothing. False if the budget ran out or the target was reached.
bool SumBound::converge(double target, const Budget &budget) {
  const int most_sweeps = 40;
  const Index size = market().size();
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    const double before = smoothed_;
    for (Index done = 0; done < size; done += kSurveyEvery) {
      nudge(std::min(kSurveyEvery, size - done));
      if (value() >= target || budget.spent()) return false;
    }
    if (survey() >= target) return false;
    if (smoothed_ - before < 0.01 * state_->smoothing.softness * centers_) break;
  }
  return true;
}

// Once prices have converged, this is the cost of the shares, and so at least the optimum.
double SumBound::fractional_estimate() const {
  const Smoothing &smoothing = state_->smoothing;
  double estimate = prices_.total() - prices_.pinned_surplus();
  for (Index site = 0; site < prices_.sites().count; ++site) {
    const double exponent = (prices_.surplus(site) - smoothing.level) / smoothing.softness;
    if (exponent > -30) estimate -= prices_.surplus(site) * std::exp(std::min(exponent, 30.0));
  }
  return estimate;
}

double SumBound::anneal(double target, double finest_gap, const Budget &budget) {
  const double working = state_->smoothing.softness;
  if (survey() >= target || working == 0) return value();
  const std::vector<double> before = prices_.all();
  const double bound_before = value();
  const double finest = working * std::min(finest_gap / gap_, 1.0);
  double softness = std::max(working, 0.3 * cost_ / centers_);
  for (int stage = 0; stage < 20; ++stage) {
    set_softness(softness);
    if (!converge(target, budget) || softness <= finest) break;
    if (softness <= working && fractional_estimate() < target) break;
    softness = std::max(softness / 3, softness > working ? working : finest);
  }
  set_softness(working);
  return value() < bound_before ? offer(before) : value();
}

double SumBound::offer(const std::vector<double> &prices) {
  const std::vector<double> before = prices_.all();
  const double bound_before = survey();
  prices_.assign(prices);
  if (survey() < bound_before) prices_.assign(before);
  return survey();
}

void SumBound::shares(std::vector<double> &out) {
  survey();
  const Smoothing &smoothing = state_->smoothing;
  out.assign(prices_.sites().count, 0);
  for (Index site = 0; smoothing.softness > 0 && site < count_of(out); ++site) {
    const double exponent = (prices_.surplus(site) - smoothing.level) / smoothing.softness;
    out[site] = std::exp(std::min(exponent, 30.0));
  }
}

void SumBound::rebuild() {
  prices_.rebuild();
  value_known_ = false;
}

void SumBound::save(Writer &out) const {
  prices_.save(out);
  out.f64(state_->smoothing.softness);
  out.f64(state_->smoothing.level);
  out.f64(state_->smoothing.tolerance);
  out.f64(state_->threshold);
  out.u32(state_->cursor);
  out.u32(state_->unsurveyed);
}

void SumBound::load(Reader &in) {
  prices_.load(in);
  const Smoothing smoothing{in.amount(), in.f64(), in.amount()};
  state_.edit() = {smoothing, in.amount(), in.u32(), in.u32()};
  const bool soft =
      smoothing.softness >= kSmallestSoftness && smoothing.softness <= kLargestSoftness;
  Reader::require((soft || smoothing.softness == 0) && std::isfinite(smoothing.level),
                  "the smoothing is out of range");
}

}  // namespace dc
