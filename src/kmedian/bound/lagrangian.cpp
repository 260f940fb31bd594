#include "kmedian/bound/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace dc {
namespace {

// Shares move little between surveys, which cost about a row each.
constexpr Index kSurveyEvery = 16;
// A prime above any count, so that stepping by it visits each client once in a sweep.
constexpr std::uint64_t kStride = 2654435761;
// What a bid costs beside its row, in distances.
constexpr std::uint64_t kWorkOfBid = 64;
// The part of the optimum that the smoothing hides grows with the heat, and must fit in the gap.
constexpr double kHeatPerGap = 0.3;
// The heat grows by e^kWarming while all clients are replaced, up to its usual value.
constexpr double kWarming = 2;
// A bid is exact to this fraction of the price, times the heat.
constexpr double kTolerancePerHeat = 0.1;
// Facility location's level stays within this many softnesses of 0.
constexpr double kLargestLead = 5;
// It covers all but 1/e^kPace of the way to where it belongs in one sweep.
constexpr double kPace = 1;

constexpr double kSmallestSoftness = 1e-300;
constexpr double kLargestScale = 1e290;
constexpr double kLargestExponent = 30;

}  // namespace

Lagrangian::Lagrangian(const Space &space, const Solution &solution)
    : space_(space), prices_(space, solution), state_(space.journal) {}

void Lagrangian::enter(Index point, double weight) {
  // Sharp smoothing follows changes slowly, so it wears off as the clients turn over.
  State &state = state_.edit();
  state.heat = std::min(state.heat * (1 + kWarming / (instance().size() + 8)), state.usual_heat);
  prices_.enter(point, weight, smoothing());
  changed();
}

bool Lagrangian::leave(Index point) {
  const Index member = instance().find(space_.points[point].key);
  if (member == kNone) return false;
  prices_.leave(member);
  value_known_ = false;
  return true;
}

void Lagrangian::site_added(Index site) {
  prices_.site_added(site);
  value_known_ = false;
}

void Lagrangian::site_leaving(Index site) {
  prices_.site_leaving(site);
  value_known_ = false;
}

void Lagrangian::follow_centers() {
  if (prices_.follow_centers()) survey();
}

void Lagrangian::clear() {
  prices_.clear();
  state_.edit() = {};
  value_known_ = false;
}

void Lagrangian::changed() {
  value_known_ = false;
  const Index every = std::min(kSurveyEvery, instance().size() / 4);
  if (++state_.edit().unsurveyed > every && smoothing().softness > 0) survey();
}

Index Lagrangian::free_centers() const { return space_.options.k - prices_.pins(); }

double Lagrangian::value() {
  if (value_known_) return value_;
  double taken = prices_.pinned_surplus();
  if (space_.pays_to_open()) {
    const Excess excess = kernels_.excess(prices_.sites(), 0);
    const bool one_must_open = prices_.pins() == 0 && excess.top < 0 && space_.points.size() > 0;
    taken += one_must_open ? excess.top : excess.sum;
  } else if (free_centers() > 0) {
    // Whatever the threshold, this is at least the sum of the k largest loads.
    const double threshold = std::max(state_->threshold, 0.0);
    taken += free_centers() * threshold + kernels_.excess(prices_.sites(), threshold).sum;
  }
  constexpr double kRounding = 1e-10;
  const double margin = instance().size() * prices_.grain() * (prices_.total() > 0 ? 1 : 0) +
                        kRounding * (prices_.total() + std::abs(taken)) +
                        2 * space_.metric.noise() * instance().total_weight();
  const double bound = prices_.total() - taken - margin;
  value_ = bound > 0 ? bound : 0;
  value_known_ = true;
  return value_;
}

double Lagrangian::survey() {
  prices_.refine_grain();
  state_.edit().unsurveyed = 0;
  value_known_ = false;
  const double top = kernels_.excess(prices_.sites(), 0).top;
  const Index free = space_.pays_to_open() ? kNone : free_centers();
  if (!space_.pays_to_open()) state_.edit().threshold = std::max(ranked_surplus(free), 0.0);

  const double softness = smoothing().softness;
  if (softness == 0) return value();
  if (free == 0 || top == -kInfinity) {
    state_.edit().level = prices_.pins() > 0 ? kLargestScale : 0;  // only pins can open, or none
  } else {
    set_level(top + softness * std::log(kernels_.shares(prices_.sites(), top, softness)));
  }
  return value();
}

// At the level `peak`, the shares would add up to 1.
void Lagrangian::set_level(double peak) {
  const double softness = smoothing().softness;
  const double unshared = prices_.total() - prices_.pinned_surplus();
  double &level = state_.edit().level;
  const auto smoothed = [&] {
    if (!space_.pays_to_open()) return unshared - level * free_centers();
    return unshared - softness * std::exp(std::min((peak - level) / softness, kLargestExponent));
  };
  if (!space_.pays_to_open()) level = peak - softness * std::log(free_centers());
  progress_ += smoothed() - smoothed_;
  // Here a new level is a new function to climb, so the change is no progress.
  if (space_.pays_to_open()) level = paying_level(peak);
  smoothed_ = smoothed();
}

// Facility location. At level 0 a region's sites would split one share, and so all stay well below
// their fee, which wastes bound. The bound is best when as many sites reach their fee as there are
// shares, so the level is put as far above 0 as it now is above the last of those sites.
double Lagrangian::paying_level(double peak) {
  const Smoothing smoothing = this->smoothing();
  const double most_shares =
      1 + std::min<double>(2 * prices_.total() / state_->scale, prices_.sites().count - 1);
  const double log_shares =
      std::clamp((peak - smoothing.level) / smoothing.softness, 0.0, std::log(most_shares));
  const double last = ranked_surplus(static_cast<Index>(std::lround(std::exp(log_shares))));
  state_.edit().threshold = std::max(last, -kLargestScale);
  const auto in_range = [&](double level) {
    return std::clamp(level, 0.0, kLargestLead * smoothing.softness);
  };
  const double present = in_range(smoothing.level);
  const double wanted = in_range(peak - smoothing.softness * log_shares - last);
  // Ranks jitter, and prices would chase that, so the level follows gradually.
  const double pace = std::min(kPace * kSurveyEvery / (instance().size() + 1), 0.5);
  const double level = present + pace * (wanted - present);
  return prices_.pins() == 0 ? std::min(level, peak) : level;  // some site must open
}

// The surplus of this rank, from 1 for the largest.
double Lagrangian::ranked_surplus(Index rank) {
  const Sites sites = prices_.sites();
  if (rank == 0 || rank > sites.count) return -kInfinity;
  // Most often the surpluses near the last answer are enough.
  for (const double floor : {state_->threshold - smoothing().softness / 4, -kInfinity}) {
    largest_.clear();
    make_room(largest_, sites.count);
    for (Index site = 0; site < sites.count; ++site) {
      if (prices_.surplus(site) >= floor) largest_.push_back(prices_.surplus(site));
    }
    if (largest_.size() >= rank) break;
  }
  std::nth_element(largest_.begin(), largest_.begin() + rank - 1, largest_.end(), std::greater<>());
  return largest_[rank - 1];
}

double Lagrangian::heat_for(double gap) { return kHeatPerGap * gap; }

void Lagrangian::aim(double cost, Index centers, double gap) {
  State &state = state_.edit();
  const double scale = cost > 0 ? std::min(cost / std::max<Index>(centers, 1), kLargestScale) : 0;
  state.usual_heat = heat_for(gap);
  constexpr double kCloseEnough = 0.1;
  if (std::abs(scale - state.scale) <= kCloseEnough * scale) return;
  state.scale = scale;
  set_heat(state.heat > 0 ? std::min(state.heat, state.usual_heat) : state.usual_heat);
}

Smoothing Lagrangian::smoothing() const {
  const double softness = state_->heat * state_->scale;
  return {softness > 0 ? std::max(softness, kSmallestSoftness) : 0, state_->level,
          kTolerancePerHeat * heat()};
}

void Lagrangian::set_heat(double heat) {
  State &state = state_.edit();
  if (space_.pays_to_open() && state.heat > 0 && state.level < kLargestScale)
    state.level *= heat / state.heat;
  state.heat = heat;
  survey();
}

void Lagrangian::nudge(Index clients) {
  for (Index n = 0; n < clients && instance().size() > 0; ++n) {
    const auto client = static_cast<Index>((state_->cursor + kStride) % instance().size());
    state_.edit().cursor = client;
    space_.meter.charge(kWorkOfBid);
    prices_.reprice(client, smoothing());
    changed();
  }
}

double Lagrangian::run(Index clients, double target, const Budget &budget) {
  const double before = survey();
  progress_ = 0;
  for (Index left = clients; left > 0 && value() < target && !budget.spent();) {
    const Index some = std::min(kSurveyEvery, left);
    nudge(some);
    left -= some;
  }
  const double after = survey();
  return std::max(after - before, progress_);
}

void Lagrangian::forget_prices() {
  prices_.assign(std::vector<double>(instance().size()));
  value_known_ = false;
}

double Lagrangian::offer(const std::vector<double> &prices) {
  const std::vector<double> before = prices_.all();
  const double bound_before = survey();
  prices_.assign(prices);
  if (survey() < bound_before) prices_.assign(before);
  return survey();
}

double Lagrangian::share(Index site, const Smoothing &smoothing) const {
  const double exponent = (prices_.surplus(site) - smoothing.level) / smoothing.softness;
  return exponent > -kLargestExponent ? std::exp(std::min(exponent, kLargestExponent)) : 0;
}

void Lagrangian::shares(std::vector<double> &out) {
  survey();
  const Smoothing smoothing = this->smoothing();
  out.assign(prices_.sites().count, 0);
  for (Index site = 0; smoothing.softness > 0 && site < count_of(out); ++site) {
    out[site] = share(site, smoothing);
  }
}

double Lagrangian::fractional_estimate() const {
  const Smoothing smoothing = this->smoothing();
  double estimate = prices_.total() - prices_.pinned_surplus();
  for (Index site = 0; site < prices_.sites().count; ++site) {
    const double part = share(site, smoothing);
    if (part > 0) estimate -= part * prices_.surplus(site);
  }
  return estimate;
}

void Lagrangian::rebuild() {
  prices_.rebuild();
  value_known_ = false;
}

void Lagrangian::save(Writer &out) const {
  prices_.save(out);
  for (const double value :
       {state_->scale, state_->heat, state_->usual_heat, state_->level, state_->threshold}) {
    out.f64(value);
  }
  out.u32(state_->cursor);
  out.u32(state_->unsurveyed);
}

void Lagrangian::load(Reader &in) {
  prices_.load(in);
  state_.edit() = {in.amount(), in.amount(), in.amount(), in.f64(), in.f64(), in.u32(), in.u32()};
  Reader::require(state_->scale <= kLargestScale && state_->heat <= 1 && state_->usual_heat <= 1 &&
                      std::isfinite(state_->level) && std::isfinite(state_->threshold),
                  "the smoothing is out of range");
}

}  // namespace dc
