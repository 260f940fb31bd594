// The arithmetic of a distance, which all kernels share so that they agree to the last bit.
#if defined(DC_GAPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef DC_GAPS_INL
#undef DC_GAPS_INL
#else
#define DC_GAPS_INL
#endif

#include <array>
#include <cmath>
#include <type_traits>

#include "base/math.hpp"
#include "geometry/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace dc::HWY_NAMESPACE {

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

// A limit on gaps has this much room for rounding.
inline constexpr double kGapRoom = 1 + 1e-12;
inline constexpr double kGapUnderflow = 1e-300;

// No pair nearer than this length has a gap so large.
template <Shape kShape>
HWY_INLINE Vector gap_limit(Vector length) {
  constexpr bool kSquares = kShape != Shape::kManhattan && kShape != Shape::kChebyshev;
  return hn::MulAdd(kSquares ? hn::Mul(length, length) : length, hn::Set(kTag, kGapRoom),
                    hn::Set(kTag, kGapUnderflow));
}

// For x of size at most 1/2, to the last bit or two: x + x^3 P(x^2), with P a Chebyshev fit.
HWY_INLINE Vector arcsine(Vector x, Vector squared) {
  static constexpr std::array kCoefficients = {
      0.028169218060881414, -0.010749050339697808, 0.01603551434914882,  0.0078029494773533175,
      0.011875494382636922, 0.013929652902326633,  0.017355259955786323, 0.02237204763174451,
      0.03038194736709848,  0.044642857103423646,  0.07500000000020764,  0.1666666666666665};
  Vector sum = hn::Set(kTag, kCoefficients[0]);
  HWY_UNROLL(12)
  for (std::size_t n = 1; n < kCoefficients.size(); ++n) {
    sum = hn::MulAdd(sum, squared, hn::Set(kTag, kCoefficients[n]));
  }
  return hn::MulAdd(hn::Mul(x, squared), sum, x);
}

// The angle under a squared chord, with one root where the usual formula takes two. Each third of
// the half circle has a small sine of its own: of half the angle, of what it lacks to a right
// angle, and of half of what it lacks to a straight one.
HWY_INLINE Vector angle_under(Vector gap) {
  constexpr double kPi = 3.14159265358979323846;
  const Vector one = hn::Set(kTag, 1);
  const auto narrow = hn::Lt(gap, one);
  const auto sideways = hn::AndNot(narrow, hn::Lt(gap, hn::Set(kTag, 3)));
  const Vector haversine = hn::Min(hn::Mul(gap, hn::Set(kTag, 0.25)), one);
  const Vector from_end = hn::IfThenElse(narrow, haversine, hn::Sub(one, haversine));
  const Vector cosine = hn::NegMulAdd(gap, hn::Set(kTag, 0.5), one);
  const Vector part = arcsine(hn::IfThenElse(sideways, cosine, hn::Sqrt(from_end)),
                              hn::IfThenElse(sideways, hn::Mul(cosine, cosine), from_end));
  const Vector twice = hn::Add(part, part);
  return hn::IfThenElse(sideways, hn::Sub(hn::Set(kTag, kPi / 2), part),
                        hn::IfThenElse(narrow, twice, hn::Sub(hn::Set(kTag, kPi), twice)));
}

template <Shape kShape>
HWY_INLINE Vector finish(Vector gap, double sphere) {
  if constexpr (kShape == Shape::kEuclidean) return hn::Sqrt(gap);
  if constexpr (kShape == Shape::kArc) return hn::Mul(angle_under(gap), hn::Set(kTag, sphere));
  return gap;
}

// A chord keeps only half of an angle's digits next to the antipode, so measure from the antipode
// there.
inline constexpr double kNearlyOpposite = 3.14;

HWY_NOINLINE inline double opposite_arc(const Scan &scan, std::size_t index) {
  const double *at = first_coordinate(scan, index);
  double gap = 0;
  for (std::size_t c = 0; c < scan.width; ++c) {
    const double sum = scan.from[c] + at[c * kBlock];
    gap += sum * sum;
  }
  return 2 * scan.sphere * math::acos(std::sqrt(gap) / 2);
}

// index_at(n) is the position whose distance comes n-th.
template <class IndexAt>
void mend_opposites(const Scan &scan, double *distances, std::size_t count, IndexAt index_at) {
  for (std::size_t n = 0; n < count; ++n) {
    if (distances[n] > kNearlyOpposite * scan.sphere)
      distances[n] = opposite_arc(scan, index_at(n));
  }
}

// Turns a list of gaps into distances, keeps those below `radius`, and returns their number.
template <Shape kShape>
std::size_t finish_list(const Scan &scan, double radius, std::size_t kept, std::int64_t *indexes,
                        double *distances) {
  const double sphere = scan.sphere;
  hn::StoreU(hn::Zero(kTag), kTag, distances + kept);
  Vector largest = hn::Zero(kTag);
  for (std::size_t n = 0; n < kept; n += kLanes) {
    const Vector distance = finish<kShape>(hn::LoadU(kTag, distances + n), sphere);
    hn::StoreU(distance, kTag, distances + n);
    largest = hn::Max(largest, distance);
  }
  if (kShape == Shape::kArc && radius > kNearlyOpposite * sphere) {
    mend_opposites(scan, distances, kept,
                   [indexes](std::size_t n) { return static_cast<std::size_t>(indexes[n]); });
  } else if (hn::AllTrue(kTag, hn::Lt(largest, hn::Set(kTag, radius)))) {
    return kept;
  }

  // The limit on gaps has room for rounding, and may have let in a pair from the boundary.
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

}  // namespace dc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
