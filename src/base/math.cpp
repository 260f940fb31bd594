#include "base/math.hpp"

#include <cmath>

#include "base/types.hpp"

namespace dc::math {
namespace {

using detail::factorial;
using detail::kLn2High;
using detail::kLn2Low;
using detail::polynomial;
using detail::series;
using detail::Wide;

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr Wide kHalfPi = {kPi / 2, 0x1.1a62633145c07p-54};
// Below this, expm1, log1p, sin and asin round to their argument.
constexpr double kTiny = 0x1p-54;

// a + b, and its rounding error (Knuth's two-sum).
Wide exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

// log(x) + addend, for a finite x above 0 and an addend near its last bit.
// With x = 2^twos * (1 + f) and s = f / (2 + f), log(1 + f) = 2 (s + s^3/3 + s^5/5 + ...).
double log_plus(double x, double addend) {
  static constexpr auto kTerms = series<10>([](int n) { return 2.0 / (2 * n + 3); });
  constexpr std::uint64_t kRootOfHalf = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t kOne = 0x3ff0000000000000;
  constexpr std::uint64_t kFraction = (std::uint64_t{1} << 52U) - 1;
  const bool subnormal = x < std::numeric_limits<double>::min();
  const auto shifted = bit_cast<std::uint64_t>(subnormal ? x * 0x1p54 : x) + (kOne - kRootOfHalf);
  const double twos = static_cast<int>(shifted >> 52U) - (subnormal ? 1023 + 54 : 1023);
  const double f = bit_cast<double>((shifted & kFraction) + kRootOfHalf) - 1;

  const double s = f / (2 + f);
  const double half_square = f * f / 2;
  const double small = s * (half_square + s * s * polynomial(kTerms, s * s));
  const Wide large = exact_sum(twos * kLn2High, f);
  return large.head + ((large.tail + (twos * kLn2Low + addend) + small) - half_square);
}

// x = quarters * pi/2 + rest, with the rest of size up to pi/4.
struct Angle {
  int quarters;
  Wide rest;
};

Angle reduce_angle(double x) {
  // Pi/2 in parts of 33 bits, whose products with up to 2^20 quarters are exact.
  constexpr std::array kParts = {0x1.921fb544p+0, 0x1.0b4611a6p-34, 0x1.3198a2ep-69,
                                 0x1.b839a252049c1p-104};
  if (std::abs(x) > 1e6) x = std::remainder(x, 2 * kPi);
  const double quarters = detail::nearest_integer(x * (2 / kPi));
  const Wide second = exact_sum(x - quarters * kParts[0], -quarters * kParts[1]);
  const Wide third = exact_sum(second.head, -quarters * kParts[2]);
  return {static_cast<int>(quarters),
          exact_sum(third.head, second.tail + third.tail - quarters * kParts[3])};
}

constexpr double alternating(int n) { return n % 2 == 0 ? 1 : -1; }

double small_sine(Wide x) {
  static constexpr auto kTerms =
      series<8>([](int n) { return -alternating(n) / factorial(2 * n + 3); });
  const double square = x.head * x.head;
  return x.head + (x.head * square * polynomial(kTerms, square) + x.tail * (1 - square / 2));
}

double small_cosine(Wide x) {
  static constexpr auto kTerms =
      series<7>([](int n) { return alternating(n) / factorial(2 * n + 4); });
  const double square = x.head * x.head;
  const Wide large = exact_sum(1, -square / 2);
  return large.head + (large.tail + square * square * polynomial(kTerms, square) - x.head * x.tail);
}

// sin(x + quarters * pi/2).
double turned_sine(double x, int quarters) {
  if (!std::isfinite(x)) return kNan;
  const Angle angle = reduce_angle(x);
  const auto quadrant = static_cast<unsigned>(angle.quarters + quarters) % 4;
  const double size = quadrant % 2 == 0 ? small_sine(angle.rest) : small_cosine(angle.rest);
  return quadrant < 2 ? size : -size;
}

// asin(x) - x, for x of size up to 1/2.
double arcsine_excess(double x) {
  static constexpr auto kTerms = series<25>([](int n) {
    double product = 1;
    for (int m = 0; m <= n; ++m) product *= (2.0 * m + 1) / (2 * m + 2);
    return product / (2 * n + 3);
  });
  const double square = x * x;
  return x * square * polynomial(kTerms, square);
}

// acos(x) = 2 asin(sqrt((1 - x) / 2)), for x from 1/2 to 1.
Wide small_arccosine(double x) {
  if (x == 1) return {0, 0};
  const double square = (1 - x) / 2;
  const double root = std::sqrt(square);
  // Half of the root's bits have an exact square, from which the rest of the root follows.
  const auto head = bit_cast<double>(bit_cast<std::uint64_t>(root) >> 27U << 27U);
  return {2 * head, 2 * ((square - head * head) / (root + head) + arcsine_excess(root))};
}

double difference(Wide a, Wide b) {
  const Wide large = exact_sum(a.head, -b.head);
  return large.head + (large.tail + (a.tail - b.tail));
}

}  // namespace

double log(double x) {
  if (x > 0 && x < kInfinity) return log_plus(x, 0);
  if (x == 0) return -kInfinity;
  return x < 0 ? kNan : x;
}

double log1p(double x) {
  if (std::abs(x) < kTiny) return x;
  if (!(x > -1 && x < kInfinity)) return log(1 + x);
  const Wide sum = exact_sum(1, x);
  return log_plus(sum.head, sum.tail / sum.head);
}

double expm1(double x) {
  if (std::abs(x) < kTiny) return x;
  if (!(std::abs(x) < 40)) return exp(x) - 1;
  const auto [twos, excess] = detail::split_exponential(x);
  const double scale = detail::power_of_two(twos);
  const Wide base = exact_sum(scale, -1);
  return difference(base, {-scale * excess.head, -scale * excess.tail});
}

double pow(double base, double exponent) {
  return exponent == 0 || base == 1 ? 1 : exp(exponent * log(base));
}

double sin(double x) { return std::abs(x) < kTiny ? x : turned_sine(x, 0); }

double cos(double x) { return turned_sine(x, 1); }

double asin(double x) {
  const double size = std::abs(x);
  if (size <= 0.5) return x + arcsine_excess(x);
  return size <= 1 ? std::copysign(difference(kHalfPi, small_arccosine(size)), x) : kNan;
}

double acos(double x) {
  const double size = std::abs(x);
  if (size <= 0.5) return difference(kHalfPi, {x, arcsine_excess(x)});
  if (!(size <= 1)) return kNan;
  const Wide angle = small_arccosine(size);
  return x > 0 ? angle.head + angle.tail : difference({kPi, 2 * kHalfPi.tail}, angle);
}

}  // namespace dc::math
