#include "engine/engine.hpp"

#include "base/testing.hpp"
#include "engine/matrix_checks.hpp"
#include "strategy/certified/certified.hpp"
#include "strategy/competitive/competitive.hpp"
#include "strategy/hybrid/hybrid.hpp"

namespace dc {
namespace {

// What storing or removing an entry costs, in distances, so that progress is reported in a batch.
constexpr std::uint64_t kWorkOfChange = 256;

std::unique_ptr<Strategy> make_strategy(const Space &space, Solution &solution) {
  if (space.options.strategy == DC_COMPETITIVE) return make_competitive(space, solution);
  if (space.options.strategy == DC_HYBRID) return make_hybrid(space, solution);
  return make_certified(space, solution);
}

}  // namespace

Engine::Engine(const dc_options &options)
    : space_(options),
      ledger_(space_),
      runner_(space_, make_strategy, &ledger_),
      feed_(solution_),
      checker_(space_),
      next_key_(space_.journal) {
  space_.journal.commit();
  last_.guarantee = strategy_.guarantee();
}

void Engine::run_step(std::size_t changes, const std::function<void()> &apply) {
  space_.meter.restart();
  StepResult result;
  try {
    if (valid_.load(std::memory_order_relaxed) != Valid::kStrategy) {
      rebuild(Valid::kStrategy, space_.meter);
    }
    runner_.begin_step(changes);
    apply();
    result = strategy_.settle();
    solution_.require_finite_cost();
    ledger_.prepare(solution_);
    feed_.prepare(space_);
    if (kChecked) check_caches();
  } catch (...) {
    space_.journal.roll_back();
    ledger_.abandon();
    feed_.abandon();
    valid_ = Valid::kNothing;
    throw;
  }
  space_.journal.commit();
  ledger_.commit();
  feed_.commit();
  last_ = {result, solution_.cost(), strategy_.guarantee(), solution_.unserved(),
           solution_.departed()};
  ++steps_;
  retired_sites_ += result.retired_sites;
  DC_INVARIANT(ledger_.matches(solution_));
}

// A call that changes nothing still empties the lists of what the last one changed.
void Engine::record_no_step() noexcept {
  ledger_.commit();
  feed_.commit();
}

void Engine::update(const Changes &changes) {
  checker_.check(changes);
  if (changes.count() == 0) return record_no_step();
  step(changes.count(), [&] { apply(changes); });
}

void Engine::reconfigure(std::uint32_t k, double beta, double move_cost) {
  const dc_options before = space_.options;
  dc_options wanted = before;
  wanted.k = k;
  wanted.beta = beta;
  wanted.move_cost = move_cost;
  require_none(find_field_problem(wanted));
  if (k == before.k && beta == before.beta && move_cost == before.move_cost) {
    return record_no_step();
  }
  rebuild_for_reading(Valid::kCenters);
  if (!space_.pays_to_open() && k < solution_.pins()) {
    fail(DC_ERR_INFEASIBLE, "k = %u is less than the %u pinned sites", k, solution_.pins());
  }
  try {
    step(1, [&] {
      space_.options = wanted;
      strategy_.options_changed();
    });
  } catch (...) {
    space_.options = before;
    throw;
  }
}

void Engine::set_duration(double duration) {
  if (!is_amount(duration)) {
    fail(DC_ERR_INVALID_ARGUMENT,
         "the duration is %g; it must be finite, not negative and at most 1e150", duration);
  }
  space_.duration = duration;
}

void Engine::track_reassignments(bool on) {
  if (!on) return feed_.turn_off();
  if (feed_.on()) return;
  space_.meter.restart();
  rebuild(Valid::kSolution, space_.meter);
  feed_.turn_on(space_);
}

void Engine::extend_matrix(const double *rows, std::size_t row_count, const double *columns,
                           std::size_t column_count) {
  space_.extend_matrix(checked_extension(space_.options, rows, row_count, columns, column_count));
}

dc_stats Engine::stats() const {
  dc_stats stats{};
  stats.points = space_.points.size();
  stats.sites = space_.sites().size() + last_.departed;
  stats.centers = ledger_.entries().size();
  stats.steps = steps_;
  stats.recourse = ledger_.recourse();
  stats.cost = last_.cost;
  stats.lower_bound = last_.result.lower_bound;
  stats.guarantee = last_.guarantee;
  stats.fractional_recourse = last_.result.fractional_recourse;
  stats.unserved = last_.unserved;
  stats.retired_sites = retired_sites_;
  stats.proof = last_.result.estimated ? DC_PROOF_ESTIMATED : DC_PROOF_EXACT;
  if (stats.cost > stats.guarantee * stats.lower_bound) {
    stats.proof = DC_PROOF_NONE;
    // That promises a true bound, and a sample gives none.
    if (last_.result.estimated) stats.lower_bound = 0;
  }
  return stats;
}

const CenterSet &Engine::centers() const {
  rebuild_for_reading(Valid::kCenters);
  return solution_.centers();
}

const Solution &Engine::solution() const {
  rebuild_for_reading(Valid::kSolution);
  return solution_;
}

// Placing the points leaves the centers alone, so their readers need not wait for it.
void Engine::rebuild_for_reading(Valid wanted) const {
  if (valid_ >= wanted) return;
  const std::lock_guard lock(rebuilding_);
  Meter silent;
  rebuild(wanted, silent);
}

void Engine::rebuild(Valid wanted, Meter &meter) const {
  if (valid_ == Valid::kNothing) {
    solution_.restore(ledger_.centers());
    valid_ = Valid::kCenters;
  }
  if (valid_ == Valid::kCenters && wanted > Valid::kCenters) {
    solution_.assign_all(meter);
    valid_ = Valid::kSolution;
  }
  if (wanted == Valid::kStrategy) {
    strategy_.rebuild();
    valid_ = Valid::kStrategy;
  }
}

void Engine::check_caches() {
  space_.points.check();
  space_.declared.check();
  runner_.check();
}

void Engine::apply(const Changes &changes) {
  const Role role = changes.role;
  Table &table = space_.table(role);
  if (changes.count() > 2) {
    const auto after =
        static_cast<Index>(table.size() - changes.removed_count + changes.added_count);
    table.reserve(after, changes.removed_count);
    if (role == Role::kPoint) solution_.reserve(after);
  }
  for (std::size_t n = 0; n < changes.removed_count; ++n) {
    space_.meter.charge(kWorkOfChange);
    const Index index = table.find(changes.removed[n]);
    runner_.leaving(role, index);
    table.remove(index);
  }
  for (std::size_t n = 0; n < changes.added_count; ++n) {
    space_.meter.charge(kWorkOfChange);
    table.add({changes.added[n], next_key_.edit()++, value_of(changes, n, space_.options)},
              changes.positions + n * space_.metric.dimension());
    runner_.added(role, table.size() - 1);
  }
}

}  // namespace dc
