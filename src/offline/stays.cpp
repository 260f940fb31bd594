#include "offline/stays.hpp"

#include <algorithm>

namespace dc::offline {

// The pricing problem is a maximum subarray, found in one pass. Of equal stays it takes the one
// that opens and closes last.
PricedStay best_stay(Index site, Tenure tenure, const std::vector<Gain> &gains, Step horizon) {
  PricedStay best{{site, 0, 0}, 0};
  Step first = 0;
  Step unseen = 0;  // no gain from this step on has been added
  double sum = 0;
  const auto consider_ending = [&](Step last) {
    const Stay stay{site, first, last};
    const double yield = sum / stay.movement(horizon);
    if (yield > best.yield) best = {stay, yield};
  };
  for (const Gain &gain : gains) {
    if (sum > 0) consider_ending(gain.step - 1);
    const Step opening = std::min(gain.step, tenure.last_to_open);
    if (sum <= 0 && opening >= unseen) {
      first = opening;
      sum = 0;
    }
    sum += gain.amount;
    unseen = gain.step + 1;
  }
  consider_ending(std::min(tenure.last_to_hold, horizon - 1));
  return best;
}

}  // namespace dc::offline
