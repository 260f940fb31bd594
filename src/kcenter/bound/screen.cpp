#include "kcenter/bound/screen.hpp"

#include <algorithm>
#include <cmath>

#include "kcenter/bound/packing.hpp"

namespace dc::radius {
namespace {

// Between this length and its inverse, no square in a distance underflows to any effect.
constexpr double kShortestLength = 1e-100;
// Four times the relative error of one operation in single precision.
constexpr double kFloatError = 0x1p-22;
// With a larger share of the radius in doubt, too many entries would be suspects.
constexpr double kMostDoubt = 1e-3;
constexpr std::uint64_t kPairsPerUnitOfWork = 4;

}  // namespace

bool Screen::prepare(const Question &question, const Cloud &sources,
                     const std::vector<double> &masses) {
  const bool squared = space_.options.metric == DC_SQUARED_EUCLIDEAN;
  if (!squared && space_.options.metric != DC_EUCLIDEAN) return false;
  const double length = squared ? std::sqrt(question.radius) : question.radius;
  if (sources.size() == 0 || length < kShortestLength || length > 1 / kShortestLength) return false;

  of_sites_ = question.role == Role::kSite;
  scale_ = 1 / length;
  units_per_mass_ = 1 / (kGrain * std::max(question.threshold, 1.0));
  threshold_ = static_cast<std::int32_t>(question.threshold * units_per_mass_);
  sources.read(0, origin_);
  room_.resize(origin_.size() * kGroup);
  middles_.clear();
  balls_.clear();
  for (Index source = 0; source < sources.size(); ++source) {
    if (!add_ball(sources, source)) return false;
    set_mass(source, masses[source]);
  }
  return true;
}

// A position near the ball's edge is about as far from the origin as the middle is. Both are
// rounded in proportion to that, and their distance once more for each coordinate.
bool Screen::add_ball(const Cloud &sources, Index source) {
  const auto coordinate = [&](std::size_t c) {
    return (sources.at(source, c) - origin_[c]) * scale_;
  };
  double squared_norm = 0;
  for (std::size_t c = 0; c < origin_.size(); ++c) squared_norm += coordinate(c) * coordinate(c);
  const double doubt =
      kFloatError * (std::sqrt(squared_norm) + static_cast<double>(origin_.size()) + 1);
  if (doubt > kMostDoubt) return false;
  for (std::size_t c = 0; c < origin_.size(); ++c)
    middles_.push_back(static_cast<float>(coordinate(c)));
  const double radius = of_sites_ ? 1 + doubt : 1 - doubt;
  balls_.push_back({static_cast<float>(radius * radius), 0});
  return true;
}

void Screen::set_mass(Index source, double mass) {
  const double units = std::min<double>(mass * units_per_mass_, kFullLoad);
  balls_[source].mass = static_cast<std::int32_t>(of_sites_ ? std::ceil(units) : units);
}

void Screen::list_suspects(const Cloud &cloud, Span span, const std::vector<Index> &chosen,
                           std::vector<Index> &suspects) {
  const Index count = span.end - span.begin;
  space_.meter.charge(count * (1 + chosen.size() / kPairsPerUnitOfWork));
  if (loads_.size() < count + kGroup) loads_.resize(count + kGroup);
  const Weighing job{origin_.size(), origin_.data(), scale_,        middles_.data(),
                     balls_.data(),  chosen.data(),  chosen.size(), room_.data()};
  kernel_.weigh(job, cloud.start(span), count, loads_.data());
  for (Index n = 0; n < count; ++n) {
    if ((loads_[n] > threshold_) == of_sites_) suspects.push_back(span.begin + n);
  }
}

}  // namespace dc::radius
