// Where the fields of a snapshot lie, as docs/guide/snapshots.md describes them.
#pragma once

#include <algorithm>
#include <cstring>

#include "harness/driver.hpp"

namespace harness {

// Fields at a fixed offset.
enum Field : std::size_t {
  kMagicAt = 0,
  kVersionAt = 8,
  kLengthAt = 12,
  kObjectiveAt = 20,
  kStrategyAt = 24,
  kMetricAt = 28,
  kSitesAt = 32,
  kDimensionAt = 36,
  kLimitOnCentersAt = 40,
  kBetaAt = 48,
  kMoveCostAt = 80,
  kPenaltyAt = 88,
  kRadiusAt = 96,
  kOutliersAt = 104,
  kDepartedLimitAt = 112,
  kForgetAt = 116,
  kDeferredAt = 120,
};

inline constexpr std::size_t kChecksumBytes = 4;

// A plain copy, since these tests run on little-endian machines.
template <class T>
T peek(const Bytes &bytes, std::size_t at) {
  T value{};
  std::memcpy(&value, &bytes.at(at + sizeof value - 1) + 1 - sizeof value, sizeof value);
  return value;
}

template <class T>
void poke(Bytes &bytes, std::size_t at, T value) {
  std::memcpy(&bytes.at(at + sizeof value - 1) + 1 - sizeof value, &value, sizeof value);
}

// Makes the length and the checksum agree with the other bytes, if there is room for them.
inline void seal(Bytes &bytes) {
  if (bytes.size() < kObjectiveAt + kChecksumBytes) return;
  poke<std::uint64_t>(bytes, kLengthAt, bytes.size());
  std::uint32_t crc = UINT32_MAX;
  std::for_each(bytes.begin(), bytes.end() - kChecksumBytes, [&crc](std::uint8_t byte) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ (0xedb88320U & -(crc & 1U));
  });
  poke(bytes, bytes.size() - kChecksumBytes, ~crc);
}

// Offsets into a valid snapshot.
struct Anatomy {
  struct List {
    List(const Bytes &bytes, std::size_t start, std::size_t item_bytes)
        : at(start), count(peek<std::uint32_t>(bytes, start)), stride(item_bytes) {}
    [[nodiscard]] std::size_t item(std::size_t n) const { return at + 4 + n * stride; }
    [[nodiscard]] std::size_t end() const { return item(count); }

    std::size_t at;
    std::size_t count;
    std::size_t stride;
  };

  // Within a point or a site, and within a center.
  static constexpr std::size_t kKey = 8, kValue = 16, kPosition = 24;
  static constexpr std::size_t kCenterKey = 16, kPinned = 32, kCenterPosition = 33;

  explicit Anatomy(const Bytes &bytes)
      : dimension(peek<std::uint32_t>(bytes, kDimensionAt)),
        steps(matrix_at(bytes) + matrix_bytes(bytes)),
        points(bytes, estimated + 1, kPosition + 8 * dimension),
        sites(bytes, points.end(), points.stride),
        centers(bytes, next_label + 8, kCenterPosition + 8 * dimension),
        opened(bytes, centers.end(), 8),
        closed(bytes, opened.end(), 8) {
    const auto format = peek<std::uint32_t>(bytes, kVersionAt);
    retired_sites = format == 1 ? closed.end() : List(bytes, reassigned, 24).end();
    method_version = retired_sites + (format >= 3 ? 8 : 0) + (format >= 4 ? 12 : 0);
  }

  // The step that adds a list of points or sites to an empty engine.
  [[nodiscard]] Step contents(const Bytes &bytes, const List &list) const {
    Step step;
    for (std::size_t n = 0; n < list.count; ++n) {
      step.added.push_back(peek<std::uint64_t>(bytes, list.item(n)));
      step.values.push_back(peek<double>(bytes, list.item(n) + kValue));
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        step.positions.push_back(peek<double>(bytes, list.item(n) + kPosition + 8 * axis));
      }
    }
    return step;
  }

  static std::size_t matrix_at(const Bytes &bytes) {
    const auto format = peek<std::uint32_t>(bytes, kVersionAt);
    if (format == 1) return kMoveCostAt;
    if (format == 2) return kDepartedLimitAt;
    return format == 3 ? kDeferredAt : kDeferredAt + 4;
  }

  static std::size_t matrix_bytes(const Bytes &bytes) {
    if (peek<std::int32_t>(bytes, kMetricAt) != DC_MATRIX) return 0;
    const std::size_t rows = peek<std::uint32_t>(bytes, matrix_at(bytes));
    return 8 + 8 * rows * peek<std::uint32_t>(bytes, matrix_at(bytes) + 4);
  }

  std::size_t dimension;
  std::size_t steps;
  std::size_t next_key = steps + 8;
  std::size_t cost = steps + 16;
  std::size_t lower_bound = steps + 24;
  std::size_t estimated = steps + 40;
  List points;
  List sites;
  std::size_t next_label = sites.end();
  List centers;
  List opened;
  List closed;
  // The rest is as the present format has it.
  std::size_t given = closed.end();
  std::size_t duration = given + 8;
  std::size_t unserved = duration + 8;
  std::size_t tracking = unserved + 4;
  std::size_t reassigned = tracking + 1;
  std::size_t retired_sites = 0;
  std::size_t method_version = 0;
};

}  // namespace harness
