// The choice of kernels looks at every feature that Highway lets the compiler use for them.
#include "geometry/kernels/targets.hpp"

// Our settings come before Highway's headers.
#include <hwy/highway.h>

#include <sstream>

#include "harness/cmocka.hpp"
#include "harness/expect.hpp"

namespace {

using dc::Target;
using harness::expect;

void expect_all_needed(const char *features, Target target) {
  std::istringstream list(features);
  for (std::string feature; std::getline(list, feature, ',');) {
    // Every x86-64 has the first, and the second is a compiler's switch and not a processor's.
    if (feature == "sse2" || feature == "evex512") continue;
    expect(dc::best_target_without(feature) < target, "a processor without ", feature,
           " would get kernels that may use it");
  }
}

void each_feature_is_checked() {
  expect_all_needed(HWY_TARGET_STR_AVX2, Target::kAvx2);
  expect_all_needed(HWY_TARGET_STR_AVX3, Target::kAvx512);
  expect(dc::best_target_without("avx512cd") == Target::kAvx2, "AVX2 was given up as well");
  expect(dc::best_target_without("sha") == Target::kAvx512, "AVX-512 was given up for nothing");
}

// The compiler's runtime asks the processor by itself.
void this_processor_gets_its_kernels() {
#if DC_HAS_WIDE_TARGETS && defined(__GNUC__)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("aes");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512bw");
  const Target expected = avx512 ? Target::kAvx512 : avx2 ? Target::kAvx2 : Target::kBaseline;
  expect(dc::best_target() == expected, "it gets target ", static_cast<int>(dc::best_target()));
#else
  skip();
#endif
}

}  // namespace

int main(int argc, char **argv) {
  const CMUnitTest tests[] = {
      THROWING_TEST(each_feature_is_checked),
      THROWING_TEST(this_processor_gets_its_kernels),
  };
  return harness::run_chosen(tests, argc, argv);
}
