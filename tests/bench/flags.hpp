// The command line that the benchmark programs share.
#pragma once

#include <map>
#include <string>

#include "support/stream.h"

namespace bench {

// The flags that open_stream and options read.
inline constexpr const char *kStreamUsage = R"(
  --stream NAME       letter; or quakes, glass, wine-red, wine-white, airfoil; or 25 drifting
                      Gaussians: drift, heavy (tails), skewed (weights), far (a small far cluster)
  --window N          2000
  --updates N         to the end of a data set, or four windows of Gaussians
  --dimension N       10; of the Gaussians
  --drift X           2; how many standard deviations a Gaussian moves in one window
  --shuffle           the rows of a data set
  --seed N            0; of the Gaussians, the shuffle and the engine
  --objective NAME    k-median; or k-center, facility-location
  --strategy NAME     certified; or competitive
  --sites NAME        seen; or live
  --k N               10
  --opening-cost X    the stream's own
  --beta X            the library's default
  --epsilon X         the library's default
  --proof-limit N     the library's default
  --json              prints one JSON object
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
  [[nodiscard]] stream open_stream() const;
  [[nodiscard]] dc_options options(const stream &rows) const;

 private:
  [[noreturn]] void refuse(const std::string &reason) const;

  std::string usage_;
  std::map<std::string, std::string> values_;
};

}  // namespace bench
