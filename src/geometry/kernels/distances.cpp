#include "geometry/kernels/distances.hpp"

// Highway compiles the rest of this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/kernels/distances.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include "geometry/kernels/gaps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {
namespace {

// Calls visit(index, gaps) for each vector of positions, four at a time to hide the adds' latency.
template <Shape kShape, class Visit>
HWY_INLINE void for_each_gap(const Scan scan, Visit visit) {
  std::size_t i = 0;
  for (; i + 3 * kLanes < scan.count; i += 4 * kLanes) {
    const double *at0 = first_coordinate(scan, i);
    const double *at1 = first_coordinate(scan, i + kLanes);
    const double *at2 = first_coordinate(scan, i + 2 * kLanes);
    const double *at3 = first_coordinate(scan, i + 3 * kLanes);
    Vector gap0 = hn::Zero(kTag);
    Vector gap1 = gap0;
    Vector gap2 = gap0;
    Vector gap3 = gap0;
    for (std::size_t c = 0; c < scan.width; ++c) {
      const Vector from = hn::Set(kTag, scan.from[c]);
      gap0 = widen<kShape>(gap0, hn::Sub(from, hn::LoadU(kTag, at0 + c * kBlock)));
      gap1 = widen<kShape>(gap1, hn::Sub(from, hn::LoadU(kTag, at1 + c * kBlock)));
      gap2 = widen<kShape>(gap2, hn::Sub(from, hn::LoadU(kTag, at2 + c * kBlock)));
      gap3 = widen<kShape>(gap3, hn::Sub(from, hn::LoadU(kTag, at3 + c * kBlock)));
    }
    visit(i, gap0);
    visit(i + kLanes, gap1);
    visit(i + 2 * kLanes, gap2);
    visit(i + 3 * kLanes, gap3);
  }
  for (; i < scan.count; i += kLanes) {
    const double *at = first_coordinate(scan, i);
    Vector gap = hn::Zero(kTag);
    for (std::size_t c = 0; c < scan.width; ++c) {
      const Vector from = hn::Set(kTag, scan.from[c]);
      gap = widen<kShape>(gap, hn::Sub(from, hn::LoadU(kTag, at + c * kBlock)));
    }
    visit(i, gap);
  }
}

template <Shape kShape>
void row_of(const Scan &scan, double *distances) {
  const double sphere = scan.sphere;
  Vector largest = hn::Zero(kTag);
  for_each_gap<kShape>(scan, [&, distances](std::size_t i, Vector gap) HWY_ATTR {
    const Vector distance = finish<kShape>(gap, sphere);
    hn::StoreU(distance, kTag, distances + i);
    if constexpr (kShape == Shape::kArc) largest = hn::Max(largest, distance);
  });
  if (!hn::AllFalse(kTag, hn::Gt(largest, hn::Set(kTag, kNearlyOpposite * sphere)))) {
    mend_opposites(scan, distances, scan.count, [](std::size_t n) { return n; });
  }
}

// Lists the positions whose gap is below the limit, with their gaps.
template <Shape kShape>
std::size_t gaps_below(const Scan &scan, double limit, std::int64_t *indexes, double *gaps) {
  std::size_t kept = 0;
  for_each_gap<kShape>(scan, [=, &kept](std::size_t i, Vector gap) HWY_ATTR {
    const Selection below = select(hn::Lt(gap, hn::Set(kTag, limit)));
    below.store(gap, gaps + kept);
    below.store_indexes(i, indexes + kept);
    kept += below.count;
  });
  while (kept > 0 && static_cast<std::size_t>(indexes[kept - 1]) >= scan.count) --kept;
  return kept;
}

void row(const Scan &scan, double *distances) {
  with_shape(scan.shape, [&](auto shape) { row_of<shape.value>(scan, distances); });
}

std::size_t near(const Scan &scan, double radius, std::int64_t *indexes, double *distances) {
  const double length = length_for(scan.shape, scan.sphere, radius);
  return with_shape(scan.shape, [&](auto shape) {
    const double limit = hn::GetLane(gap_limit<shape.value>(hn::Set(kTag, length)));
    const std::size_t kept = gaps_below<shape.value>(scan, limit, indexes, distances);
    return finish_list<shape.value>(scan, radius, kept, indexes, distances);
  });
}

std::size_t within(const double *row, std::size_t count, const double *limits, bool one_limit,
                   std::int64_t *indexes, double *distances) {
  std::size_t kept = 0;
  std::size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const Vector values = hn::LoadU(kTag, row + i);
    const Selection inside =
        select(hn::Le(values, one_limit ? hn::Set(kTag, *limits) : hn::LoadU(kTag, limits + i)));
    inside.store(values, distances + kept);
    inside.store_indexes(i, indexes + kept);
    kept += inside.count;
  }
  for (; i < count; ++i) {
    indexes[kept] = static_cast<std::int64_t>(i);
    distances[kept] = row[i];
    kept += row[i] <= limits[one_limit ? 0 : i] ? 1 : 0;
  }
  return kept;
}

[[maybe_unused]] constexpr DistanceKernels kTable = {row, near, within};

}  // namespace
}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const dc::DistanceKernels &dc::distance_kernels(Target target) { return DC_CHOOSE(target, kTable); }
#endif
