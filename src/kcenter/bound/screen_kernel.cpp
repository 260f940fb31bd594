#include "kcenter/bound/screen_kernel.hpp"

#include <algorithm>

// Highway compiles the rest of this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kcenter/bound/screen_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include "geometry/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {
namespace {

using radius::kGroup;
using radius::Weighing;

using FloatTag = hn::CappedTag<float, kGroup / 4>;
using LoadTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Loads = hn::Vec<LoadTag>;
constexpr FloatTag kFloatTag;
constexpr LoadTag kLoadTag;
constexpr std::size_t kFloats = hn::MaxLanes(kFloatTag);

// The room gets the first coordinate of kGroup positions, then the second, ...
HWY_INLINE void convert(const Weighing &job, const double *blocks, std::size_t count) {
  constexpr hn::Rebind<float, Tag> kNarrowTag;
  const Vector scale = hn::Set(kTag, job.scale);
  for (std::size_t i = 0; i < count; i += kLanes) {
    const double *at = blocks + i / kBlock * kBlock * job.width + i % kBlock;
    for (std::size_t c = 0; c < job.width; ++c) {
      const Vector moved = hn::Sub(hn::LoadU(kTag, at + c * kBlock), hn::Set(kTag, job.origin[c]));
      hn::StoreU(hn::DemoteTo(kNarrowTag, hn::Mul(moved, scale)), kNarrowTag,
                 job.room + c * kGroup + i);
    }
  }
}

HWY_INLINE Floats widen(Floats gap, Floats from, const float *to) {
  const Floats difference = hn::Sub(from, hn::LoadU(kFloatTag, to));
  return hn::MulAdd(difference, difference, gap);
}

HWY_INLINE Loads add_if_inside(Loads load, Floats gap, radius::Ball ball) {
  const auto inside = hn::Lt(gap, hn::Set(kFloatTag, ball.squared_radius));
  const Loads mass =
      hn::IfThenElseZero(hn::RebindMask(kLoadTag, inside), hn::Set(kLoadTag, ball.mass));
  return hn::Min(hn::Add(load, mass), hn::Set(kLoadTag, radius::kFullLoad));
}

// Fetches the next group a little at a time. Memory would otherwise stand idle while one is
// weighed.
struct Lookahead {
  const double *next;
  const double *end;

  HWY_INLINE void fetch() {
    constexpr std::size_t kLines = 4;
    if (end - next < static_cast<std::ptrdiff_t>(kLines * kBlock)) return;
    for (std::size_t line = 0; line < kLines; ++line, next += kBlock) __builtin_prefetch(next);
  }
};

// Four vectors at a time, to hide the adds' latency.
HWY_INLINE void weigh_four(const Weighing &job, const float *first, std::int32_t *loads,
                           Lookahead &ahead) {
  Loads load0 = hn::Zero(kLoadTag);
  Loads load1 = load0;
  Loads load2 = load0;
  Loads load3 = load0;
  for (std::size_t n = 0; n < job.chosen_count; ++n) {
    ahead.fetch();
    const float *middle = job.middles + job.chosen[n] * job.width;
    Floats gap0 = hn::Zero(kFloatTag);
    Floats gap1 = gap0;
    Floats gap2 = gap0;
    Floats gap3 = gap0;
    for (std::size_t c = 0; c < job.width; ++c) {
      const Floats from = hn::Set(kFloatTag, middle[c]);
      const float *to = first + c * kGroup;
      gap0 = widen(gap0, from, to);
      gap1 = widen(gap1, from, to + kFloats);
      gap2 = widen(gap2, from, to + 2 * kFloats);
      gap3 = widen(gap3, from, to + 3 * kFloats);
    }
    const radius::Ball ball = job.balls[job.chosen[n]];
    load0 = add_if_inside(load0, gap0, ball);
    load1 = add_if_inside(load1, gap1, ball);
    load2 = add_if_inside(load2, gap2, ball);
    load3 = add_if_inside(load3, gap3, ball);
  }
  hn::StoreU(load0, kLoadTag, loads);
  hn::StoreU(load1, kLoadTag, loads + kFloats);
  hn::StoreU(load2, kLoadTag, loads + 2 * kFloats);
  hn::StoreU(load3, kLoadTag, loads + 3 * kFloats);
}

void weigh(const Weighing &job, const double *blocks, std::size_t count, std::int32_t *loads) {
  for (std::size_t begin = 0; begin < count; begin += kGroup) {
    const std::size_t end = std::min(begin + kGroup, count);
    convert(job, blocks + begin * job.width, end - begin);
    Lookahead ahead{blocks + end * job.width, blocks + std::min(end + kGroup, count) * job.width};
    for (std::size_t i = begin; i < end; i += 4 * kFloats) {
      weigh_four(job, job.room + (i - begin), loads + i, ahead);
    }
  }
}

[[maybe_unused]] constexpr radius::ScreenKernel kTable = {weigh};

}  // namespace
}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const dc::radius::ScreenKernel &dc::radius::screen_kernel(Target target) {
  return DC_CHOOSE(target, kTable);
}
#endif
