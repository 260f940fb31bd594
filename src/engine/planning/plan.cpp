#include "engine/planning/plan.hpp"

#include <algorithm>
#include <cinttypes>
#include <iterator>
#include <utility>

namespace dc {
namespace {

// Of two lists in the order of their keys.
std::vector<Center> missing_from(const std::vector<Center> &others,
                                 const std::vector<Center> &centers) {
  std::vector<Center> missing;
  std::set_difference(centers.begin(), centers.end(), others.begin(), others.end(),
                      std::back_inserter(missing), has_lower_key);
  return missing;
}

}  // namespace

dc_options Plan::WhatIf::in(dc_options options) const {
  if (k != 0) options.k = k;
  if (beta != 0) options.beta = beta;
  return options;
}

Plan::Plan(const Space &space, Frozen frozen, WhatIf what_if)
    : like_(space.options, space.metric, nullptr), frozen_(std::move(frozen)), what_if_(what_if) {}

void Plan::run() {
  if (result_) return;
  Reader in(frozen_.planner.data(), frozen_.planner.size());
  std::shared_ptr<Planner> planner = Planner::load(in, like_, kLargestCounter);
  const Replica &replica = planner->replica();
  const auto catch_up = [&] {
    planner->end_step(Settings::of(what_if_.in(like_.options)), 0);
    planner->catch_up(frozen_.centers, progress_, user_);
  };
  // Moves that were planned for older points must gain on these, as in dc_improve.
  const bool has_older_moves = !planner->overruled() && !planner->plans(frozen_.centers);
  catch_up();
  if (has_older_moves && replica.advisor().solution().cost() >= frozen_.cost) {
    planner->impose(DC_MOVE_GUARANTEE);
    catch_up();
  }

  const std::vector<Center> &planned = replica.advisor().centers();
  Result result{missing_from(frozen_.centers, planned), missing_from(planned, frozen_.centers),
                frozen_.cost, replica.advisor().solution().cost(),
                replica.outcome().estimated ? 0 : replica.outcome().lower_bound};
  std::sort(result.closing.begin(), result.closing.end(),
            [](const Center &a, const Center &b) { return a.label < b.label; });
  result_ = std::move(result);
  if (like_.options.deferred != 0) planner_ = std::move(planner);
  frozen_.planner = std::vector<std::uint8_t>();
}

const Plan::Result &Plan::result() const {
  if (!result_) fail(DC_ERR_INVALID_ARGUMENT, "the plan has not run");
  return *result_;
}

Moves Plan::moves_now(const void *engine, const Space &space, const Solution &solution) const {
  if (engine != frozen_.engine.get()) {
    fail(DC_ERR_INVALID_ARGUMENT, "the plan was taken from another engine");
  }
  if (applied_) fail(DC_ERR_STALE, "the plan has been applied already");
  Moves moves;
  for (const Center &center : result().closing) {
    const Index same = solution.find(center.key);
    if (same == kNone || solution[same].label != center.label) continue;
    if (solution[same].pinned) {
      fail(DC_ERR_STALE, "the plan closes site id %" PRIu64 ", which has been pinned", center.id);
    }
    moves.closing.push_back(center.key);
  }
  std::sort(moves.closing.begin(), moves.closing.end());
  const auto stays = [&moves](Key key) {
    return !std::binary_search(moves.closing.begin(), moves.closing.end(), key);
  };

  Cloud place(space.metric);
  Coordinates scratch;
  for (const Center &center : result().opening) {
    place.clear();
    place.push(space.metric.embed(center.position.data(), scratch));
    const std::vector<Key> there = solution.centers().at(place, 0);
    if (std::any_of(there.begin(), there.end(), stays)) continue;
    const bool may_outlast = space.options.sites == DC_SITES_SEEN && !space.forgets();
    if (!may_outlast && space.site_of(center) == kNone) {
      fail(DC_ERR_STALE, "the plan opens a center at %s id %" PRIu64 ", which has been removed",
           space.has_declared_sites() ? "site" : "point", center.id);
    }
    moves.opening.push_back(center);
  }

  const std::size_t after = solution.size() + moves.opening.size() - moves.closing.size();
  const Index limit = space.pays_to_open() ? kNone : what_if_.in(space.options).k;
  if (after > limit) {
    fail(DC_ERR_STALE, "the plan would now leave %zu centers, which is more than k = %u", after,
         limit);
  }
  if (after == 0 && space.points.size() > 0) {
    fail(DC_ERR_STALE, "the plan would now leave the points with no center");
  }
  const bool had_moves = !result().opening.empty() || !result().closing.empty();
  if (had_moves && moves.count() == 0 && !reconfigures(space.options)) {
    fail(DC_ERR_STALE, "the plan no longer helps: its moves have been made");
  }
  return moves;
}

bool Plan::reconfigures(const dc_options &options) const {
  return Settings::of(what_if_.in(options)) != Settings::of(options);
}

void Plan::require_gain(const Solution &solution, double cost_after) const {
  const auto lowers_k = [this](std::size_t open) { return what_if_.k != 0 && what_if_.k < open; };
  const double cost_now = solution.cost();
  if (lowers_k(solution.size()) || cost_after < cost_now) return;
  // Moves for the sake of past demand need not gain, and its copy adds up costs in another order.
  const double planned = result().cost_before > 0 ? result().cost_after / result().cost_before : 1;
  if (!lowers_k(frozen_.centers.size()) && cost_after <= cost_now * planned * (1 + 1e-9)) return;
  fail(DC_ERR_STALE, "the plan no longer helps: it would take the cost from %g to %g", cost_now,
       cost_after);
}

void Plan::mark_applied() noexcept {
  applied_ = true;
  planner_ = nullptr;
}

}  // namespace dc
