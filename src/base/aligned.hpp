// An allocator for arrays that start on a cache line, so that no vector load straddles two.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

namespace dc {

// It pads a plain allocation, so a host that replaces malloc or operator new sees all our memory.
template <class T>
struct CacheAligned {
  using value_type = T;
  static constexpr std::size_t kLine = 64;

  CacheAligned() = default;
  template <class Other>
  explicit CacheAligned(const CacheAligned<Other> & /*other*/) {}

  // The byte before the array says how far it is from the start of the allocation.
  T *allocate(std::size_t count) {
    auto *start = static_cast<std::uint8_t *>(::operator new(count * sizeof(T) + kLine));
    const std::size_t padding = kLine - reinterpret_cast<std::uintptr_t>(start) % kLine;
    start[padding - 1] = static_cast<std::uint8_t>(padding);
    return reinterpret_cast<T *>(start + padding);
  }

  void deallocate(T *array, std::size_t /*count*/) noexcept {
    auto *bytes = reinterpret_cast<std::uint8_t *>(array);
    ::operator delete(bytes - bytes[-1]);
  }

  bool operator==(const CacheAligned & /*other*/) const { return true; }
  bool operator!=(const CacheAligned & /*other*/) const { return false; }
};

}  // namespace dc
