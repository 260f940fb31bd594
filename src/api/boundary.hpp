// What every C entry point shares: nothing escapes as an exception, the host's floating-point mode
// plays no part, and nothing is written past the room that the caller has.
//
// A thread that exits or is cancelled in a callback unwinds through the library, and the process
// aborts if that is stopped. So nothing on the way may be noexcept.
#pragma once

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <exception>
#include <new>
#include <stdexcept>

#include "base/failure.hpp"
#include "base/float_mode.hpp"

namespace dc {

// Returns the status, and writes the reason to `message`, cut to `capacity` bytes.
inline dc_status report(dc_status status, const char *reason, char *message, std::size_t capacity) {
  if (message != nullptr) std::snprintf(message, capacity, "%s", reason);
  return status;
}

// Runs the body, and reports it if it fails.
template <class Body>
dc_status attempt(Body body, char *message = nullptr, std::size_t capacity = 0) {
  const OwnFloatMode own_mode;
  prepare_to_fail();
  try {
    body();
    return DC_OK;
  } catch (const Failure &failure) {
    return report(failure.status(), failure.what(), message, capacity);
  } catch (const std::bad_alloc &) {
    return report(DC_ERR_OUT_OF_MEMORY, "out of memory", message, capacity);
  } catch (const std::exception &error) {
    return report(DC_ERR_INTERNAL, error.what(), message, capacity);
  } catch (...) {
    if (std::current_exception() == nullptr) throw;  // no exception of C++'s: the thread is ending
    return report(DC_ERR_INTERNAL, "a callback threw an exception", message, capacity);
  }
}

// As attempt, and leaves the message empty on success.
template <class Body>
dc_status explain(char *message, std::size_t capacity, Body body) {
  report(DC_OK, "", message, capacity);
  return attempt(body, message, capacity);
}

inline void require(const void *pointer, const char *name) {
  if (pointer == nullptr) fail(DC_ERR_INVALID_ARGUMENT, "%s is NULL", name);
}

// Sets *count, and says whether to write a list of that length.
inline bool start_list(std::size_t length, bool wanted, std::size_t capacity, std::size_t *count) {
  require(count, "count");
  *count = length;
  if (wanted && capacity < length) fail(DC_ERR_BUFFER_TOO_SMALL, "the buffer is too small");
  return wanted;
}

// Fills a struct that the caller's header may declare shorter or longer than ours.
template <class Struct>
void write_sized(const Struct &ours, void *theirs, std::size_t size) {
  std::memset(theirs, 0, size);
  std::memcpy(theirs, &ours, std::min(size, sizeof ours));
}

// The caller's options at our size, with defaults for what they lack. They may still be invalid.
dc_options read_options(const dc_options *theirs);
void write_options(dc_options ours, dc_options *theirs, std::size_t size);
// Fails unless dc_create would accept options of full size.
void require_valid(const dc_options &options);

}  // namespace dc
