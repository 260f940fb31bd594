#include "kcenter/balls.hpp"

#include <algorithm>
#include <utility>

namespace dc::radius {
namespace {

constexpr Balls::Params kBalls;

}  // namespace

void Balls::Side::clear(Index members) {
  span_of.assign(members, kNone);
  spans.clear();
  places.clear();
  distances.clear();
}

void Balls::set_radius(double radius) {
  radius_ = radius;
  if (radius <= reach_ && 2 * radius > reach_ && members_ == set_.size()) return;
  reach_ = radius;
  members_ = set_.size();
  of_points_.clear(set_.points().size());
  of_sites_.clear(set_.sites().size());
}

void Balls::trim() {
  const std::size_t most = kBalls.least_entries + kBalls.entries_per_member * set_.size();
  if (of_points_.places.size() > most) of_points_.clear(set_.points().size());
  if (of_sites_.places.size() > most) of_sites_.clear(set_.sites().size());
}

void Balls::measure(Side &side, Index place, Role role) {
  Selection &own = role == Role::kPoint ? set_.points() : set_.sites();
  const Selection &other = role == Role::kPoint ? set_.sites() : set_.points();
  other.near({own.read(place), role}, reach_, found_);
  if (role == Role::kSite) {
    found_.filter([&other](Index point, double /*distance*/) { return !other.departed(point); });
  }
  side.span_of[place] = count_of(side.spans);
  side.spans.push_back({side.places.size(), found_.count, found_.count, reach_});
  side.places.insert(side.places.end(), found_.indexes.begin(),
                     found_.indexes.begin() + found_.count);
  side.distances.insert(side.distances.end(), found_.distances.begin(),
                        found_.distances.begin() + found_.count);
}

// Swaps every time, since a branch here would be mispredicted.
void Balls::partition(Side &side, Span &span) const {
  Index *places = side.places.data() + span.begin;
  double *distances = side.distances.data() + span.begin;
  const bool grows = radius_ > span.radius;
  const Index end = grows ? span.count : span.covered;
  Index covered = grows ? span.covered : 0;
  for (Index n = covered; n < end; ++n) {
    const bool inside = distances[n] < radius_;
    std::swap(places[n], places[covered]);
    std::swap(distances[n], distances[covered]);
    covered += inside ? 1 : 0;
  }
  span.covered = covered;
  span.radius = radius_;
}

}  // namespace dc::radius
