// Elementary functions that give the same bits in every host.
//
// Method: exact reduction to a small argument (Cody and Waite), then a Taylor series, using only
// operations that IEEE 754 rounds correctly. The C library's functions differ in the last bit from
// one library to the next, and a host such as Julia brings its own. Those that are exact, such as
// std::sqrt, floor, ldexp, remainder and nextafter, need no stand-in.
//
// Each is within 1 ulp unless it says otherwise, and treats infinities and NaN as <cmath> does.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "base/bits.hpp"

namespace dc::math {

inline constexpr double kPi = 0x1.921fb54442d18p+1;

double log(double x);
double log1p(double x);
// Within 1.5 ulp.
double expm1(double x);
// For a base that is not negative. Within 1 + 3 |log(result)| ulp.
double pow(double base, double exponent);
// For x of size up to 1e6. Past that the results are those of a nearby x.
double sin(double x);
double cos(double x);
double asin(double x);
double acos(double x);

namespace detail {

// The high part ends in 21 zero bits, so its product with an exponent is exact.
inline constexpr double kLn2High = 0x1.62e42feep-1;
inline constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

// A number with twice the digits of a double: head + tail.
struct Wide {
  double head;
  double tail;
};

// For x of size below 2^51.
inline double nearest_integer(double x) {
  constexpr double kNoFraction = 0x1.8p52;
  return (x + kNoFraction) - kNoFraction;
}

// For an exponent from -1022 to 1023.
inline double power_of_two(int exponent) {
  return bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52U);
}

// The coefficients term(0), term(1) and so on.
template <std::size_t kCount, class Term>
constexpr std::array<double, kCount> series(Term term) {
  std::array<double, kCount> coefficients{};
  for (std::size_t n = 0; n < kCount; ++n) coefficients[n] = term(static_cast<int>(n));
  return coefficients;
}

constexpr double factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }

// Estrin's scheme, whose chains of dependent operations are shorter than Horner's.
template <std::size_t kCount>
double polynomial(const std::array<double, kCount> &coefficients, double x) {
  if constexpr (kCount == 1) {
    return coefficients[0];
  } else {
    std::array<double, (kCount + 1) / 2> pairs{};
    for (std::size_t n = 0; n < kCount / 2; ++n) {
      pairs[n] = coefficients[2 * n] + coefficients[2 * n + 1] * x;
    }
    if constexpr (kCount % 2 == 1) pairs.back() = coefficients.back();
    return polynomial(pairs, x * x);
  }
}

// exp(x) = 2^twos * (1 + excess), where the excess is of size below 0.42.
struct Exponential {
  int twos;
  Wide excess;
};

inline Exponential split_exponential(double x) {
  static constexpr auto kTerms = series<12>([](int n) { return 1 / factorial(n + 2); });
  const double twos = nearest_integer(x * (1 / (kLn2High + kLn2Low)));
  const double high = x - twos * kLn2High;
  const double low = twos * kLn2Low;
  const double rest = high - low;
  return {static_cast<int>(twos), {high, rest * rest * polynomial(kTerms, rest) - low}};
}

}  // namespace detail

inline double exp(double x) {
  if (!(x < 710)) return x + std::numeric_limits<double>::infinity();
  if (x < -746) return 0;
  const auto [twos, excess] = detail::split_exponential(x);
  // In two steps, so that the result may be subnormal or overflow.
  return (1 + (excess.head + excess.tail)) * detail::power_of_two(twos / 2) *
         detail::power_of_two(twos - twos / 2);
}

}  // namespace dc::math
