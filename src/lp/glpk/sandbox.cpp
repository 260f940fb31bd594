#include "lp/glpk/sandbox.hpp"

#include <glpk.h>

#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <thread>

#include "base/failure.hpp"

#if !defined(_WIN32)
#include <pthread.h>
#endif

namespace dc::lp {
namespace {

enum class Ending { kDone, kError, kNoMemory, kOccupied };

struct Sandbox {
  void (*task)(void *);
  void *data;
  std::jmp_buf exit;
  Message error;  // the first line that GLPK printed of it
};

int swallow_output(void *info, const char *text) {
  Message &error = static_cast<Sandbox *>(info)->error;
  if (glp_at_error() != 0 && error[0] == '\0') {
    const auto length = static_cast<int>(std::strcspn(text, "\n"));
    std::snprintf(error.data(), error.size(), "%.*s", length, text);
  }
  return 1;
}

// GLPK aborts the process if this returns.
[[noreturn]] void escape(void *info) {
  std::longjmp(static_cast<Sandbox *>(info)->exit, 1);  // NOLINT(cert-err52-cpp)
}

bool survives(Sandbox &sandbox) {
  if (setjmp(sandbox.exit) != 0) return false;  // NOLINT(cert-err52-cpp)
  sandbox.task(sandbox.data);
  return true;
}

// Under dlopen, a thread's first use of GLPK allocates its thread-local storage, and glibc ends the
// process if it cannot. A block that has just been freed leaves room for that.
bool has_room_to_start() {
  constexpr std::size_t kRoom = 4096;
  void *volatile block = std::malloc(kRoom);
  const bool found = block != nullptr;
  std::free(block);
  return found;
}

Ending run_here(Sandbox &sandbox) {
  constexpr int kAlreadyThere = 1;
  if (!has_room_to_start()) return Ending::kNoMemory;
  const int code = glp_init_env();
  if (code != 0) return code == kAlreadyThere ? Ending::kOccupied : Ending::kNoMemory;
  glp_term_hook(swallow_output, &sandbox);
  glp_error_hook(escape, &sandbox);
  const bool survived = survives(sandbox);
  glp_free_env();
  if (survived) return Ending::kDone;
  const bool of_memory = std::strstr(sandbox.error.data(), "memory") != nullptr;
  return of_memory ? Ending::kNoMemory : Ending::kError;
}

// A thread may be cancelled while it waits for another, which here still uses the waiter's stack.
void join_uncancelled(std::thread thread) {
#if defined(PTHREAD_CANCEL_DISABLE)
  int state = 0;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
  thread.join();
  pthread_setcancelstate(state, &state);
#else
  thread.join();
#endif
}

Ending run_aside(Sandbox &sandbox) {
  Ending ending = Ending::kNoMemory;
  try {
    join_uncancelled(std::thread([&] { ending = run_here(sandbox); }));
  } catch (const std::system_error &) {
    fail(DC_ERR_OUT_OF_MEMORY, "no thread could be started to keep GLPK apart from the host's");
  }
  return ending;
}

}  // namespace

void run_in_sandbox(void (*task)(void *data), void *data) {
  if (glp_config("TLS") == nullptr) {
    fail(DC_ERR_INTERNAL, "this GLPK shares its state between threads: build it reentrant");
  }
  Sandbox sandbox{task, data, {}, {}};
  Ending ending = run_here(sandbox);
  if (ending == Ending::kOccupied) ending = run_aside(sandbox);
  if (ending == Ending::kNoMemory) fail(DC_ERR_OUT_OF_MEMORY, "GLPK ran out of memory");
  if (ending != Ending::kDone) fail(DC_ERR_INTERNAL, "GLPK failed: %s", sandbox.error.data());
}

}  // namespace dc::lp
