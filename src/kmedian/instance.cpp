#include "kmedian/instance.hpp"

namespace dc {
namespace {

// No center may be open in mid-step, and a weight of 0 must not turn that distance into NaN.
double service(double weight, double distance) { return weight > 0 ? weight * distance : 0; }

}  // namespace

Instance::Instance(const Space &space, const Solution &solution)
    : space_(space),
      solution_(solution),
      members_(space.journal),
      weights_(space.journal),
      cloud_(space.metric) {}

Index Instance::point_of(Index member) const {
  return space_.points.find(members_[member].id, members_[member].key);
}

Key Instance::key_of(Index site) const {
  return members_are_sites() ? members_[site].key : space_.declared[site].key;
}

Index Instance::site_of(const Center &center) const {
  return members_are_sites() ? find(center.key) : space_.declared.find(center.id);
}

void Instance::follow_centers() {
  distances_.resize(size());
  for (Index member = 0; member < size(); ++member) {
    distances_[member] = departed(member) ? 0 : solution_.distance(point_of(member));
  }
  service_.assign(size(), [this](Index m) { return service(weights_[m], distances_[m]); });
}

void Instance::add(Index point, double weight) {
  const Table::Entry &entry = space_.points[point];
  cloud_.push(space_.points.cloud(), point);
  append({entry.key, entry.id, false}, weight, solution_.distance(point));
}

void Instance::add_site(const Center &center) {
  cloud_.push(solution_.cloud(), solution_.find(center.key));
  append({center.key, center.id, space_.points.find(center.id, center.key) == kNone}, 0, 0);
}

void Instance::set_weight(Index member, double weight) {
  weights_.edit(member) = weight;
  set_totals(member, weight, distances_[member]);
}

void Instance::depart(Index member) {
  members_.edit(member).departed = true;
  distances_[member] = 0;
  set_weight(member, 0);
}

void Instance::remove(Index member) {
  const Index last = size() - 1;
  indexes_.move(members_[last].key, member);
  indexes_.erase(members_[member].key);
  set_totals(member, weights_[last], distances_[last]);
  set_totals(last, 0, 0);
  members_.swap_remove(member);
  weights_.swap_remove(member);
  swap_remove(distances_, member);
  cloud_.swap_remove(member);
}

void Instance::clear() {
  members_.edit_all().clear();
  weights_.edit_all().clear();
  rebuild();
}

void Instance::rebuild() {
  cloud_.clear();
  indexes_.clear();
  for (Index member = 0; member < size(); ++member) {
    const Key key = members_[member].key;
    indexes_.insert(key, member);
    if (departed(member)) {
      cloud_.push(solution_.cloud(), solution_.find(key));
    } else {
      cloud_.push(space_.points.cloud(), point_of(member));
    }
  }
  total_weight_.assign(size(), [this](Index member) { return weights_[member]; });
  follow_centers();
}

void Instance::save(Writer &out) const {
  out.u32(size());
  for (Index member = 0; member < size(); ++member) {
    out.u64(members_[member].key);
    out.u64(members_[member].id);
    out.f64(weights_[member]);
  }
}

void Instance::load(Reader &in) {
  for (Index left = in.count(24); left > 0; --left) {
    Member member{in.u64(), in.u64(), false};
    const double weight = in.amount();
    member.departed = space_.points.find(member.id, member.key) == kNone;
    const Index center = solution_.find(member.key);
    const bool kept_open = members_are_sites() && center != kNone && weight == 0;
    Reader::require(!member.departed || kept_open, "a price belongs to no point");
    Reader::require(center == kNone || solution_[center].id == member.id, "a site's id is wrong");
    Reader::require(find(member.key) == kNone, "a point has two prices");
    indexes_.insert(member.key, size());
    members_.push_back(member);
    weights_.push_back(weight);
  }
  for (Index center = 0; center < solution_.size(); ++center) {
    Reader::require(site_of(solution_[center]) != kNone, "a center is unknown to the bound");
  }
}

bool Instance::holds_all_points() const {
  for (Index point = 0; point < space_.points.size(); ++point) {
    const Index member = find(space_.points[point].key);
    if (member == kNone || departed(member)) return false;
    if (weights_[member] != space_.points[point].value) return false;
  }
  return true;
}

void Instance::append(const Member &member, double weight, double distance) {
  indexes_.insert(member.key, size());
  set_totals(size(), weight, distance);
  members_.push_back(member);
  weights_.push_back(weight);
  distances_.push_back(distance);
}

void Instance::set_totals(Index member, double weight, double distance) {
  total_weight_.set(member, weight);
  service_.set(member, service(weight, distance));
}

}  // namespace dc
