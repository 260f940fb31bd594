#include "engine/planning/deferred.hpp"

#include <algorithm>
#include <utility>

namespace dc {
namespace {

// What a step gives a planner that was not behind. Nearly all need less, so the proof seldom waits
// for dc_improve, and it is well under a millisecond in few dimensions.
constexpr std::uint64_t kWorkInStep = or_miniature(20000, 600);

}  // namespace

Deferred::Deferred(const Space &space, Solution &solution)
    : Undoable(space.journal),
      space_(space),
      solution_(solution),
      planner_(std::make_shared<Planner>(space)),
      placed_(space.journal),
      handover_(space, solution) {}

// ---- A step -------------------------------------------------------------------------------------

void Deferred::begin_step(std::size_t changes) {
  mark_changed();
  changed_input_ = changes > 0;
  was_behind_ = planner_->behind();
  repairs_ = 0;
}

void Deferred::point_leaving(Index point) {
  leaving(Role::kPoint, point);
  if (*placed_ == 0 || moves_stale_ || centers_seen_ != solution_.version()) return;
  handover_.point_leaving(point);
  placed_.edit() = handover_.placed();
}

void Deferred::leaving(Role role, Index index) {
  const Table::Entry &entry = space_.table(role)[index];
  planner_->leaving(role, entry);
  if (space_.options.sites == DC_SITES_SEEN) return;
  for (const Center &center : moves_.opening) moves_stale_ |= center.key == entry.key;
}

void Deferred::overrule() {
  planner_->impose();
  changed_input_ = moves_stale_ = true;
}

void Deferred::replace_planner(std::shared_ptr<Planner> planner) {
  replaced_ = std::exchange(planner_, std::move(planner));
  planner_->learn_difference(space_, solution_);
  moves_stale_ = true;
}

StepResult Deferred::settle() {
  keep_feasible();
  if (changed_input_) planner_->end_step(Settings::of(space_.options), space_.duration);
  if (changed_input_ && !was_behind_) space_.meter.count(give_planner(kWorkInStep));
  review_moves();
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
}

StepResult Deferred::result() const {
  const bool strange = space_.options.sites == DC_SITES_SEEN && moves_.count() > 0;
  StepResult result;
  result.pending = pending();
  result.estimated = planner_->replica().outcome().estimated;
  // An estimate is of the planned centers' cost, and no proof is worth much without points.
  if (!result.pending || (!result.estimated && space_.points.size() > 0)) {
    result.lower_bound = planner_->lower_bound(strange);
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
  return planned.empty() && space_.points.size() > 0 ? Moves() : solution_.moves_to(planned);
}

void Deferred::review_moves() {
  // Whether all centers may close depends on whether there are points.
  moves_stale_ |= had_points_ != (space_.points.size() > 0);
  if (moves_stale_ || centers_seen_ != solution_.version()) {
    find_moves();
    placed_.edit() = 0;
  }
}

void Deferred::find_moves() {
  moves_ = planned_moves();
  centers_seen_ = solution_.version();
  had_points_ = space_.points.size() > 0;
  moves_stale_ = false;
}

// ---- Between steps ------------------------------------------------------------------------------

// Moves that are planned come first, unless the work will do for the planner too.
Deferred::Slice Deferred::improve(std::uint64_t work) {
  const std::size_t centers = solution_.size() + moves_.opening.size();
  const std::uint64_t kept =
      moves_.count() > 0 ? Handover::most_work(space_.points.size(), centers) : 0;
  const bool plans = planner_->behind() && work > kept;
  const std::uint64_t most = std::min(plans ? work - kept : work, Meter::kReportEvery);
  mark_changed();
  repairs_ = 0;
  Slice slice;
  try {
    slice.work = plans ? give_planner(most) : place_points(most);
    review_moves();
  } catch (...) {
    space_.journal.roll_back();
    if (plans) planner_->give_up_step();
    throw;
  }
  space_.journal.commit();
  slice.ready = !plans && handover_.ready();
  return slice;
}

std::uint64_t Deferred::give_planner(std::uint64_t work) {
  const Planner::Slice slice = planner_->work(work, space_, solution_);
  moves_stale_ |= slice.moved;
  repairs_ = slice.repairs;
  return slice.work;
}

std::uint64_t Deferred::place_points(std::uint64_t work) {
  if (*placed_ == 0) handover_.aim(moves_);
  std::uint64_t done = 0;
  while (done < work && !handover_.ready()) done += handover_.place_next();
  placed_.edit() = handover_.placed();
  return done;
}

// ---- Caches and snapshots -----------------------------------------------------------------------

std::size_t Deferred::bytes() const {
  const std::lock_guard lock(saving_);
  return bytes_of(*planner_, handover_);
}

void Deferred::rebuild() {
  planner_->warm_up();
  find_moves();
  if (*placed_ == 0) return;
  handover_.aim(moves_);
  while (handover_.placed() < *placed_) handover_.place_next();
}

void Deferred::check() {
  const Moves fresh = planned_moves();
  DC_INVARIANT(fresh.closing == moves_.closing && fresh.opening.size() == moves_.opening.size());
  DC_INVARIANT(*placed_ == 0 || (moves_.count() > 0 && *placed_ == handover_.placed()));
}

void Deferred::save(Writer &out) const {
  save_planner(out);
  out.u32(*placed_);
}

void Deferred::save_planner(Writer &out) const {
  const std::lock_guard lock(saving_);
  planner_->save(out);
}

void Deferred::load(Reader &in) {
  planner_ = Planner::load(in, space_, *space_.next_key);
  planner_->verify(space_);
  find_moves();
  placed_.edit() = in.u32();
  Reader::require(*placed_ <= (moves_.count() > 0 ? space_.points.size() : 0),
                  "too many points are placed");
}

void Deferred::adopt() {
  planner_->learn_difference(space_, solution_);
  planner_->commit();
}

}  // namespace dc
