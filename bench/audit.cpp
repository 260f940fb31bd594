#include "audit.hpp"

#include <algorithm>

namespace bench {
namespace {

struct Point {
  std::vector<double> position;
  double weight;
};

dc_stats solve_afresh(const Workload &workload, const std::map<std::uint64_t, Point> &live,
                      double beta) {
  dc_options options = workload.options();
  options.strategy = DC_CERTIFIED;
  options.proof_limit = UINT32_MAX;
  options.beta = beta;
  Step batch;
  for (const auto &[id, point] : live) {
    batch.join(id, point.position.data(), options.dimension, point.weight);
  }
  dc_engine *engine = must_create(&options);
  workload.sites().declare(engine);
  batch.apply(engine);
  dc_stats stats;
  must_succeed(engine, dc_get_stats(engine, &stats, sizeof stats));
  dc_destroy(engine);
  return stats;
}

}  // namespace

void audit(Workload &workload, const std::map<std::size_t, dc_stats> &states, double beta,
           Report &report) {
  if (states.empty()) return;
  const std::size_t dimension = workload.options().dimension;
  std::map<std::uint64_t, Point> live;
  double estimates = 0;
  double surely_above = 0;
  double maybe_above = 0;
  double worst_gap = 0;
  std::size_t number = 0;
  for (const auto &[last, reported] : states) {
    for (; number <= last; ++number) {
      const Step &step = workload.step(number);
      for (const std::uint64_t id : step.leaving) live.erase(id);
      for (std::size_t i = 0; i < step.joining.size(); ++i) {
        const double *position = &step.positions[i * dimension];
        live[step.joining[i]] = {{position, position + dimension}, step.weights[i]};
      }
    }
    const dc_stats exact = solve_afresh(workload, live, beta);
    const bool estimated = reported.proof == DC_PROOF_ESTIMATED;
    estimates += estimated ? 1 : 0;
    surely_above += reported.lower_bound > exact.cost ? 1 : 0;
    maybe_above += estimated && reported.lower_bound > exact.lower_bound ? 1 : 0;
    worst_gap = std::max(worst_gap, reported.cost / exact.lower_bound);
  }
  report.add("audits", static_cast<double>(states.size()));
  report.add("audited_estimates", estimates);
  report.add("surely_above", surely_above);
  report.add("maybe_above", maybe_above);
  report.add("audit_gap", worst_gap);
}

}  // namespace bench
