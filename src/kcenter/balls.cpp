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
  for (Page &each : pages) {
    each.places.clear();
    each.distances.clear();
  }
  page = entries = 0;
}

Balls::Page &Balls::Side::page_for(Index count) {
  const auto fits = [count](const Page &one) {
    return one.places.size() + count <= one.places.capacity();
  };
  while (page < pages.size() && !fits(pages[page])) ++page;
  if (page == pages.size()) {
    const std::size_t size = std::max<std::size_t>(count, std::min(entries, kBalls.largest_page));
    Page fresh;
    fresh.places.reserve(size);
    fresh.distances.reserve(fresh.places.capacity());
    pages.push_back(std::move(fresh));
  }
  entries += count;
  return pages[page];
}

std::size_t Balls::Side::bytes() const {
  std::size_t bytes = bytes_of(span_of, spans);
  for (const Page &each : pages) bytes += bytes_of(each.places, each.distances);
  return bytes;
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
  if (of_points_.entries > most) of_points_.clear(set_.points().size());
  if (of_sites_.entries > most) of_sites_.clear(set_.sites().size());
}

void Balls::measure(Side &side, Index place, Role role) {
  Selection &own = role == Role::kPoint ? set_.points() : set_.sites();
  const Selection &other = role == Role::kPoint ? set_.sites() : set_.points();
  other.near({own.read(place), role}, reach_, found_);
  if (role == Role::kSite) {
    found_.filter([&other](Index point, double /*distance*/) { return !other.departed(point); });
  }
  side.span_of[place] = count_of(side.spans);
  auto &[places, distances] = side.page_for(found_.count);
  side.spans.push_back({places.data() + places.size(), distances.data() + distances.size(),
                        found_.count, found_.count, reach_});
  places.insert(places.end(), found_.indexes.begin(), found_.indexes.begin() + found_.count);
  distances.insert(distances.end(), found_.distances.begin(),
                   found_.distances.begin() + found_.count);
}

// Swaps every time, since a branch here would be mispredicted.
void Balls::partition(Span &span) const {
  Index *places = span.places;
  double *distances = span.distances;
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
