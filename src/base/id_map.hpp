// A hash map from 64-bit names to indexes. Unlike the standard map it allocates only to grow, which
// an ordinary update and the undoing of a step both rely on.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/random.hpp"
#include "base/types.hpp"

namespace dc {

class IdMap {
 public:
  // kNone if absent.
  [[nodiscard]] Index find(std::uint64_t name) const {
    return slots_.empty() ? kNone : slots_[locate(name)].index;
  }

  // After this, the map holds `count` names with no allocation.
  void reserve(std::size_t count) {
    if (3 * count <= 2 * slots_.size()) return;
    std::size_t capacity = 16;
    while (2 * capacity < 3 * count) capacity *= 2;
    std::vector<Slot> old(capacity);
    old.swap(slots_);
    for (const Slot &slot : old) {
      if (slot.index != kNone) slots_[locate(slot.name())] = slot;
    }
  }

  // The name must be absent.
  void insert(std::uint64_t name, Index index) {
    reserve(size_ + 1);
    slots_[locate(name)] = {static_cast<std::uint32_t>(name),
                            static_cast<std::uint32_t>(name >> 32U), index};
    ++size_;
  }

  // The name must be present.
  void move(std::uint64_t name, Index index) noexcept { slots_[locate(name)].index = index; }

  // The name must be present. Later names slide back, so churn leaves no tombstones.
  void erase(std::uint64_t name) noexcept {
    std::size_t hole = locate(name);
    for (std::size_t at = wrap(hole + 1); slots_[at].index != kNone; at = wrap(at + 1)) {
      if (wrap(at - scramble(slots_[at].name())) >= wrap(at - hole)) {
        slots_[hole] = slots_[at];
        hole = at;
      }
    }
    slots_[hole] = {};
    --size_;
  }

  void clear() noexcept {
    std::fill(slots_.begin(), slots_.end(), Slot{});
    size_ = 0;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(slots_); }

 private:
  // The name is in halves, so that a slot takes 12 bytes and not 16.
  struct Slot {
    std::uint32_t low = 0;
    std::uint32_t high = 0;
    Index index = kNone;

    [[nodiscard]] std::uint64_t name() const { return low | std::uint64_t{high} << 32U; }
  };

  [[nodiscard]] std::size_t wrap(std::uint64_t at) const { return at & (slots_.size() - 1); }

  // The slot that holds the name, or the empty one where it belongs.
  [[nodiscard]] std::size_t locate(std::uint64_t name) const {
    std::size_t at = wrap(scramble(name));
    while (slots_[at].index != kNone && slots_[at].name() != name) at = wrap(at + 1);
    return at;
  }

  std::vector<Slot> slots_;  // a power of two, at most two thirds full
  std::size_t size_ = 0;
};

}  // namespace dc
