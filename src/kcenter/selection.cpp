#include "kcenter/selection.hpp"

#include <algorithm>

#include "base/testing.hpp"

namespace dc::radius {

namespace {

// What finding a member in its table costs, in distances.
constexpr std::uint64_t kWorkOfMember = 16;

}  // namespace

Selection::Selection(const Space &space, const Solution &solution, const Table &table)
    : metric_(space.metric),
      solution_(solution),
      table_(table),
      names_(space.journal),
      index_(space.metric) {}

Index Selection::include(Index entry) {
  const Index place = find(table_[entry].key);
  if (place != kNone) return place;
  return append(table_[entry].name(), false, table_.cloud(), entry);
}

Index Selection::include_center(Index center) {
  const Name name = solution_[center].name();
  const Index place = find(name.key);
  if (place != kNone) return place;
  return append(name, table_.find(name) == kNone, solution_.cloud(), center);
}

void Selection::leaving(Index entry) {
  const Index place = find(table_[entry].key);
  if (place == kNone) return;
  if (solution_.find(table_[entry].key) == kNone) return remove(place);
  departed_[place] = 1;
  ++departed_count_;
}

void Selection::drop_closed_centers() {
  for (Index place = size(); place-- > 0;) {
    if (departed(place) && solution_.find(names_[place].key) == kNone) remove(place);
  }
}

void Selection::clear() {
  if (names_.empty()) return;
  names_.edit_all().clear();
  rebuild();
}

Index Selection::append(Name name, bool departed, const Cloud &cloud, Index member) {
  metric_.meter()->charge(kWorkOfMember);
  places_.insert(name.key, size());
  names_.push_back(name);
  tallies.emplace_back();
  departed_.push_back(departed ? 1 : 0);
  departed_count_ += departed_.back();
  if (indexed_) index_.push(cloud.read(member, scratch_));
  return size() - 1;
}

void Selection::remove(Index place) {
  places_.move(names_[size() - 1].key, place);
  places_.erase(names_[place].key);
  names_.swap_remove(place);
  swap_remove(tallies, place);
  departed_count_ -= departed_[place];
  swap_remove(departed_, place);
  if (indexed_) index_.swap_remove(place);
  indexed_ &= size() > 0;
}

// Only the Solution knows where a departed member stands. One whose center has closed is dropped
// before the next query, so any place will do for it.
Cloud Selection::gather() const {
  Cloud cloud(metric_);
  cloud.reserve(size());
  const Coordinates anywhere(metric_.width());
  for (Index place = 0; place < size(); ++place) {
    metric_.meter()->charge(kWorkOfMember);
    if (!departed(place)) {
      cloud.push(table_.cloud(), origin(place));
    } else if (const Index center = solution_.find(names_[place].key); center != kNone) {
      cloud.push(solution_.cloud(), center);
    } else {
      cloud.push(anywhere.data());
    }
  }
  return cloud;
}

void Selection::build_index() {
  if (!indexed_) index_.assign(gather());
  indexed_ = size() > 0;
}

void Selection::rebuild() {
  indexed_ = false;
  tallies.assign(size(), {});
  places_.clear();
  departed_.clear();
  departed_count_ = 0;
  for (Index place = 0; place < size(); ++place) {
    metric_.meter()->charge(kWorkOfMember);
    Reader::require(find(names_[place].key) == kNone, "the working set repeats a member");
    places_.insert(names_[place].key, place);
    departed_.push_back(origin(place) == kNone ? 1 : 0);
    departed_count_ += departed_.back();
  }
}

void Selection::check() const {
  DC_INVARIANT(tallies.size() == size() && departed_.size() == size());
  DC_INVARIANT(std::count(departed_.begin(), departed_.end(), 1) == departed_count_);
  Cloud members = gather();
  Coordinates at;
  for (Index place = 0; place < size(); ++place) {
    DC_INVARIANT(find(names_[place].key) == place && departed(place) == (origin(place) == kNone));
    const bool lost = departed(place) && solution_.find(names_[place].key) == kNone;
    if (indexed_ && lost) members.write(place, index_.read(place, at));
  }
  DC_INVARIANT(!indexed_ || index_.holds(members));
}

void Selection::save(Writer &out) const {
  out.u32(size());
  for (const Name &name : names_.all()) {
    out.u64(name.id);
    out.u64(name.key);
  }
}

void Selection::load(Reader &in) {
  for (Index left = in.count(sizeof(Name)); left > 0; --left)
    names_.push_back({in.u64(), in.u64()});
  rebuild();
}

}  // namespace dc::radius
