#include "kmedian/past/merit.hpp"

#include <algorithm>

namespace dc::kmedian {
namespace {

struct MeritParams {
  // A gain on the live points lasts for this part of their mean age, as they leave one by one.
  static constexpr double kOfMeanAge = 0.3;
  // One that has held for some time lasts for this part of it. So a shift is followed once it has
  // cost as much as the way there and back.
  static constexpr double kOfHorizon = 0.5;
  // One that has always held has no way back to pay for, and lasts for so many times the past.
  static constexpr double kOfWholePast = 2;
  // A move that adds no recourse must gain this part of the price, so that the search ends soon.
  static constexpr double kFreeMove = 0.05;
  // A move follows drift if the whole past shows less than this part of its present gain.
  static constexpr double kDrift = 0.25;

  // To close another center instead, the past must gain so many times what the present loses.
  static constexpr double kExchangeRate = 8;
  // To open another site instead, the past must exceed beta at the first by this factor. With less,
  // streams that never come back take more moves, since the present has less to spare.
  static constexpr double kClearFailure = 1.25;
};

// Whether the new center would have failed the past, while the other site holds both past and
// present. The measure is the mean distance that the center gives its clients now.
bool holds_both(const Retrospect &past, const Retrospect::Option &option) {
  const double beta = past.options().beta;
  const Index last = past.bands() - 1;
  const auto [weights, costs] = past.cluster_of(option.move.closing);
  const double allowed = beta * costs[0] * (weights[last] / weights[0]);
  return costs[last] > MeritParams::kClearFailure * allowed &&
         costs[last] - option.gains[last] <= allowed &&
         costs[0] - option.gains[0] <= beta * costs[0];
}

}  // namespace

double paying_merit(const Retrospect &past, const Retrospect::Option &option, double lifetime) {
  const Index last = past.bands() - 1;
  const bool free = option.recourse <= 0;
  double held = kInfinity;
  double value = -kInfinity;
  for (Index band = 0; band <= last; ++band) {
    held = std::min(held, option.gains[band]);
    // With no price to restrain it, a move must not give up the long run for the short.
    if (free && band < last) continue;
    double time = past.horizons()[band] *
                  (band == last ? MeritParams::kOfWholePast : MeritParams::kOfHorizon);
    if (band == 0) time = std::max(time, MeritParams::kOfMeanAge * past.mean_age());
    const double gain = std::min(held, option.gains[band] - past.noise()[band]);
    value = std::max(value, gain * std::min(time, lifetime));
  }
  return value / past.options().move_cost / (free ? MeritParams::kFreeMove : option.recourse);
}

double lasting_merit(const Retrospect &past, const Retrospect::Option &option) {
  if (option.recourse > 0 || option.move.closing == kNone) return 0;
  const Index last = past.bands() - 1;
  const bool reopens = past.is_settled(option.move.opening);
  if (!reopens && !holds_both(past, option)) return 0;
  const double loss = -option.gains[0] * (reopens ? MeritParams::kExchangeRate : 1);
  return option.gains[last] / std::max(loss, past.noise()[last]);
}

bool follows_drift(const Retrospect &past, const Retrospect::Option &option) {
  return option.recourse > 0 && option.move.closing != kNone &&
         option.gains[past.bands() - 1] < MeritParams::kDrift * option.gains[0];
}

}  // namespace dc::kmedian
