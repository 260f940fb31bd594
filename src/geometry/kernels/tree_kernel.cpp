#include "geometry/kernels/tree_kernel.hpp"

#include <algorithm>

// Highway compiles the rest of this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/kernels/tree_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include "geometry/kernels/gaps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {
namespace {

constexpr std::size_t kVectorsInBlock = kBlock / kLanes;

// What both searches share. A kWidth of 0 stands for any.
template <Shape kShape, std::size_t kWidth>
class Walk {
 public:
  Walk(const Scan &scan, const TreeView &tree, Neighbors &out)
      : scan_(scan), tree_(tree), out_(out) {}

 protected:
  [[nodiscard]] HWY_INLINE std::size_t width() const { return kWidth > 0 ? kWidth : scan_.width; }

  // Rounding is monotone, so no member of a box has a smaller gap than the box.
  HWY_INLINE void gaps_to_children(Index node, Vector (&gaps)[kVectorsInBlock]) const {
    const double *row = tree_.bounds + node * bounds_of_node(width());
    for (Vector &gap : gaps) gap = hn::Zero(kTag);
    for (std::size_t c = 0; c < width(); ++c, row += 2 * kFanOut) {
      const Vector from = hn::Set(kTag, scan_.from[c]);
      for (std::size_t v = 0; v < kVectorsInBlock; ++v) {
        const Vector inside = hn::Max(hn::Min(from, hn::Load(kTag, row + kFanOut + v * kLanes)),
                                      hn::Load(kTag, row + v * kLanes));
        gaps[v] = widen<kShape>(gaps[v], hn::Sub(from, inside));
      }
    }
  }

  // Calls visit(slot, gaps) for each vector of a leaf's members. With many coordinates it takes two
  // blocks at a time, to hide the latency of the adds.
  template <class Visit>
  HWY_INLINE void for_each_gap(Index leaf, Visit visit) const {
    constexpr std::size_t kVectors = kWidth > 0 ? kVectorsInBlock : 2 * kVectorsInBlock;
    const std::size_t end = leaf * kLeafSlots + tree_.leaf_sizes[leaf];
    for (std::size_t slot = leaf * kLeafSlots; slot < end; slot += kVectors * kLanes) {
      const double *row = tree_.blocks + slot * width();
      Vector gaps[kVectors];
      for (Vector &gap : gaps) gap = hn::Zero(kTag);
      for (std::size_t c = 0; c < width(); ++c, row += kBlock) {
        const Vector from = hn::Set(kTag, scan_.from[c]);
        for (std::size_t v = 0; v < kVectors; ++v) {
          const std::size_t at = v / kVectorsInBlock * kBlock * width() + v * kLanes % kBlock;
          gaps[v] = widen<kShape>(gaps[v], hn::Sub(from, hn::Load(kTag, row + at)));
        }
      }
      for (std::size_t v = 0; v < kVectors; ++v) visit(slot + v * kLanes, gaps[v]);
    }
  }

  // Lists the slots of a leaf whose gaps are below limit_at(slot), with those gaps.
  template <class LimitAt>
  HWY_INLINE void collect(Index leaf, LimitAt limit_at) {
    out_.reserve(kept_ + kLeafSlots + kBlock);
    double *const gaps = out_.distances.data();
    std::int64_t *const slots = out_.indexes.data();
    std::size_t kept = kept_;
    for_each_gap(leaf, [&](std::size_t slot, Vector gap) HWY_ATTR {
      const Selection below = select(hn::Lt(gap, limit_at(slot)));
      below.store(gap, gaps + kept);
      below.store_indexes(slot, slots + kept);
      kept += below.count;
    });
    kept_ = kept;
  }

  const Scan scan_;
  const TreeView tree_;
  Neighbors &out_;
  std::size_t kept_ = 0;
};

template <Shape kShape, std::size_t kWidth>
class RangeSearch : Walk<kShape, kWidth> {
 public:
  using Walk<kShape, kWidth>::Walk;

  void run(const Range &range) {
    range_ = range;
    range.by_reach ? visit<true>(0) : visit<false>(0);
    this->out_.count = static_cast<Index>(this->kept_);
  }

 private:
  template <bool kByReach>
  HWY_NOINLINE void visit(Index node) {
    const Vector least = hn::Set(kTag, range_.least);
    const Vector extra = hn::Set(kTag, range_.extra);
    const auto limit = [least, extra](const double *reaches) HWY_ATTR {
      if (!kByReach) return gap_limit<kShape>(least);
      return gap_limit<kShape>(hn::Max(least, hn::Add(hn::Load(kTag, reaches), extra)));
    };
    const TreeView &tree = this->tree_;
    const double *reaches = tree.bounds + (node + 1) * bounds_of_node(this->width()) - kFanOut;
    Vector gaps[kVectorsInBlock];
    this->gaps_to_children(node, gaps);
    std::uint32_t near = 0;
    for (std::size_t v = 0; v < kVectorsInBlock; ++v) {
      std::array<std::uint8_t, 8> bits;
      hn::StoreMaskBits(kTag, hn::Lt(gaps[v], limit(reaches + v * kLanes)), bits.data());
      near |= std::uint32_t{bits[0]} << (v * kLanes);
    }
    for (; near != 0; near &= near - 1) {
      const Index child = tree.children[node * kFanOut + hwy::Num0BitsBelowLS1Bit_Nonzero32(near)];
      if (child < kLeafBit) {
        visit<kByReach>(child);
      } else {
        this->collect(child - kLeafBit,
                      [&](std::size_t slot) HWY_ATTR { return limit(tree.reaches + slot); });
      }
    }
  }

  Range range_{};
};

// Branch and bound, nearest child first.
template <Shape kShape, std::size_t kWidth>
class NearestSearch : Walk<kShape, kWidth> {
 public:
  using Walk<kShape, kWidth>::Walk;

  void run(Index count) {
    two_ = count > 1;
    visit(0);
    this->out_.count = static_cast<Index>(this->kept_);
    this->out_.filter([most = limit()](Index /*slot*/, double gap) { return gap < most; });
  }

 private:
  [[nodiscard]] double limit() const {
    return (two_ ? second_ : first_) * kGapRoom + kGapUnderflow;
  }

  HWY_NOINLINE void visit(Index node) {
    Vector vectors[kVectorsInBlock];
    this->gaps_to_children(node, vectors);
    std::array<double, kFanOut> gaps;
    for (std::size_t v = 0; v < kVectorsInBlock; ++v) {
      hn::StoreU(vectors[v], kTag, &gaps[v * kLanes]);
    }
    while (true) {
      std::size_t lane = 0;
      double least = gaps[0];
      for (std::size_t other = 1; other < kFanOut; ++other) {
        lane = gaps[other] < least ? other : lane;
        least = std::min(least, gaps[other]);
      }
      if (!(least < limit())) return;
      gaps[lane] = kInfinity;
      const Index child = this->tree_.children[node * kFanOut + lane];
      child < kLeafBit ? visit(child) : visit_leaf(child - kLeafBit);
    }
  }

  HWY_INLINE void visit_leaf(Index leaf) {
    Vector first = hn::Set(kTag, kInfinity);
    Vector second = first;
    this->for_each_gap(leaf, [&](std::size_t /*slot*/, Vector gap) HWY_ATTR {
      second = hn::Min(second, hn::Max(first, gap));
      first = hn::Min(first, gap);
    });
    const double least = hn::GetLane(hn::MinOfLanes(kTag, first));
    if (!(least < limit())) return;
    if (two_) {
      std::array<double, 2 * kLanes> gaps;
      hn::StoreU(first, kTag, &gaps[0]);
      hn::StoreU(second, kTag, &gaps[kLanes]);
      for (const double gap : gaps) {
        second_ = std::min(second_, std::max(first_, gap));
        first_ = std::min(first_, gap);
      }
    }
    first_ = std::min(first_, least);
    this->collect(leaf, [most = limit()](std::size_t) HWY_ATTR { return hn::Set(kTag, most); });
  }

  bool two_ = false;
  double first_ = kInfinity;
  double second_ = kInfinity;
};

// Lists slots and their gaps. The plane and the globe get loops of a fixed length.
template <template <Shape, std::size_t> class Search, class Question>
void find(const Scan &scan, const TreeView &tree, const Question &question, Neighbors &out) {
  if (scan.shape == Shape::kManhattan) {
    Search<Shape::kManhattan, 0>(scan, tree, out).run(question);
  } else if (scan.shape == Shape::kChebyshev) {
    Search<Shape::kChebyshev, 0>(scan, tree, out).run(question);
  } else if (scan.width == 2) {
    Search<Shape::kSquared, 2>(scan, tree, out).run(question);
  } else if (scan.width == 3) {
    Search<Shape::kSquared, 3>(scan, tree, out).run(question);
  } else {
    Search<Shape::kSquared, 0>(scan, tree, out).run(question);
  }
}

// Turns them into members and their distances.
HWY_NOINLINE void report(const Scan &scan, const TreeView &tree, double radius, Neighbors &out) {
  out.reserve(kBlock);
  std::int64_t *const found = out.indexes.data();
  const std::size_t kept = with_shape(scan.shape, [&](auto shape) {
    return finish_list<shape.value>(scan, radius, out.count, found, out.distances.data());
  });
  for (std::size_t n = 0; n < kept; ++n) found[n] = tree.members[found[n]];
  out.count = static_cast<Index>(kept);
}

void search(const Scan &scan, const TreeView &tree, const Range &range, Neighbors &out) {
  find<RangeSearch>(scan, tree, range, out);
  report(scan, tree, range.radius, out);
}

void nearest(const Scan &scan, const TreeView &tree, Index count, Neighbors &out) {
  find<NearestSearch>(scan, tree, count, out);
  report(scan, tree, kInfinity, out);
}

[[maybe_unused]] constexpr TreeKernels kTable = {search, nearest};

}  // namespace
}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const dc::TreeKernels &dc::tree_kernels(Target target) { return DC_CHOOSE(target, kTable); }
#endif
