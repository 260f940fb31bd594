#include "engine/planning/planner.hpp"

#include <algorithm>
#include <utility>

namespace dc {
namespace {

// Applies one role's changes to a copy of its table, and fails unless they are possible.
void replay(const Backlog &backlog, Role role, Table &table) {
  for (const WeightedId &leaver : backlog.removed(role)) {
    Reader::require(table.find(leaver.id) != kNone, "a backlog removes an unknown id");
    table.remove(table.find(leaver.id));
  }
  const Table &added = backlog.added(role);
  std::vector<double> position;
  for (Index index = 0; index < added.size(); ++index) {
    Reader::require(table.find(added[index].id) == kNone, "a backlog adds a known id");
    table.add(added[index], added.position(index, position));
  }
}

bool same_entries(const Table &a, const Table &b) {
  std::vector<double> in_a;
  std::vector<double> in_b;
  bool same = a.size() == b.size();
  for (Index index = 0; same && index < a.size(); ++index) {
    const Index other = b.find(a[index].name());
    if (other == kNone) return false;
    a.position(index, in_a);
    b.position(other, in_b);
    same = a[index].value == b[other].value && in_a == in_b;
  }
  return same;
}

std::size_t count_pins(const std::vector<Center> &centers, const Space &space) {
  return std::count_if(centers.begin(), centers.end(), [&space](const Center &center) {
    return center.pinned && space.site_of(center) != kNone;
  });
}

}  // namespace

Planner::Planner(std::unique_ptr<Replica> replica)
    : replica_(std::move(replica)),
      in_hand_(std::make_unique<Backlog>(replica_->space())),
      waiting_(std::make_unique<Backlog>(replica_->space())),
      state_(journal_) {}

Planner::Planner(const Space &leader)
    : Planner(std::make_unique<Replica>(leader.options, leader.metric)) {}

bool Planner::overruled() const {
  return any_backlog([](const Backlog &backlog) { return backlog.head().imposes(); });
}

bool Planner::plans(const std::vector<Center> &centers) const {
  const std::vector<Center> &planned = replica_->advisor().centers();
  return std::equal(
      planned.begin(), planned.end(), centers.begin(), centers.end(),
      [](const Center &a, const Center &b) { return a.key == b.key && a.pinned == b.pinned; });
}

// ---- The bound ----------------------------------------------------------------------------------

// A new point is a new site, which the proof has not seen. But any center can move to the nearest
// of the older points that it serves, which multiplies their distances by the spread at most.
double Planner::lower_bound(bool unknown_sites) const {
  const Space &space = replica_->space();
  const Replica::Outcome &outcome = replica_->outcome();
  if (!behind() && !unknown_sites) return outcome.lower_bound;
  const auto voids_proof = [&outcome](const Backlog &backlog) {
    return backlog.count(Role::kSite) > 0 || backlog.head().settings.k > outcome.settings.k;
  };
  if (overruled() || any_backlog(voids_proof)) return 0;

  const double bound = replica_->exposure().bound_after(outcome.lower_bound, state_->lost);
  const auto adds = [](const Backlog &backlog) { return backlog.added(Role::kPoint).size() > 0; };
  if (space.has_declared_sites() || !(unknown_sites || any_backlog(adds))) return bound;
  return space.options.radius > 0 ? 0 : bound / space.metric.spread();
}

void Planner::leaving(Role role, const Table::Entry &entry) {
  const WeightedId leaver{entry.id, entry.value};
  if (!waiting_->remove(role, leaver) || role == Role::kSite) return;
  state_.edit().lost = replica_->exposure().lose(state_->lost, leaver);
}

// No step may be running.
void Planner::count_losses() {
  double lost = 0;
  for (const WeightedId &leaver : waiting_->removed(Role::kPoint)) {
    lost = replica_->exposure().lose(lost, leaver);
  }
  state_.edit().lost = lost;
}

void Planner::learn_difference(const Space &leader, const Solution &shown) {
  const Settings settings = Settings::of(leader.options);
  waiting_->add_difference(leader);
  if (!plans(shown.list())) impose(DC_MOVE_GUARANTEE);
  const bool differs = overruled() || settings != replica_->outcome().settings ||
                       waiting_->count(Role::kPoint) + waiting_->count(Role::kSite) > 0;
  if (differs) end_step(settings, leader.duration);
  count_losses();
}

// ---- Work ---------------------------------------------------------------------------------------

Planner::Slice Planner::work(std::uint64_t amount, const Space &leader, const Solution &shown) {
  if (state_->failed) start_over();
  replica_->share_matrix(leader.metric);
  warm_up();
  State &state = state_.edit();
  if (!state.running) {
    if (waiting_->head().imposes()) waiting_->set_centers(shown.list());
    in_hand_.swap(waiting_);
    started_ = state.running = true;
  }
  worked_ = true;
  const std::uint64_t before = state.work;
  if (!repeating()) state.work += amount;
  const std::uint64_t limit = std::min(state.work, replica_->work() + amount);
  if (!replica_->take_until(*in_hand_, limit)) return {amount};

  state = {};
  count_losses();
  return {std::max(replica_->space().meter.work(), before) - before, replica_->repairs(),
          replica_->advisor().moved() || in_hand_->head().imposes()};
}

void Planner::give_up_step() noexcept {
  if (!running()) return;
  state_.edit().failed = true;
  commit();
}

// Makes one backlog of the two. The replica must be as it was before the running step.
void Planner::start_over() {
  in_hand_->append(*waiting_);
  in_hand_.swap(waiting_);
  state_.edit() = {};
  count_losses();
  commit();
  in_hand_->clear();
}

void Planner::catch_up(const std::vector<Center> &shown, dc_progress_fn progress, void *user) {
  if (running()) start_over();
  if (waiting_->head().imposes()) waiting_->set_centers(shown);
  Meter &meter = replica_->space().meter;
  meter.set_progress(progress, user);
  if (!replica_->valid()) replica_->rebuild();
  replica_->take(*waiting_);
  meter.set_progress(nullptr, nullptr);
  replica_->commit();
  state_.edit() = {};
  commit();
  waiting_->clear();
}

void Planner::warm_up() {
  if (replica_->valid()) return;
  const Meter::Uncounted rebuilding(replica_->space().meter);
  replica_->rebuild();
}

void Planner::commit() noexcept {
  journal_.commit();
  in_hand_->commit();
  waiting_->commit();
  if (worked_ && !running()) {
    replica_->commit();
    in_hand_->clear();
  }
  started_ = worked_ = false;
}

void Planner::roll_back() noexcept {
  if (worked_) replica_->roll_back();
  if (started_) in_hand_.swap(waiting_);
  journal_.roll_back();
  in_hand_->roll_back();
  waiting_->roll_back();
  started_ = worked_ = false;
}

std::size_t Planner::bytes() const {
  const Space &space = replica_->space();
  return bytes_of(space.points, space.declared, replica_->advisor(), *in_hand_, *waiting_);
}

// ---- Snapshots ----------------------------------------------------------------------------------

void Planner::save(Writer &out) const {
  replica_->save(out);
  in_hand_->save(out);
  waiting_->save(out);
  out.flag(state_->failed);
  out.u64(state_->work);
  out.f64(state_->lost);
}

void Planner::save(const Space &space, const std::vector<Center> &centers, const Strategy &strategy,
                   Writer &out) {
  Replica::save(space, centers, strategy, out);
  const Backlog empty(space);
  empty.save(out);
  empty.save(out);
  out.flag(false);
  out.u64(0);
  out.f64(0);
}

std::unique_ptr<Planner> Planner::load(Reader &in, const Space &like, Key key_limit) {
  Keys keys{key_limit, {}};
  std::unique_ptr<Planner> planner(new Planner(Replica::load(in, like, keys)));
  // No later point may take the key of a center whose own has left.
  for (const Center &center : planner->replica_->advisor().centers()) {
    if (keys.used.find(center.key) == kNone) keys.used.insert(center.key, 0);
  }
  planner->in_hand_->load(in, keys);
  for (const Center &center : planner->in_hand_->centers()) {
    if (keys.used.find(center.key) == kNone) keys.used.insert(center.key, 0);
  }
  planner->waiting_->load(in, keys);
  const State state{planner->in_hand_->head().has_steps, in.flag(), in.u64(), in.amount()};
  Reader::require(
      state.work <= kLargestCounter && (state.running || (!state.failed && state.work == 0)),
      "a plan's progress is out of range");
  planner->state_.edit() = state;
  planner->commit();
  return planner;
}

void Planner::verify(const Space &leader) const {
  Space copy(leader.options, leader.metric, nullptr);
  Backlog first(copy);
  first.add_difference(replica_->space());
  Settings settings = replica_->outcome().settings;
  const std::vector<Center> *centers = &replica_->advisor().centers();
  for (const Backlog *backlog :
       {&std::as_const(first), &std::as_const(*in_hand_), &std::as_const(*waiting_)}) {
    for (const Role role : kRoles) replay(*backlog, role, copy.table(role));
    Reader::require(copy.points.size() == 0 || copy.sites().size() > 0, "points have no site");
    const Backlog::Head &head = backlog->head();
    if (head.has_steps) settings = head.settings;
    if (head.imposes()) centers = &backlog->centers();
    const std::size_t limit = copy.pays_to_open() ? kNone : settings.k;
    Reader::require(count_pins(*centers, copy) <= limit, "a plan has too many pins");
    if (backlog != in_hand_.get() || !head.imposes()) continue;

    Keys keys{*leader.next_key, {}};
    for (const Role role : kRoles) {
      const Table &table = copy.table(role);
      for (Index index = 0; index < table.size(); ++index) keys.used.insert(table[index].key, 0);
    }
    for (Center center : backlog->centers()) attach_center(center, copy, keys);
    Reader::require(centers->size() <= limit, "a plan has too many centers");
  }
  Reader::require(settings == Settings::of(leader.options) &&
                      same_entries(copy.points, leader.points) &&
                      same_entries(copy.declared, leader.declared),
                  "the backlogs do not lead to the input");
}

}  // namespace dc
