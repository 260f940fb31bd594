// The CRC-32 of zlib and PNG, so that any language can check a snapshot.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace dc {

inline std::uint32_t crc32(const std::uint8_t *bytes, std::size_t size) {
  static constexpr auto kRemainders = [] {
    constexpr std::uint32_t kPolynomial = 0xedb88320;
    std::array<std::uint32_t, 256> remainders{};
    for (std::uint32_t byte = 0; byte < remainders.size(); ++byte) {
      std::uint32_t value = byte;
      for (int bit = 0; bit < 8; ++bit) value = (value >> 1U) ^ ((value & 1U) * kPolynomial);
      remainders[byte] = value;
    }
    return remainders;
  }();
  std::uint32_t crc = ~0U;
  for (std::size_t n = 0; n < size; ++n) crc = kRemainders[(crc ^ bytes[n]) & 0xffU] ^ (crc >> 8U);
  return ~crc;
}

}  // namespace dc
