#include "kmedian/instance.hpp"

#include <algorithm>

#include "base/testing.hpp"

namespace dc::kmedian {
namespace {

template <class List>
auto first_from(List &departed, Key key) {
  return std::lower_bound(departed.begin(), departed.end(), std::pair(key, Index{0}));
}

}  // namespace

Instance::Instance(const Space &space, const Solution &solution)
    : space_(space), solution_(solution), origins_(space.journal), weights_(space.journal) {}

const double *Instance::client_at(Index member, Coordinates &scratch) const {
  const Index point = point_of(member);
  if (point != kNone) return space_.points.cloud().read(point, scratch);
  return solution_.cloud().read(solution_.find(key_of(member)), scratch);
}

Cloud Instance::gather_clients() const {
  Cloud cloud(space_.metric);
  cloud.reserve(size());
  Coordinates scratch;
  for (Index member = 0; member < size(); ++member) {
    space_.meter.tick(member, Meter::kWorkOfFilling);
    cloud.push(client_at(member, scratch));
  }
  return cloud;
}

Key Instance::key_of(Index site) const {
  if (!members_are_sites()) return space_.declared[site].key;
  return point_of(site) != kNone ? space_.points[point_of(site)].key : origins_[site] - kDeparted;
}

Index Instance::site_of(const Center &center) const {
  const Index index = space_.site_of(center);
  if (index != kNone) return members_are_sites() ? member_of(index) : index;
  const auto at = first_from(departed_, center.key);
  return at != departed_.end() && at->first == center.key ? at->second : kNone;
}

Index Instance::abandoned() const {
  for (const auto &[key, member] : departed_) {
    if (solution_.find(key) == kNone) return member;
  }
  return kNone;
}

void Instance::point_leaving(Index point) {
  swap_remove(members_, point);
  if (point < count_of(members_) && members_[point] != kNone) {
    origins_.edit(members_[point]) = point;
  }
}

void Instance::add(Index point, double weight) { append(point, weight); }

void Instance::add_site(const Center &center) {
  const Index point = space_.site_of(center);
  append(point != kNone ? point : kDeparted + center.key, 0);
}

void Instance::append(std::uint64_t origin, double weight) {
  drop_table();
  total_weight_.set(size(), weight);
  origins_.push_back(origin);
  weights_.push_back(weight);
  record(size() - 1);
}

// Notes a member's number under its point or its key.
void Instance::record(Index member) {
  if (point_of(member) != kNone) {
    members_[point_of(member)] = member;
    return;
  }
  const Key key = origins_[member] - kDeparted;
  auto at = first_from(departed_, key);
  if (at == departed_.end() || at->first != key) at = departed_.emplace(at);
  *at = {key, member};
}

void Instance::set_weight(Index member, double weight) {
  weights_.edit(member) = weight;
  total_weight_.set(member, weight);
}

void Instance::depart(Index member) {
  const Key key = key_of(member);
  members_[point_of(member)] = kNone;
  origins_.edit(member) = kDeparted + key;
  record(member);
  set_weight(member, 0);
}

void Instance::remove(Index member) {
  drop_table();
  if (point_of(member) != kNone) {
    members_[point_of(member)] = kNone;
  } else {
    departed_.erase(first_from(departed_, key_of(member)));
  }
  const Index last = size() - 1;
  total_weight_.set(member, weights_[last]);
  total_weight_.set(last, 0);
  origins_.swap_remove(member);
  weights_.swap_remove(member);
  if (member != last) record(member);
}

void Instance::clear() {
  origins_.edit_all().clear();
  weights_.edit_all().clear();
  rebuild();
}

void Instance::tabulate() {
  if (table_ || !members_are_sites() || !DistanceTable::suits(space_.metric, size())) return;
  table_.emplace(gather_clients(), space_.meter);
}

void Instance::reserve(Index points) {
  origins_.reserve(points);
  weights_.reserve(points);
  members_.reserve(points);
  total_weight_.reserve(points);
}

void Instance::rebuild() {
  drop_table();
  members_.assign(space_.points.size(), kNone);
  departed_.clear();
  for (Index member = 0; member < size(); ++member) record(member);
  total_weight_.assign(size(), [this](Index member) { return weights_[member]; });
}

void Instance::check() const {
  std::vector<Index> members(space_.points.size(), kNone);
  std::vector<std::pair<Key, Index>> departed;
  for (Index member = 0; member < size(); ++member) {
    if (point_of(member) != kNone) members[point_of(member)] = member;
    if (point_of(member) == kNone) departed.emplace_back(key_of(member), member);
  }
  std::sort(departed.begin(), departed.end());
  Total weight(Total::Kind::kSum);
  weight.assign(size(), [this](Index member) { return weights_[member]; });
  DC_INVARIANT(members == members_ && departed == departed_ && weight.value() == total_weight());
  DC_INVARIANT(table() == nullptr && abandoned() == kNone);
  for (Index center = 0; center < solution_.size(); ++center) {
    DC_INVARIANT(site_of(solution_[center]) != kNone);
  }
}

void Instance::save(Writer &out) const {
  out.u32(size());
  for (Index member = 0; member < size(); ++member) {
    out.u64(origins_[member]);
    out.f64(weights_[member]);
  }
}

void Instance::load(Reader &in) {
  rebuild();
  for (Index left = in.count(16); left > 0; --left) {
    const std::uint64_t origin = in.u64();
    const double weight = in.amount();
    if (origin < kDeparted) {
      Reader::require(origin < members_.size() && members_[origin] == kNone,
                      "a client is no point, or is there twice");
    } else {
      const Index center = solution_.find(origin - kDeparted);
      Reader::require(members_are_sites() && center != kNone && weight == 0 &&
                          space_.site_of(solution_[center]) == kNone &&
                          site_of(solution_[center]) == kNone,
                      "a site belongs to no center");
    }
    append(origin, weight);
  }
  Reader::require(total_weight() < kInfinity, "the clients weigh too much");
  for (Index center = 0; center < solution_.size(); ++center) {
    Reader::require(site_of(solution_[center]) != kNone, "a center is unknown to the bound");
  }
}

bool Instance::holds_all_points() const {
  for (Index point = 0; point < space_.points.size(); ++point) {
    const Index member = member_of(point);
    if (member == kNone || weights_[member] != space_.points[point].value) return false;
  }
  return true;
}

}  // namespace dc::kmedian
