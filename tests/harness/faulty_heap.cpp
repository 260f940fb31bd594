#include "harness/faulty_heap.hpp"

#include <cerrno>
#include <new>

// glibc's allocator, and that of AddressSanitizer if the program has it.
extern "C" {
void *__libc_realloc(void *block, std::size_t size);
void *__libc_calloc(std::size_t count, std::size_t size);
void __libc_free(void *block);
std::size_t malloc_usable_size(void *block);
[[gnu::weak]] void *__interceptor_realloc(void *block, std::size_t size);
[[gnu::weak]] void *__interceptor_calloc(std::size_t count, std::size_t size);
[[gnu::weak]] void __interceptor_free(void *block);
}

namespace harness {
namespace {

bool grant(std::size_t size) {
  if (!heap.watching) return true;
  if (size > heap.largest_request) heap.largest_request = size;
  const std::size_t number = heap.requests++;
  if (number < heap.refuse_from || number >= heap.refuse_until) return true;
  errno = ENOMEM;
  return false;
}

void *count_bytes(void *block, std::ptrdiff_t sign) {
  if (!heap.watching || block == nullptr) return block;
  heap.bytes += sign * static_cast<std::ptrdiff_t>(malloc_usable_size(block));
  if (heap.bytes > heap.peak_bytes) heap.peak_bytes = heap.bytes;
  return block;
}

void *resize(void *block, std::size_t size) {
  if (!grant(size)) {
    if (block != nullptr) heap.not_grown = block;
    return nullptr;
  }
  if (block == nullptr) ++heap.blocks;
  const auto real = __interceptor_realloc != nullptr ? __interceptor_realloc : __libc_realloc;
  return count_bytes(real(count_bytes(block, -1), size), 1);
}

void release(void *block) {
  if (block != nullptr) --heap.blocks;
  if (block == heap.not_grown) heap.not_grown = nullptr;
  (__interceptor_free != nullptr ? __interceptor_free : __libc_free)(count_bytes(block, -1));
}

}  // namespace
}  // namespace harness

extern "C" {
void *malloc(std::size_t size) noexcept { return harness::resize(nullptr, size); }
void *realloc(void *block, std::size_t size) noexcept { return harness::resize(block, size); }
void free(void *block) noexcept { harness::release(block); }

void *calloc(std::size_t count, std::size_t size) noexcept {
  if (!harness::grant(count * size)) return nullptr;
  ++harness::heap.blocks;
  const auto real = __interceptor_calloc != nullptr ? __interceptor_calloc : __libc_calloc;
  return harness::count_bytes(real(count, size), 1);
}
}

// AddressSanitizer has its own operators, which bypass malloc.
void *operator new(std::size_t size, const std::nothrow_t & /*tag*/) noexcept {
  return harness::resize(nullptr, size);
}

void *operator new(std::size_t size) {
  void *block = harness::resize(nullptr, size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void *operator new[](std::size_t size) { return operator new(size); }
void operator delete(void *block) noexcept { harness::release(block); }
void operator delete(void *block, std::size_t /*size*/) noexcept { harness::release(block); }
void operator delete[](void *block) noexcept { harness::release(block); }
void operator delete[](void *block, std::size_t /*size*/) noexcept { harness::release(block); }
