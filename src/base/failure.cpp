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

}  // namespace dc
