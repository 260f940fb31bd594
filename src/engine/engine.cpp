#include "engine/engine.hpp"

#include "base/testing.hpp"
#include "engine/matrix_checks.hpp"
#include "engine/planning/deferred.hpp"
#include "strategy/certified/certified.hpp"
#include "strategy/competitive/competitive.hpp"
#include "strategy/hybrid/hybrid.hpp"

namespace dc {
namespace {

std::unique_ptr<Strategy> make_strategy(const Space &space, Solution &solution) {
  if (space.options.strategy == DC_COMPETITIVE) return make_competitive(space, solution);
  if (space.options.strategy == DC_HYBRID) return make_hybrid(space, solution);
  if (space.options.deferred != 0) return std::make_unique<Deferred>(space, solution);
  return make_certified(space, solution);
}

}  // namespace

Engine::Engine(const dc_options &options)
    : space_(options),
      ledger_(space_),
      runner_(space_, make_strategy, &ledger_),
      feed_(solution_),
      checker_(space_) {
  space_.journal.commit();
  last_.guarantee = strategy_.guarantee();
  view_.publish(View::of(space_.metric, ledger_));
}

void Engine::begin_call() {
  space_.meter.restart();
  if (valid_.load(std::memory_order_relaxed) != Valid::kStrategy) rebuild(Valid::kStrategy);
}

void Engine::run_step(std::size_t changes, std::int32_t cause, const std::function<void()> &apply) {
  const Settings settings = Settings::of(space_.options);
  StepResult result;
  View::Share view;
  try {
    runner_.begin_step(changes);
    apply();
    result = runner_.settle();
    solution_.require_finite_cost();
    ledger_.prepare(solution_);
    feed_.prepare(space_);
    if (ledger_.changes()) view = View::of(space_.metric, ledger_);
    if (kChecked) check_caches();
  } catch (const Failure &failure) {
    if (failure.status() == DC_ERR_CANCELLED && !runner_.moved()) note_cancelled_step();
    undo_step(settings);
    throw;
  } catch (...) {
    undo_step(settings);
    throw;
  }
  space_.journal.commit();
  ledger_.commit();
  feed_.commit();
  if (view) {
    view_.publish(std::move(view));
    last_move_ = cause != DC_MOVE_NONE ? cause : result.cause;
  }
  last_ = {result, solution_.cost(), strategy_.guarantee(), solution_.unserved(),
           solution_.departed()};
  ++steps_;
  retired_sites_ += result.retired_sites;
  repairs_ += result.repairs;
  DC_INVARIANT(ledger_.matches(solution_));
}

// A step is cancelled only where it charges work, so its caches are wrong only in what it changed.
void Engine::note_cancelled_step() noexcept {
  try {
    strategy_.step_cancelled();
    undone_ = space_.points.edits();
  } catch (const std::bad_alloc &) {
    undone_.reset();
  }
}

void Engine::undo_step(const Settings &settings) noexcept {
  space_.journal.roll_back();
  settings.put_in(space_.options);
  ledger_.abandon();
  feed_.abandon();
  if (undone_) solution_.recount();
  valid_ = undone_ ? Valid::kCenters : Valid::kNothing;
}

// A call that changes nothing still empties the lists of what the last one changed.
void Engine::record_no_step() noexcept {
  ledger_.commit();
  feed_.commit();
}

void Engine::update(const Changes &changes) {
  checker_.check(changes);
  if (changes.count() == 0) return record_no_step();
  step(changes.count(), DC_MOVE_NONE, [&] { apply(changes); });
}

void Engine::reconfigure(std::uint32_t k, double beta, double move_cost) {
  const Settings settings{k, beta, move_cost};
  require_possible(settings.in(space_.options));
  if (settings == Settings::of(space_.options)) return record_no_step();
  step(1, DC_MOVE_CALLER, [&] {
    settings.put_in(space_.options);
    strategy_.options_changed();
  });
}

void Engine::require_possible(const dc_options &wanted) const {
  require_none(find_field_problem(wanted));
  rebuild_for_reading(Valid::kCenters);
  if (!space_.pays_to_open() && wanted.k < solution_.pins()) {
    fail(DC_ERR_INFEASIBLE, "k = %u is less than the %u pinned sites", wanted.k, solution_.pins());
  }
}

void Engine::reserve(std::size_t points) {
  if (points > DC_MAX_COUNT) {
    fail(DC_ERR_LIMIT, "%zu points would pass the limit of %d", points, DC_MAX_COUNT);
  }
  space_.points.reserve(static_cast<Index>(points), 0);
  runner_.reserve(static_cast<Index>(points));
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
  rebuild(Valid::kSolution);
  feed_.turn_on(space_);
}

void Engine::extend_matrix(const double *rows, std::size_t row_count, const double *columns,
                           std::size_t column_count) {
  const Extension extension =
      checked_extension(space_.options, rows, row_count, columns, column_count);
  Metric extended(space_.metric, nullptr, nullptr);
  extended.extend_matrix(extension);
  View::Share view = View::of(extended, ledger_);
  space_.share_matrix(extended);
  view_.publish(std::move(view));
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
  stats.repairs = repairs_;
  stats.last_move = last_move_;
  stats.pending = last_.result.pending ? 1 : 0;
  stats.proof = last_.result.estimated ? DC_PROOF_ESTIMATED : DC_PROOF_EXACT;
  if (stats.cost > stats.guarantee * stats.lower_bound) {
    stats.proof = DC_PROOF_NONE;
    // That promises a true bound, and a sample gives none.
    if (last_.result.estimated) stats.lower_bound = 0;
  }
  return stats;
}

std::size_t Engine::bytes() const {
  const std::lock_guard lock(rebuilding_);
  return sizeof *this + bytes_of(space_.points, space_.declared, space_.metric, runner_, feed_);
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
  rebuild(wanted);
}

// Readers come here too, and must leave the space's meter alone.
void Engine::rebuild(Valid wanted) const {
  if (valid_ == Valid::kNothing) {
    solution_.restore(ledger_.centers());
    valid_ = Valid::kCenters;
  }
  if (valid_ == Valid::kCenters && wanted > Valid::kCenters) {
    Meter silent;
    if (const std::optional<Table::Edits> edits = std::exchange(undone_, std::nullopt)) {
      solution_.assign_again(*edits, silent);
    } else {
      solution_.assign_all(silent);
    }
    valid_ = Valid::kSolution;
  }
  if (wanted == Valid::kStrategy) {
    const Meter::Uncounted rebuilding(space_.meter);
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
    // A batch that must pause to grow does so for the later calls too.
    const bool ahead = role == Role::kPoint && after > table.capacity() && deferred() != nullptr;
    const Index room = ahead ? with_headroom(after) : after;
    table.reserve(room, changes.removed_count);
    if (role == Role::kPoint) solution_.reserve(room);
    if (ahead) strategy_.reserve(room);
  }
  for (std::size_t n = 0; n < changes.removed_count; ++n)
    runner_.remove(role, table, changes.removed[n]);
  for (std::size_t n = 0; n < changes.added_count; ++n) {
    const Table::Entry entry{changes.added[n], space_.next_key.edit()++,
                             value_of(changes, n, space_.options)};
    runner_.add(role, table, entry, changes.positions + n * space_.metric.dimension());
  }
}

}  // namespace dc
