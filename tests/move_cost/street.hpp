// An engine whose points stand on a line, and are all replaced at each step.
#pragma once

#include <utility>
#include <vector>

#include "harness/driver.hpp"

namespace harness {

// The points of one step. Without weights, each weighs 1.
struct Crowd {
  std::vector<double> places;
  std::vector<double> weights = {};
};

inline dc_options street_options(std::int32_t objective, std::uint32_t k, double beta,
                                 double move_cost) {
  dc_options options;
  dc_options_init(&options, sizeof options);
  options.objective = objective;
  options.dimension = 1;
  options.k = k;
  options.beta = beta;
  options.move_cost = move_cost;
  return options;
}

class Street {
 public:
  // The sites count only if the options ask for declared ones. Their ids are 0, 1, ...
  Street(const dc_options &options, const std::vector<double> &sites) : engine_(create(options)) {
    if (options.sites != DC_SITES_DECLARED) return;
    Step step{Step::Kind::kAddSites, {}, {}, sites, {}};
    while (step.added.size() < sites.size()) step.added.push_back(step.added.size());
    take_step(engine(), step);
  }

  [[nodiscard]] dc_engine *engine() const { return engine_.get(); }
  [[nodiscard]] dc_stats stats() const { return view_of(engine()).stats; }

  // Returns the cost afterwards.
  double show(const Crowd &crowd, double duration = 1) {
    Step step{Step::Kind::kUpdate, std::move(live_), {}, crowd.places, crowd.weights};
    while (step.added.size() < crowd.places.size()) step.added.push_back(next_id_++);
    live_ = step.added;
    return take(step, duration);
  }

  // A step that leaves the demand as it is: a point of no weight comes, or goes.
  double wait(double duration = 1) {
    constexpr std::uint64_t kIdler = UINT64_MAX / 2;
    idling_ = !idling_;
    return take(idling_ ? Step{Step::Kind::kUpdate, {}, {kIdler}, {0}, {0}}
                        : Step{Step::Kind::kUpdate, {kIdler}, {}, {}, {}},
                duration);
  }

 private:
  [[nodiscard]] double take(const Step &step, double duration) const {
    expect_status(dc_set_duration(engine(), duration), DC_OK);
    take_step(engine(), step);
    return stats().cost;
  }

  Engine engine_;
  std::vector<std::uint64_t> live_;
  std::uint64_t next_id_ = 0;
  bool idling_ = false;
};

}  // namespace harness
