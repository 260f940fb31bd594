#include "kcenter/search/past_demand.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/random.hpp"

namespace dc::radius {
namespace {

constexpr PastDemand::Params kPast;

}  // namespace

PastDemand::PastDemand(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      weights_(space.journal),
      positions_(space.journal),
      index_(space.metric) {}

std::size_t PastDemand::capacity() const {
  return kPast.least_members + std::size_t{kPast.members_per_center} * space_.options.k;
}

void PastDemand::begin_step() {
  cost_ = solution_.cost();
  const double sample = kPast.share_per_turnover * static_cast<double>(capacity());
  share_ = space_.may_remember() ? sample / std::max<Index>(space_.points.size(), 1) : 0;
}

void PastDemand::point_leaving(Index point) {
  if (to_fraction(scramble(~space_.points[point].key)) >= share_ || solution_.size() == 0) return;
  const bool hard = solution_.distance(point) >= kPast.far_share * cost_ ||
                    solution_.members(solution_.owner(point)).size() <= kPast.few_members;
  if (!hard) return;
  if (const Index member = member_near(point); member != kNone) {
    if (weights_[member] < kPast.most_weight) ++weights_.edit(member);
    return;
  }
  while (size() >= capacity()) forget_one(space_.points[point].key);
  weights_.push_back(1);
  for (std::size_t axis = 0; axis < space_.metric.dimension(); ++axis) {
    positions_.push_back(space_.points.position(point, axis));
  }
  index_.push(space_.points.cloud().read(point, at_));
}

// A cost table has no distances between points, so there only the same row is near.
Index PastDemand::member_near(Index point) {
  if (!space_.metric.has_coordinates()) {
    const auto &rows = positions_.all();
    const auto same = std::find(rows.begin(), rows.end(), space_.points.position(point, 0));
    return same == rows.end() ? kNone : static_cast<Index>(same - rows.begin());
  }
  const double spacing = kPast.spacing * cost_ + 2 * space_.metric.noise();
  index_.near(as_site(space_.points.cloud().read(point, at_)), std::nextafter(spacing, kInfinity),
              near_);
  std::pair nearest(kInfinity, kNone);
  for (Index n = 0; n < near_.count; ++n) {
    nearest = std::min(nearest, {near_.distances[n], near_.index(n)});
  }
  return nearest.second;
}

void PastDemand::forget_one(Key salt) {
  Random random{scramble(salt)};
  Index lighter = random.below(size());
  Index heavier = random.below(size());
  if (weights_[heavier] < weights_[lighter]) std::swap(lighter, heavier);
  weights_.edit(heavier) = (weights_[heavier] + 1) / 2;
  const auto dimension = static_cast<Index>(space_.metric.dimension());
  for (Index axis = dimension; axis-- > 0;) positions_.swap_remove(lighter * dimension + axis);
  weights_.swap_remove(lighter);
  index_.swap_remove(lighter);
}

Cloud PastDemand::gather() {
  Cloud members(space_.metric);
  for (Index member = 0; member < size(); ++member) {
    members.push(space_.metric.embed(positions_.data() + member * space_.metric.dimension(), at_));
  }
  return members;
}

void PastDemand::save(Writer &out) const {
  out.u32(size());
  for (const Index weight : weights_.all()) out.u32(weight);
  for (const double value : positions_.all()) out.f64(value);
}

void PastDemand::load(Reader &in) {
  const std::size_t dimension = space_.metric.dimension();
  for (Index left = in.count(4 + 8 * dimension); left > 0; --left) weights_.push_back(in.u32());
  for (Index member = 0; member < size(); ++member) {
    for (std::size_t axis = 0; axis < dimension; ++axis) positions_.push_back(in.f64());
    const double *position = positions_.data() + member * dimension;
    Reader::require(weights_[member] <= kPast.most_weight &&
                        space_.metric.problem(position, Role::kPoint) == nullptr,
                    "a place of past demand is invalid");
  }
}

}  // namespace dc::radius
