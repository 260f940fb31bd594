// An engine's state in a snapshot. docs/guide/snapshots.md describes the fields.
#include <algorithm>
#include <cmath>

#include "engine/engine.hpp"

namespace dc {
namespace {

void save_table(const Table &table, std::size_t dimension, Writer &out) {
  out.u32(table.size());
  for (Index index = 0; index < table.size(); ++index) {
    out.u64(table[index].id);
    out.u64(table[index].key);
    out.f64(table[index].value);
    for (std::size_t axis = 0; axis < dimension; ++axis) out.f64(table.position(index, axis));
  }
}

// `keys` collects the keys in use, which points and sites may not share.
void load_table(Reader &in, Space &space, Role role, Key next_key, IdMap &keys) {
  Table &table = space.table(role);
  const bool unweighted = role == Role::kPoint && space.options.objective == DC_K_CENTER;
  std::vector<double> position(space.metric.dimension());
  const Index count = in.count(24 + 8 * position.size());
  table.reserve(count, 0);
  for (Index n = 0; n < count; ++n) {
    const Table::Entry entry{in.u64(), in.u64(), in.f64()};
    for (double &value : position) value = in.f64();
    Reader::require(table.find(entry.id) == kNone, "an id is repeated");
    Reader::require(entry.key < next_key && keys.find(entry.key) == kNone, "a key is wrong");
    Reader::require(unweighted ? entry.value == 1 : is_amount(entry.value),
                    "a weight or an opening cost is out of range");
    Reader::require(space.metric.problem(position.data(), role) == nullptr,
                    "a position is invalid");
    keys.insert(entry.key, 0);
    table.add(entry, position.data());
  }
}

}  // namespace

void Engine::save(Writer &out) const {
  out.u64(steps_);
  out.u64(*next_key_);
  out.f64(last_.cost);
  out.f64(last_.result.lower_bound);
  out.f64(last_.result.fractional_recourse);
  out.flag(last_.result.estimated);
  save_table(space_.points, space_.metric.dimension(), out);
  save_table(space_.declared, space_.metric.dimension(), out);
  ledger_.save(out);
  out.f64(space_.duration);
  out.u32(last_.unserved);
  feed_.save(out);
  out.u64(retired_sites_);
  out.u32(strategy_.state_version());
  strategy_.save(out);
}

void Engine::load(Reader &in, std::uint32_t format) {
  steps_ = in.u64();
  next_key_.edit() = in.u64();
  Reader::require(steps_ <= kLargestCounter && *next_key_ <= kLargestCounter,
                  "a counter is absurd");
  last_.cost = in.amount();
  last_.result.lower_bound = in.amount();
  last_.result.fractional_recourse = in.amount();
  last_.result.estimated = in.flag();

  IdMap keys;
  load_table(in, space_, Role::kPoint, *next_key_, keys);
  load_table(in, space_, Role::kSite, *next_key_, keys);
  Reader::require(space_.has_declared_sites() || space_.declared.size() == 0,
                  "these options allow no declared site");
  ledger_.load(in, format, *next_key_);
  for (const Ledger::Entry &entry : ledger_.entries()) {
    const bool departed = space_.site_of(entry.center) == kNone;
    Reader::require(!departed || keys.find(entry.center.key) == kNone, "a center's id is wrong");
  }
  const std::size_t centers = ledger_.entries().size();
  Reader::require(centers > 0 || space_.points.size() == 0, "points have no center");
  if (space_.options.strategy == DC_CERTIFIED) {
    Reader::require(centers <= space_.center_limit(), "more than k centers are open");
    Reader::require(last_.result.estimated || last_.result.lower_bound <= last_.cost * (1 + 1e-9),
                    "the lower bound exceeds the cost");
  }

  if (format >= 2) {
    space_.duration = in.f64();
    Reader::require(is_amount(space_.duration), "the duration is out of range");
    last_.unserved = in.u32();
    Reader::require(last_.unserved <= (space_.options.penalty > 0 ? space_.points.size() : 0),
                    "too many points are unserved");
    feed_.load(in, ledger_.next_label());
  }
  if (format >= 3) retired_sites_ = in.u64();
  Reader::require(retired_sites_ <= *next_key_, "more sites were retired than have arrived");

  rebuild(Valid::kCenters, space_.meter);
  last_.departed = solution_.departed();
  load_working_state(in);
  if (format < 3) retired_sites_ = sites_known_retired();
  last_.guarantee = strategy_.guarantee();
  // At the edge of a radius, another machine's rounding may change the cost by any amount.
  if (space_.options.metric != DC_CALLBACK && space_.options.radius == 0) check_loaded_cost();
  space_.journal.commit();
}

// The last section, and the only one that a release may drop and rebuild.
void Engine::load_working_state(Reader &in) {
  const std::uint32_t version = in.u32();
  if (version == strategy_.state_version()) return strategy_.load(in);
  if (version == 0 || version > strategy_.state_version()) {
    fail(DC_ERR_BAD_SNAPSHOT,
         "the strategy's working state has version %u, and this library reads up to version %u",
         version, strategy_.state_version());
  }
  strategy_.upgrade(version, in);
  in.skip_rest();
}

// For the formats that did not count them. Each key went to a point, which brought a site, or to a
// center that the caller gave.
std::uint64_t Engine::sites_known_retired() const {
  if (space_.options.strategy == DC_CERTIFIED || space_.has_declared_sites()) return 0;
  return *next_key_ - std::min(*next_key_, strategy_.sites_kept() + ledger_.given());
}

// Another machine may have rounded the distances differently.
void Engine::check_loaded_cost() {
  rebuild(Valid::kSolution, space_.meter);
  double slack = 1e-9 * last_.cost;
  for (Index point = 0; point < space_.points.size(); ++point) {
    slack += 2 * space_.metric.noise() * space_.points[point].value;
  }
  Reader::require(std::abs(solution_.cost() - last_.cost) <= slack,
                  "the cost is not that of the centers");
}

}  // namespace dc
