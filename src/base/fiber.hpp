// A function that can stop anywhere, and go on later. So a search reads as one piece of code, and
// still runs in slices. It is no thread: it runs only inside `resume`.
#pragma once

#include <exception>
#include <functional>
#include <optional>

#include "base/stack.hpp"

namespace dc {

class Fiber {
 public:
  Fiber() = default;
  Fiber(const Fiber &) = delete;
  Fiber &operator=(const Fiber &) = delete;
  ~Fiber() { abandon(); }

  // Whether a body has been started, and has not ended.
  [[nodiscard]] bool busy() const { return static_cast<bool>(body_); }
  // It must not be busy. The body waits for resume.
  void start(std::function<void()> body);
  // Runs the body until it suspends or ends, and throws what it throws. After that it may still be
  // busy, and only abandon may follow.
  void resume();
  // Ends the body as an exception would.
  void abandon() noexcept;

  // For the body.
  void suspend();
  // Runs a job on the thread's own stack, as the callbacks of Go, Julia and Python need.
  void run_outside(const std::function<void()> &job);

 private:
  static void main(void *fiber);

  std::optional<Stack> stack_;
  std::function<void()> body_;
  const std::function<void()> *job_ = nullptr;
  std::exception_ptr error_;
  bool inside_ = false;
  bool abandoning_ = false;
};

}  // namespace dc
