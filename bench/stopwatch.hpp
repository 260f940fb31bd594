// Processor time, so that figures hold on a machine that runs other work too.
#pragma once

#include <algorithm>
#include <ctime>

namespace bench {

inline double microseconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) * 1e6 + static_cast<double>(time.tv_nsec) * 1e-3;
}

inline double cpu_microseconds() { return microseconds(CLOCK_THREAD_CPUTIME_ID); }

// Reading the processor clock takes as long as a quick update, and the wall clock a tenth of that.
// So laps go by the wall clock, and only one long enough to hide another process's turn is
// corrected.
class Stopwatch {
 public:
  void start() {
    start_ = microseconds(CLOCK_MONOTONIC);
    if (start_ - stop_ < kLongLap && start_ - checked_ < kLongestUnchecked) return;
    time_away();
    start_ = microseconds(CLOCK_MONOTONIC);
  }

  // In microseconds.
  double stop() {
    stop_ = microseconds(CLOCK_MONOTONIC);
    const double lap = stop_ - start_;
    return lap < kLongLap ? lap : lap - std::clamp(time_away(), 0.0, lap);
  }

 private:
  static constexpr double kLongLap = 20;
  static constexpr double kLongestUnchecked = 500;

  // How long the thread was off the processor since the last call.
  double time_away() {
    const double cpu = cpu_microseconds();
    checked_ = microseconds(CLOCK_MONOTONIC);
    const double before = away_;
    away_ = checked_ - cpu;
    return away_ - before;
  }

  double start_ = 0;
  double stop_ = 0;
  double checked_ = 0;
  double away_ = 0;
};

}  // namespace bench
