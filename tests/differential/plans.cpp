#include "differential/plans.hpp"

#include <algorithm>

#include "harness/expect.hpp"

namespace harness {
namespace {

template <class Item>
bool has(const std::vector<Item> &items, const Item &item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace

Plan take_plan(const dc_engine *engine, const Step &step) {
  return plan_of(engine, static_cast<std::uint32_t>(step.values[0]), step.values[1]);
}

void HeldPlan::run() {
  expect(dc_plan_run(get()) == DC_OK, dc_plan_last_error(get()));
  Model model = then_.model();
  model.count_step(static_cast<std::uint32_t>(what_if_[0]), what_if_[1]);
  const dc_options &options = model.options();

  std::size_t count = 0;
  expect_status(dc_plan_closing(get(), nullptr, nullptr, 0, &count), DC_OK);
  closing_.resize(count);
  expect_status(dc_plan_closing(get(), closing_.data(), nullptr, count, &count), DC_OK);
  expect_status(dc_plan_opening(get(), nullptr, nullptr, 0, &count), DC_OK);
  std::vector<std::uint64_t> origins(count);
  std::vector<double> positions(count * options.dimension);
  expect_status(dc_plan_opening(get(), origins.data(), positions.data(), count, &count), DC_OK);

  const std::vector<Place> open = then_.centers();
  std::vector<Place> centers;
  for (std::size_t n = 0; n < open.size(); ++n) {
    if (!has(closing_, then_.view().centers[n].label)) centers.push_back(open[n]);
  }
  expect(centers.size() + closing_.size() == open.size(), "it closes a center that is not open");
  for (std::size_t n = 0; n < count; ++n) {
    const double *position = &positions[n * options.dimension];
    Place place{opening_.emplace_back(position, position + options.dimension)};
    if (options.objective == DC_FACILITY_LOCATION) place.opening_cost = options.opening_cost;
    centers.push_back(options.sites == DC_SITES_SEEN ? place : model.sites().at(origins[n]));
  }
  expect(options.objective == DC_FACILITY_LOCATION || centers.size() <= options.k,
         "it opens too many");

  double before = 0;
  double after = 0;
  double bound = 0;
  expect_status(dc_plan_costs(get(), &before, &after, &bound), DC_OK);
  expect_same(before, then_.view().stats.cost, "the cost before");
  expect(agrees(after, model.cost(centers), model.cost_noise()), "the cost after is not ", after);
  const long double cheapest = find_cheapest(model, centers, 2000).cost;
  expect(bound <= cheapest * (1 + 1e-15L), "there is a solution of cost ", cheapest, ", below ",
         bound);
}

void HeldPlan::check_application(const View &before, const View &after, bool refused) const {
  if (refused)
    return expect(before.stats.steps > then_.view().stats.steps, "a fresh plan is stale");
  if (then_.model().options().deferred == 0) return;
  for (const std::uint64_t label : after.closed) {
    expect(has(closing_, label), "center ", label, " closed unannounced");
  }
  for (const View::Center &center : after.centers) {
    expect(!has(after.opened, center.label) || has(opening_, center.position), "center ",
           center.label, " opened unannounced");
  }
}

}  // namespace harness
