// Counts work, for budgets and for the progress callback. Budgets count operations and never
// seconds, so that runs repeat. One unit is about one distance.
#pragma once

#include <cstdint>

#include "base/failure.hpp"
#include "base/float_mode.hpp"
#include "base/testing.hpp"

namespace dc {

class Meter {
 public:
  void set_progress(dc_progress_fn progress, void *user) {
    progress_ = progress;
    user_ = user;
  }

  void restart() {
    work_ = 0;
    next_report_ = kReportEvery;
  }

  // Throws if the caller cancels.
  void charge(std::uint64_t work) {
    work_ += work;
    if (work_ < next_report_) return;
    next_report_ = work_ + kReportEvery;
    if (progress_ != nullptr && host_cancels()) {
      fail(DC_ERR_CANCELLED, "the progress callback cancelled the call");
    }
  }

  // Decide by differences only: the count includes cache rebuilds, which must change no result.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  static constexpr std::uint64_t kReportEvery = or_miniature(1U << 18U, 1U << 8U);

  [[nodiscard]] bool host_cancels() const {
    const HostFloatMode host_mode;
    return progress_(work_, user_) != 0;
  }

  std::uint64_t work_ = 0;
  std::uint64_t next_report_ = kReportEvery;
  dc_progress_fn progress_ = nullptr;
  void *user_ = nullptr;
};

// An amount of work, counted from now.
class Budget {
 public:
  Budget(const Meter &meter, double work) : meter_(meter), start_(meter.work()), work_(work) {}

  [[nodiscard]] double used() const { return static_cast<double>(meter_.work() - start_); }
  [[nodiscard]] double left() const { return work_ - used(); }
  [[nodiscard]] bool spent() const { return used() >= work_; }

 private:
  const Meter &meter_;
  std::uint64_t start_;
  double work_;
};

}  // namespace dc
