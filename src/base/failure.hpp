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

// MinGW's "printf" is Microsoft's old one, while its C++ library uses a standard one.
#if defined(__MINGW32__) && !defined(__clang__)
#define DC_LIKE_PRINTF(format_at) [[gnu::format(gnu_printf, format_at, (format_at) + 1)]]
#elif defined(__GNUC__)
#define DC_LIKE_PRINTF(format_at) [[gnu::format(printf, format_at, (format_at) + 1)]]
#else
#define DC_LIKE_PRINTF(format_at)
#endif

// Throws a Failure whose message is formatted as by printf.
[[noreturn]] DC_LIKE_PRINTF(2) void fail(dc_status status, const char *format, ...);

// A thread's first exception needs thread-local storage. Under dlopen that comes from the heap, and
// glibc ends the process if the heap has run out, which is just when an exception is due. This
// takes the storage beforehand.
void prepare_to_fail();

}  // namespace dc
