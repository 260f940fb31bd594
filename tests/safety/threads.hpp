#pragma once

#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "harness/expect.hpp"

namespace harness {

// Runs task(0) to task(count - 1), each on a thread of its own, and passes on their failures.
inline void in_threads(std::size_t count, const std::function<void(std::size_t)> &task) {
  std::vector<std::string> failures(count);
  std::vector<std::thread> threads;
  threads.reserve(count);
  for (std::size_t n = 0; n < count; ++n) {
    threads.emplace_back([&, n] {
      try {
        task(n);
      } catch (const std::exception &error) {
        failures[n] = error.what();
      }
    });
  }
  for (std::thread &thread : threads) thread.join();
  for (const std::string &failure : failures) expect(failure.empty(), failure);
}

}  // namespace harness
