#include "kmedian/past/past_demand.hpp"

#include <algorithm>
#include <cmath>

#include "base/bits.hpp"
#include "base/random.hpp"
#include "base/testing.hpp"
#include "kmedian/coreset.hpp"

namespace dc::kmedian {
namespace {

struct MemoryParams {
  // Stays for each center, of which a few count as so many more. A price turns on gains of a
  // percent or so, and three times the memory finds no more of them.
  static constexpr double kPerCenter = or_miniature(128, 1);
  static constexpr double kExtraCenters = 24;
  // Without a price, the past need only tell a good site from a bad one.
  static constexpr double kPerCenterUnpriced = or_miniature(16, 1);
  static constexpr double kExtraCentersUnpriced = 4;
  // The points that are live at any one time get this part of the capacity when they leave.
  static constexpr double kAdmitted = 0.5;
  // Thinning leaves this part of it.
  static constexpr double kAfterThinning = 0.75;
  // The clock starts again from 0 once it shows so many durations, before it rounds one away.
  static constexpr double kLongestRun = 0x1p36;
};

// Times are held above minus this, so that no difference of two overflows.
constexpr double kOldest = 1e300;

double share_of(double part, double whole) { return part > 0 ? part / std::max(part, whole) : 0; }

}  // namespace

PastDemand::PastDemand(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      clock_(space.journal, Clock{0, 0, space.options.move_cost > 0}),
      arrivals_(space.journal),
      stays_(space.journal),
      positions_(space.journal) {}

double PastDemand::mean_age() const {
  double mean = 0;
  for (Index point = 0; point < arrivals_.size(); ++point) {
    space_.meter.tick(point);
    mean += age_of(point) / arrivals_.size();
  }
  return mean;
}

double PastDemand::mean_stay() const {
  double weight = 0;
  for (const Stay &stay : stays()) weight += stay.weight;
  double mean = 0;
  for (const Stay &stay : stays()) mean += share_of(stay.weight, weight) * (stay.to - stay.from);
  return mean;
}

// Only with a price has the caller agreed that a callback may be asked about any past point.
double PastDemand::capacity() const {
  const double centers = solution_.size();
  if (clock_->priced) return MemoryParams::kPerCenter * (centers + MemoryParams::kExtraCenters);
  if (!space_.may_remember()) return 0;
  return MemoryParams::kPerCenterUnpriced * (centers + MemoryParams::kExtraCentersUnpriced);
}

void PastDemand::begin_step(double total_weight) {
  total_weight_ = total_weight;
  service_cost_ = solution_.service_cost();
  capacity_ = capacity();
  if (space_.points.size() == 0 && stays_.empty()) clock_.edit().origin = now();
  if (duration() > 0 && now() > MemoryParams::kLongestRun * duration()) restart_clock();
}

void PastDemand::point_leaving(Index point) {
  const double from = arrivals_[point];
  arrivals_.swap_remove(point);
  const double weight = space_.points[point].value;
  const double cost = std::min(weight * solution_.distance(point), kLargestCost);
  const double share = (share_of(weight, total_weight_) + share_of(cost, service_cost_)) / 2;
  const double chance = std::min(MemoryParams::kAdmitted * capacity_ * share, 1.0);
  const double lot =
      to_fraction(scramble(~space_.options.seed + scramble(space_.points[point].key)));
  if (lot + 0x1p-54 > chance || from == now()) return;
  stays_.push_back({weight / chance, from, now(), share / chance});
  for (std::size_t axis = 0; axis < space_.metric.dimension(); ++axis) {
    positions_.push_back(space_.points.position(point, axis));
  }
}

void PastDemand::options_changed() {
  if (clock_->priced != (space_.options.move_cost > 0)) forget();
}

void PastDemand::end_step() {
  clock_.edit().now += duration();
  if (stays_.size() > capacity()) thin();
}

void PastDemand::forget() {
  clock_.edit() = {0, 0, space_.options.move_cost > 0};
  arrivals_.edit_all().assign(space_.points.size(), 0);
  stays_.edit_all().clear();
  positions_.edit_all().clear();
}

void PastDemand::restart_clock() {
  const auto shift = [start = now()](double &time) { time = std::max(time - start, -kOldest); };
  for (double &arrival : arrivals_.edit_all()) shift(arrival);
  for (Stay &stay : stays_.edit_all()) {
    shift(stay.from);
    shift(stay.to);
  }
  shift(clock_.edit().origin);
  shift(clock_.edit().now);
}

// In proportion to importance and at most 1, and they add up to what thinning should leave or less.
std::vector<double> PastDemand::chances_to_stay() const {
  std::vector<double> chances;
  for (const Stay &stay : stays()) {
    chances.push_back(stay.share * share_of(stay.to - stay.from, now() - stay.from));
  }
  // The scale rises to its limit from below, as more and more stays become certain.
  const double wanted = MemoryParams::kAfterThinning * capacity();
  constexpr int kRounds = 8;
  double scale = 0;
  for (int round = 0; round < kRounds; ++round) {
    double certain = 0;
    double rest = 0;
    for (const double importance : chances) {
      const bool sure = scale * importance >= 1;
      certain += sure ? 1 : 0;
      rest += sure ? 0 : importance;
    }
    if (rest > 0) scale = std::clamp((wanted - certain) / rest, scale, kLargestCost);
  }
  for (double &chance : chances) chance = std::min(scale * chance, 1.0);
  return chances;
}

void PastDemand::thin() {
  constexpr std::uint64_t kWorkOfStay = 64;
  space_.meter.charge(kWorkOfStay * stays_.size());
  const std::size_t dimension = space_.metric.dimension();
  const std::vector<double> chances = chances_to_stay();
  double sum = to_fraction(scramble(space_.options.seed + bit_cast<std::uint64_t>(now())));
  std::vector<Stay> &stays = stays_.edit_all();
  std::vector<double> &positions = positions_.edit_all();
  std::size_t kept = 0;
  for (std::size_t stay = 0; stay < stays.size(); ++stay) {
    sum += chances[stay];
    if (sum < 1) continue;
    sum -= 1;
    const auto [weight, from, to, share] = stays[stay];
    stays[kept] = {std::min(weight / chances[stay], kLargestCost), from, to,
                   std::min(share / chances[stay], kLargestCost)};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      positions[kept * dimension + axis] = positions[stay * dimension + axis];
    }
    ++kept;
  }
  stays.resize(kept);
  positions.resize(kept * dimension);
}

void PastDemand::save(Writer &out) const {
  out.f64(clock_->now);
  out.f64(clock_->origin);
  for (const double arrival : arrivals_.all()) out.f64(arrival);
  out.u32(stays_.size());
  for (Index number = 0; number < stays_.size(); ++number) {
    const Stay &stay = stays_[number];
    for (const double value : {stay.weight, stay.from, stay.to, stay.share}) out.f64(value);
    for (std::size_t axis = 0; axis < space_.metric.dimension(); ++axis) {
      out.f64(position(number)[axis]);
    }
  }
}

void PastDemand::load(Reader &in) {
  const auto time_until = [&in](double latest) {
    const double time = in.f64();
    Reader::require(time >= -kOldest && time <= latest, "a time is out of range");
    return time;
  };
  clock_.edit().now = time_until(kOldest);
  clock_.edit().origin = time_until(now());
  for (Index point = 0; point < space_.points.size(); ++point)
    arrivals_.push_back(time_until(now()));
  const std::size_t dimension = space_.metric.dimension();
  for (Index left = in.count(sizeof(Stay) + sizeof(double) * dimension); left > 0; --left) {
    const Stay stay{in.amount(), time_until(now()), time_until(now()), in.amount()};
    Reader::require(stay.from <= stay.to && std::max(stay.weight, stay.share) <= kLargestCost,
                    "a past point is out of range");
    stays_.push_back(stay);
    for (std::size_t axis = 0; axis < dimension; ++axis) positions_.push_back(in.f64());
    Reader::require(space_.metric.problem(position(stays_.size() - 1), Role::kPoint) == nullptr,
                    "a past point's position is invalid");
  }
}

}  // namespace dc::kmedian
