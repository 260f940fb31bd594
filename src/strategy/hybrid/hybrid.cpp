// Method. Two strategies run side by side, each on centers of its own. The *paper* is the
// competitive strategy, which nothing here disturbs. The *planner* is the certified strategy, with
// the paper's centers pinned. Extras decides when the caller's centers follow the plan.
// Source. The combination is our own: docs/internals/hybrid.md.
// Cost. That of the two strategies, and two more lists of nearest centers.
#include "strategy/hybrid/hybrid.hpp"

#include <utility>

#include "strategy/advisor.hpp"
#include "strategy/certified/certified.hpp"
#include "strategy/competitive/competitive.hpp"
#include "strategy/hybrid/extras.hpp"

namespace dc {
namespace hybrid {
namespace {

void save_centers(const Advisor &advisor, Writer &out) {
  out.u32(count_of(advisor.centers()));
  for (const Center &center : advisor.centers()) {
    out.u64(center.key);
    out.u64(center.id);
    out.flag(center.pinned);
  }
}

class Hybrid final : public Strategy {
 public:
  Hybrid(const Space &space, Solution &shown)
      : space_(space),
        shown_(shown),
        paper_(space, make_competitive),
        planner_(space, make_certified),
        extras_(space, shown, paper_.solution(), planner_.solution()) {}

  [[nodiscard]] double guarantee() const override { return paper_.strategy().guarantee(); }
  [[nodiscard]] Index sites_kept() const override { return paper_.strategy().sites_kept(); }

  void begin_step(std::size_t changes) override {
    paper_.begin_step(changes);
    planner_.begin_step(changes);
    review_plan_ = false;
  }
  void point_added(Index point) override {
    paper_.added(Role::kPoint, point);
    planner_.added(Role::kPoint, point);
  }
  void point_leaving(Index point) override {
    const Key key = space_.points[point].key;
    review_plan_ |= planner_.solution().find(key) != kNone && shown_.find(key) == kNone;
    paper_.leaving(Role::kPoint, point);
    planner_.leaving(Role::kPoint, point);
  }
  void site_added(Index site) override {
    paper_.added(Role::kSite, site);
    planner_.added(Role::kSite, site);
  }
  void site_leaving(Index site) override {
    paper_.leaving(Role::kSite, site);
    planner_.leaving(Role::kSite, site);
  }
  void options_changed() override {
    paper_.strategy().options_changed();
    unpin_surplus();
    planner_.strategy().options_changed();
    review_plan_ = true;
  }
  void centers_given() override;

  StepResult settle() override {
    StepResult result = paper_.settle();
    result.cause = DC_MOVE_GUARANTEE;
    if (paper_.moved()) extras_.follow_paper();
    if (paper_.moved() || review_plan_) review_plan();
    planner_.settle();

    const std::uint64_t version = shown_.version();
    result.lower_bound = extras_.settle(result, guarantee());
    // The planner's state must suit its centers at the end of a step, so it answers a loss now.
    if (shown_.version() != version && close_unreachable()) {
      planner_.strategy().begin_step(0);
      planner_.strategy().pins_changed();
      planner_.settle();
    }
    return result;
  }

  void reserve(Index points) override {
    paper_.reserve(points);
    planner_.reserve(points);
  }
  [[nodiscard]] std::size_t bytes() const override { return bytes_of(paper_, planner_); }

  void rebuild() override {
    paper_.rebuild();
    planner_.rebuild();
    extras_.rebuild();
  }

  void check() override {
    paper_.check();
    planner_.check();
  }

  // It rises whenever a part's version does.
  [[nodiscard]] std::uint32_t state_version() const override {
    return paper_.strategy().state_version() + planner_.strategy().state_version();
  }

  void save(Writer &out) const override {
    save_centers(paper_, out);
    save_centers(planner_, out);
    extras_.save(out);
    out.u32(paper_.strategy().state_version());
    paper_.strategy().save(out);
    planner_.strategy().save(out);
  }

  void load(Reader &in) override {
    Reader::require(load_head(in) == paper_.strategy().state_version(), "the versions disagree");
    paper_.strategy().load(in);
    planner_.strategy().load(in);
  }

  void upgrade(std::uint32_t /*version*/, Reader &in) override {
    Strategy &paper = paper_.strategy();
    const std::uint32_t version = load_head(in);
    Reader::require(version > 0 && version <= paper.state_version(), "the versions disagree");
    version == paper.state_version() ? paper.load(in) : paper.upgrade(version, in);
    planner_.strategy().adopt();
  }

 private:
  std::uint32_t load_head(Reader &in) {
    paper_.restore(load_centers(in));
    planner_.restore(load_centers(in));
    extras_.load(in);
    return in.u32();
  }

  std::vector<Center> load_centers(Reader &in) const;
  void review_plan();
  void unpin_surplus();
  bool close_unreachable();

  const Space &space_;
  Solution &shown_;
  Advisor paper_;
  Advisor planner_;
  Extras extras_;
  bool review_plan_ = false;  // in this step
};

// Between steps, each of an advisor's centers is at a site or is among those shown.
std::vector<Center> Hybrid::load_centers(Reader &in) const {
  std::vector<Center> centers;
  for (Index left = in.count(17); left > 0; --left) {
    Center center{in.u64(), in.u64(), 0, in.flag(), {}};
    Reader::require(centers.empty() || centers.back().key < center.key, "centers are out of order");
    const Index site = space_.site_of(center);
    const Index same = shown_.find(center.key);
    Reader::require(same == kNone ? site != kNone : shown_[same].id == center.id,
                    "a center of the hybrid strategy has no site");
    center.position = same == kNone ? space_.center_at(site).position : shown_[same].position;
    center.opening_cost = space_.opening_cost(site);
    centers.push_back(std::move(center));
  }
  Reader::require(!centers.empty() || space_.points.size() == 0, "points have no center");
  return centers;
}

// The caller's centers are extras, and where the plan starts from.
void Hybrid::centers_given() {
  planner_.solution().restore(shown_.list());
  planner_.solution().assign_all();
  planner_.strategy().centers_given();
  review_plan_ = true;
}

// Pins the paper's centers in the plan, up to k of them, and no others.
void Hybrid::review_plan() {
  const Solution &paper = paper_.solution();
  Solution &plan = planner_.solution();
  const std::uint64_t version = plan.version();
  for (Index center = 0; center < plan.size(); ++center) {
    if (plan[center].pinned && paper.find(plan[center].key) == kNone)
      plan.set_pinned(center, false);
  }
  Index pins = plan.pins();
  for (Index center = 0; center < paper.size() && pins < space_.center_limit(); ++center) {
    const Index site = space_.site_of(paper[center]);
    const Index same = site == kNone ? plan.find(paper[center].key) : plan.open_alone(site);
    if (same == kNone || plan[same].pinned) continue;
    plan.set_pinned(same, true);
    ++pins;
  }
  close_unreachable();
  if (plan.version() == version) return;
  planner_.strategy().pins_changed();
  if (plan.size() > space_.center_limit()) planner_.strategy().options_changed();
}

// After k has fallen. review_plan then pins as many as fit.
void Hybrid::unpin_surplus() {
  Solution &plan = planner_.solution();
  if (plan.pins() <= space_.center_limit()) return;
  for (Index center = 0; center < plan.size(); ++center) plan.set_pinned(center, false);
  planner_.strategy().pins_changed();
}

// A planned center that the caller does not have by the time its point leaves can never open.
bool Hybrid::close_unreachable() {
  Solution &plan = planner_.solution();
  const Index before = plan.size();
  for (Index center = before; center-- > 0;) {
    const bool departed = space_.site_of(plan[center]) == kNone;
    if (departed && shown_.find(plan[center].key) == kNone) plan.close(center);
  }
  return plan.size() < before;
}

}  // namespace
}  // namespace hybrid

std::unique_ptr<Strategy> make_hybrid(const Space &space, Solution &solution) {
  return std::make_unique<hybrid::Hybrid>(space, solution);
}

}  // namespace dc
