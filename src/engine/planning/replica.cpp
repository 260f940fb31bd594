#include "engine/planning/replica.hpp"

#include <algorithm>

#include "strategy/certified/certified.hpp"

namespace dc {

Replica::Replica(const dc_options &options, const Metric &metric)
    : space_(options, metric, &fiber_),
      advisor_(space_, make_certified),
      outcome_(space_.journal, {Settings::of(options)}),
      exposure_(space_.journal) {
  commit();
}

void Replica::rebuild() {
  advisor_.rebuild();
  valid_ = true;
}

void Replica::reserve(Index points) {
  room_ = std::max(room_, points);
  if (fiber_.busy()) return;
  space_.points.reserve(room_, 0);
  advisor_.reserve(room_);
}

// ---- A step -------------------------------------------------------------------------------------

void Replica::take(const Backlog &backlog) {
  const Backlog::Head &head = backlog.head();
  Outcome outcome = *outcome_;
  const std::size_t changes = backlog.count(Role::kPoint) + backlog.count(Role::kSite);
  // A tree here builds no large part again by itself, since no slice could end in that.
  outcome.unindexed += changes;
  if (outcome.unindexed > BoxTree::lifetime(space_.points.size() + space_.declared.size())) {
    advisor_.rebuild();
    outcome.unindexed = 0;
  }

  const bool reconfigures = head.settings != outcome.settings;
  space_.duration = head.duration;
  advisor_.begin_step(std::max<std::size_t>(changes, head.imposes() || reconfigures ? 1 : 0));
  take_changes(backlog);
  if (head.imposes()) impose(backlog.centers());
  head.settings.put_in(space_.options);
  if (reconfigures) advisor_.strategy().options_changed();
  const StepResult result = advisor_.settle();
  advisor_.solution().require_finite_cost();

  const std::int32_t cause = reconfigures ? DC_MOVE_CALLER : head.imposed_for;
  if (advisor_.moved()) outcome.last_move = cause != DC_MOVE_NONE ? cause : result.cause;
  outcome_.edit() = {head.settings, result.lower_bound, result.estimated, outcome.last_move,
                     outcome.unindexed};
  advisor_.strategy().expose(exposure_.edit());
  repairs_ = result.repairs;
  if (!kChecked) return;
  const Meter::Uncounted checking(space_.meter);
  advisor_.check();
}

// In this order, a point that is added always has a site.
void Replica::take_changes(const Backlog &backlog) {
  space_.meter.charge(backlog.count(Role::kPoint));  // so that no update makes room for a batch
  const auto after = static_cast<Index>(space_.points.size() + backlog.added(Role::kPoint).size() -
                                        backlog.removed(Role::kPoint).size());
  if (room_ > space_.points.capacity() || after > space_.points.capacity()) {
    room_ = std::max(room_, with_headroom(after));
    space_.points.reserve(room_, 0);
    advisor_.reserve(room_);
  }
  for (const Role role : {Role::kPoint, Role::kSite}) {
    for (const WeightedId &leaver : backlog.removed(role)) {
      advisor_.remove(role, space_.table(role), leaver.id);
    }
  }
  for (const Role role : {Role::kSite, Role::kPoint}) {
    const Table &added = backlog.added(role);
    for (Index index = 0; index < added.size(); ++index) {
      advisor_.add(role, space_.table(role), added[index], added.position(index, position_));
    }
  }
}

void Replica::impose(const std::vector<Center> &centers) {
  Solution &solution = advisor_.solution();
  Moves moves = solution.moves_to(centers);
  for (Center &center : moves.opening)
    center.opening_cost = space_.opening_cost(space_.site_of(center));
  const std::uint64_t before = solution.version();
  solution.apply(std::move(moves));
  for (const Center &center : centers) {
    const Index same = solution.find(center.key);
    if (solution[same].pinned != center.pinned) solution.set_pinned(same, center.pinned);
  }
  if (solution.version() == before) return;
  advisor_.strategy().pins_changed();
  advisor_.strategy().centers_given();
}

bool Replica::take_until(const Backlog &backlog, std::uint64_t work) {
  if (!fiber_.busy()) {
    space_.meter.restart();
    fiber_.start([this, &backlog] { take(backlog); });
  }
  space_.meter.allow(work, fiber_);
  fiber_.resume();
  return !fiber_.busy();
}

void Replica::roll_back() noexcept {
  fiber_.abandon();
  space_.journal.roll_back();
  outcome_->settings.put_in(space_.options);
  valid_ = false;
}

// ---- Snapshots ----------------------------------------------------------------------------------

void Replica::save(Writer &out) const {
  const Journal::AsCommitted before_the_step(space_.journal);
  save(outcome(), exposure(), space_, advisor_.centers(), advisor_.strategy(), out);
}

void Replica::save(const Space &space, const std::vector<Center> &centers, const Strategy &strategy,
                   Writer &out) {
  save({Settings::of(space.options)}, {}, space, centers, strategy, out);
}

void Replica::save(const Outcome &outcome, const Exposure &exposure, const Space &space,
                   const std::vector<Center> &centers, const Strategy &strategy, Writer &out) {
  outcome.settings.save(out);
  out.f64(outcome.lower_bound);
  out.flag(outcome.estimated);
  out.u32(static_cast<std::uint32_t>(outcome.last_move));
  out.u64(outcome.unindexed);
  out.f64(exposure.per_weight);
  out.f64(exposure.spare);
  save_list(exposure.witnesses, out);
  for (const Role role : kRoles) space.table(role).save(out);
  save_centers(centers, out);
  strategy.save(out);
}

std::unique_ptr<Replica> Replica::load(Reader &in, const Space &like, Keys &keys) {
  const Settings settings = Settings::load(in, like.options);
  auto replica = std::make_unique<Replica>(settings.in(like.options), like.metric);
  Space &space = replica->space_;
  replica->outcome_.edit() = {settings, in.amount(), in.flag(), load_cause(in), in.u64()};
  Reader::require(replica->outcome_->unindexed <= kLargestCounter, "a counter is absurd");
  replica->exposure_.edit() = {in.amount(), in.amount(), load_list(in)};
  for (const Role role : kRoles) load_table(in, space, role, space.table(role), keys);
  std::vector<Center> centers = load_centers(in, space);
  for (Center &center : centers) attach_center(center, space, keys);
  Reader::require(
      centers.size() <= space.center_limit() && (!centers.empty() || space.points.size() == 0),
      "a plan has too many centers, or none");
  replica->advisor_.restore(std::move(centers));
  replica->advisor_.strategy().load(in);
  replica->commit();
  return replica;
}

}  // namespace dc
