#include "base/fiber.hpp"

#include <utility>

namespace dc {
namespace {

struct Abandoned {};

}  // namespace

void Fiber::main(void *fiber) {
  Fiber &self = *static_cast<Fiber *>(fiber);
  while (true) {
    try {
      if (!self.abandoning_) self.body_();
    } catch (...) {
      self.error_ = std::current_exception();
    }
    self.body_ = nullptr;
    self.inside_ = false;
    self.stack_->leave();
  }
}

void Fiber::start(std::function<void()> body) {
  if (!stack_) stack_.emplace(&Fiber::main, this);
  body_ = std::move(body);
}

void Fiber::resume() {
  while (true) {
    inside_ = true;
    stack_->enter();
    if (job_ == nullptr) break;
    (*std::exchange(job_, nullptr))();
  }
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Fiber::abandon() noexcept {
  if (!busy()) return;
  abandoning_ = true;
  stack_->enter();
  abandoning_ = false;
  error_ = nullptr;
}

void Fiber::suspend() {
  inside_ = false;
  stack_->leave();
  if (abandoning_) throw Abandoned();
}

void Fiber::run_outside(const std::function<void()> &job) {
  if (!inside_) return job();
  job_ = &job;
  suspend();
}

}  // namespace dc
