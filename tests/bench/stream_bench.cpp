// Slides a window over a stream, through the C ABI, and prints what an update takes and gives.
#include <algorithm>
#include <numeric>
#include <vector>

#include "flags.hpp"
#include "heap.hpp"
#include "report.hpp"
#include "scan.hpp"
#include "stopwatch.hpp"
#include "support/slide.h"

namespace bench {
namespace {

constexpr const char *kUsage =
    R"(  --fill HOW          single (a call for each point); or batch
  --audits N          0; how many times to compare the cost with an exact bound, made afresh
  --audit-beta X      1.05; how near to its own cost that bound is brought
  --trend             adds the time and the memory in each tenth of the run
)";

constexpr std::size_t kTenths = 10;
constexpr std::size_t kSmallWindow = 2000;
constexpr std::size_t kMostCenters = 20000;
constexpr double kMegabyte = 1e6;

class Run {
 public:
  explicit Run(const Flags &flags)
      : flags_(flags),
        rows_(flags.open_stream()),
        options_(flags.options(rows_)),
        times_(rows_.updates),
        labels_(std::min(2 * rows_.recipe.window, kMostCenters)),
        centers_(labels_.size() * options_.dimension) {
    megabytes_.reserve(kTenths);
    audits_.reserve(flags.count("audits", 0));
  }
  Run(const Run &) = delete;
  Run &operator=(const Run &) = delete;
  ~Run() {
    slide_end(&window_);
    stream_close(&rows_);
  }

  Report measure() {
    fill();
    const std::size_t audits = flags_.count("audits", 0);
    const std::size_t allocations = heap().allocations;
    const std::size_t total = times_.size();
    for (std::size_t done = 1; done <= total; ++done) {
      update(done);
      if (ends_part(done, kTenths, total)) megabytes_.push_back(engine_megabytes(heap().bytes));
      const bool full = done % 2 == 0;
      if (full && ends_part(done / 2, audits, total / 2)) audits_.push_back(window_);
    }
    const Heap after = heap();
    add_results();
    report_.add("peak_mb", engine_megabytes(after.peak));
    report_.add("allocations", per_update(static_cast<double>(after.allocations - allocations)));
    if (flags_.has("trend")) add_trend();
    add_times();
    add_audits();
    return report_;
  }

 private:
  void fill() {
    const bool at_once =
        flags_.choice<bool>("fill", "single", {{"single", false}, {"batch", true}});
    stream_batch points = stream_batch_from(&rows_, 0);
    other_bytes_ = restart_peak();
    const double start = cpu_microseconds();
    window_ = slide_start(&rows_, &options_, &points, at_once);
    fill_time_ = cpu_microseconds() - start;
    stream_batch_free(&points);
  }

  void update(std::size_t done) {
    std::size_t count = 0;
    stopwatch_.start();
    slide_update(&window_);
    dc_centers(window_.engine, labels_.data(), centers_.data(), labels_.size(), &count);
    times_[done - 1] = static_cast<float>(stopwatch_.stop());
    slide_observe(&window_);
  }

  // Whether the first `done` of `total` things complete one of `parts` equal parts.
  static bool ends_part(std::size_t done, std::size_t parts, std::size_t total) {
    return done * parts / total > (done - 1) * parts / total;
  }
  [[nodiscard]] double per_update(double sum) const { return sum / window_.sums.updates; }
  [[nodiscard]] double engine_megabytes(std::size_t bytes) const {
    return static_cast<double>(bytes - other_bytes_) / kMegabyte;
  }
  [[nodiscard]] double mean_time(std::size_t begin, std::size_t end) const {
    return std::accumulate(times_.data() + begin, times_.data() + end, 0.0) /
           static_cast<double>(end - begin);
  }

  void add_results() {
    const slide_sums &sums = window_.sums;
    report_.add("cost", per_update(sums.cost));
    report_.add("gap", sums.gap / sums.bounded);
    report_.add("exact", per_update(sums.exact));
    report_.add("estimated", per_update(sums.estimated));
    report_.add("recourse", per_update(sums.recourse));
    report_.add("centers", per_update(sums.centers));
  }

  void add_trend() {
    for (std::size_t tenth = 0; tenth < megabytes_.size(); ++tenth) {
      const std::size_t begin = times_.size() * tenth / megabytes_.size();
      const std::size_t end = times_.size() * (tenth + 1) / megabytes_.size();
      report_.add("us_" + std::to_string(tenth + 1), mean_time(begin, end));
      report_.add("mb_" + std::to_string(tenth + 1), megabytes_[tenth]);
    }
  }

  // Reorders the times.
  void add_times() {
    const double scan = Scanner(rows_, 0, rows_.recipe.window).time();
    const auto add = [&](const std::string &name, double time) {
      report_.add(name + "_us", time);
      report_.add(name + "_scans", time / scan);
    };
    add("mean", mean_time(0, times_.size()));
    const auto percentile = times_.begin() + static_cast<std::ptrdiff_t>(times_.size() * 99 / 100);
    std::nth_element(times_.begin(), percentile, times_.end());
    add("p99", *percentile);
    add("longest", *std::max_element(percentile, times_.end()));
    report_.add("fill_s", fill_time_ / 1e6);
    report_.add("scan_us", scan);
    if (rows_.recipe.window != kSmallWindow) {
      report_.add("scan_2000_us", Scanner(rows_, 0, kSmallWindow).time());
    }
  }

  void add_audits() {
    if (audits_.empty()) return;
    std::vector<double> gaps;
    for (const slide &then : audits_) {
      gaps.push_back(then.stats.cost / slide_exact_bound(&then, flags_.number("audit-beta", 1.05)));
    }
    report_.add("audit_mean",
                std::accumulate(gaps.begin(), gaps.end(), 0.0) / static_cast<double>(gaps.size()));
    report_.add("audit_worst", *std::max_element(gaps.begin(), gaps.end()));
  }

  const Flags &flags_;
  stream rows_;
  dc_options options_;
  slide window_{};
  Stopwatch stopwatch_;

  std::vector<float> times_;
  std::vector<std::uint64_t> labels_;
  std::vector<double> centers_;
  std::vector<double> megabytes_;
  std::vector<slide> audits_;  // where the window stood, to be audited once the timing is over
  std::size_t other_bytes_ = 0;
  double fill_time_ = 0;
  Report report_;
};

}  // namespace
}  // namespace bench

int main(int count, char **arguments) {
  const bench::Flags flags(count, arguments, std::string(bench::kStreamUsage) + bench::kUsage);
  bench::Run(flags).measure().print(flags.has("json"));
}
