#include "engine/engine.hpp"

#include <cinttypes>

#include "strategy/certified/certified.hpp"
#include "strategy/competitive/competitive.hpp"

namespace dc {
namespace {

// What storing or removing an entry costs, in distances, so that progress is reported in a batch.
constexpr std::uint64_t kWorkOfChange = 256;

std::unique_ptr<Strategy> make_strategy(const Space &space, Solution &solution) {
  if (space.options.strategy != DC_CERTIFIED) return make_competitive(space, solution);
  return space.options.objective == DC_K_CENTER ? make_certified_radius(space, solution)
                                                : make_certified_sum(space, solution);
}

}  // namespace

Engine::Engine(const dc_options &options)
    : space_(options),
      solution_(space_),
      ledger_(space_),
      checker_(space_),
      strategy_(make_strategy(space_, solution_)),
      next_key_(space_.journal) {
  space_.journal.commit();
}

template <class Apply>
void Engine::step(std::size_t changes, Apply apply) {
  space_.meter.restart();
  try {
    if (!caches_valid_) rebuild();
    const std::uint64_t version = solution_.version();
    strategy_->begin_step(changes);
    apply();
    const StepResult result = strategy_->settle();
    solution_.require_finite_cost();
    solution_.version() == version ? ledger_.record_no_change() : ledger_.record(solution_);
    result_ = result;
  } catch (...) {
    space_.journal.roll_back();
    caches_valid_ = false;
    throw;
  }
  space_.journal.commit();
  cost_ = solution_.cost();
  ++steps_;
}

void Engine::update(const Changes &changes) {
  checker_.check(changes);
  if (changes.count() == 0) return ledger_.record_no_change();
  step(changes.count(), [&] {
    for (std::size_t n = 0; n < changes.removed_count; ++n)
      remove(changes.role, changes.removed[n]);
    for (std::size_t n = 0; n < changes.added_count; ++n) add(changes, n);
  });
}

void Engine::pin(Id id, bool pinned) {
  if (!space_.allows_pins()) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "pinning site id %" PRIu64 " needs DC_SITES_DECLARED and the DC_CERTIFIED strategy", id);
  }
  const Index site = space_.declared.find(id);
  if (site == kNone) fail(DC_ERR_UNKNOWN_ID, "site id %" PRIu64 " is unknown", id);
  const Key key = space_.declared[site].key;

  Index pins = 0;
  bool already = false;
  for (const Ledger::Entry &entry : ledger_.entries()) {
    pins += entry.center.pinned ? 1 : 0;
    already |= entry.center.pinned && entry.center.key == key;
  }
  if (already == pinned) return ledger_.record_no_change();
  if (pinned && pins == space_.center_limit()) {
    fail(DC_ERR_INFEASIBLE, "pinning site id %" PRIu64 " would pin more than k = %u sites", id,
         space_.options.k);
  }
  step(1, [&] {
    pinned ? open_pinned(site) : unpin(solution_.find(key));
    strategy_->pins_changed();
  });
}

dc_stats Engine::stats() const {
  dc_stats stats{};
  stats.points = space_.points.size();
  stats.sites = space_.sites().size();
  for (const Ledger::Entry &entry : ledger_.entries()) {
    stats.sites += space_.sites().find(entry.center.id, entry.center.key) == kNone ? 1 : 0;
  }
  stats.centers = ledger_.entries().size();
  stats.steps = steps_;
  stats.recourse = ledger_.recourse();
  stats.cost = cost_;
  stats.lower_bound = result_.lower_bound;
  stats.guarantee = strategy_->guarantee();
  stats.fractional_recourse = result_.fractional_recourse;
  const bool proved = stats.cost <= stats.guarantee * stats.lower_bound;
  stats.proof = proved ? DC_PROOF_EXACT : DC_PROOF_NONE;
  if (result_.estimated) stats.proof = DC_PROOF_ESTIMATED;
  return stats;
}

void Engine::rebuild() {
  solution_.restore(ledger_.centers());
  solution_.assign_all();
  strategy_->rebuild();
  caches_valid_ = true;
}

void Engine::add(const Changes &changes, std::size_t n) {
  space_.meter.charge(kWorkOfChange);
  Table &table = changes.role == Role::kPoint ? space_.points : space_.declared;
  table.add({changes.added[n], next_key_.edit()++, value_of(changes, n, space_.options)},
            changes.positions + n * space_.metric.dimension());
  if (changes.role == Role::kSite) return strategy_->site_added(table.size() - 1);
  solution_.point_added();
  strategy_->point_added(table.size() - 1);
}

void Engine::remove(Role role, Id id) {
  space_.meter.charge(kWorkOfChange);
  Table &table = role == Role::kPoint ? space_.points : space_.declared;
  const Index index = table.find(id);
  if (role == Role::kSite || space_.options.sites == DC_SITES_LIVE) {
    const Index center = solution_.find(table[index].key);
    if (center != kNone) solution_.close(center);
  }
  if (role == Role::kSite) {
    strategy_->site_leaving(index);
  } else {
    strategy_->point_leaving(index);
    solution_.point_leaving(index);
  }
  table.remove(index);
}

// A free center at the same position would be left with an empty cluster, so it closes.
void Engine::open_pinned(Index site) {
  const Key key = space_.declared[site].key;
  if (solution_.find(key) == kNone) solution_.open(site);
  solution_.set_pinned(solution_.find(key), true);
  for (Index center = solution_.size(); center-- > 0;) {
    const bool twin = solution_.cloud().coincides(center, space_.declared.cloud(), site);
    if (twin && !solution_[center].pinned) solution_.close(center);
  }
}

// Only pins may share a position.
void Engine::unpin(Index center) {
  solution_.set_pinned(center, false);
  for (Index other = 0; other < solution_.size(); ++other) {
    const bool twin = solution_.cloud().coincides(center, solution_.cloud(), other);
    if (twin && other != center) return solution_.close(center);
  }
}

}  // namespace dc
