#include "harness/driver.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "harness/expect.hpp"

namespace harness {
namespace {

template <class List>
std::vector<std::uint64_t> labels_from(List list, const dc_engine *engine) {
  std::size_t count = 0;
  expect_status(list(engine, nullptr, 0, &count), DC_OK);
  std::vector<std::uint64_t> labels(count);
  expect_status(list(engine, labels.data(), count, &count), DC_OK);
  return labels;
}

std::vector<View::Center> centers_of(const dc_engine *engine) {
  const dc_options options = options_of(engine);
  std::size_t count = 0;
  expect_status(dc_centers(engine, nullptr, nullptr, 0, &count), DC_OK);
  std::vector<std::uint64_t> labels(count);
  std::vector<double> positions(count * options.dimension);
  expect_status(dc_centers(engine, labels.data(), positions.data(), count, &count), DC_OK);

  std::vector<View::Center> centers;
  for (std::size_t n = 0; n < count; ++n) {
    const double *position = &positions[n * options.dimension];
    centers.push_back({labels[n], 0, {position, position + options.dimension}});
    expect_status(dc_center_origin(engine, labels[n], &centers.back().origin), DC_OK);
  }
  return centers;
}

void read_reassignments(const dc_engine *engine, View &view) {
  std::size_t count = 0;
  view.tracking = dc_reassigned(engine, nullptr, nullptr, nullptr, 0, &count) == DC_OK;
  if (count == 0) return;
  std::vector<std::uint64_t> ids(count);
  std::vector<std::uint64_t> from(count);
  std::vector<std::uint64_t> to(count);
  expect_status(dc_reassigned(engine, ids.data(), from.data(), to.data(), count, &count), DC_OK);
  for (std::size_t n = 0; n < count; ++n) view.reassigned.push_back({ids[n], from[n], to[n]});
}

dc_status try_update(dc_engine *engine, const Step &step, const double *weights) {
  if (step.removed.size() + step.added.size() == 1 && weights == nullptr) {
    return step.added.empty() ? dc_delete(engine, step.removed[0])
                              : dc_insert(engine, step.added[0], step.positions.data());
  }
  return dc_update(engine, step.removed.data(), step.removed.size(), step.added.data(),
                   step.positions.data(), weights, step.added.size());
}

}  // namespace

void expect_status(dc_status found, dc_status wanted) {
  expect(found == wanted, "the status is \"", dc_status_string(found), "\" instead of \"",
         dc_status_string(wanted), '"');
}

Engine create(const dc_options &options) {
  dc_engine *engine = nullptr;
  const dc_status status = dc_create(&options, &engine);
  const char *problem = dc_options_problem(&options);
  expect(status == DC_OK, "dc_create: ", problem != nullptr ? problem : dc_status_string(status));
  return Engine(engine);
}

dc_options options_of(const dc_engine *engine) {
  dc_options options;
  expect_status(dc_get_options(engine, &options, sizeof options), DC_OK);
  return options;
}

Bytes save(const dc_engine *engine) {
  std::size_t size = 0;
  expect_status(dc_save(engine, nullptr, 0, &size), DC_OK);
  Bytes snapshot(size);
  expect_status(dc_save(engine, snapshot.data(), size, &size), DC_OK);
  return snapshot;
}

Engine load(const Bytes &snapshot, dc_distance_fn distance, void *user) {
  dc_engine *engine = nullptr;
  if (dc_load(snapshot.data(), snapshot.size(), distance, user, &engine) != DC_OK) {
    std::string reason(256, '\0');
    dc_check_snapshot(snapshot.data(), snapshot.size(), distance, reason.data(), reason.size());
    expect(false, "dc_load: ", reason.c_str());
  }
  return Engine(engine);
}

Plan plan_of(const dc_engine *engine, std::uint32_t k, double beta) {
  dc_plan *plan = nullptr;
  std::array<char, 256> reason{};
  const dc_status status = dc_plan_create(engine, k, beta, &plan, reason.data(), reason.size());
  expect(status == DC_OK, "dc_plan_create: ", reason.data());
  return Plan(plan);
}

SharedView shared_view_of(const dc_engine *engine) {
  const dc_view *view = nullptr;
  expect_status(dc_get_view(engine, &view), DC_OK);
  return SharedView(view);
}

std::vector<View::Center> centers_of(const dc_view *view, std::size_t dimension) {
  std::size_t count = 0;
  expect_status(dc_view_centers(view, nullptr, nullptr, nullptr, 0, &count), DC_OK);
  std::vector<std::uint64_t> labels(count);
  std::vector<std::uint64_t> origins(count);
  std::vector<double> positions(count * dimension);
  expect_status(
      dc_view_centers(view, labels.data(), origins.data(), positions.data(), count, &count), DC_OK);
  std::vector<View::Center> centers;
  for (std::size_t n = 0; n < count; ++n) {
    const double *position = &positions[n * dimension];
    centers.push_back({labels[n], origins[n], {position, position + dimension}});
  }
  return centers;
}

dc_status try_step(dc_engine *engine, const Step &step, dc_plan *plan) {
  const double *values = step.values.empty() ? nullptr : step.values.data();
  switch (step.kind) {
    case Step::Kind::kUpdate:
      return try_update(engine, step, values);
    case Step::Kind::kAddSites:
      return dc_add_sites(engine, step.added.data(), step.positions.data(), values,
                          step.added.size());
    case Step::Kind::kRemoveSites:
      return dc_remove_sites(engine, step.removed.data(), step.removed.size());
    case Step::Kind::kStart:
      return dc_start(engine, step.removed.data(),
                      step.center_positions.empty() ? nullptr : step.center_positions.data(),
                      step.removed.size(), step.added.data(), step.positions.data(), values,
                      step.added.size());
    case Step::Kind::kReconfigure:
      return dc_reconfigure(engine, static_cast<std::uint32_t>(step.values[0]), step.values[1],
                            step.values[2]);
    case Step::Kind::kImprove:
      return dc_improve(
          engine,
          std::isinf(step.values[0]) ? UINT64_MAX : static_cast<std::uint64_t>(step.values[0]),
          nullptr);
    case Step::Kind::kApply:
      return dc_apply(engine, plan);
    case Step::Kind::kPlan:
      return DC_OK;
    case Step::Kind::kSetDuration:
      return dc_set_duration(engine, step.values[0]);
    case Step::Kind::kTrack:
      return dc_track_reassignments(engine, step.values[0] != 0 ? 1 : 0);
    case Step::Kind::kExtendMatrix:
      return dc_extend_matrix(engine, step.positions.data(), step.added[0], values, step.added[1]);
    default:
      return dc_pin_site(engine, step.added[0], step.kind == Step::Kind::kPin ? 1 : 0);
  }
}

void take_step(dc_engine *engine, const Step &step) {
  const dc_status status = try_step(engine, step);
  expect(status == DC_OK, dc_status_string(status), ": ", dc_last_error(engine));
}

View view_of(const dc_engine *engine) {
  View view{{}, centers_of(engine), labels_from(dc_opened, engine), labels_from(dc_closed, engine)};
  expect_status(dc_get_stats(engine, &view.stats, sizeof view.stats), DC_OK);
  expect_same(dc_recourse(engine), view.stats.recourse, "dc_recourse");
  read_reassignments(engine, view);
  expect(centers_of(shared_view_of(engine).get(), options_of(engine).dimension) == view.centers,
         "dc_get_view has other centers than the engine");
  return view;
}

std::vector<View> run(const dc_options &options, const std::vector<Step> &steps) {
  const Engine engine = create(options);
  std::vector<View> views;
  for (const Step &step : steps) {
    within([&] { take_step(engine.get(), step); }, "step ", views.size());
    views.push_back(view_of(engine.get()));
  }
  return views;
}

void expect_same_run(dc_engine *engine, const std::vector<Step> &steps,
                     const std::vector<View> &views, std::size_t first) {
  for (std::size_t n = first; n < steps.size(); ++n) {
    take_step(engine, steps[n]);
    within([&] { expect_same(view_of(engine), views[n], "the state"); }, "step ", n);
  }
}

bool any_estimated(const std::vector<View> &views) {
  return std::any_of(views.begin(), views.end(),
                     [](const View &view) { return view.stats.proof == DC_PROOF_ESTIMATED; });
}

bool operator==(const View::Center &a, const View::Center &b) {
  return a.label == b.label && a.origin == b.origin && a.position == b.position;
}

bool operator==(const View &a, const View &b) {
  const auto fields = [](const View &view) {
    const dc_stats &s = view.stats;
    return std::tie(s.proof, s.points, s.sites, s.centers, s.steps, s.recourse, s.cost,
                    s.lower_bound, s.guarantee, s.fractional_recourse, s.unserved, s.retired_sites,
                    s.repairs, s.last_move, s.pending, view.centers, view.opened, view.closed,
                    view.tracking, view.reassigned);
  };
  return fields(a) == fields(b);
}

std::ostream &operator<<(std::ostream &out, const View &view) {
  const dc_stats &stats = view.stats;
  out << "steps " << stats.steps << ", points " << stats.points << ", sites " << stats.sites
      << ", centers " << stats.centers << ", recourse " << stats.recourse << "\ncost " << stats.cost
      << ", lower bound " << stats.lower_bound << ", proof " << stats.proof << "\nguarantee "
      << stats.guarantee << ", fractional recourse " << stats.fractional_recourse << '\n';
  for (const View::Center &center : view.centers) {
    out << "center " << center.label << " from id " << center.origin << " at";
    for (const double value : center.position) out << ' ' << value;
    out << '\n';
  }
  for (const std::uint64_t label : view.opened) out << "opened " << label << '\n';
  for (const std::uint64_t label : view.closed) out << "closed " << label << '\n';
  if (stats.unserved > 0) out << "unserved " << stats.unserved << '\n';
  if (stats.retired_sites > 0) out << "retired sites " << stats.retired_sites << '\n';
  if (stats.pending != 0) out << "work is pending\n";
  if (view.tracking) out << "tracking reassignments\n";
  for (const auto &[id, from, to] : view.reassigned) {
    out << "point " << id << " from " << from << " to " << to << '\n';
  }
  return out;
}

}  // namespace harness
