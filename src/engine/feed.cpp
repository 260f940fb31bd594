#include "engine/feed.hpp"

#include <algorithm>
#include <tuple>

namespace dc {

void Feed::turn_on(const Space &space) {
  pending_.reserve(space.points.size());
  for (Index point = 0; point < space.points.size(); ++point) {
    pending_.push_back({space.points[point].id, 0, 0});
  }
  prepare(space);
  commit();
  set_on(true);
}

void Feed::turn_off() noexcept {
  set_on(false);
  entries_ = std::vector<Reassignment>();
  pending_ = std::vector<Reassignment>();
}

// An id's first entry has the label with which it began the step, so `to` holds the order at first.
void Feed::prepare(const Space &space) {
  if (pending_.empty()) return;
  for (std::size_t n = 0; n < pending_.size(); ++n) pending_[n].to = n;
  std::sort(pending_.begin(), pending_.end(), [](const Reassignment &a, const Reassignment &b) {
    return std::tie(a.id, a.to) < std::tie(b.id, b.to);
  });
  auto end = std::unique(pending_.begin(), pending_.end(),
                         [](const Reassignment &a, const Reassignment &b) { return a.id == b.id; });
  for (auto entry = pending_.begin(); entry != end; ++entry) {
    const Index point = space.points.find(entry->id);
    entry->to = point == kNone ? 0 : solution_[solution_.owner(point)].label;
  }
  end = std::remove_if(pending_.begin(), end,
                       [](const Reassignment &entry) { return entry.from == entry.to; });
  pending_.erase(end, pending_.end());
}

void Feed::commit() noexcept {
  entries_.swap(pending_);
  pending_.clear();
}

void Feed::set_on(bool on) noexcept {
  on_ = on;
  solution_.log_reassignments(on ? &pending_ : nullptr);
}

void Feed::save(Writer &out) const {
  out.flag(on_);
  out.u32(count_of(entries_));
  for (const Reassignment &entry : entries_) {
    out.u64(entry.id);
    out.u64(entry.from);
    out.u64(entry.to);
  }
}

void Feed::load(Reader &in, Label next_label) {
  set_on(in.flag());
  for (Index left = in.count(3 * sizeof(Label)); left > 0; --left) {
    const Reassignment entry{in.u64(), in.u64(), in.u64()};
    const bool ordered = entries_.empty() || entries_.back().id < entry.id;
    Reader::require(
        on_ && ordered && entry.from != entry.to && std::max(entry.from, entry.to) < next_label,
        "a reassignment is wrong");
    entries_.push_back(entry);
  }
}

}  // namespace dc
