#include "kcenter/search/finish.hpp"

#include <algorithm>
#include <tuple>

namespace dc::radius {
namespace {

constexpr Finish::Params kFinish;

}  // namespace

void Finish::list_new_sites() {
  new_sites_.clear();
  for (const Coverage::Slot &slot : coverage_.slots()) {
    if (slot.site != kNone && standings_[slot.site] == Standing::kNew)
      new_sites_.push_back(slot.site);
  }
  std::sort(new_sites_.begin(), new_sites_.end());
}

// Closes a site, and leaves the points that this exposes in order, the farthest first.
void Finish::take_out(Index site) {
  std::vector<Coverage::Exposed> &own = coverage_.exposed;
  own.clear();
  past_covers_.clear();
  coverage_.changed.clear();
  coverage_.close(coverage_.slot_of(site));
  const auto sorted = own.begin() + std::min(kFinish.screening_points, count_of(own));
  std::partial_sort(own.begin(), sorted, own.end(), [](const auto &a, const auto &b) {
    return std::tie(b.distance, a.point) < std::tie(a.distance, b.point);
  });
}

// Whether opening this site makes a cover.
bool Finish::suffices(Index site) {
  Index covered = 0;
  const Tally *tallies = set_.points().tallies.data();
  for (const Index point : balls_.points_of(site)) covered += tallies[point].count == 0 ? 1 : 0;
  return coverage_.uncovered() - covered <= outliers(space_);
}

// Each success may make room for another, so it goes on until there is none.
void Finish::undo_needless_changes() {
  const auto is_closed = [this](Index site) {
    return standings_[site] == Standing::kOpen && coverage_.slot_of(site) == kNone;
  };
  for (bool undone = true; std::exchange(undone, false);) {
    list_new_sites();
    for (const Index site : new_sites_) {
      take_out(site);
      Index back = kNone;
      if (coverage_.uncovered() > outliers(space_)) {
        for (const Index old : balls_.sites_of(coverage_.exposed.front().point)) {
          if (old < back && is_closed(old) && suffices(old)) back = old;
        }
        coverage_.open(back != kNone ? back : site);
      }
      undone |= back != kNone;
    }
  }
  for (const Index center : set_.centers()) {
    if (coverage_.open_count() < space_.options.k && is_closed(center)) coverage_.open(center);
  }
}

void Finish::place_well() {
  list_new_sites();
  hits_.assign(set_.sites().size(), 0);
  for (Index site : new_sites_) {
    take_out(site);
    list_candidates();
    double most = relief(site);
    for (const Index candidate : candidates_) {
      const double gain = suffices(candidate) ? relief(candidate) : 0;
      if (gain <= most) continue;
      most = gain;
      site = candidate;
    }
    coverage_.open(site);
  }
}

void Finish::list_candidates() {
  candidates_.clear();
  const Index screens = std::min(kFinish.screening_points, count_of(coverage_.exposed));
  for (Index n = 0; n < screens; ++n) {
    for (const Index site : balls_.sites_of(coverage_.exposed[n].point)) {
      if (++hits_[site] == screens) candidates_.push_back(site);
    }
  }
  for (Index n = 0; n < screens; ++n) {
    for (const Index site : balls_.sites_of(coverage_.exposed[n].point)) hits_[site] = 0;
  }
  const std::uint64_t salt = set_.random.next();
  const Index kept = std::min(kFinish.candidates, count_of(candidates_));
  std::partial_sort(candidates_.begin(), candidates_.begin() + kept, candidates_.end(),
                    [salt](Index a, Index b) { return scramble(salt + a) < scramble(salt + b); });
  candidates_.resize(kept);
}

// Close to 0 well inside the radius, and 1 at it.
double Finish::strain(double distance) const {
  double share = distance / balls_.radius();
  for (int squarings = 0; squarings < 3; ++squarings) share *= share;
  return share;
}

// How far inside the radius a site keeps the points that depend on it, in whole thousandths.
double Finish::relief(Index site) {
  const Ball points = balls_.points_of(site);
  const Tally *tallies = set_.points().tallies.data();
  std::int64_t sum = past_relief(site);
  for (Index n = 0; n < points.count; ++n) {
    const Index others = tallies[points.places[n]].count;
    if (others > 1) continue;
    sum += static_cast<std::int64_t>(1000 * (others == 0 ? 1 : kFinish.shared) *
                                     (1 - strain(points.distances[n])));
  }
  return static_cast<double>(sum);
}

// The same for past demand, for which it matters more to be covered at all.
std::int64_t Finish::past_relief(Index site) {
  past_.index().near(as_site(set_.sites().read(site)), balls_.radius(), near_);
  std::int64_t sum = 0;
  for (Index n = 0; n < near_.count; ++n) {
    const Index member = near_.index(n);
    Index others = past_covers_.find(member);
    if (others == kNone) {
      others = coverage_.slots_near(past_.index().read(member, scratch_), balls_.radius()).count;
      past_covers_.insert(member, others);
    }
    if (others > 0) continue;
    sum += static_cast<std::int64_t>(1000 * kFinish.past * past_.weight(member) *
                                     (1 - strain(near_.distances[n]) / 2));
  }
  return sum;
}

}  // namespace dc::radius
