// The differential tester: seeded streams of any options and calls, checked against brute force.
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstring>
#include <ctime>
#include <iostream>
#include <optional>

#include "differential/last_words.hpp"
#include "differential/stream.hpp"
#include "harness/expect.hpp"
#include "support/size.h"

namespace harness {
namespace {

constexpr std::uint64_t kDefaultStreams = 550;

constexpr const char *kUsage = R"(usage: differential_test [FLAG...]
  --streams N    plays N streams
  --seconds N    plays streams for N seconds
  --first S      starts at the seed S, and not at 1
  --seed S       plays that one stream
  --trace        prints each step and the state after it
  --keep-going   goes on to the next stream after a fault
)";

struct Flags {
  std::optional<std::uint64_t> streams, seconds, first, seed;
  bool trace = false;
  bool keep_going = false;
};

bool read_number(const char *word, std::optional<std::uint64_t> &number) {
  if (word == nullptr) return false;
  const char *end = word + std::strlen(word);
  const auto [stop, error] = std::from_chars(word, end, number.emplace());
  return error == std::errc() && stop == end;
}

std::optional<Flags> read_flags(char **words) {
  Flags flags;
  while (*words != nullptr) {
    const std::string flag = *words++;
    if (flag == "--trace") {
      flags.trace = true;
    } else if (flag == "--keep-going") {
      flags.keep_going = true;
    } else if (!(flag == "--streams" && read_number(*words++, flags.streams)) &&
               !(flag == "--seconds" && read_number(*words++, flags.seconds)) &&
               !(flag == "--first" && read_number(*words++, flags.first)) &&
               !(flag == "--seed" && read_number(*words++, flags.seed))) {
      return std::nullopt;
    }
  }
  const bool has_range = flags.streams || flags.seconds || flags.first;
  if ((flags.seed && has_range) || flags.streams == 0U || flags.seconds == 0U) return std::nullopt;
  return flags;
}

double cpu_seconds() { return std::round(10.0 * std::clock() / CLOCKS_PER_SEC) / 10; }

// Returns whether it found no fault.
bool play(const char *program, std::uint64_t seed, const Flags &flags, Tally &tally) {
  const std::string repeat = text("To repeat it: ", program, " --seed ", seed);
  watch_stream(repeat);
  try {
    play_stream(seed, tally, flags.trace ? &std::cout : nullptr);
    return true;
  } catch (const std::exception &fault) {
    std::cout << "Seed " << seed << " fails, " << cpu_seconds()
              << " s of CPU into the run: " << fault.what() << '\n'
              << repeat << "\n\n"
              << std::flush;
    return false;
  }
}

bool play_all(const char *program, const Flags &flags) {
  const auto start = std::chrono::steady_clock::now();
  const auto has_time = [&] {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    return !flags.seconds || spent.count() < static_cast<double>(*flags.seconds);
  };
  const std::uint64_t first = flags.seed.value_or(flags.first.value_or(1));
  const std::uint64_t unasked = flags.seconds ? UINT64_MAX : test_size(kDefaultStreams);
  const std::uint64_t streams = flags.seed ? 1 : flags.streams.value_or(unasked);

  Tally tally;
  std::uint64_t faults = 0;
  while (tally.streams() < streams && has_time() && (faults == 0 || flags.keep_going)) {
    faults += play(program, first + tally.streams(), flags, tally) ? 0 : 1;
  }
  std::cout << tally << faults << " failed, from the seed " << first << ", in " << cpu_seconds()
            << " s of CPU.\n";
  if (faults > 0) return false;
  if (tally.streams() >= kDefaultStreams) {
    tally.expect_all_reached();
    tally.expect_aims_met();
  } else if (!flags.seed) {
    std::cout << "Not checked in fewer than " << kDefaultStreams
              << " streams: that each path is reached, and the shares of steps\n";
  }
  return true;
}

}  // namespace
}  // namespace harness

int main(int /*argc*/, char **argv) {
  try {
    if (const auto flags = harness::read_flags(argv + 1)) {
      return harness::play_all(argv[0], *flags) ? 0 : 1;
    }
    std::cerr << harness::kUsage;
    return 2;
  } catch (const std::exception &error) {
    std::cout << error.what() << '\n';
    return 1;
  }
}
