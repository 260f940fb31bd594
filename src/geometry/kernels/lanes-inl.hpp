// What all kernel files share. Highway includes it once for each target, hence the toggling guard.
#if defined(DC_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DC_LANES_INL
#undef DC_LANES_INL
#else
#define DC_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "geometry/kernels/distances.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kBlock>;
using IndexTag = hn::RebindToSigned<Tag>;
using WordTag = hn::RebindToUnsigned<Tag>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag kTag;
inline constexpr IndexTag kIndexTag;
inline constexpr WordTag kWordTag;
inline constexpr std::size_t kLanes = hn::MaxLanes(kTag);

// For each mask, the lanes that it selects, a byte each.
inline constexpr auto kSelectedLanes = [] {
  std::array<std::uint64_t, 1U << kLanes> lists{};
  for (std::size_t mask = 0; mask < lists.size(); ++mask) {
    for (std::size_t lane = kLanes; lane-- > 0;) {
      if ((mask >> lane & 1U) != 0) lists[mask] = lists[mask] << 8U | lane;
    }
  }
  return lists;
}();

// Packs the lanes that a mask selects. Highway's Compress does the same job, but GCC copies its
// table to the stack at every call. Each store writes a whole vector.
struct Selection {
  hn::Vec<WordTag> lanes;
  std::size_t count;

  HWY_INLINE void store(Vector values, double *to) const {
    hn::StoreU(hn::TableLookupLanes(values, hn::IndicesFromVec(kTag, lanes)), kTag, to);
  }
  HWY_INLINE void store_indexes(std::size_t first, std::int64_t *to) const {
    hn::StoreU(hn::BitCast(kIndexTag, hn::Add(lanes, hn::Set(kWordTag, first))), kIndexTag, to);
  }
};

HWY_INLINE Selection select(hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bits;
  hn::StoreMaskBits(kTag, mask, bits.data());
  const auto shifts = hn::ShiftLeft<3>(hn::Iota(kWordTag, 0));
  const auto lanes = hn::Set(kWordTag, kSelectedLanes[bits[0]]) >> shifts;
  return {hn::And(lanes, hn::Set(kWordTag, kLanes - 1)), hwy::PopCount(bits[0])};
}

}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
