#include "engine/view.hpp"

#include <utility>

namespace dc {

View::Share View::of(const Metric &metric, const Ledger &ledger) {
  std::unique_ptr<View, Release> view(new View(metric));
  const std::size_t count = ledger.next_size();
  view->labels_.reserve(count);
  view->origins_.reserve(count);
  view->positions_.reserve(count * metric.dimension());
  ledger.for_each_next([&view](const Ledger::Entry &entry) {
    view->labels_.push_back(entry.center.label);
    view->origins_.push_back(entry.origin);
    for (const double value : entry.center.position) view->positions_.push_back(value);
  });
  return view;
}

// Threads that race each build one, and all use the first.
const CenterSet &View::centers() const {
  const CenterSet *first = centers_.load(std::memory_order_acquire);
  if (first != nullptr) return *first;
  std::vector<Center> list;
  for (std::size_t n = 0; n < labels_.size(); ++n) {
    const double *position = positions_.data() + n * metric_.dimension();
    list.push_back(
        {n, origins_[n], 0, false, {position, position + metric_.dimension()}, labels_[n]});
  }
  auto own = std::make_unique<CenterSet>(metric_);
  own->assign(std::move(list));
  return centers_.compare_exchange_strong(first, own.get()) ? *own.release() : *first;
}

View::Share LatestView::get() const noexcept {
  ++readers_;
  const View *view = latest_;
  view->retain();
  --readers_;
  return View::Share(view);
}

void LatestView::publish(View::Share view) noexcept {
  if (const View *old = latest_.exchange(view.release())) {
    old->next_retired_ = std::exchange(retired_, old);
  }
  if (readers_ > 0) return;
  while (retired_ != nullptr) std::exchange(retired_, retired_->next_retired_)->release();
}

}  // namespace dc
