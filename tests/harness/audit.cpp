#include "harness/audit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/expect.hpp"

namespace harness {
namespace {

// Up to this many points, each is checked after each step.
constexpr std::size_t kFewPoints = 100;
// A bound may exceed the optimum by this factor.
constexpr long double kRoundingError = 1 + 1e-15L;

const View::Center *find(const View &view, std::uint64_t label) {
  const auto at = std::find_if(view.centers.begin(), view.centers.end(),
                               [label](const View::Center &c) { return c.label == label; });
  return at == view.centers.end() ? nullptr : &*at;
}

std::vector<std::uint64_t> labels_only_in(const View &view, const View &other) {
  std::vector<std::uint64_t> labels;
  for (const View::Center &center : view.centers) {
    if (find(other, center.label) == nullptr) labels.push_back(center.label);
  }
  return labels;
}

// As docs/internals/competitive.md states it for the paper's algorithm.
double most_centers(const dc_options &options) {
  if (options.objective == DC_FACILITY_LOCATION) return INFINITY;
  if (options.strategy == DC_CERTIFIED) return options.k;
  return (options.objective == DC_K_MEDIAN ? 11 : 1) * (1 + options.epsilon) * options.k;
}

}  // namespace

void check_claims(const dc_stats &stats, const Model &model, long double cost) {
  const dc_options &options = model.options();
  const bool certified = options.strategy == DC_CERTIFIED;
  expect(agrees(stats.cost, cost, model.cost_noise()), "the cost should be ", cost);
  expect(stats.lower_bound >= 0 && std::isfinite(stats.lower_bound), "the bound is no amount");
  expect(certified ? stats.guarantee == options.beta : stats.guarantee >= options.beta,
         "the guarantee does not follow from beta");

  const auto at_most = [&model](long double low, long double high) {
    return low <= high || agrees(low, high, model.cost_noise());
  };
  // Centers that keep to k are a solution themselves.
  if (options.objective == DC_FACILITY_LOCATION || stats.centers <= options.k) {
    expect(at_most(stats.lower_bound, cost), "the bound exceeds the cost ", cost);
  }
  const long double allowed = static_cast<long double>(stats.guarantee) * stats.lower_bound;
  switch (stats.proof) {
    case DC_PROOF_EXACT:
      return expect(at_most(cost, allowed), "the bound does not prove the cost ", cost);
    case DC_PROOF_NONE:
      return expect(stats.cost > 0 && at_most(allowed, cost), "a proof goes unreported");
    case DC_PROOF_ESTIMATED:
      expect(certified && options.objective != DC_K_CENTER, "this method never estimates");
      expect(stats.points > options.proof_limit, "an estimate within the proof limit");
      return expect(at_most(cost, allowed), "the estimate is too low for the cost ", cost);
    default:
      return expect(false, "the proof is of no known kind");
  }
}

void Audit::follow(const dc_engine *engine, const Step &step) {
  model_.apply(step);
  View before = std::exchange(view_, view_of(engine));
  within(
      [&] {
        if (step.is_setting()) {
          follow_setting(before, step);
        } else {
          if (step.kind == Step::Kind::kStart) take_given(step, before);
          if (step.is_planned()) follow_planned(before, step);
          follow_labels(before, step.is_planned());
          check_forced(before, step);
          check_net_change(before);
          check_retired(before);
          replay_reassignments(view_, replayed_);
        }
        check_sites();
        check_counts();
        check_claims(view_.stats, model_, model_.cost(centers()));
        check_assignments(engine);
      },
      "the state\n", view_);
}

void Audit::follow_failure(const dc_engine *engine) {
  improve_failed_ = true;
  View wanted = std::exchange(view_, view_of(engine));
  wanted.stats.lower_bound = view_.stats.lower_bound;
  wanted.stats.proof = view_.stats.proof;
  wanted.stats.pending = view_.stats.pending;
  wanted.stats.repairs = view_.stats.repairs;
  expect_same(view_, wanted, "the state after dc_improve has failed");
  check_claims(view_.stats, model_, model_.cost(centers()));
  check_assignments(engine);
}

long double Audit::check_bound() const {
  const long double optimum = model_.optimum(centers());
  expect(view_.stats.lower_bound <= optimum * kRoundingError, "the lower bound ",
         view_.stats.lower_bound, " exceeds the optimum ", optimum);
  return optimum;
}

Cheapest Audit::challenge_bound(std::size_t effort) const {
  const Cheapest cheapest = find_cheapest(model_, centers(), effort);
  expect(view_.stats.proof == DC_PROOF_ESTIMATED ||
             view_.stats.lower_bound <= cheapest.cost * kRoundingError,
         "there is a solution of cost ", cheapest.cost, ", below the bound in the state\n", view_);
  return cheapest;
}

std::vector<Place> Audit::centers() const {
  std::vector<Place> centers;
  centers.reserve(view_.centers.size());
  for (const View::Center &center : view_.centers) {
    const Place *site = site_of(center);
    centers.push_back(site != nullptr ? *site : places_.at(center.label));
  }
  return centers;
}

// Null if the site at which the center opened has left.
const Place *Audit::site_of(const View::Center &center) const {
  const auto at = model_.sites().find(center.origin);
  if (at == model_.sites().end()) return nullptr;
  return at->second.arrival == places_.at(center.label).arrival ? &at->second : nullptr;
}

void Audit::follow_setting(const View &before, const Step &step) {
  if (step.kind == Step::Kind::kPlan) what_if_ = step.values;
  View wanted = before;
  if (model_.steps() == 0) wanted.stats = view_.stats;  // there was no view before
  if (step.kind == Step::Kind::kTrack && (step.values[0] != 0) != before.tracking) {
    wanted.tracking = !before.tracking;
    wanted.reassigned = view_.reassigned;
    replayed_.clear();
    replay_reassignments(view_, replayed_);
  }
  expect_same(view_, wanted, "the state after a call that is no step");
}

// The centers that the caller gave count as open before the step.
void Audit::take_given(const Step &step, View &before) {
  const dc_options &options = model_.options();
  for (std::size_t n = 0; n < step.removed.size(); ++n) {
    Place place{{}, 1, options.objective == DC_FACILITY_LOCATION ? options.opening_cost : 0};
    if (step.center_positions.empty()) {
      place = model_.sites().at(step.removed[n]);
    } else {
      const double *position = &step.center_positions[n * options.dimension];
      place.position.assign(position, position + options.dimension);
      place.arrival = UINT64_MAX - n;
    }
    if (place.pinned) continue;
    const std::uint64_t label = places_.size() + 1;
    places_[label] = place;
    before.centers.push_back({label, step.removed[n], place.position});
  }
}

void Audit::follow_planned(const View &before, const Step &step) {
  const bool moved = view_.stats.recourse > before.stats.recourse;
  if (step.kind == Step::Kind::kImprove) {
    if (moved) model_.count_step(0, 0);
    const bool may_stop_early = moved && std::exchange(improve_failed_, false);
    return expect(!std::isinf(step.values[0]) || view_.stats.pending == 0 || may_stop_early,
                  "work is left");
  }
  expect(!moved || view_.stats.last_move == DC_MOVE_PLAN, "the plan is not named as the cause");
  if (!moved && view_.stats.steps == before.stats.steps) return;
  model_.count_step(static_cast<std::uint32_t>(what_if_[0]), what_if_[1]);
}

// An update of a deferred engine closes only centers whose site has left, and opens one if none
// stays.
void Audit::check_forced(const View &before, const Step &step) const {
  const bool deferred = model_.options().deferred != 0;
  expect(deferred || view_.stats.pending == 0, "work is pending without the option");
  if (!deferred || step.kind > Step::Kind::kRemoveSites) return;
  for (const std::uint64_t label : view_.closed) {
    expect(model_.options().sites != DC_SITES_SEEN && site_of(*find(before, label)) == nullptr,
           "center ", label, " closed without need");
  }
  expect(view_.opened.empty() || view_.centers.size() == 1, "a center opened without need");
}

// A planned center may open where a point was until lately.
void Audit::follow_labels(const View &before, bool planned) {
  expect(view_.opened == labels_only_in(view_, before), "dc_opened disagrees with dc_centers");
  expect(view_.closed == labels_only_in(before, view_), "dc_closed disagrees with dc_centers");
  expect_same<std::uint64_t>(view_.stats.recourse,
                             before.stats.recourse + view_.opened.size() + view_.closed.size(),
                             "the recourse");
  std::uint64_t previous = 0;
  for (const View::Center &center : view_.centers) {
    expect(std::exchange(previous, center.label) < center.label, "labels are out of order");
    if (const View::Center *old = find(before, center.label)) {
      expect(old->position == center.position && old->origin == center.origin, "center ",
             center.label, " has moved");
      continue;
    }
    expect_same<std::uint64_t>(center.label, places_.size() + 1, "the new label");
    const auto site = model_.sites().find(center.origin);
    if (site != model_.sites().end() && site->second.position == center.position) {
      places_[center.label] = site->second;
      continue;
    }
    const dc_options &options = model_.options();
    expect(planned && options.sites == DC_SITES_SEEN &&
               model_.has_left(center.origin, center.position),
           "center ", center.label, " opened where there is no site");
    const double opening_cost =
        options.objective == DC_FACILITY_LOCATION ? options.opening_cost : 0;
    places_[center.label] = {center.position, 1, opening_cost};
  }
}

void Audit::check_net_change(const View &before) const {
  for (const std::uint64_t closed : view_.closed) {
    for (const std::uint64_t opened : view_.opened) {
      const bool same = model_.options().sites == DC_SITES_SEEN
                            ? find(before, closed)->position == find(view_, opened)->position
                            : places_.at(closed).arrival == places_.at(opened).arrival;
      expect(!same, "center ", closed, " closed and opened again as ", opened);
    }
  }
}

void Audit::check_sites() const {
  for (const View::Center &center : view_.centers) {
    expect(model_.options().sites == DC_SITES_SEEN || site_of(center) != nullptr, "center ",
           center.label, " has outlived its site");
  }
  const std::vector<Place> open = centers();
  for (auto a = open.begin(); a != open.end(); ++a) {
    for (auto b = open.begin(); b != a; ++b) {
      expect(a->position != b->position || (a->pinned && b->pinned),
             "two centers share a position");
    }
  }
  const auto pins =
      std::count_if(open.begin(), open.end(), [](const Place &c) { return c.pinned; });
  expect(pins == std::count_if(model_.sites().begin(), model_.sites().end(),
                               [](const auto &site) { return site.second.pinned; }),
         "a pinned site is closed");
  if (model_.options().objective == DC_FACILITY_LOCATION && model_.points().empty() &&
      view_.stats.pending == 0) {
    expect(static_cast<std::size_t>(pins) == open.size(), "a facility is open for no point");
  }
}

void Audit::check_counts() const {
  const dc_options &options = model_.options();
  const dc_stats &stats = view_.stats;
  expect_same(stats.steps, model_.steps(), "the number of steps");
  expect_same<std::uint64_t>(stats.points, model_.points().size(), "the number of points");
  expect_same<std::uint64_t>(stats.centers, view_.centers.size(), "the number of centers");
  const std::size_t departed = options.sites == DC_SITES_SEEN ? stats.centers : 0;
  expect(stats.sites >= model_.sites().size() && stats.sites <= model_.sites().size() + departed,
         "the number of sites is wrong");
  expect(stats.points == 0 || stats.centers > 0, "points have no center");
  expect(static_cast<double>(stats.centers) <= most_centers(options), "too many centers are open");
}

// A site that had a center when the step began is kept on top of the limit.
void Audit::check_retired(const View &before) const {
  const dc_options &options = model_.options();
  const std::uint64_t retired = view_.stats.retired_sites;
  const std::uint64_t departed = model_.departed().size();
  const bool keeps_sites = options.strategy != DC_CERTIFIED && options.sites == DC_SITES_SEEN;
  if (!keeps_sites || departed <= options.departed_limit) {
    return expect(retired == 0, "a site was retired without need");
  }
  expect(retired >= before.stats.retired_sites && retired <= departed,
         "the count of retired sites is impossible");
  if (view_.stats.steps == before.stats.steps) return;
  expect(departed - retired <= options.departed_limit + before.centers.size(), "of ", departed,
         " departed sites, more than the limit are kept");
}

// Of a large input only a few points, unless reassignments are tracked.
void Audit::check_assignments(const dc_engine *engine) const {
  const std::vector<Place> open = centers();
  if (view_.tracking || model_.points().size() <= kFewPoints) {
    const Assignment fresh = check_service(engine, model_, view_, open);
    expect(!view_.tracking || replayed_ == fresh, "the reassignments lead to another assignment");
    return;
  }
  std::size_t left = 3;
  for (const auto &[id, point] : model_.points()) {
    if (left-- == 0) return;
    std::uint64_t label = 0;
    double distance = 0;
    expect_status(dc_assign(engine, point.position.data(), 1, &label, &distance), DC_OK);
    const long double least = model_.nearest(point.position, open);
    const long double to_label = model_.distance(point.position, places_.at(label).position);
    expect(find(view_, label) != nullptr && agrees(distance, least, model_.distance_noise()) &&
               agrees(to_label, least, model_.distance_noise()),
           "dc_assign misplaces point ", id);
  }
}

}  // namespace harness
