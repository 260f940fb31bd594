// The C ABI, wrapped for C++ tests. A call that should not fail throws if it does.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <ostream>
#include <vector>

#include "dyncluster.h"
#include "harness/step.hpp"

namespace harness {

struct Destroy {
  void operator()(dc_engine *engine) const { dc_destroy(engine); }
  void operator()(dc_history *history) const { dc_history_destroy(history); }
  void operator()(dc_plan *plan) const { dc_plan_destroy(plan); }
  void operator()(const dc_view *view) const { dc_view_release(view); }
};

using Engine = std::unique_ptr<dc_engine, Destroy>;
using Plan = std::unique_ptr<dc_plan, Destroy>;
using SharedView = std::unique_ptr<const dc_view, Destroy>;
using Bytes = std::vector<std::uint8_t>;

void expect_status(dc_status found, dc_status wanted);

Engine create(const dc_options &options);
dc_options options_of(const dc_engine *engine);
Bytes save(const dc_engine *engine);
Engine load(const Bytes &snapshot, dc_distance_fn distance = nullptr, void *user = nullptr);
Plan plan_of(const dc_engine *engine, std::uint32_t k = 0, double beta = 0);
SharedView shared_view_of(const dc_engine *engine);

// Makes the step's call, and allocates nothing itself. Taking a plan is left to the caller.
dc_status try_step(dc_engine *engine, const Step &step, dc_plan *plan = nullptr);
void take_step(dc_engine *engine, const Step &step);

// All that a caller can read from an engine without making it measure a distance.
struct View {
  struct Center {
    std::uint64_t label;
    std::uint64_t origin;
    Position position;
  };

  dc_stats stats{};
  std::vector<Center> centers;
  std::vector<std::uint64_t> opened;
  std::vector<std::uint64_t> closed;
  bool tracking = false;
  std::vector<std::array<std::uint64_t, 3>> reassigned = {};  // id, from and to
};

View view_of(const dc_engine *engine);
std::vector<View::Center> centers_of(const dc_view *view, std::size_t dimension);

// The view after each step, on a new engine.
std::vector<View> run(const dc_options &options, const std::vector<Step> &steps);

// Takes the steps from `first` on, and expects the same views as that run had.
void expect_same_run(dc_engine *engine, const std::vector<Step> &steps,
                     const std::vector<View> &views, std::size_t first = 0);

bool any_estimated(const std::vector<View> &views);

// To the last bit.
bool operator==(const View::Center &a, const View::Center &b);
bool operator==(const View &a, const View &b);
std::ostream &operator<<(std::ostream &out, const View &view);

}  // namespace harness
