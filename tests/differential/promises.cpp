#include "differential/promises.hpp"

#include <cmath>
#include <set>

#include "harness/anatomy.hpp"
#include "harness/expect.hpp"

namespace harness {
namespace {

// The usual effort settles inputs of up to 16 sites or so, and the rare one those with a small k.
void no_solution_is_below_the_bound(const Outcome &outcome) {
  const dc_stats &stats = outcome.audit.view().stats;
  if (stats.lower_bound == 0) return;
  const std::size_t effort = outcome.dice.chance(0.01) ? 100000 : 2000;
  const Cheapest cheapest = outcome.audit.challenge_bound(effort);
  outcome.tally.count_search(cheapest);
  if (stats.proof == DC_PROOF_ESTIMATED) {
    outcome.tally.count_aim(Aim::kLowEstimate, stats.lower_bound <= cheapest.cost);
  }
}

// Below the default beta, the relaxation itself is often too weak.
void the_certified_strategy_nearly_always_has_a_proof(const Outcome &outcome) {
  const Model &model = outcome.audit.model();
  const dc_stats &stats = outcome.audit.view().stats;
  if (model.options().strategy != DC_CERTIFIED || model.options().beta < 1.1) return;
  if (stats.pending != 0) return outcome.tally.reach(Path::kPendingWork);
  if (!outcome.stream.is_metric || stats.cost <= 1e3 * model.cost_noise()) return;
  outcome.tally.count_proof(stats.proof != DC_PROOF_NONE);
}

// Unless the cost is made of rounding error.
void the_papers_algorithm_has_a_proof_on_any_metric(const Outcome &outcome) {
  const Model &model = outcome.audit.model();
  const View &view = outcome.audit.view();
  if (model.options().strategy == DC_CERTIFIED || !outcome.stream.is_metric) return;
  expect(view.stats.proof == DC_PROOF_EXACT || view.stats.cost <= 1e3 * model.cost_noise(),
         "there is no proof in the state\n", view);
}

// A round value, or one so near the layout's origin that few digits of it were drawn, may well be
// in a snapshot by chance: as a count, a weight, a distance, or the face of a box of other points.
bool is_telling(double coordinate, const Scenario &scenario) {
  int exponent = 0;
  const double digits = std::frexp(coordinate, &exponent) * 0x1p36;
  return digits != std::floor(digits) && scenario.layout != Layout::kGrid &&
         std::abs(coordinate - scenario.offset) > 1e-3 * scenario.scale;
}

void deleted_points_are_forgotten(const Outcome &outcome) {
  const Model &model = outcome.audit.model();
  if (model.options().forget == 0) return;
  std::set<double> secrets;
  for (const Position &position : model.departed()) {
    for (const double coordinate : position) {
      if (is_telling(coordinate, outcome.stream.scenario)) secrets.insert(coordinate);
    }
  }
  const auto excuse = [&secrets](const Position &position) {
    for (const double coordinate : position) secrets.erase(coordinate);
  };
  for (const auto &[id, point] : model.points()) excuse(point.position);
  // A declared site is no point, and a box may keep its coordinate after it is removed.
  for (const Step &step : outcome.stream.steps) {
    if (step.kind == Step::Kind::kAddSites) excuse(step.positions);
  }
  for (const View::Center &center : outcome.audit.view().centers) excuse(center.position);
  if (secrets.empty()) return;

  outcome.tally.reach(Path::kForgottenPoint);
  for (std::size_t at = 0; at + sizeof(double) <= outcome.snapshot.size(); ++at) {
    const auto value = peek<double>(outcome.snapshot, at);
    expect(std::isnan(value) || secrets.count(value) == 0, "the snapshot holds the coordinate ",
           value, " of a deleted point, at byte ", at);
  }
}

}  // namespace

void check_promises(const Outcome &outcome) {
  no_solution_is_below_the_bound(outcome);
  the_certified_strategy_nearly_always_has_a_proof(outcome);
  the_papers_algorithm_has_a_proof_on_any_metric(outcome);
  deleted_points_are_forgotten(outcome);
}

}  // namespace harness
