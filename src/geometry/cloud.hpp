// A dense list of coordinates, laid out for the distance kernels.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/aligned.hpp"
#include "base/testing.hpp"
#include "geometry/metric.hpp"

namespace dc {

// Distances to a cloud's members, by index. It only grows, and may be longer than the cloud.
using Row = std::vector<double>;

// Part of a cloud. Measuring many probes against one part before the next keeps it in cache.
struct Span {
  Index begin;  // a multiple of kBlock
  Index end;
};

class Cloud {
 public:
  explicit Cloud(const Metric &metric) : metric_(&metric), width_(metric.width()) {}

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(blocks_); }

  // After this, push does not allocate until there are `count` members.
  void reserve(std::size_t count) {
    const std::size_t needed = whole_blocks(count) * width_;
    if (needed > blocks_.capacity()) make_room(blocks_, needed - blocks_.size());
  }

  void push(const double *coordinates) {
    extend(size_ + 1);
    write(size_++, coordinates);
  }

  void push(const Cloud &other, Index index) {
    extend(size_ + 1);
    copy(size_++, other, index);
  }

  // Unlike assignment, this leaves the other's spare room behind.
  void assign(const Cloud &other) {
    extend(other.size_);
    std::copy_n(other.blocks_.begin(), whole_blocks(other.size_) * width_, blocks_.begin());
    size_ = other.size_;
  }

  void swap_remove(Index index) noexcept { copy(index, *this, --size_); }
  void clear() noexcept { size_ = 0; }

  void write(Index index, const double *coordinates) noexcept {
    double *first = &blocks_[offset(index)];
    for (std::size_t c = 0; c < width_; ++c) first[c * kBlock] = coordinates[c];
  }

  void copy(Index index, const Cloud &other, Index other_index) noexcept {
    double *first = &blocks_[offset(index)];
    for (std::size_t c = 0; c < width_; ++c) first[c * kBlock] = other.at(other_index, c);
  }

  [[nodiscard]] double at(Index index, std::size_t coordinate) const {
    return blocks_[offset(index) + coordinate * kBlock];
  }

  // A member's coordinates, as the contents of `scratch`.
  const double *read(Index index, Coordinates &scratch) const {
    scratch.resize(width_);
    const double *first = &blocks_[offset(index)];
    for (std::size_t c = 0; c < width_; ++c) scratch[c] = first[c * kBlock];
    return scratch.data();
  }

  [[nodiscard]] bool coincides(Index index, const Cloud &other, Index other_index) const {
    for (std::size_t c = 0; c < width_; ++c) {
      if (at(index, c) != other.at(other_index, c)) return false;
    }
    return true;
  }

  [[nodiscard]] bool operator==(const Cloud &other) const {
    bool same = size_ == other.size_;
    for (Index index = 0; same && index < size_; ++index) same = coincides(index, other, index);
    return same;
  }

  // Members play the role that the probe does not. With a span, indexes count from its beginning.
  void row(Probe from, Row &out) const { row(from, {0, size_}, out); }
  void row(Probe from, Span span, Row &out) const {
    fit(out, span);
    metric_->row(from, start(span), span.end - span.begin, out.data());
  }

  // The members strictly nearer than `radius`. Cheaper than a row, as far ones take no root.
  void near(Probe from, double radius, Neighbors &out) const {
    near(from, {0, size_}, radius, out);
  }
  void near(Probe from, Span span, double radius, Neighbors &out) const {
    fit(out.indexes, span);
    fit(out.distances, span);
    out.count = metric_->near(from, start(span), span.end - span.begin, radius, out.indexes.data(),
                              out.distances.data());
  }

  // The nearest member, ties to the lowest index, with all distances in `out`. Must not be empty.
  Index nearest(Probe from, Row &out) const {
    row(from, out);
    return static_cast<Index>(std::min_element(out.begin(), out.begin() + size_) - out.begin());
  }

  // The blocks that hold a span, for a kernel.
  [[nodiscard]] const double *start(Span span) const { return blocks_.data() + offset(span.begin); }

  // Calls visit(span) on parts that fit the first-level cache.
  template <class Visit>
  void for_each_tile(Visit visit) const {
    constexpr std::size_t kTileValues = or_miniature(2560, 1);
    const auto tile = static_cast<Index>(whole_blocks(std::max(kTileValues / width_, 4 * kBlock)));
    for (Index begin = 0; begin < size_; begin += tile) {
      visit(Span{begin, std::min(begin + tile, size_)});
    }
  }

 private:
  void extend(std::size_t count) {
    const std::size_t needed = whole_blocks(count) * width_;
    if (needed > blocks_.size()) blocks_.resize(needed);
  }

  template <class Vector>
  static void fit(Vector &out, Span span) {
    const std::size_t needed = whole_blocks(span.end - span.begin) + kBlock;
    if (out.size() < needed) out.resize(needed);
  }

  [[nodiscard]] std::size_t offset(Index index) const {
    return index / kBlock * kBlock * width_ + index % kBlock;
  }

  const Metric *metric_;
  std::size_t width_;
  Index size_ = 0;
  std::vector<double, CacheAligned<double>> blocks_;
};

}  // namespace dc
