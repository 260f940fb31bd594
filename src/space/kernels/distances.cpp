#include "space/kernels/distances.hpp"

#include <cmath>

// Highway compiles the rest of this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "space/kernels/distances.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kBlock>;
using IndexTag = hn::RebindToSigned<Tag>;
using Vector = hn::Vec<Tag>;
constexpr Tag kTag;
constexpr IndexTag kIndexTag;
constexpr std::size_t kLanes = hn::MaxLanes(kTag);

// A distance is found in two parts: a *gap* that is cheap and orders pairs as distances do (the
// squared length, or the squared chord), and the root or arcsine that `near` spares far pairs.

template <Shape kShape>
HWY_INLINE Vector widen(Vector gap, Vector difference) {
  if constexpr (kShape == Shape::kManhattan) return hn::Add(gap, hn::Abs(difference));
  if constexpr (kShape == Shape::kChebyshev) return hn::Max(gap, hn::Abs(difference));
  return hn::MulAdd(difference, difference, gap);
}

HWY_INLINE const double *first_coordinate(const Scan &scan, std::size_t index) {
  return scan.blocks + index / kBlock * kBlock * scan.width + index % kBlock;
}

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
HWY_INLINE Vector finish(Vector gap, double sphere) {
  if constexpr (kShape == Shape::kEuclidean) return hn::Sqrt(gap);
  if constexpr (kShape == Shape::kArc) {
    const Vector sine = hn::Min(hn::Mul(hn::Sqrt(gap), hn::Set(kTag, 0.5)), hn::Set(kTag, 1.0));
    return hn::Mul(hn::Asin(kTag, sine), hn::Set(kTag, 2 * sphere));
  }
  return gap;
}

// No pair nearer than `radius` has a gap this large.
template <Shape kShape>
double gap_limit(double radius, double sphere) {
  constexpr double kRoom = 1 + 1e-12;
  constexpr double kUnderflow = 1e-300;
  if constexpr (kShape == Shape::kEuclidean) return radius * radius * kRoom + kUnderflow;
  if constexpr (kShape == Shape::kArc) {
    const double chord = radius < 3 * sphere ? 2 * std::sin(radius / (2 * sphere)) : 3;
    return chord * chord * kRoom + kUnderflow;
  }
  return radius;
}

// The arcsine loses half its digits next to the antipode, so measure from the antipode there.
constexpr double kNearlyOpposite = 3.14;

HWY_NOINLINE double opposite_arc(const Scan &scan, std::size_t index) {
  const double *at = first_coordinate(scan, index);
  double gap = 0;
  for (std::size_t c = 0; c < scan.width; ++c) {
    const double sum = scan.from[c] + at[c * kBlock];
    gap += sum * sum;
  }
  return 2 * scan.sphere * std::acos(std::sqrt(gap) / 2);
}

// Turns one vector of gaps into distances, in place. index_at(lane) is a lane's position.
template <Shape kShape, class IndexAt>
HWY_INLINE void finish_at(const Scan &scan, double *gaps, std::size_t left, IndexAt index_at) {
  const Vector distances = finish<kShape>(hn::LoadU(kTag, gaps), scan.sphere);
  hn::StoreU(distances, kTag, gaps);
  if constexpr (kShape == Shape::kArc) {
    const double far = kNearlyOpposite * scan.sphere;
    if (HWY_LIKELY(hn::AllFalse(kTag, hn::Gt(distances, hn::Set(kTag, far))))) return;
    for (std::size_t lane = 0; lane < HWY_MIN(kLanes, left); ++lane) {
      if (gaps[lane] > far) gaps[lane] = opposite_arc(scan, index_at(lane));
    }
  }
}

template <Shape kShape>
void row_of(const Scan &scan, double *distances) {
  for_each_gap<kShape>(scan, [distances](std::size_t i, Vector gap) HWY_ATTR {
    hn::StoreU(kShape == Shape::kArc ? gap : finish<kShape>(gap, 0), kTag, distances + i);
  });
  if constexpr (kShape == Shape::kArc) {
    for (std::size_t i = 0; i < scan.count; i += kLanes) {
      finish_at<kShape>(scan, distances + i, scan.count - i,
                        [i](std::size_t lane) { return i + lane; });
    }
  }
}

template <Shape kShape>
std::size_t near_of(const Scan &scan, double radius, std::int64_t *indexes, double *distances) {
  std::size_t kept = 0;
  const auto keep = [&kept, indexes, distances](auto mask, auto where, Vector values) HWY_ATTR {
    hn::StoreU(hn::Compress(values, mask), kTag, distances + kept);
    hn::StoreU(hn::Compress(where, hn::RebindMask(kIndexTag, mask)), kIndexTag, indexes + kept);
    kept += hn::CountTrue(kTag, mask);
  };

  const Vector limit = hn::Set(kTag, gap_limit<kShape>(radius, scan.sphere));
  const auto lanes = hn::Iota(kIndexTag, 0);
  for_each_gap<kShape>(scan, [&](std::size_t i, Vector gap) HWY_ATTR {
    keep(hn::Lt(gap, limit), hn::Add(lanes, hn::Set(kIndexTag, static_cast<std::int64_t>(i))), gap);
  });
  while (kept > 0 && static_cast<std::size_t>(indexes[kept - 1]) >= scan.count) --kept;
  if constexpr (kShape != Shape::kEuclidean && kShape != Shape::kArc) return kept;

  hn::StoreU(hn::Zero(kTag), kTag, distances + kept);
  bool all_inside = true;
  for (std::size_t i = 0; i < kept; i += kLanes) {
    finish_at<kShape>(scan, distances + i, kept - i, [&](std::size_t lane) {
      return static_cast<std::size_t>(indexes[i + lane]);
    });
    all_inside &= hn::AllTrue(kTag, hn::Lt(hn::LoadU(kTag, distances + i), hn::Set(kTag, radius)));
  }
  if (all_inside) return kept;

  // The limit on gaps has room for rounding, and has let in a pair from the boundary.
  std::size_t inside = 0;
  for (std::size_t i = 0; i < kept; ++i) {
    indexes[inside] = indexes[i];
    distances[inside] = distances[i];
    inside += distances[i] < radius ? 1 : 0;
  }
  return inside;
}

template <class Call>
auto with_shape(Shape shape, Call call) {
  switch (shape) {
    case Shape::kEuclidean:
      return call(std::integral_constant<Shape, Shape::kEuclidean>());
    case Shape::kSquared:
      return call(std::integral_constant<Shape, Shape::kSquared>());
    case Shape::kManhattan:
      return call(std::integral_constant<Shape, Shape::kManhattan>());
    case Shape::kChebyshev:
      return call(std::integral_constant<Shape, Shape::kChebyshev>());
    case Shape::kArc:
      break;
  }
  return call(std::integral_constant<Shape, Shape::kArc>());
}

void row(const Scan &scan, double *distances) {
  with_shape(scan.shape, [&](auto shape) { row_of<shape.value>(scan, distances); });
}

std::size_t near(const Scan &scan, double radius, std::int64_t *indexes, double *distances) {
  return with_shape(scan.shape, [&](auto shape) {
    return near_of<shape.value>(scan, radius, indexes, distances);
  });
}

[[maybe_unused]] constexpr DistanceKernels kTable = {row, near};

}  // namespace
}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const dc::DistanceKernels &dc::distance_kernels(Target target) { return DC_CHOOSE(target, kTable); }
#endif
