#include "kmedian/past/merit.hpp"

#include <algorithm>

namespace dc::kmedian {
namespace {

struct MeritParams {
  // A gain that has held for some time lasts for this part of it. So a shift is followed once it
  // has cost as much as the way there and back.
  static constexpr double kOfHorizon = 0.5;
  // One that has always held has no way back to pay for, and lasts for so many times the past.
  static constexpr double kOfWholePast = 2;
  // It counts for at most so many times its worst horizon, where the others count for that alone.
  static constexpr double kOverWorst = 2;
  // A move that adds no recourse must gain this part of the price, so that the search ends soon.
  static constexpr double kFreeMove = 0.05;
  // A move follows drift if the whole past shows less than this part of its present gain.
  static constexpr double kDrift = 0.25;

  // Another way to make a forced change must gain so many times the noise.
  static constexpr double kOverNoise = 2;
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

double Outlook::shortest_horizon(double price, double cost) const {
  return std::max(price / cost, least / MeritParams::kOfHorizon);
}

double paying_merit(const Retrospect &past, const Retrospect::Option &option, Outlook outlook) {
  const Index last = past.bands() - 1;
  const bool free = option.recourse <= 0;
  double held = kInfinity;
  double value = -kInfinity;
  for (Index band = 0; band <= last; ++band) {
    held = std::min(held, option.gains[band]);
    // With no price to restrain it, a move must not give up the long run for the short.
    if (free && band < last) continue;
    const double gain = std::min(held * (band == last ? MeritParams::kOverWorst : 1),
                                 option.gains[band] - past.noise()[band]);
    const double time = past.horizons()[band] *
                        (band == last ? MeritParams::kOfWholePast : MeritParams::kOfHorizon);
    value = std::max(value, gain * std::min(std::max(time, outlook.least), outlook.most));
  }
  return value / past.options().move_cost / (free ? MeritParams::kFreeMove : option.recourse);
}

double lasting_merit(const Retrospect &past, const Retrospect::Option &option) {
  if (option.recourse > 0 || option.move.closing == kNone) return 0;
  const Index last = past.bands() - 1;
  const bool reopens = past.is_settled(option.move.opening);
  if (!reopens && !holds_both(past, option)) return 0;
  const double loss = -option.gains[0] * (reopens ? MeritParams::kExchangeRate : 1);
  return option.gains[last] / std::max(loss, MeritParams::kOverNoise * past.noise()[last]);
}

bool follows_drift(const Retrospect &past, const Retrospect::Option &option) {
  return option.recourse > 0 && option.move.closing != kNone &&
         option.gains[past.bands() - 1] < MeritParams::kDrift * option.gains[0];
}

}  // namespace dc::kmedian
