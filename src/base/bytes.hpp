// The fields of a snapshot: little-endian integers and IEEE 754 doubles, with no padding.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "base/failure.hpp"
#include "base/types.hpp"

namespace dc {

// No real counter gets this far, and one that has not cannot overflow.
inline constexpr std::uint64_t kLargestCounter = std::uint64_t{1} << 62U;

class Writer {
 public:
  // With no buffer, only counts the bytes.
  explicit Writer(std::uint8_t *buffer = nullptr) : buffer_(buffer) {}

  void flag(bool value) { put<1>(value ? 1 : 0); }
  void u32(std::uint32_t value) { put<4>(value); }
  void u64(std::uint64_t value) { put<8>(value); }
  void f64(double value) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    u64(bits);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  template <unsigned kBytes>
  void put(std::uint64_t value) {
    if (buffer_ != nullptr) {
      std::uint8_t *at = buffer_ + size_;
      for (unsigned i = 0; i < kBytes; ++i) at[i] = static_cast<std::uint8_t>(value >> (8 * i));
    }
    size_ += kBytes;
  }

  std::uint8_t *buffer_;
  std::size_t size_ = 0;
};

// Trusts nothing: whatever is short or out of range fails with DC_ERR_BAD_SNAPSHOT.
class Reader {
 public:
  Reader(const std::uint8_t *bytes, std::size_t size) : at_(bytes), left_(size) {}

  static void require(bool holds, const char *otherwise) {
    if (!holds) fail(DC_ERR_BAD_SNAPSHOT, "the snapshot is inconsistent: %s", otherwise);
  }

  bool flag() {
    const std::uint64_t value = take<1>();
    require(value <= 1, "a flag is neither 0 nor 1");
    return value == 1;
  }
  std::uint32_t u32() { return static_cast<std::uint32_t>(take<4>()); }
  std::uint64_t u64() { return take<8>(); }
  double f64() {
    const std::uint64_t bits = u64();
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }

  // A double that must be finite and not negative.
  double amount() {
    const double value = f64();
    require(std::isfinite(value) && value >= 0, "an amount is negative or not finite");
    return value;
  }

  // The length of a list whose items take at least `item_bytes` each, and so safe to allocate for.
  Index count(std::size_t item_bytes) {
    const std::uint32_t value = u32();
    require(value <= DC_MAX_COUNT && value <= left_ / item_bytes, "a list runs past the end");
    return value;
  }

  void skip_rest() { left_ = 0; }

  [[nodiscard]] std::size_t left() const { return left_; }

 private:
  template <unsigned kBytes>
  std::uint64_t take() {
    require(left_ >= kBytes, "a field runs past the end");
    std::uint64_t value = 0;
    for (unsigned i = 0; i < kBytes; ++i) value |= std::uint64_t{at_[i]} << (8 * i);
    at_ += kBytes;
    left_ -= kBytes;
    return value;
  }

  const std::uint8_t *at_;
  std::size_t left_;
};

inline void save_list(const std::vector<WeightedId> &list, Writer &out) {
  out.u32(count_of(list));
  for (const WeightedId &item : list) {
    out.u64(item.id);
    out.f64(item.weight);
  }
}

inline std::vector<WeightedId> load_list(Reader &in) {
  std::vector<WeightedId> list(in.count(sizeof(WeightedId)));
  for (WeightedId &item : list) item = {in.u64(), in.amount()};
  return list;
}

}  // namespace dc
