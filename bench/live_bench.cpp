// Plays a workload as a live service would, and prints how long its calls wait: the updates of a
// deferred engine, the slices of dc_improve between them, and the reads of another thread.
#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

#include "report.hpp"
#include "stopwatch.hpp"
#include "workload.hpp"

namespace bench {
namespace {

constexpr const char *kUsage =
    R"(  --work N            100000; for the one dc_improve after an update that leaves work pending.
                      With 0, the engine is not deferred
  --reader            another thread assigns positions through views all the while
)";

struct Calls {
  double microseconds = 0;
  double longest = 0;
  Stopwatch stopwatch;

  template <class Call>
  void time(Call call) {
    stopwatch.start();
    call();
    const double time = stopwatch.stop();
    microseconds += time;
    longest = std::max(longest, time);
  }
};

// Reads from construction to `stop`. A read that waited for the writer would show as time off the
// processor, so these times are those of the clock on the wall.
class Reader {
 public:
  Reader(const dc_engine *engine, std::vector<double> position)
      : engine_(engine), position_(std::move(position)), thread_([this] { run(); }) {}

  void stop(const std::string &name, Report &report) {
    stopping_ = true;
    thread_.join();
    report.add(name + "_mean_us", microseconds_ / reads_);
    report.add(name + "_longest_us", longest_);
  }

 private:
  void run() {
    while (!stopping_) {
      const auto start = std::chrono::steady_clock::now();
      const dc_view *view = nullptr;
      must_succeed(engine_, dc_get_view(engine_, &view));
      must_succeed(engine_,
                   dc_view_assign(view, position_.data(), 1, nullptr, nullptr, nullptr, 0));
      dc_view_release(view);
      const std::chrono::duration<double, std::micro> time =
          std::chrono::steady_clock::now() - start;
      microseconds_ += time.count();
      longest_ = std::max(longest_, time.count());
      reads_ += 1;
    }
  }

  const dc_engine *engine_;
  std::vector<double> position_;
  std::atomic<bool> stopping_{false};
  double reads_ = 0;
  double microseconds_ = 0;
  double longest_ = 0;
  std::thread thread_;
};

class Service {
 public:
  explicit Service(const Flags &flags)
      : workload_(Workload::open(flags)), work_(flags.count("work", 100000)) {
    dc_options options = workload_->options();
    options.deferred = work_ > 0 ? 1 : 0;
    engine_ = must_create(&options);
    workload_->sites().declare(engine_);
  }
  Service(const Service &) = delete;
  Service &operator=(const Service &) = delete;
  ~Service() { dc_destroy(engine_); }

  void fill(Report &report) {
    Calls update;
    Calls slices;
    update.time([&] { workload_->step(0).apply(engine_); });
    while (stats().pending != 0) slices.time([&] { improve(); });
    report.add("first_s", (update.microseconds + slices.microseconds) / 1e6);
    report.add("first_longest_improve_us", slices.longest);
  }

  void serve(Report &report) {
    const auto steps = static_cast<double>(workload_->steps());
    const std::uint64_t recourse_before = stats().recourse;
    Calls updates;
    Calls slices;
    double cost = 0;
    double proved = 0;
    for (std::size_t number = 1; number <= workload_->steps(); ++number) {
      const Step &step = workload_->step(number);
      updates.time([&] { step.apply(engine_); });
      if (stats().pending != 0) slices.time([&] { improve(); });
      cost += stats().cost / steps;
      proved += stats().proof == DC_PROOF_EXACT ? 1 : 0;
    }
    report.add("total_s", (updates.microseconds + slices.microseconds) / 1e6);
    report.add("longest_update_us", updates.longest);
    report.add("longest_improve_us", slices.longest);
    report.add("cost", cost);
    report.add("changes", static_cast<double>(stats().recourse - recourse_before));
    report.add("exact", proved / steps);
    std::uint64_t bytes = 0;
    must_succeed(engine_, dc_get_usage(engine_, &bytes, nullptr));
    report.add("bytes_a_point", static_cast<double>(bytes) / static_cast<double>(stats().points));
  }

  // The second reader has no writer, and as much time as the first.
  void serve_with_reader(Report &report) {
    const std::vector<double> position(workload_->options().dimension, 1);
    const auto start = std::chrono::steady_clock::now();
    Reader beside(engine_, position);
    serve(report);
    beside.stop("read", report);
    const auto time = std::chrono::steady_clock::now() - start;
    Reader alone(engine_, position);
    std::this_thread::sleep_for(time);
    alone.stop("lone_read", report);
  }

 private:
  [[nodiscard]] dc_stats stats() const {
    dc_stats stats;
    must_succeed(engine_, dc_get_stats(engine_, &stats, sizeof stats));
    return stats;
  }
  void improve() { must_succeed(engine_, dc_improve(engine_, work_, nullptr)); }

  std::unique_ptr<Workload> workload_;
  std::uint64_t work_;
  dc_engine *engine_ = nullptr;
};

}  // namespace
}  // namespace bench

int main(int count, char **arguments) {
  using namespace bench;
  const Flags flags(count, arguments, std::string(kStreamUsage) + kOptionsUsage + kUsage);
  Service service(flags);
  Report report;
  service.fill(report);
  if (flags.has("reader")) {
    service.serve_with_reader(report);
  } else {
    service.serve(report);
  }
  report.print(flags.has("json"));
}
