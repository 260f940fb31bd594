#include "kmedian/bound/ascent.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "base/testing.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

struct AscentParams {
  // A climb has stalled once it would need more than this many sweeps at its present pace.
  static constexpr double kPatience = 2;
  // It then divides the smoothing by the first, down to the usual over the second, provided that
  // the third part of what the smoothing hides would be enough.
  static constexpr double kSharpening = 1.5;
  static constexpr double kSharpest = 8;
  static constexpr double kRecoverable = 0.5;

  // A cold start begins with this much smoothing, and keeps this part of it for each next sweep.
  static constexpr double kColdSmoothing = 0.5;
  static constexpr double kColdDecay = 0.65;
  // Its first coreset has this many clients for each center, and each next one this many times
  // more.
  static constexpr double kFirstCoreset = or_miniature(32, 1);
  static constexpr double kCoresetGrowth = 4;

  // Annealing begins with this much. Prices move by about mu in a sweep, so while they have far to
  // go it is multiplied by the second, and then divided by the third, after so many sweeps at most.
  static constexpr double kFirstSmoothing = 0.1;
  static constexpr double kRise = 4;
  static constexpr double kFall = 3;
  static constexpr double kSweepsWhileRising = 6;
  static constexpr double kSweepsWhileFalling = 40;
  // Prices have converged when a sweep gains less than this times the smoothing, of the target.
  static constexpr double kConverged = 0.01;
};

// The clients that weigh anything in a coreset, or in the whole instance.
class Stage {
 public:
  // Of infinite size, it has the given weights.
  Stage(const Instance &instance, const std::vector<double> &weights,
        const std::optional<Sensitivity> &sensitivity, double size)
      : instance_(instance), sensitivity_(sensitivity) {
    const Space &space = instance.space();
    for (Index member = 0; member < instance.size(); ++member) {
      space.meter.tick(member);
      double weight = weights[member];
      if (weight > 0 && size < kInfinity) {
        const Index point = instance.point_of(member);
        weight *= sensitivity->draw(space, instance.solution(), point, size, 0) /
                  space.points[point].value;
      }
      if (weight > 0) members_.push_back(member);
      weights_.push_back(weight);
    }
  }

  [[nodiscard]] const std::vector<double> &weights() const { return weights_; }

  // Each client takes its weight as it bids. Those of the last stage lose as much as the new ones
  // bring, so the loads stay in balance all along.
  void sweep(Lagrangian &bound) const {
    for (std::size_t n = 0; n < members_.size(); ++n) {
      const Index member = members_[n * kScatter % members_.size()];
      const bool guided = sensitivity_ && bound.prices().all()[member] == 0;
      bound.bid(member, weights_[member],
                guided ? sensitivity_->reach(instance_.solution(), instance_.point_of(member)) : 0);
    }
  }

 private:
  const Instance &instance_;
  const std::optional<Sensitivity> &sensitivity_;
  std::vector<Index> members_;
  std::vector<double> weights_;
};

}  // namespace

double climb(Lagrangian &bound, double target, const Budget &budget) {
  const Index size = bound.instance().size();
  const Index lap = std::max(size / 4, std::min<Index>(size, 128));
  bound.survey();
  while (bound.value() < target && !budget.spent() && bound.steering().smoothing > 0) {
    const double gain = bound.ascend(lap, target, budget);
    const double missing = target - bound.value();
    if (missing <= 0 || gain * AscentParams::kPatience * size > missing * lap || budget.spent()) {
      continue;
    }
    const double hidden = bound.fractional_estimate() - bound.value();
    if (!(AscentParams::kRecoverable * hidden > missing) ||
        bound.smoothing() < bound.usual_smoothing() / AscentParams::kSharpest) {
      break;
    }
    bound.set_smoothing(bound.smoothing() / AscentParams::kSharpening);
  }
  return bound.value();
}

double start_cold(Lagrangian &bound) {
  const Instance &instance = bound.instance();
  const std::vector<double> weights = instance.weights();
  // Centers that are far fewer than the optimum's say little about it.
  std::optional<Sensitivity> sensitivity;
  if (2 * instance.solution().size() > bound.centers()) {
    sensitivity.emplace(instance.space(), instance.solution());
  }
  const auto worthwhile = [&](double size, double saving) {
    return sensitivity && saving * size < instance.size() ? size : kInfinity;
  };
  bound.tabulate();

  double size = worthwhile(AscentParams::kFirstCoreset * (bound.centers() + 8), 2);
  {
    const Stage first(instance, weights, sensitivity, size);
    bound.restart(first.weights());
    bound.regroup_after(0);
    const double usual = bound.usual_smoothing();
    for (double smoothing = AscentParams::kColdSmoothing; smoothing > usual;
         smoothing *= AscentParams::kColdDecay) {
      bound.set_smoothing(smoothing);
      first.sweep(bound);
    }
    bound.set_smoothing(usual);
    first.sweep(bound);
  }
  while (size < kInfinity) {
    size = worthwhile(size * AscentParams::kCoresetGrowth, AscentParams::kCoresetGrowth);
    const Stage next(instance, weights, sensitivity, size);
    next.sweep(bound);
    if (size < kInfinity) next.sweep(bound);
  }
  return bound.survey();
}

double aim_at(Lagrangian &bound, double cost, Index centers, double gap) {
  bound.aim(cost, centers, gap);
  if (cost == 0 || (!bound.unpriced() && bound.survey() >= cost / 2)) return bound.value();
  const double bound_before = bound.value();
  const std::vector<double> before =
      bound_before > 0 ? bound.prices().all() : std::vector<double>();
  return start_cold(bound) < bound_before ? bound.offer(before) : bound.value();
}

double anneal(Lagrangian &bound, double target, double finest_gap, const Budget &budget) {
  if (bound.survey() >= target || bound.steering().smoothing == 0) return bound.value();
  bound.tabulate();
  const std::vector<double> prices_before = bound.prices().all();
  const double bound_before = bound.value();

  // False if the budget ran out or the target was reached.
  const auto converge = [&](double smoothing, double most_sweeps) {
    bound.set_smoothing(smoothing);
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      const double gain = bound.ascend(bound.instance().size(), target, budget);
      if (bound.value() >= target || budget.spent()) return false;
      if (gain < AscentParams::kConverged * smoothing * target) break;
    }
    return true;
  };
  const auto within_reach = [&] { return bound.fractional_estimate() >= target; };

  const double usual = bound.usual_smoothing();
  double smoothing = std::max(usual, AscentParams::kFirstSmoothing);
  bool going = converge(smoothing, AscentParams::kSweepsWhileRising);
  while (going && !within_reach() && smoothing < bound.centers()) {
    smoothing *= AscentParams::kRise;
    going = converge(smoothing, AscentParams::kSweepsWhileRising);
  }
  const double least = std::min(Lagrangian::smoothing_for(finest_gap), usual);
  while (going && smoothing > least && (smoothing > usual || within_reach())) {
    smoothing = std::max(smoothing / AscentParams::kFall, least);
    going = converge(smoothing, AscentParams::kSweepsWhileFalling);
  }
  bound.set_smoothing(std::min(smoothing, usual));
  return bound.value() < bound_before ? bound.offer(prices_before) : bound.value();
}

}  // namespace dc::kmedian
