// Guards a handle: one call may change it, or many may read it. Others get DC_ERR_BUSY at once.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "api/boundary.hpp"

namespace dc {

class Gate {
 public:
  // Runs a body that changes the handle, and keeps the reason if it fails.
  template <class Body>
  dc_status write(Body body) {
    int idle = 0;
    if (!users_.compare_exchange_strong(idle, kWriting, std::memory_order_acquire)) {
      last_error_ = kBusy;
      return DC_ERR_BUSY;
    }
    const Leaving leaving{users_, kWriting};
    const dc_status status = attempt(body, message_.data(), message_.size());
    if (status != DC_OK) last_error_ = message_.data();
    return status;
  }

  // Runs a body that reads the handle. If it fails, the reason goes to `message`.
  template <class Body>
  dc_status read(Body body, char *message = nullptr, std::size_t capacity = 0) const {
    if (!enter_to_read()) return report(DC_ERR_BUSY, kBusy, message, capacity);
    const Leaving leaving{users_, 1};
    return attempt(body, message, capacity);
  }

  [[nodiscard]] bool busy() const { return users_ != 0; }
  [[nodiscard]] const char *last_error() const { return last_error_; }

  // Keeps a second handle to itself in another's call, or fails that call.
  class Holding {
   public:
    Holding(Gate &gate, const char *otherwise) : users_(gate.users_) {
      int idle = 0;
      if (!users_.compare_exchange_strong(idle, kWriting)) fail(DC_ERR_BUSY, "%s", otherwise);
    }
    Holding(const Holding &) = delete;
    Holding &operator=(const Holding &) = delete;
    ~Holding() { users_ = 0; }

   private:
    std::atomic<int> &users_;
  };

  // A reader that may call back says so with one of these, which tells a call from inside its
  // callback apart from another thread's.
  class CallingBack {
   public:
    explicit CallingBack(const Gate &gate) : gate_(gate) {
      const std::lock_guard lock(gate_.mutex_);
      next_ = gate_.calling_back_.load();
      gate_.calling_back_ = this;
    }
    CallingBack(const CallingBack &) = delete;
    CallingBack &operator=(const CallingBack &) = delete;
    ~CallingBack() {
      const std::lock_guard lock(gate_.mutex_);
      std::atomic<CallingBack *> *link = &gate_.calling_back_;
      while (*link != this) link = &link->load()->next_;
      *link = next_.load();
    }

   private:
    friend class Gate;
    const Gate &gate_;
    std::thread::id thread_ = std::this_thread::get_id();
    std::atomic<CallingBack *> next_{nullptr};
  };

 private:
  static constexpr int kWriting = -1;
  static constexpr const char *kBusy =
      "the handle is busy: a callback re-entered it, or another thread is using it";

  // Gives the handle up however the call ends, even with its thread.
  struct Leaving {
    std::atomic<int> &users;
    int share;
    ~Leaving() { users.fetch_sub(share, std::memory_order_release); }
  };

  [[nodiscard]] bool enter_to_read() const {
    if (inside_callback()) return false;
    int users = users_.load(std::memory_order_relaxed);
    do {
      if (users == kWriting) return false;
    } while (!users_.compare_exchange_weak(users, users + 1, std::memory_order_acquire));
    return true;
  }

  [[nodiscard]] bool inside_callback() const {
    if (calling_back_ == nullptr) return false;
    const std::lock_guard lock(mutex_);
    for (const CallingBack *reader = calling_back_; reader != nullptr; reader = reader->next_) {
      if (reader->thread_ == std::this_thread::get_id()) return true;
    }
    return false;
  }

  mutable std::atomic<int> users_{0};  // readers, or kWriting
  mutable std::mutex mutex_;
  mutable std::atomic<CallingBack *> calling_back_{nullptr};
  Message message_{};
  std::atomic<const char *> last_error_{""};
};

// For a handle with a member `gate`, which may be null.
template <class Handle, class Body>
dc_status writing(Handle *handle, Body body) {
  return handle == nullptr ? DC_ERR_INVALID_ARGUMENT : handle->gate.write(body);
}

template <class Handle, class Body>
dc_status reading(const Handle *handle, Body body) {
  return handle == nullptr ? DC_ERR_INVALID_ARGUMENT : handle->gate.read(body);
}

}  // namespace dc
