// Loads OR-Library's instances as one batch each, and prints the worst of a family.
#include <algorithm>
#include <vector>

#include "flags.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "support/must.h"
#include "support/orlib.h"

namespace bench {
namespace {

constexpr const char *kUsage = R"(
  --objective NAME    k-median or k-center, on the pmed graphs; facility-location, on the cap files
  --beta X            1.1
  --json              prints one JSON object
)";

std::vector<instance> family(bool of_graphs) {
  std::vector<instance> problems(of_graphs ? PMED_INSTANCES : CAP_INSTANCES);
  const auto load = of_graphs ? instance_load_pmed : instance_load_cap;
  for (std::size_t index = 0; index < problems.size(); ++index) {
    if (!load(index, &problems[index])) exit_for_want_of("OR-Library");
  }
  return problems;
}

Report measure(const Flags &flags) {
  const std::int32_t objective = flags.objective();
  std::vector<instance> problems = family(objective != DC_FACILITY_LOCATION);
  double excess = 0;
  double bound = 0;
  double gap = 0;
  double proved = 0;
  double longest = 0;
  for (instance &problem : problems) {
    const double start = cpu_microseconds();
    dc_engine *engine = instance_solve(&problem, objective, flags.number("beta", 1.1));
    longest = std::max(longest, cpu_microseconds() - start);
    dc_stats stats;
    must_succeed(engine, dc_get_stats(engine, &stats, sizeof stats));
    const double optimum = objective == DC_K_CENTER ? problem.radius : problem.optimum;
    excess = std::max(excess, stats.cost / optimum);
    bound = std::max(bound, stats.lower_bound / optimum);
    gap = std::max(gap, stats.cost / stats.lower_bound);
    proved += stats.proof == DC_PROOF_EXACT ? 1 : 0;
    dc_destroy(engine);
    instance_free(&problem);
  }
  Report report;
  report.add("instances", static_cast<double>(problems.size()));
  report.add("proved", proved);
  report.add("cost_over_optimum", excess);
  report.add("bound_over_optimum", bound);
  report.add("gap", gap);
  report.add("longest_s", longest / 1e6);
  return report;
}

}  // namespace
}  // namespace bench

int main(int count, char **arguments) {
  const bench::Flags flags(count, arguments, bench::kUsage);
  bench::measure(flags).print(flags.has("json"));
}
