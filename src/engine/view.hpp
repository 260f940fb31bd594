// An immutable copy of the open centers, which any thread may get and use without waiting.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "engine/ledger.hpp"

namespace dc {

class View {
 public:
  struct Release {
    void operator()(const View *view) const noexcept { view->release(); }
  };
  // One share. The last to go deletes the view.
  using Share = std::unique_ptr<const View, Release>;

  // Of the centers that the ledger will have once it commits.
  static Share of(const Metric &metric, const Ledger &ledger);
  View(const View &) = delete;
  View &operator=(const View &) = delete;

  void retain() const noexcept { shares_.fetch_add(1, std::memory_order_relaxed); }
  void release() const noexcept {
    if (shares_.fetch_sub(1, std::memory_order_acq_rel) == 1) delete this;
  }

  [[nodiscard]] const Metric &metric() const { return metric_; }
  // In label order.
  [[nodiscard]] const std::vector<Label> &labels() const { return labels_; }
  [[nodiscard]] const std::vector<Id> &origins() const { return origins_; }
  [[nodiscard]] const std::vector<double> &positions() const { return positions_; }
  // For queries. It is built at the first, so a view that nobody asks costs only the copy.
  [[nodiscard]] const CenterSet &centers() const;

 private:
  friend class LatestView;

  explicit View(const Metric &metric) : metric_(metric, nullptr, nullptr) {}
  ~View() { delete centers_.load(); }

  Metric metric_;
  std::vector<Label> labels_;
  std::vector<Id> origins_;
  std::vector<double> positions_;
  mutable std::atomic<const CenterSet *> centers_{nullptr};
  mutable std::atomic<std::size_t> shares_{1};
  mutable const View *next_retired_ = nullptr;
};

// Hands views from one writer to many readers, and none of them waits. A reader may be about to
// retain the view that has just been replaced, so that is released only when no reader is here.
class LatestView {
 public:
  LatestView() = default;
  LatestView(const LatestView &) = delete;
  LatestView &operator=(const LatestView &) = delete;
  ~LatestView() { publish(nullptr); }

  [[nodiscard]] View::Share get() const noexcept;
  void publish(View::Share view) noexcept;

 private:
  std::atomic<const View *> latest_{nullptr};
  mutable std::atomic<int> readers_{0};
  const View *retired_ = nullptr;
};

}  // namespace dc
