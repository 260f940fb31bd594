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
  // While this lasts, the containers read as they did before the step. The step may go on after it:
  // its references and pointers stay valid.
  class AsCommitted {
   public:
    explicit AsCommitted(Journal &journal);
    AsCommitted(const AsCommitted &) = delete;
    AsCommitted &operator=(const AsCommitted &) = delete;
    ~AsCommitted();

   private:
    Journal &journal_;
  };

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
  friend class Journal::AsCommitted;
  virtual void commit() noexcept = 0;
  virtual void roll_back() noexcept = 0;
  // The first finds the value before the step, and the second swaps it with the present one.
  virtual void recall() {}
  virtual void exchange() noexcept {}

  Journal &journal_;
  Undoable *next_ = nullptr;
  bool changed_ = false;
};

inline void Journal::finish(bool keep) noexcept {
  for (Undoable *item = std::exchange(changed_, nullptr); item != nullptr; item = item->next_) {
    if (!keep) item->roll_back();
    if (keep) item->commit();
    item->changed_ = false;
  }
}

inline Journal::AsCommitted::AsCommitted(Journal &journal) : journal_(journal) {
  for (Undoable *item = journal_.changed_; item != nullptr; item = item->next_) item->recall();
  for (Undoable *item = journal_.changed_; item != nullptr; item = item->next_) item->exchange();
}

inline Journal::AsCommitted::~AsCommitted() {
  for (Undoable *item = journal_.changed_; item != nullptr; item = item->next_) item->exchange();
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
  // Between steps, and for good.
  void reset() noexcept { value_ = {}; }

 private:
  void commit() noexcept override {}
  void roll_back() noexcept override { exchange(); }
  void exchange() noexcept override { std::swap(value_, before_); }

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

  // Appends the indexes that the step has edited, added or removed. False if it has lost count.
  bool list_edits(std::vector<Index> &indexes) const {
    for (const auto &entry : log_) indexes.push_back(entry.first);
    for (Index index = size_before_; index < size(); ++index) indexes.push_back(index);
    return !copied_;
  }

  // Between steps, and for good.
  void reset() noexcept {
    items_.clear();
    if (items_.capacity() > kWorthFreeing) items_ = std::vector<T>();
    size_before_ = 0;
  }
  void reserve(Index count) { items_.reserve(count); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(items_, log_, copy_, recalled_); }

 private:
  static constexpr Index kShortLog = 16;

  void commit() noexcept override {
    log_.clear();
    copied_ = false;
    size_before_ = size();
    if (!recalled_.empty()) recalled_ = std::vector<T>();
  }

  // Capacity never shrinks, so nothing here allocates.
  void roll_back() noexcept override {
    if (copied_) items_.assign(copy_.begin(), copy_.end());
    undo_log(items_);
    commit();
  }

  void recall() override {
    recalled_ = copied_ ? copy_ : items_;
    undo_log(recalled_);
  }

  void exchange() noexcept override { items_.swap(recalled_); }

  void undo_log(std::vector<T> &items) const {
    items.resize(size_before_);
    for (auto entry = log_.rbegin(); entry != log_.rend(); ++entry)
      items[entry->first] = entry->second;
  }

  std::vector<T> items_;
  std::vector<std::pair<Index, T>> log_;
  std::vector<T> copy_;
  std::vector<T> recalled_;
  Index size_before_ = 0;
  bool copied_ = false;
};

}  // namespace dc
