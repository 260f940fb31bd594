// Replaces malloc for the whole program, GLPK included, to count requests and to refuse them.
// It needs glibc, and works under AddressSanitizer. For one thread at a time.
#pragma once

#include <cstddef>

namespace harness {

struct Heap {
  // Makes a call during which requests are counted, and perhaps refused.
  template <class Call>
  auto watch(Call call) {
    watching = true;
    const auto result = call();
    watching = false;
    return result;
  }

  // Starts the count again. Requests with numbers from `first` to before `end` will fail.
  void restart(std::size_t first = 0, std::size_t end = 0) {
    requests = 0;
    largest_request = 0;
    bytes = peak_bytes = 0;
    refuse_from = first;
    refuse_until = end;
  }

  [[nodiscard]] bool has_refused() const {
    return refuse_from < refuse_until && refuse_from < requests;
  }

  std::ptrdiff_t blocks = 0;  // allocated and not yet freed, watched or not
  void *not_grown = nullptr;  // the block, if it still exists, for which realloc last failed
  std::size_t requests = 0;
  std::size_t largest_request = 0;
  std::ptrdiff_t bytes = 0;  // what the watched calls have allocated, less what they have freed
  std::ptrdiff_t peak_bytes = 0;
  std::size_t refuse_from = 0;
  std::size_t refuse_until = 0;
  bool watching = false;
};

// In a program that does not link the replacement, it sees no request.
inline Heap heap;

}  // namespace harness
