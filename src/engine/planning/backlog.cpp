#include "engine/planning/backlog.hpp"

#include <algorithm>

#include "engine/options.hpp"
#include "strategy/strategy.hpp"

namespace dc {

void Settings::put_in(dc_options &options) const noexcept {
  options.k = k;
  options.beta = beta;
  options.move_cost = move_cost;
}

void Settings::save(Writer &out) const {
  out.u32(k);
  out.f64(beta);
  out.f64(move_cost);
}

Settings Settings::load(Reader &in, const dc_options &options) {
  const Settings settings{in.u32(), in.f64(), in.f64()};
  const OptionsProblem problem = find_field_problem(settings.in(options));
  Reader::require(problem.status == DC_OK, problem.sentence);
  return settings;
}

Backlog::Backlog(const Space &space)
    : space_(space),
      points_(space.metric, journal_),
      sites_(space.metric, journal_),
      head_(journal_),
      centers_(journal_) {}

void Backlog::add(Role role, const Table &table, Index index) {
  part(role).added.add(table[index], table.position(index, position_));
}

bool Backlog::remove(Role role, const WeightedId &leaver) {
  const Index index = added(role).find(leaver.id);
  if (index != kNone) {
    part(role).added.remove(index);
    return false;
  }
  part(role).removed.push_back(leaver);
  return true;
}

void Backlog::add_difference(const Space &leader) {
  for (const Role role : kRoles) {
    const Table &before = space_.table(role);
    const Table &after = leader.table(role);
    for (Index index = 0; index < before.size(); ++index) {
      const Table::Entry &entry = before[index];
      if (!after.holds(entry.name(), index)) remove(role, {entry.id, entry.value});
    }
    for (Index index = 0; index < after.size(); ++index) {
      if (!before.holds(after[index].name(), index)) add(role, after, index);
    }
  }
}

void Backlog::append(const Backlog &later) {
  for (const Role role : kRoles) {
    for (const WeightedId &leaver : later.removed(role)) remove(role, leaver);
    const Table &added = later.added(role);
    for (Index index = 0; index < added.size(); ++index) add(role, added, index);
  }
  if (later.head().imposes()) impose(later.head().imposed_for);
  if (later.head().has_steps) end_step(later.head().settings, later.head().duration);
  set_centers({});
}

void Backlog::end_step(const Settings &settings, double duration) {
  Head &head = head_.edit();
  head.has_steps = true;
  head.duration = std::min(head.duration + duration, kLargestValue);
  head.settings = settings;
}

void Backlog::clear() noexcept {
  for (const Role role : kRoles) {
    part(role).added.clear();
    part(role).removed.reset();
  }
  head_.reset();
  centers_.reset();
}

std::size_t Backlog::bytes() const {
  return bytes_of(points_.added, points_.removed, sites_.added, sites_.removed);
}

void Backlog::save(Writer &out) const {
  out.flag(head_->has_steps);
  if (!head_->has_steps) return;
  out.u32(static_cast<std::uint32_t>(head_->imposed_for));
  out.f64(head_->duration);
  head_->settings.save(out);
  for (const Role role : kRoles) {
    save_list(removed(role), out);
    added(role).save(out);
  }
  save_centers(centers(), out);
}

void Backlog::load(Reader &in, Keys &keys) {
  if (!in.flag()) return;
  head_.edit() = {true, load_cause(in), in.f64(), Settings::load(in, space_.options)};
  Reader::require(is_amount(head_->duration), "a duration is out of range");
  for (const Role role : kRoles) {
    part(role).removed.edit_all() = load_list(in);
    load_table(in, space_, role, part(role).added, keys);
  }
  set_centers(load_centers(in, space_));
  commit();
}

}  // namespace dc
