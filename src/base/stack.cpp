// Boost.Context does this job too, but every program that links us would have to link it.
#if defined(__APPLE__)
#define _XOPEN_SOURCE 600
#define _DARWIN_C_SOURCE
#endif

#include "base/stack.hpp"

#include <cstdint>
#include <cstdlib>
#include <new>

#include "base/failure.hpp"

#if defined(_WIN32)
#include <windows.h>
#elif defined(__GLIBC__) || defined(__APPLE__) || defined(__FreeBSD__)
#define DC_UCONTEXT
#include <sys/mman.h>
#include <ucontext.h>

#include <csignal>
#endif

#if defined(__has_feature)
#define DC_HAS_FEATURE(name) __has_feature(name)
#else
#define DC_HAS_FEATURE(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || DC_HAS_FEATURE(address_sanitizer)
#define DC_ASAN
#include <sanitizer/asan_interface.h>
#endif
#if defined(__SANITIZE_THREAD__) || DC_HAS_FEATURE(thread_sanitizer)
#define DC_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace dc {
namespace {

// Only the pages that are touched take memory. The host's signal handlers may run here too.
[[maybe_unused]] constexpr std::size_t kStackBytes = std::size_t{1} << 20U;

}  // namespace

#if defined(DC_UCONTEXT)

struct Stack::Context {
  // An overflow faults here, whatever the size of a page.
  static constexpr std::size_t kGuardBytes = std::size_t{1} << 16U;

  // makecontext passes only integers of 32 bits.
  static void begin(unsigned high, unsigned low) {
    const auto address = static_cast<std::uintptr_t>(std::uint64_t{high} << 32U | low);
    auto *self = reinterpret_cast<Context *>(address);  // NOLINT(performance-no-int-to-ptr)
#if defined(DC_ASAN)
    __sanitizer_finish_switch_fiber(nullptr, &self->outside.bottom, &self->outside.size);
#endif
    self->main(self->argument);
  }

  // The last three are for the sanitizers, which must be told of each switch.
  struct Side {
    ucontext_t registers{};
    const void *bottom = nullptr;
    std::size_t size = 0;
    void *fiber = nullptr;
  };

  static void jump(Side &from, Side &to) {
#if defined(DC_ASAN)
    void *frames = nullptr;
    __sanitizer_start_switch_fiber(&frames, to.bottom, to.size);
#elif defined(DC_TSAN)
    from.fiber = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(to.fiber, 0);
#endif
    swapcontext(&from.registers, &to.registers);
#if defined(DC_ASAN)
    __sanitizer_finish_switch_fiber(frames, &to.bottom, &to.size);
#endif
  }

  void (*main)(void *);
  void *argument;
  void *memory = nullptr;
  Side inside{};
  Side outside{};
};

bool Stack::available() { return true; }

Stack::Stack(void (*main)(void *), void *argument) : context_(new Context{main, argument}) {
  Context &context = *context_;
  context.memory =
      mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (context.memory == MAP_FAILED) throw std::bad_alloc();
  if (mprotect(context.memory, Context::kGuardBytes, PROT_NONE) != 0) {
    munmap(context.memory, kStackBytes);
    throw std::bad_alloc();
  }

  ucontext_t &registers = context.inside.registers;
  getcontext(&registers);
  registers.uc_stack.ss_sp = static_cast<char *>(context.memory) + Context::kGuardBytes;
  registers.uc_stack.ss_size = kStackBytes - Context::kGuardBytes;
  context.inside.bottom = registers.uc_stack.ss_sp;
  context.inside.size = registers.uc_stack.ss_size;
  const std::uint64_t address = reinterpret_cast<std::uintptr_t>(&context);
  makecontext(&registers, reinterpret_cast<void (*)()>(&Context::begin), 2,
              static_cast<unsigned>(address >> 32U), static_cast<unsigned>(address));
#if defined(DC_TSAN)
  context.inside.fiber = __tsan_create_fiber(0);
#endif
}

Stack::~Stack() {
#if defined(DC_ASAN)
  __asan_unpoison_memory_region(context_->memory, kStackBytes);
#elif defined(DC_TSAN)
  __tsan_destroy_fiber(context_->inside.fiber);
#endif
  munmap(context_->memory, kStackBytes);
}

// A switch sets the signal mask, and the thread must keep the one that it has now.
void Stack::enter() noexcept {
  pthread_sigmask(SIG_BLOCK, nullptr, &context_->inside.registers.uc_sigmask);
  Context::jump(context_->outside, context_->inside);
}

void Stack::leave() noexcept { Context::jump(context_->inside, context_->outside); }

#elif defined(_WIN32)

struct Stack::Context {
  static void WINAPI begin(void *self) {
    static_cast<Context *>(self)->main(static_cast<Context *>(self)->argument);
  }

  void (*main)(void *);
  void *argument;
  void *inside = nullptr;
  void *outside = nullptr;
};

bool Stack::available() { return true; }

Stack::Stack(void (*main)(void *), void *argument) : context_(new Context{main, argument}) {
  context_->inside =
      CreateFiberEx(0, kStackBytes, FIBER_FLAG_FLOAT_SWITCH, &Context::begin, context_.get());
  if (context_->inside == nullptr) throw std::bad_alloc();
}

Stack::~Stack() { DeleteFiber(context_->inside); }

void Stack::enter() noexcept {
  void *converted = ConvertThreadToFiberEx(nullptr, FIBER_FLAG_FLOAT_SWITCH);
  context_->outside = converted != nullptr ? converted : GetCurrentFiber();
  SwitchToFiber(context_->inside);
  if (converted != nullptr) ConvertFiberToThread();
}

void Stack::leave() noexcept { SwitchToFiber(context_->outside); }

#else

struct Stack::Context {};

bool Stack::available() { return false; }

Stack::Stack(void (* /*main*/)(void *), void * /*argument*/) {
  fail(DC_ERR_UNSUPPORTED, "this system's C library cannot switch stacks");
}

Stack::~Stack() = default;
void Stack::enter() noexcept {}
void Stack::leave() noexcept {}

#endif

}  // namespace dc
