#include "differential/last_words.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

// A sanitizer would otherwise exit without a signal.
extern "C" const char *__asan_default_options() { return "abort_on_error=1"; }
extern "C" const char *__ubsan_default_options() { return "abort_on_error=1"; }

namespace harness {
namespace {

constexpr int kLongestStreamSeconds = 300;

// A signal handler may not allocate, so the words are ready beforehand.
std::array<char, 2048> context_words;
std::array<char, 2048> repeat_words;
std::array<struct sigaction, NSIG> earlier_actions;

void say(const char *words) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, words, std::strlen(words));
}

// On return the fault happens again, and meets the earlier handler, which may be a sanitizer's.
void speak(int signal) {
  say(signal == SIGPROF ? "\nThe stream does not end" : "\nThe stream crashed");
  say(context_words.data());
  say(repeat_words.data());
  if (signal == SIGPROF) _exit(EXIT_FAILURE);
  sigaction(signal, &earlier_actions[signal], nullptr);
}

bool install_handlers() {
  struct sigaction action {};
  action.sa_handler = speak;
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGPROF}) {
    sigaction(signal, &action, &earlier_actions.at(signal));
  }
  return true;
}

}  // namespace

void watch_stream(const std::string &how_to_repeat) {
  [[maybe_unused]] static const bool installed = install_handlers();
  context_words[0] = '\0';
  std::snprintf(repeat_words.data(), repeat_words.size(), "\n%s\n", how_to_repeat.c_str());
  const itimerval limit{{0, 0}, {kLongestStreamSeconds, 0}};
  setitimer(ITIMER_PROF, &limit, nullptr);
}

void note_context(const std::string &context) {
  std::snprintf(context_words.data(), context_words.size(), "\n  in %s", context.c_str());
}

}  // namespace harness
