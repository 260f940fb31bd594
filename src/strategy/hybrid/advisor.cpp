#include "strategy/hybrid/advisor.hpp"

#include <utility>

#include "base/testing.hpp"

namespace dc::hybrid {

Advisor::Advisor(const Space &space, Factory make)
    : space_(space), solution_(space), strategy_(make(space, solution_)), centers_(space.journal) {}

void Advisor::begin_step(std::size_t changes) {
  version_at_start_ = solution_.version();
  strategy_->begin_step(changes);
}

void Advisor::point_added(Index point) {
  solution_.point_added();
  strategy_->point_added(point);
}

void Advisor::point_leaving(Index point) {
  strategy_->point_leaving(point);
  solution_.point_leaving(point);
}

void Advisor::site_leaving(Index site) {
  const Index center = solution_.find(space_.declared[site].key);
  if (center != kNone) solution_.close(center);
  strategy_->site_leaving(site);
}

StepResult Advisor::settle() {
  const StepResult result = strategy_->settle();
  if (moved()) centers_.edit() = solution_.list();
  return result;
}

void Advisor::rebuild() {
  solution_.restore(*centers_);
  solution_.assign_all();
  strategy_->rebuild();
}

void Advisor::check() {
  DC_INVARIANT(centers_->size() == solution_.size());
  for (const Center &center : *centers_) DC_INVARIANT(solution_.has(center));
  solution_.check();
  strategy_->check();
}

void Advisor::save_centers(Writer &out) const {
  out.u32(count_of(*centers_));
  for (const Center &center : *centers_) {
    out.u64(center.key);
    out.u64(center.id);
    out.flag(center.pinned);
  }
}

void Advisor::load_centers(const Solution &shown, Reader &in) {
  std::vector<Center> &centers = centers_.edit();
  for (Index left = in.count(17); left > 0; --left) {
    Center center{in.u64(), in.u64(), 0, in.flag(), {}};
    Reader::require(centers.empty() || centers.back().key < center.key, "centers are out of order");
    const Index site = site_of(space_, center);
    const Index same = shown.find(center.key);
    Reader::require(same == kNone ? site != kNone : shown[same].id == center.id,
                    "a center of the hybrid strategy has no site");
    for (std::size_t axis = 0; axis < space_.metric.dimension(); ++axis) {
      center.position.push_back(same == kNone ? space_.sites().position(site, axis)
                                              : shown[same].position[axis]);
    }
    center.opening_cost = space_.opening_cost(site);
    centers.push_back(std::move(center));
  }
  Reader::require(!centers.empty() || space_.points.size() == 0, "points have no center");
  solution_.restore(centers);
}

Index open_in_place(const Space &space, Solution &solution, Index site) {
  const Key key = space.sites()[site].key;
  if (solution.find(key) != kNone) return solution.find(key);
  solution.open(site);
  for (Index center = solution.size(); center-- > 0;) {
    const bool twin = solution.cloud().coincides(center, space.sites().cloud(), site);
    if (twin && solution[center].key != key) solution.close(center);
  }
  return solution.find(key);
}

}  // namespace dc::hybrid
