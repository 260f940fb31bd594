#include "base/failure.hpp"

#include <cstdarg>
#include <cstdio>

namespace dc {

void fail(dc_status status, const char *format, ...) {
  Message message{};
  va_list arguments;
  va_start(arguments, format);
  // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
  std::vsnprintf(message.data(), message.size(), format, arguments);
  va_end(arguments);
  throw Failure(status, message);
}

void prepare_to_fail() {
  [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
}

}  // namespace dc
