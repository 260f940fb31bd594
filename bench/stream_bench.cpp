// Plays a workload through the C ABI, and prints what a step takes and gives. It calls only what
// the first release had, so LD_LIBRARY_PATH can point it at any build.
#include <algorithm>
#include <cinttypes>
#include <map>
#include <vector>

#include "audit.hpp"
#include "heap.hpp"
#include "report.hpp"
#include "stopwatch.hpp"
#include "workload.hpp"

namespace bench {
namespace {

constexpr const char *kUsage =
    R"(  --site-count N      1000; declared sites, drawn from where points ever join
  --cost-spread X     1; a declared site costs up to this factor more or less to open
  --fill HOW          batch; or single, for a call for each point of the first batch
  --seconds X         ends the run early, once its steps have taken this long
  --audits N          0; how many states to compare with an exact bound, made afresh
  --audit-beta X      1.01; how near to its own cost that bound is brought
  --trace N           first prints the stats and centers after every Nth step, as lines of JSON
  --print-batch       prints the positions of the first batch instead, for other programs
)";

// Over the steps after the first batch.
struct Sums {
  double steps = 0;
  double microseconds = 0;
  double longest = 0;
  double cost = 0;
  double gap = 0;  // cost over lower bound, where that is positive
  double bounded = 0;
  double exact = 0;
  double estimated = 0;
  double points = 0;
  double centers = 0;

  void add(const dc_stats &stats, double time) {
    steps += 1;
    microseconds += time;
    longest = std::max(longest, time);
    cost += stats.cost;
    gap += stats.lower_bound > 0 ? stats.cost / stats.lower_bound : 0;
    bounded += stats.lower_bound > 0 ? 1 : 0;
    exact += stats.proof == DC_PROOF_EXACT ? 1 : 0;
    estimated += stats.proof == DC_PROOF_ESTIMATED ? 1 : 0;
    points += static_cast<double>(stats.points);
    centers += static_cast<double>(stats.centers);
  }
};

class Run {
 public:
  explicit Run(const Flags &flags)
      : flags_(flags), workload_(Workload::open(flags)), trace_(flags.count("trace", 0)) {}
  Run(const Run &) = delete;
  Run &operator=(const Run &) = delete;
  ~Run() { dc_destroy(engine_); }

  Report measure() {
    const double first_time = fill();
    const dc_stats first = stats_;
    const std::size_t steps = workload_->steps();
    const std::size_t audits = flags_.count("audits", 0);
    const double limit = flags_.number("seconds", HUGE_VAL) * 1e6;
    std::map<std::size_t, dc_stats> audited;
    if (steps == 0 && audits > 0) audited[0] = first;
    Sums sums;
    for (std::size_t number = 1; number <= steps && sums.microseconds < limit; ++number) {
      const Step &step = workload_->step(number);
      const double time = timed([&] {
        step.apply(engine_);
        read_centers();
      });
      observe(number);
      sums.add(stats_, time);
      if (number * audits / steps > (number - 1) * audits / steps) audited[number] = stats_;
    }

    Report report;
    report.add("first_s", first_time / 1e6);
    report.add("steps", sums.steps);
    report.add("mean_us", sums.microseconds / sums.steps);
    if (sums.steps > 0) report.add("longest_us", sums.longest);
    add_results(first, sums, report);
    audit(*workload_, audited, flags_.number("audit-beta", 1.01), report);
    return report;
  }

 private:
  double fill() {
    const bool at_once = flags_.choice<bool>("fill", "batch", {{"single", false}, {"batch", true}});
    const Step &batch = workload_->step(0);
    const dc_options &options = workload_->options();
    const double time = timed([&] {
      engine_ = must_create(&options);
      workload_->sites().declare(engine_);
      if (at_once) return batch.apply(engine_);
      for (std::size_t i = 0; i < batch.joining.size(); ++i) {
        must_succeed(engine_,
                     dc_update(engine_, nullptr, 0, &batch.joining[i],
                               &batch.positions[i * options.dimension], &batch.weights[i], 1));
      }
    });
    observe(0);
    return time;
  }

  // Also follows the memory that the call takes, which leaves out the workload's own.
  template <class Call>
  double timed(Call call) {
    const std::size_t others = restart_peak() - bytes_;
    stopwatch_.start();
    call();
    const double time = stopwatch_.stop();
    bytes_ = heap().bytes - others;
    peak_bytes_ = std::max(peak_bytes_, heap().peak - others);
    return time;
  }

  // A step that more than doubles the centers only counts them.
  std::size_t read_centers() {
    std::size_t count = 0;
    dc_centers(engine_, labels_.data(), centers_.data(), labels_.size(), &count);
    return count;
  }

  void observe(std::size_t number) {
    must_succeed(engine_, dc_get_stats(engine_, &stats_, sizeof stats_));
    most_points_ = std::max(most_points_, stats_.points);
    if (labels_.size() <= 2 * stats_.centers) {
      labels_.resize(4 * stats_.centers + 1);
      centers_.resize(labels_.size() * workload_->options().dimension);
    }
    if (trace_ > 0 && number % trace_ == 0) print_state();
  }

  void print_state() {
    std::printf(R"({"points": %)" PRIu64 R"(, "changes": %)" PRIu64
                R"(, "cost": %.17g, "bound": %.17g, "centers": {)",
                stats_.points, stats_.recourse, stats_.cost, stats_.lower_bound);
    const std::size_t dimension = workload_->options().dimension;
    for (std::size_t i = 0, count = read_centers(); i < count; ++i) {
      std::printf(R"(%s"%)" PRIu64 R"(": )", i > 0 ? ", " : "", labels_[i]);
      for (std::size_t c = 0; c < dimension; ++c) {
        std::printf("%s%.17g", c > 0 ? ", " : "[", centers_[i * dimension + c]);
      }
      std::printf("]");
    }
    std::puts("}}");
  }

  // A run without steps reports the state after its first batch.
  void add_results(const dc_stats &first, Sums sums, Report &report) const {
    const double cost_sum = first.cost + sums.cost;
    const double recourse = static_cast<double>(stats_.recourse - first.recourse) / sums.steps;
    if (sums.steps == 0) sums.add(first, 0);
    report.add("cost", sums.cost / sums.steps);
    report.add("gap", sums.gap / sums.bounded);
    report.add("exact", sums.exact / sums.steps);
    report.add("estimated", sums.estimated / sums.steps);
    report.add("points", sums.points / sums.steps);
    report.add("centers", sums.centers / sums.steps);
    report.add("recourse", recourse);
    report.add("changes", static_cast<double>(stats_.recourse));
    report.add("cost_sum", cost_sum);
    report.add("bytes_a_point",
               static_cast<double>(peak_bytes_) / static_cast<double>(most_points_));
  }

  const Flags &flags_;
  std::unique_ptr<Workload> workload_;
  std::size_t trace_;
  dc_engine *engine_ = nullptr;
  dc_stats stats_{};
  Stopwatch stopwatch_;
  std::vector<std::uint64_t> labels_;
  std::vector<double> centers_;
  std::size_t bytes_ = 0;
  std::size_t peak_bytes_ = 0;
  std::uint64_t most_points_ = 0;
};

void print_batch(Workload &workload) {
  std::size_t printed = 0;
  for (const double value : workload.step(0).positions) {
    std::printf("%.17g%c", value, ++printed % workload.options().dimension == 0 ? '\n' : ' ');
  }
}

}  // namespace
}  // namespace bench

int main(int count, char **arguments) {
  using namespace bench;
  const Flags flags(count, arguments, std::string(kStreamUsage) + kOptionsUsage + kUsage);
  if (flags.has("print-batch")) {
    print_batch(*Workload::open(flags));
  } else {
    Run(flags).measure().print(flags.has("json"));
  }
}
