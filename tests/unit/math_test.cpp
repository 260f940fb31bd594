// The library's elementary functions and bit counts, against long double and plain loops.
#include "base/math.hpp"

#include <algorithm>
#include <cmath>

#include "base/types.hpp"
#include "harness/cmocka.hpp"
#include "harness/dice.hpp"
#include "harness/expect.hpp"

namespace {

using harness::expect;

struct Function {
  const char *name;
  double (*ours)(double);
  long double (*exact)(long double);
  double lowest, highest;
  double ulps = 1;
};

constexpr double kHuge = std::numeric_limits<double>::max();
const Function kFunctions[] = {
    {"exp", dc::math::exp, expl, -750, 720}, {"expm1", dc::math::expm1, expm1l, -750, 720, 1.5},
    {"log", dc::math::log, logl, 0, kHuge},  {"log1p", dc::math::log1p, log1pl, -1, kHuge},
    {"sin", dc::math::sin, sinl, -1e6, 1e6}, {"cos", dc::math::cos, cosl, -1e6, 1e6},
    {"asin", dc::math::asin, asinl, -1, 1},  {"acos", dc::math::acos, acosl, -1, 1},
};

// Where long double is no wider than double, the reference has an error of its own.
constexpr double kReferenceUlps = std::numeric_limits<long double>::digits > 53 ? 0 : 1;

double ulps_apart(double found, long double exact) {
  const auto rounded = static_cast<double>(exact);
  if (found == rounded || (std::isnan(found) && std::isnan(rounded))) return 0;
  const double ulp = std::abs(rounded) - std::nextafter(std::abs(rounded), -1);
  return static_cast<double>(std::abs(found - exact) / ulp);
}

// Anywhere in the range, or at any distance from a place where the functions are delicate.
double draw_argument(harness::Dice &dice, const Function &function) {
  if (dice.chance(0.2)) {
    return function.lowest + dice.fraction() * (function.highest - function.lowest);
  }
  const double place = dice.pick({0.0, 0.0, 0.5, 1.0, dc::math::kPi / 2 * dice.below(9)});
  const int scale = dice.chance(0.9) ? 4 - static_cast<int>(dice.below(dice.pick({8U, 60U})))
                                     : static_cast<int>(dice.below(2090)) - 1070;
  const double x = (place + std::ldexp(dice.fraction() - 0.5, scale)) * dice.pick({-1, 1});
  return std::clamp(x, function.lowest, function.highest);
}

void each_is_within_its_bound() {
  harness::Dice dice(1);
  for (const Function &function : kFunctions) {
    for (int draw = 0; draw < 40'000; ++draw) {
      const double x = draw_argument(dice, function);
      const double error = ulps_apart(function.ours(x), function.exact(x));
      expect(error <= function.ulps + kReferenceUlps, function.name, "(", x, ") is ", error,
             " ulp out");
    }
  }
}

void special_values_are_those_of_the_standard() {
  for (const Function &function : kFunctions) {
    for (const double x :
         {0.0, -0.0, 1.0, -1.0, 2.0, -2.0, 5e-324, dc::kInfinity, -dc::kInfinity, std::nan("")}) {
      const double found = function.ours(x);
      const long double exact = function.exact(x);
      expect(ulps_apart(found, exact) <= 1 + kReferenceUlps &&
                 (std::isnan(found) || std::signbit(found) == std::signbit(exact)),
             function.name, "(", x, ") is ", found);
    }
  }
  expect(std::abs(dc::math::sin(1e300)) <= 1, "a huge angle has no sine");
}

void powers_are_within_their_bound() {
  harness::Dice dice(2);
  for (int draw = 0; draw < 40'000; ++draw) {
    const double base = std::ldexp(dice.fraction(), static_cast<int>(dice.below(60)) - 20);
    const double exponent = 8 * dice.fraction() - 4;
    const long double exact = powl(base, exponent);
    const double error = ulps_apart(dc::math::pow(base, exponent), exact);
    expect(error <= 1 + kReferenceUlps + 3 * std::abs(logl(exact)), base, "^", exponent, " is out");
  }
  expect(dc::math::pow(0, 0) == 1 && dc::math::pow(0, 2) == 0, "a power of 0 is wrong");
}

void bits_are_counted() {
  harness::Dice dice(3);
  expect(dc::bit_width(0) == 0 && dc::popcount(0) == 0, "0 has bits");
  for (int draw = 0; draw < 1000; ++draw) {
    const std::uint64_t word = ((dice.word() >> dice.below(64)) | 1U) << dice.below(64);
    std::vector<int> places;
    for (int place = 0; place < 64; ++place) {
      if ((word >> place & 1U) != 0) places.push_back(place);
    }
    expect(dc::popcount(word) == static_cast<int>(places.size()) &&
               dc::countr_zero(word) == places.front() && dc::bit_width(word) == places.back() + 1,
           "the bits of ", word, " are miscounted");
  }
}

}  // namespace

int main(int argc, char **argv) {
  const CMUnitTest tests[] = {
      THROWING_TEST(each_is_within_its_bound),
      THROWING_TEST(special_values_are_those_of_the_standard),
      THROWING_TEST(powers_are_within_their_bound),
      THROWING_TEST(bits_are_counted),
  };
  return harness::run_chosen(tests, argc, argv);
}
