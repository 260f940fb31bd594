// Counts work: for budgets, for the progress callback, and for slices. They count operations and
// never seconds, so that runs repeat. One unit is about one distance.
#pragma once

#include <cstdint>
#include <utility>

#include "base/testing.hpp"
#include "base/types.hpp"

namespace dc {

class Fiber;

class Meter {
 public:
  static constexpr std::uint64_t kReportEvery = or_miniature(1U << 18U, 1U << 8U);
  // For an item that is written to new memory, which the system maps page by page.
  static constexpr std::uint64_t kWorkOfFilling = 4;

  // While this lasts, work is neither counted nor interrupted. It is for rebuilding and checking
  // caches: no result may depend on that, and a rebuild that was cancelled would never end.
  class Uncounted {
   public:
    explicit Uncounted(Meter &meter)
        : meter_(meter), work_(meter.work_), stop_(std::exchange(meter.next_stop_, UINT64_MAX)) {}
    Uncounted(const Uncounted &) = delete;
    Uncounted &operator=(const Uncounted &) = delete;
    ~Uncounted() {
      meter_.work_ = work_;
      meter_.next_stop_ = stop_;
    }

   private:
    Meter &meter_;
    std::uint64_t work_;
    std::uint64_t stop_;
  };

  // While this lasts, work is counted but not interrupted.
  class Uninterrupted {
   public:
    explicit Uninterrupted(Meter &meter)
        : meter_(meter), stop_(std::exchange(meter.next_stop_, UINT64_MAX)) {}
    Uninterrupted(const Uninterrupted &) = delete;
    Uninterrupted &operator=(const Uninterrupted &) = delete;
    ~Uninterrupted() { meter_.next_stop_ = stop_; }

   private:
    Meter &meter_;
    std::uint64_t stop_;
  };

  void set_progress(dc_progress_fn progress, void *user) {
    progress_ = progress;
    user_ = user;
  }

  void restart() {
    earlier_ += std::exchange(work_, 0);
    next_stop_ = kReportEvery;
    fiber_ = nullptr;
  }
  // Until the next restart, the fiber suspends whenever the work passes this limit.
  void allow(std::uint64_t limit, Fiber &fiber) {
    next_stop_ = limit + 1;
    fiber_ = &fiber;
  }

  // Throws if the caller cancels.
  void charge(std::uint64_t work) {
    work_ += work;
    if (work_ >= next_stop_) stop();
  }
  // Work that is done, and too late to cancel.
  void count(std::uint64_t work) { earlier_ += work; }
  // For the n-th item of a long pass that measures nothing, so that a slice can end in it.
  void tick(std::size_t n, std::uint64_t work_of_item = 1) {
    constexpr std::size_t kItems = or_miniature(1024, 8);
    if (n % kItems == kItems - 1) charge(kItems * work_of_item);
  }

  // Since the last restart.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  [[nodiscard]] std::uint64_t total() const { return earlier_ + work_; }

 private:
  void stop();

  std::uint64_t work_ = 0;
  std::uint64_t earlier_ = 0;
  std::uint64_t next_stop_ = kReportEvery;
  dc_progress_fn progress_ = nullptr;
  void *user_ = nullptr;
  Fiber *fiber_ = nullptr;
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
