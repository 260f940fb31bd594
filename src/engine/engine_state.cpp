// An engine's state in a snapshot. docs/guide/snapshots.md describes the fields.
#include <algorithm>
#include <cmath>

#include "engine/engine.hpp"
#include "engine/planning/deferred.hpp"

namespace dc {

void Engine::save(Writer &out) const {
  out.u64(steps_);
  out.u64(*space_.next_key);
  out.f64(last_.cost);
  out.f64(last_.result.lower_bound);
  out.f64(last_.result.fractional_recourse);
  out.flag(last_.result.estimated);
  for (const Role role : kRoles) space_.table(role).save(out);
  ledger_.save(out);
  out.f64(space_.duration);
  out.u32(last_.unserved);
  feed_.save(out);
  out.u64(retired_sites_);
  out.u64(repairs_);
  out.u32(static_cast<std::uint32_t>(last_move_));
  out.u32(strategy_.state_version());
  strategy_.save(out);
}

void Engine::load(Reader &in, std::uint32_t format) {
  steps_ = in.u64();
  space_.next_key.edit() = in.u64();
  Reader::require(steps_ <= kLargestCounter && *space_.next_key <= kLargestCounter,
                  "a counter is absurd");
  last_.cost = in.amount();
  last_.result.lower_bound = in.amount();
  last_.result.fractional_recourse = in.amount();
  last_.result.estimated = in.flag();

  Keys keys{*space_.next_key, {}};
  for (const Role role : kRoles) load_table(in, space_, role, space_.table(role), keys);
  ledger_.load(in, format, keys);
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
  Reader::require(retired_sites_ <= *space_.next_key, "more sites were retired than have arrived");
  if (format >= 4) {
    repairs_ = in.u64();
    last_move_ = load_cause(in);
  }

  rebuild(Valid::kCenters);
  last_.departed = solution_.departed();
  load_working_state(in);
  if (format < 3) retired_sites_ = sites_known_retired();
  last_.guarantee = strategy_.guarantee();
  // At the edge of a radius, another machine's rounding may change the cost by any amount.
  if (space_.options.metric != DC_CALLBACK && space_.options.radius == 0) check_loaded_cost();
  space_.journal.commit();
  view_.publish(View::of(space_.metric, ledger_));
  if (deferred() == nullptr) return;
  last_.result.pending = deferred()->pending();
  reserve(with_headroom(space_.points.size()));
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
  return *space_.next_key - std::min(*space_.next_key, strategy_.sites_kept() + ledger_.given());
}

// Another machine may have rounded the distances differently.
void Engine::check_loaded_cost() {
  rebuild(Valid::kSolution);
  double slack = 1e-9 * last_.cost;
  for (Index point = 0; point < space_.points.size(); ++point) {
    slack += 2 * space_.metric.noise() * space_.points[point].value;
  }
  Reader::require(std::abs(solution_.cost() - last_.cost) <= slack,
                  "the cost is not that of the centers");
}

}  // namespace dc
