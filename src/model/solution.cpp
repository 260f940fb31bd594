#include "model/solution.hpp"

#include <algorithm>
#include <tuple>

#include "base/testing.hpp"

namespace dc {
namespace {

// Changing one center in this many costs about as much as placing every point anew.
constexpr std::size_t kCentersPerChange = 4;

}  // namespace

Solution::Solution(const Space &space, Labeller *labeller)
    : space_(space), labeller_(labeller), centers_(space.metric), assignment_(space) {}

std::vector<Center> Solution::list() const {
  std::vector<Center> centers;
  centers.reserve(size());
  for (Index center = 0; center < size(); ++center) centers.push_back(centers_[center]);
  return centers;
}

void Solution::require_finite_cost() const {
  if (cost() < kInfinity) return;
  fail(DC_ERR_LIMIT, "the cost is too large for a double: scale the weights or distances down");
}

// ---- Changes to the centers ---------------------------------------------------------------------

void Solution::open(Center center) {
  announce_opening(center);
  count(center, 1);
  const Index opened = centers_.insert(std::move(center));
  if (size() == 1) {
    log_all();
    return assign_all();
  }
  for (const auto &[point, from] : assignment_.opened(centers_, opened)) log(point, from);
  add_opening_costs();
}

Index Solution::open_alone(Index site) {
  const Key key = space_.sites()[site].key;
  if (find(key) == kNone) open(site);
  for (const Key twin : centers_.at(space_.sites().cloud(), site)) {
    if (twin != key && !centers_[find(twin)].pinned) close(find(twin));
  }
  return find(key);
}

void Solution::close(Index center) {
  const Index slot = centers_.slot_of(center);
  for (const Index point : members(center)) log(point, slot);
  announce_closing(center);
  count(centers_[center], -1);
  centers_.erase(center);
  assignment_.closed(centers_, slot);
  add_opening_costs();
}

void Solution::apply(Moves moves) {
  if (moves.count() * kCentersPerChange <= size()) {
    for (Center &center : moves.opening) open(std::move(center));
    for (const Key key : moves.closing) close(find(key));
    return;
  }
  log_all();
  replace_centers(std::move(moves));
  assign_all();
}

void Solution::apply(Moves moves, const CenterSet &next, Assignment &assignment) {
  for (Index point = 0; log_ != nullptr && point < assignment_.size(); ++point) {
    const Index slot = assignment_.owner(point);
    if (centers_.in_slot(slot).key != next.in_slot(assignment.owner(point)).key) log(point, slot);
  }
  replace_centers(std::move(moves));
  centers_.take_slots_of(next);
  std::swap(assignment_, assignment);
  add_opening_costs();
}

Moves Solution::moves_to(const std::vector<Center> &centers) const {
  Moves moves;
  for (const Center &center : centers) {
    if (find(center.key) == kNone) moves.opening.push_back(center);
  }
  for (Index center = 0; center < size(); ++center) {
    if (!std::binary_search(centers.begin(), centers.end(), centers_[center], has_lower_key)) {
      moves.closing.push_back(centers_[center].key);
    }
  }
  return moves;
}

// Leaves the assignment behind.
void Solution::replace_centers(Moves moves) {
  std::vector<bool> closed(size());
  for (const Key key : moves.closing) {
    announce_closing(find(key));
    closed[find(key)] = true;
  }
  for (Center &center : moves.opening) announce_opening(center);
  for (Index center = 0; center < size(); ++center) {
    if (!closed[center]) moves.opening.push_back(centers_[center]);
  }
  restore(std::move(moves.opening));
}

void Solution::set_pinned(Index center, bool pinned) {
  count(centers_[center], -1);
  centers_.set_pinned(center, pinned);
  count(centers_[center], 1);
  ++version_;
}

void Solution::restore(std::vector<Center> centers) {
  ++version_;
  for (Center &center : centers) {
    if (labeller_ == nullptr) center.label = 0;
  }
  centers_.assign(std::move(centers));
  recount();
}

void Solution::recount() {
  pins_ = departed_ = 0;
  for (Index center = 0; center < size(); ++center) count(centers_[center], 1);
}

void Solution::assign_all(Meter &meter) {
  assignment_.assign_all(centers_, meter);
  add_opening_costs();
}

void Solution::announce_opening(Center &center) {
  ++version_;
  center.label = labeller_ != nullptr ? labeller_->opening(center) : 0;
}

// An heir stands at the same position, so the ties that it now wins are the closing center's.
void Solution::announce_closing(Index center) {
  ++version_;
  if (labeller_ == nullptr) return;
  const std::optional<Key> heir = labeller_->closing(centers_[center]);
  if (heir) centers_.set_label(find(*heir), centers_[center].label);
}

void Solution::count(const Center &center, int change) {
  if (center.pinned) pins_ += change;
  if (space_.site_of(center) == kNone) departed_ += change;
}

void Solution::add_opening_costs() {
  opening_cost_ = space_.pays_to_open() ? centers_.opening_cost() : 0;
}

// ---- Changes to the points ----------------------------------------------------------------------

void Solution::point_added() {
  const Index point = assignment_.size();
  log(point, kNone);
  assignment_.append(assignment_.nearest(centers_, point, space_.meter));
}

void Solution::point_leaving(Index point) {
  if (space_.options.sites == DC_SITES_SEEN && find(space_.points[point].key) != kNone) ++departed_;
  log(point, assignment_.owner(point));
  assignment_.remove(point);
}

void Solution::log(Index point, Index slot) {
  if (log_ == nullptr) return;
  log_->push_back({space_.points[point].id, slot == kNone ? 0 : centers_.in_slot(slot).label, 0});
}

void Solution::log_all() {
  for (Index point = 0; log_ != nullptr && point < assignment_.size(); ++point) {
    log(point, assignment_.owner(point));
  }
}

// ---- Invariants ---------------------------------------------------------------------------------

void Solution::check() const {
  Solution fresh(space_, labeller_);
  fresh.restore(list());
  fresh.add_opening_costs();
  DC_INVARIANT(cloud() == fresh.cloud() && opening_cost_ == fresh.opening_cost_);
  DC_INVARIANT(pins_ == fresh.pins_ && departed_ == fresh.departed_);
  Coordinates at;
  CenterSet::Scratch scratch;
  for (Index point = 0; point < space_.points.size(); ++point) {
    const Index slot = fresh.centers_.nearest(space_.points.cloud().read(point, at), scratch).slot;
    DC_INVARIANT(owner(point) == fresh.centers_.index_of(slot));
  }
  assignment_.check(centers_);
}

bool Solution::has(const Center &center) const {
  const auto fields = [](const Center &one) {
    return std::tie(one.id, one.opening_cost, one.pinned, one.position, one.label);
  };
  return find(center.key) != kNone && fields(centers_[find(center.key)]) == fields(center);
}

}  // namespace dc
