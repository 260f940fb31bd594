#include "heap.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace {

bench::Heap &counts() {
  static bench::Heap counts{};
  return counts;
}

void *counted(void *block) {
  if (block == nullptr) throw std::bad_alloc();
  counts().bytes += malloc_usable_size(block);
  counts().peak = std::max(counts().peak, counts().bytes);
  return block;
}

}  // namespace

bench::Heap bench::heap() { return counts(); }

std::size_t bench::restart_peak() { return counts().peak = counts().bytes; }

void *operator new(std::size_t size) {
  return counted(std::malloc(std::max<std::size_t>(size, 1)));
}

void *operator new(std::size_t size, std::align_val_t alignment) {
  return counted(memalign(static_cast<std::size_t>(alignment), std::max<std::size_t>(size, 1)));
}

void operator delete(void *block) noexcept {
  counts().bytes -= malloc_usable_size(block);
  std::free(block);
}

void operator delete(void *block, std::size_t /*size*/) noexcept { operator delete(block); }

void operator delete(void *block, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}

void operator delete(void *block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  operator delete(block);
}
