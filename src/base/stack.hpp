// A second call stack on the same thread. This is the only code that knows how a system offers one.
#pragma once

#include <memory>

namespace dc {

class Stack {
 public:
  // Whether this system has them.
  [[nodiscard]] static bool available();

  // The first `enter` calls main(argument), which must neither return nor throw.
  Stack(void (*main)(void *), void *argument);
  Stack(const Stack &) = delete;
  Stack &operator=(const Stack &) = delete;
  ~Stack();

  // From the thread's own stack, which may be another thread's each time. It returns at `leave`.
  void enter() noexcept;
  void leave() noexcept;

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

}  // namespace dc
