// How a step takes effect whole or not at all.
//
// All state is one of two kinds. *Durable* state lives in the containers below, is undone exactly
// when a step fails, and goes into snapshots. A *cache* is a pure function of the durable state, to
// the last bit: after a failure or a load it is rebuilt, and no later decision can tell.
#pragma once

#include <utility>
#include <vector>

#include "base/types.hpp"

namespace dc {

class Undoable;

// The containers that the present step has changed.
class Journal {
 public:
  void commit() noexcept { finish(true); }
  void roll_back() noexcept { finish(false); }

 private:
  friend class Undoable;
  void finish(bool keep) noexcept;

  Undoable *changed_ = nullptr;
};

class Undoable {
 public:
  explicit Undoable(Journal &journal) : journal_(journal) {}
  Undoable(const Undoable &) = delete;
  Undoable &operator=(const Undoable &) = delete;

 protected:
  ~Undoable() = default;

  [[nodiscard]] bool changed() const { return changed_; }
  void mark_changed() noexcept {
    if (changed_) return;
    changed_ = true;
    next_ = std::exchange(journal_.changed_, this);
  }

 private:
  friend class Journal;
  virtual void commit() noexcept = 0;
  virtual void roll_back() noexcept = 0;

  Journal &journal_;
  Undoable *next_ = nullptr;
  bool changed_ = false;
};

inline void Journal::finish(bool keep) noexcept {
  for (Undoable *item = std::exchange(changed_, nullptr); item != nullptr; item = item->next_) {
    keep ? item->commit() : item->roll_back();
    item->changed_ = false;
  }
}

// A durable value, copied whole on its first edit in a step: for what is small or seldom changes.
template <class T>
class Durable final : public Undoable {
 public:
  explicit Durable(Journal &journal, T value = {})
      : Undoable(journal), value_(std::move(value)), before_(value_) {}

  const T &operator*() const { return value_; }
  const T *operator->() const { return &value_; }

  T &edit() {
    if (!changed()) {
      before_ = value_;
      mark_changed();
    }
    return value_;
  }

 private:
  void commit() noexcept override {}
  void roll_back() noexcept override { std::swap(value_, before_); }

  T value_;
  T before_;
};

// A durable array of plain values, which logs single edits until a whole copy would be cheaper.
template <class T>
class DurableVector final : public Undoable {
 public:
  explicit DurableVector(Journal &journal) : Undoable(journal) {}

  [[nodiscard]] Index size() const { return count_of(items_); }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] const T *data() const { return items_.data(); }
  [[nodiscard]] const std::vector<T> &all() const { return items_; }
  const T &operator[](Index index) const { return items_[index]; }

  T &edit(Index index) {
    mark_changed();
    if (!copied_ && index < size_before_) {
      if (log_.size() > size_before_ / 2 + kShortLog) return edit_all()[index];
      log_.emplace_back(index, items_[index]);
    }
    return items_[index];
  }

  // The caller may resize the array, but must not shrink its capacity or swap it for another.
  std::vector<T> &edit_all() {
    mark_changed();
    if (!copied_) {
      copy_ = items_;
      copied_ = true;
    }
    return items_;
  }

  void push_back(const T &item) {
    mark_changed();
    items_.push_back(item);
  }

  void swap_remove(Index index) {
    const T last = edit(size() - 1);
    edit(index) = last;
    items_.pop_back();
  }

 private:
  static constexpr Index kShortLog = 16;

  void commit() noexcept override {
    log_.clear();
    copied_ = false;
    size_before_ = size();
  }

  // Capacity never shrinks, so nothing here allocates.
  void roll_back() noexcept override {
    if (copied_) items_.assign(copy_.begin(), copy_.end());
    items_.resize(size_before_);
    for (auto entry = log_.rbegin(); entry != log_.rend(); ++entry) {
      items_[entry->first] = entry->second;
    }
    commit();
  }

  std::vector<T> items_;
  std::vector<std::pair<Index, T>> log_;
  std::vector<T> copy_;
  Index size_before_ = 0;
  bool copied_ = false;
};

}  // namespace dc
