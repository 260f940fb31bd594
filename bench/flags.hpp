// The command line that the benchmark programs share.
#pragma once

#include <map>
#include <string>

#include "support/stream.h"

namespace bench {

// Exits with status 77, which scripts/bench reports as skipped.
[[noreturn]] void exit_for_want_of(const char *data_set);

// The flags that open_stream and the workloads read.
inline constexpr const char *kStreamUsage = R"(
  --stream NAME       letter. A window that slides, one deletion or insertion a step, over:
                        cities, letter, quakes, pcb3038, usa13509, glass, wine-red, wine-white,
                        airfoil; Gaussians: still, drift, heavy (tails), skewed (weights),
                        far (a small far cluster), vectors (of length 1).
                      Or batches: fleet, pickups, daylight, commute
  --window N          2000; or the size of the fleet, 3000
  --steps N           after the first batch, and may be 0. To the end of the data, four windows of
                      Gaussians, or 20 ticks of the fleet
  --dimension N       10; of the Gaussians
  --clusters N        25; of the Gaussians
  --drift X           2; how many standard deviations a Gaussian moves in one window
  --speed X           0.01; of the fleet: the standard deviation, in degrees a tick
  --first-day N       1; of the pickups
  --days N            all of the pickups, or 1 of daylight
  --shuffle           the rows of a data set; the cities always are
  --unweighted        every point weighs 1
  --seed N            0; of the stream and the engine
  --json              prints one JSON object
)";

// The flags that `options` reads.
inline constexpr const char *kOptionsUsage =
    R"(  --objective NAME    k-median; or k-center, facility-location
  --strategy NAME     certified; or competitive, hybrid
  --metric NAME       the stream's own; euclidean, squared-euclidean, manhattan, chebyshev,
                      haversine, angular, cosine
  --sites NAME        seen; or live, declared
  --k N               10; for daylight 8, and for commute 4
  --opening-cost X    the stream's own
  --beta X            the library's default, like those below
  --epsilon X
  --proof-limit N
  --move-cost X
  --penalty X
  --radius X
  --outliers N
)";

// Whatever is wrong with a command line ends the program with the usage text.
class Flags {
 public:
  // The usage text is the list of flags too.
  Flags(int count, char **arguments, std::string usage);

  [[nodiscard]] bool has(const std::string &name) const { return values_.count(name) > 0; }
  [[nodiscard]] const char *text(const std::string &name, const char *otherwise) const;
  [[nodiscard]] double number(const std::string &name, double otherwise) const;
  [[nodiscard]] std::size_t count(const std::string &name, std::size_t otherwise) const;
  template <class Value>
  [[nodiscard]] Value choice(const std::string &name, const char *otherwise,
                             const std::map<std::string, Value> &choices) const {
    const auto chosen = choices.find(text(name, otherwise));
    if (chosen == choices.end()) refuse("--" + name + " is none of its choices");
    return chosen->second;
  }

  [[nodiscard]] std::int32_t objective() const;
  [[nodiscard]] stream open_stream(const char *name) const;
  // A stream's own options, with those that the flags give in their place.
  [[nodiscard]] dc_options options(dc_options own) const;
  [[noreturn]] void refuse(const std::string &reason) const;

 private:
  std::string usage_;
  std::map<std::string, std::string> values_;
};

}  // namespace bench
