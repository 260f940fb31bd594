#include "engine/planning/handover.hpp"

#include <algorithm>
#include <map>

namespace dc {
namespace {

// What storing a point's center costs, in distances.
constexpr std::uint64_t kWorkOfPlacing = 2;

}  // namespace

std::uint64_t Handover::most_work(Index points, std::size_t centers) {
  return (points + std::uint64_t{1}) * (kWorkOfPlacing + CenterSet::work_of_scan(centers));
}

void Handover::aim(Moves moves) {
  centers_.assign(centers_after(moves));
  find_fates(std::move(moves));
  assignment_.clear(centers_);
  assignment_.reserve(space_.points.capacity());
}

bool Handover::narrow(Moves moves) {
  std::vector<bool> stays(centers_.size());
  for (const Center &center : centers_after(moves)) {
    const Index same = centers_.find(center.key);
    if (same == kNone || centers_[same].label != center.label) return false;
    stays[same] = true;
  }
  std::vector<Index> slots;
  for (Index center = centers_.size(); center-- > 0;) {
    if (stays[center]) continue;
    slots.push_back(centers_.slot_of(center));
    centers_.erase(center);
  }
  for (const Index slot : slots) assignment_.closed(centers_, slot);
  find_fates(std::move(moves));
  return true;
}

std::vector<Center> Handover::centers_after(Moves moves) const {
  std::sort(moves.closing.begin(), moves.closing.end());
  std::vector<Center> next;
  // A center that opens where one closes takes its label, and with it its ties.
  std::map<std::vector<double>, Label> vacated;
  for (Index center = 0; center < solution_.size(); ++center) {
    const Center &present = solution_[center];
    if (!std::binary_search(moves.closing.begin(), moves.closing.end(), present.key)) {
      next.push_back(present);
    } else if (space_.options.sites == DC_SITES_SEEN) {
      vacated.emplace(present.position, present.label);
    }
  }
  for (Center &center : moves.opening) {
    const auto twin = vacated.find(center.position);
    center.label = twin != vacated.end() ? twin->second : 0;
    next.push_back(std::move(center));
  }
  return next;
}

void Handover::find_fates(Moves moves) {
  CenterSet opening(space_.metric);
  opening.assign(moves.opening);
  CenterSet::Scratch scratch;
  fates_.assign(solution_.size(), {});
  for (Index center = 0; center < solution_.size(); ++center) {
    const Index same = centers_.find(solution_[center].key);
    if (same == kNone || !space_.metric.has_coordinates()) continue;
    const double *at = solution_.cloud().read(center, scratch.at);
    const double apart = opening.size() > 0 ? opening.nearest(at, scratch).distance : kInfinity;
    fates_[center] = {centers_.slot_of(same), space_.metric.safe_distance(apart)};
  }
  moves_ = std::move(moves);
}

std::uint64_t Handover::place_next() {
  const Index point = placed();
  const Fate &fate = fates_[solution_.owner(point)];
  const double distance = solution_.true_distance(point);
  Meter work;
  assignment_.append(distance < fate.safe ? CenterSet::Nearest{fate.slot, distance}
                                          : assignment_.nearest(centers_, point, work));
  return kWorkOfPlacing + work.work();
}

void Handover::point_leaving(Index point) {
  if (point >= placed()) return;
  if (ready()) return assignment_.remove(point);
  const Index last = space_.points.size() - 1;
  assignment_.replace(point, last, assignment_.nearest(centers_, last, space_.meter));
}

double Handover::cost() const {
  return assignment_.cost().value() + (space_.pays_to_open() ? centers_.opening_cost() : 0);
}

}  // namespace dc
