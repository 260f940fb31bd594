// The command line that the benchmark programs share.
#pragma once

#include <map>
#include <string>

#include "support/stream.h"

namespace bench {

// Whatever is wrong with a command line ends the program with the usage text.
class Flags {
 public:
  // The usage text is the list of flags too. `more` describes those of one program alone.
  Flags(int count, char **arguments, const char *more);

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

  [[nodiscard]] stream open_stream() const;
  [[nodiscard]] dc_options options(const stream &rows) const;

 private:
  [[noreturn]] void refuse(const std::string &reason) const;

  std::string usage_;
  std::map<std::string, std::string> values_;
};

}  // namespace bench
