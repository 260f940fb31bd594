#include "engine/planning/deferred.hpp"

#include <algorithm>
#include <utility>

namespace dc {
namespace {

// What a step gives the planner if no work was pending. Nearly all need less, so the proof seldom
// waits for dc_improve, and it is well under a millisecond in few dimensions.
constexpr std::uint64_t kWorkInStep = or_miniature(20000, 600);

}  // namespace

Deferred::Deferred(const Space &space, Solution &solution)
    : Undoable(space.journal),
      space_(space),
      solution_(solution),
      planner_(std::make_shared<Planner>(space)),
      progress_(space.journal),
      handover_(space, solution) {}

// ---- A step -------------------------------------------------------------------------------------

void Deferred::begin_step(std::size_t changes) {
  mark_changed();
  changed_input_ = changes > 0;
  was_pending_ = pending();
  repairs_ = 0;
}

void Deferred::point_leaving(Index point) {
  leaving(Role::kPoint, point);
  if (progress_->placed == 0) return;
  handover_.point_leaving(point);
  progress_.edit().placed = handover_.placed();
}

void Deferred::leaving(Role role, Index index) {
  const Table::Entry &entry = space_.table(role)[index];
  planner_->leaving(role, entry);
  if (space_.options.sites == DC_SITES_SEEN) return;
  for (const Center &center : moves_.opening) moves_stale_ |= center.key == entry.key;
}

void Deferred::overrule(std::int32_t cause) {
  planner_->impose(cause);
  changed_input_ = true;
  drop_moves();
}

void Deferred::hand_over() {
  handover_.complete();
  drop_moves();
}

void Deferred::replace_planner(std::shared_ptr<Planner> planner) {
  planner->reserve(space_.points.capacity());
  replaced_ = std::exchange(planner_, std::move(planner));
  planner_->learn_difference(space_, solution_);
  drop_moves();
}

StepResult Deferred::settle() {
  keep_feasible();
  review_moves();
  if (changed_input_) {
    planner_->end_step(Settings::of(space_.options), space_.duration);
    progress_.edit().outdated = was_pending_;
    if (!was_pending_) space_.meter.count(give_planner(kWorkInStep));
  }
  return result();
}

// Any site will do for now, and the smallest clusters are the quickest to close.
void Deferred::keep_feasible() {
  if (solution_.size() == 0 && space_.points.size() > 0) solution_.open(0);
  if (solution_.size() <= space_.center_limit()) return;
  std::vector<std::pair<std::size_t, Key>> free;
  for (Index center = 0; center < solution_.size(); ++center) {
    if (!solution_[center].pinned)
      free.emplace_back(solution_.members(center).size(), solution_[center].key);
  }
  std::sort(free.begin(), free.end());
  Moves moves;
  for (Index n = 0; n < solution_.size() - space_.center_limit(); ++n)
    moves.closing.push_back(free[n].second);
  solution_.apply(std::move(moves));
  overrule(DC_MOVE_CALLER);
}

StepResult Deferred::result() const {
  const bool unknown_sites = space_.options.sites == DC_SITES_SEEN && moves_.count() > 0;
  StepResult result;
  result.pending = pending();
  const bool estimated = planner_->replica().outcome().estimated;
  result.estimated = estimated && !result.pending;
  // An estimate is of the planned centers' cost, and no proof is worth much without points.
  if (!result.pending || (!estimated && space_.points.size() > 0)) {
    result.lower_bound = planner_->lower_bound(unknown_sites);
  }
  result.repairs = repairs_;
  return result;
}

void Deferred::commit() noexcept {
  planner_->commit();
  replaced_ = nullptr;
}

void Deferred::roll_back() noexcept {
  planner_->roll_back();
  if (replaced_) planner_ = std::exchange(replaced_, nullptr);
}

// ---- The moves ----------------------------------------------------------------------------------

// A center may open where a point has just left, but not at a site that has been taken away.
Moves Deferred::planned_moves() const {
  if (planner_->overruled()) return {};
  std::vector<Center> planned;
  for (const Center &center : planner_->replica().advisor().centers()) {
    if (space_.options.sites == DC_SITES_SEEN || space_.site_of(center) != kNone)
      planned.push_back(center);
  }
  const bool feasible =
      planned.empty() ? space_.points.size() == 0 : planned.size() <= space_.center_limit();
  return feasible ? solution_.moves_to(planned) : Moves();
}

void Deferred::drop_moves() {
  moves_stale_ = true;
  progress_.edit() = {progress_->outdated};
}

void Deferred::review_moves() {
  // Whether all centers may close depends on whether there are points.
  moves_stale_ |= had_points_ != (space_.points.size() > 0);
  if (!moves_stale_ && centers_seen_ == solution_.version()) return;
  find_moves();
  if (progress_->placed == 0) return;
  if (moves_.count() == 0 || !handover_.narrow(moves_)) progress_.edit().placed = 0;
}

void Deferred::find_moves() {
  moves_ = planned_moves();
  centers_seen_ = solution_.version();
  had_points_ = space_.points.size() > 0;
  moves_stale_ = false;
}

// Moves that were planned for older points must gain on these. That is known once all are placed.
bool Deferred::moves_are_useless() const {
  return progress_->outdated && progress_->placed == space_.points.size() &&
         (progress_->placed == 0 || handover_.cost() >= solution_.cost());
}

// ---- Between steps ------------------------------------------------------------------------------

Deferred::Slice Deferred::improve(std::uint64_t work) {
  Slice slice;
  slice.repeated = planner_->repeating();
  const std::uint64_t share = slice.repeated ? Meter::kReportEvery : planners_share(work);
  mark_changed();
  repairs_ = 0;
  try {
    if (share > 0) {
      slice.work = give_planner(std::min(share, Meter::kReportEvery));
    } else {
      slice = give_handover(std::min(work, Meter::kReportEvery));
    }
  } catch (...) {
    space_.journal.roll_back();
    if (share > 0) planner_->give_up_step();
    throw;
  }
  space_.journal.commit();
  return slice;
}

// Moves come first. But a call makes only one step, so if it has work to spare, the planner goes
// ahead and may amend them.
std::uint64_t Deferred::planners_share(std::uint64_t work) const {
  if (!planner_->behind()) return 0;
  if (moves_.count() == 0 || moves_are_useless()) return work;
  if (progress_->urgent) return 0;
  const std::size_t centers = solution_.size() + moves_.opening.size();
  return work - std::min(work, Handover::most_work(space_.points.size(), centers));
}

void Deferred::call_cancelled() noexcept {
  progress_.edit().urgent = moves_.count() > 0;
  space_.journal.commit();
}

std::uint64_t Deferred::give_planner(std::uint64_t work) {
  if (!planner_->running() && moves_.count() == 0) progress_.edit().outdated = false;
  const Planner::Slice slice = planner_->work(work, space_, solution_);
  if (slice.moved) drop_moves();
  review_moves();
  repairs_ = slice.repairs;
  return slice.work;
}

Deferred::Slice Deferred::give_handover(std::uint64_t work) {
  Slice slice;
  if (moves_are_useless()) {
    overrule(DC_MOVE_GUARANTEE);
    planner_->end_step(Settings::of(space_.options), 0);
    review_moves();
    return slice;
  }
  if (progress_->placed == 0) handover_.aim(moves_);
  while (slice.work < work && !handover_.ready()) slice.work += handover_.place_next();
  progress_.edit().placed = handover_.placed();
  slice.ready = handover_.ready() && !moves_are_useless();
  return slice;
}

// ---- Caches and snapshots -----------------------------------------------------------------------

std::size_t Deferred::bytes() const {
  const std::lock_guard lock(saving_);
  return bytes_of(*planner_, handover_);
}

void Deferred::rebuild() {
  planner_->warm_up();
  find_moves();
  if (progress_->placed == 0) return;
  handover_.aim(moves_);
  while (handover_.placed() < progress_->placed) handover_.place_next();
}

void Deferred::check() {
  const Moves fresh = planned_moves();
  DC_INVARIANT(fresh.closing == moves_.closing && fresh.opening.size() == moves_.opening.size());
  const Index placed = progress_->placed;
  DC_INVARIANT(placed == 0 || (moves_.count() > 0 && placed == handover_.placed()));
}

void Deferred::save(Writer &out) const {
  save_planner(out);
  out.flag(progress_->outdated);
  out.flag(progress_->urgent);
  out.u32(progress_->placed);
}

void Deferred::save_planner(Writer &out) const {
  const std::lock_guard lock(saving_);
  planner_->save(out);
}

void Deferred::load(Reader &in) {
  planner_ = Planner::load(in, space_, *space_.next_key);
  planner_->verify(space_);
  find_moves();
  progress_.edit() = {in.flag(), in.flag(), in.u32()};
  Reader::require(progress_->placed <= (moves_.count() > 0 ? space_.points.size() : 0),
                  "too many points are placed");
}

void Deferred::adopt() {
  planner_->learn_difference(space_, solution_);
  planner_->commit();
}

}  // namespace dc
