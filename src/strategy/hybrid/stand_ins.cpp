#include "strategy/hybrid/stand_ins.hpp"

#include <algorithm>
#include <utility>

#include "base/testing.hpp"

namespace dc::hybrid {
namespace {

constexpr double kMetricStretch = 2;
// For the rounding of a measured stretch, and of the bound that is divided by it.
constexpr double kQuotientError = 1 + 1e-12;

}  // namespace

double StandIns::stretch() {
  if (shown_.departed() == paper_.departed() || space_.points.size() == 0) {
    known_.clear();
    return 1;
  }
  if (space_.metric.obeys_triangle()) return kMetricStretch;

  // A step's insertions come after its deletions, so they are the last points.
  const Table &points = space_.points;
  Index first = points.size();
  while (first > 0 && points[first - 1].key >= next_key_) --first;
  if (first < points.size()) next_key_ = points[points.size() - 1].key + 1;

  std::vector<Measurement> now;
  auto known = known_.begin();
  double largest = kMetricStretch;
  for (Index center = 0; center < shown_.size(); ++center) {
    const Key key = shown_[center].key;
    if (space_.site_of(shown_[center]) != kNone || paper_.find(key) != kNone) continue;
    while (known != known_.end() && known->extra < key) ++known;
    const bool holds =
        known != known_.end() && known->extra == key && take_in(center, first, *known);
    now.push_back(holds ? *known : measure(center));
    DC_INVARIANT(now.back().stretch == measure(center).stretch);
    largest = std::max(largest, now.back().stretch);
  }
  known_ = std::move(now);
  return largest * kQuotientError;
}

Name StandIns::name_of(Index point) const {
  return {space_.points[point].id, space_.points[point].key};
}

StandIns::Measurement StandIns::measure(Index center) {
  const Table &points = space_.points;
  points.cloud().row(as_site(shown_.cloud().read(center, scratch_)), row_);
  Index nearest = 0;
  for (Index point = 1; point < points.size(); ++point) {
    if (std::pair(row_[point], points[point].key) < std::pair(row_[nearest], points[nearest].key)) {
      nearest = point;
    }
  }
  Measurement fresh{shown_[center].key, name_of(nearest), row_[nearest], kMetricStretch,
                    name_of(nearest)};
  take_in(center, 0, fresh);
  return fresh;
}

// Takes in the points from `first` on. False if the extra must be measured afresh.
bool StandIns::take_in(Index center, Index first, Measurement &known) {
  if (find(known.stand_in) == kNone || find(known.worst) == kNone) return false;
  pair_.clear();
  pair_.push(shown_.cloud(), center);
  pair_.push(space_.points.cloud(), find(known.stand_in));
  for (Index point = first; point < space_.points.size(); ++point) {
    pair_.row(as_point(space_.points.cloud().read(point, scratch_)), row_);
    const double to_extra = row_[0];
    const double to_stand_in = row_[1];
    if (to_extra < known.distance) return false;
    if (to_stand_in == 0 || to_stand_in / to_extra <= known.stretch) continue;
    known.stretch = to_stand_in / to_extra;
    known.worst = name_of(point);
  }
  return true;
}

}  // namespace dc::hybrid
