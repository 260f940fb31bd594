// The one exception that the library throws on purpose. The C entry points turn it into a status.
#pragma once

#include <array>
#include <exception>

#include "dyncluster.h"

namespace dc {

// Held in place, so that a failure can be reported when memory has run out.
using Message = std::array<char, 320>;

class Failure : public std::exception {
 public:
  Failure(dc_status status, const Message &message) : status_(status), message_(message) {}

  [[nodiscard]] dc_status status() const noexcept { return status_; }
  [[nodiscard]] const char *what() const noexcept override { return message_.data(); }

 private:
  dc_status status_;
  Message message_;
};

// Throws a Failure whose message is formatted as by printf.
[[noreturn]] [[gnu::format(printf, 2, 3)]] void fail(dc_status status, const char *format, ...);

}  // namespace dc
