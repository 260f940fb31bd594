#include "kmedian/bound/ascent.hpp"

#include <algorithm>
#include <vector>

namespace dc {
namespace {

// A climb has stalled once it would need more than this many sweeps at its present pace.
constexpr double kPatience = 2;
// It then divides the heat by kSharpening, but to no less than the usual heat over kSharpest.
constexpr double kSharpening = 1.5;
constexpr double kSharpest = 8;
// Sharpening wins back about this part of what the smoothing hides.
constexpr double kRecoverable = 0.5;

constexpr double kFirstHeat = 0.1;
constexpr double kHottest = 1e6;
constexpr double kHeating = 4;
constexpr double kCooling = 3;
constexpr int kSweepsWhileHeating = 6;
constexpr int kSweepsWhileCooling = 40;
// Prices have converged when a sweep gains less than this times the heat, as a part of the target.
constexpr double kConverged = 0.01;

}  // namespace

double climb(Lagrangian &bound, double target, const Budget &budget) {
  const Index size = bound.instance().size();
  const Index lap = std::max(size / 4, std::min<Index>(size, 128));
  bound.survey();
  while (bound.value() < target && !budget.spent() && bound.smoothing().softness > 0) {
    const double gain = bound.run(lap, target, budget);
    const double missing = target - bound.value();
    if (missing <= 0 || gain * kPatience * size > missing * lap || budget.spent()) continue;
    const double hidden = bound.fractional_estimate() - bound.value();
    if (!(kRecoverable * hidden > missing) || bound.heat() < bound.usual_heat() / kSharpest) break;
    bound.set_heat(bound.heat() / kSharpening);
  }
  return bound.value();
}

double anneal(Lagrangian &bound, double target, double finest_gap, const Budget &budget) {
  if (bound.survey() >= target || bound.smoothing().softness == 0) return bound.value();
  const std::vector<double> prices_before = bound.prices().all();
  const double bound_before = bound.value();
  // Prices that prove so little were set for other points, and may be far too high.
  if (bound_before < target / 2) bound.forget_prices();

  // False if the budget ran out or the target was reached.
  const auto converge = [&](double heat, int most_sweeps) {
    bound.set_heat(heat);
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      const double gain = bound.run(bound.instance().size(), target, budget);
      if (bound.value() >= target || budget.spent()) return false;
      if (gain < kConverged * heat * target) break;
    }
    return true;
  };
  const auto within_reach = [&] { return bound.fractional_estimate() >= target; };

  // Prices move by about the softness in a sweep. While the estimate is short of the target they
  // have far to go, and only more heat gets them there.
  const double usual = bound.usual_heat();
  double heat = std::max(usual, kFirstHeat);
  bool going = converge(heat, kSweepsWhileHeating);
  while (going && !within_reach() && bound.smoothing().softness < target && heat < kHottest) {
    heat *= kHeating;
    going = converge(heat, kSweepsWhileHeating);
  }
  const double coldest = std::min(Lagrangian::heat_for(finest_gap), usual);
  while (going && heat > coldest && (heat > usual || within_reach())) {
    heat = std::max(heat / kCooling, coldest);
    going = converge(heat, kSweepsWhileCooling);
  }
  bound.set_heat(std::min(heat, usual));
  return bound.value() < bound_before ? bound.offer(prices_before) : bound.value();
}

}  // namespace dc
