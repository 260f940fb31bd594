#include "geometry/kernels/targets.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#if DC_HAS_WIDE_TARGETS && defined(_MSC_VER)
#include <intrin.h>
#elif DC_HAS_WIDE_TARGETS
#include <cpuid.h>
#endif

namespace dc {
namespace {

// The words in which an x86 processor reports: two of CPUID's, and XCR0, which says which registers
// the operating system saves.
enum Word { kLeaf1Ecx, kLeaf7Ebx, kXcr0, kWords };

struct Feature {
  std::string_view name;
  Target needed_from;
  Word word;
  std::uint32_t bits;
};

// All that Highway lets the compiler use for a target (HWY_TARGET_STR), whether or not the kernels
// ask for it. A virtual machine can hide any one of them.
constexpr Feature kFeatures[] = {
    {"pclmul", Target::kAvx2, kLeaf1Ecx, 1U << 1U},
    {"ssse3", Target::kAvx2, kLeaf1Ecx, 1U << 9U},
    {"fma", Target::kAvx2, kLeaf1Ecx, 1U << 12U},
    {"sse4.1", Target::kAvx2, kLeaf1Ecx, 1U << 19U},
    {"sse4.2", Target::kAvx2, kLeaf1Ecx, 1U << 20U},
    {"popcnt", Target::kAvx2, kLeaf1Ecx, 1U << 23U},
    {"aes", Target::kAvx2, kLeaf1Ecx, 1U << 25U},
    {"avx", Target::kAvx2, kLeaf1Ecx, 1U << 28U},
    {"f16c", Target::kAvx2, kLeaf1Ecx, 1U << 29U},
    {"bmi", Target::kAvx2, kLeaf7Ebx, 1U << 3U},
    {"avx2", Target::kAvx2, kLeaf7Ebx, 1U << 5U},
    {"bmi2", Target::kAvx2, kLeaf7Ebx, 1U << 8U},
    {"ymm registers", Target::kAvx2, kXcr0, 0x06},
    {"avx512f", Target::kAvx512, kLeaf7Ebx, 1U << 16U},
    {"avx512dq", Target::kAvx512, kLeaf7Ebx, 1U << 17U},
    {"avx512cd", Target::kAvx512, kLeaf7Ebx, 1U << 28U},
    {"avx512bw", Target::kAvx512, kLeaf7Ebx, 1U << 30U},
    {"avx512vl", Target::kAvx512, kLeaf7Ebx, 1U << 31U},
    {"zmm registers", Target::kAvx512, kXcr0, 0xe0},
};

template <class Has>
Target widest_target(Has has) {
  Target widest = Target::kAvx512;
  for (const Feature &feature : kFeatures) {
    const Target narrower =
        feature.needed_from == Target::kAvx2 ? Target::kBaseline : Target::kAvx2;
    if (!has(feature)) widest = std::min(widest, narrower);
  }
  return widest;
}

using Report = std::array<std::uint32_t, kWords>;

#if DC_HAS_WIDE_TARGETS

// EAX, EBX, ECX and EDX.
std::array<std::uint32_t, 4> read_cpuid(int leaf) {
  std::array<std::uint32_t, 4> registers{};
#if defined(_MSC_VER)
  __cpuidex(reinterpret_cast<int *>(registers.data()), leaf, 0);
#else
  __cpuid_count(leaf, 0, registers[0], registers[1], registers[2], registers[3]);
#endif
  return registers;
}

std::uint32_t read_xcr0() {
#if defined(__GNUC__) || defined(__clang__)
  std::uint32_t low = 0;
  __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
  return low;
#else
  return static_cast<std::uint32_t>(_xgetbv(0));
#endif
}

Report ask_processor() {
  constexpr std::uint32_t kMayReadXcr0 = 1U << 27U;
  Report report{read_cpuid(1)[2]};
  if (read_cpuid(0)[0] >= 7) report[kLeaf7Ebx] = read_cpuid(7)[1];
  if ((report[kLeaf1Ecx] & kMayReadXcr0) != 0) report[kXcr0] = read_xcr0();
  return report;
}

#else

Report ask_processor() { return {}; }

#endif

}  // namespace

Target best_target() {
  // Asked once, since a virtual machine takes microseconds to answer.
  static const Target kBest = widest_target([report = ask_processor()](const Feature &feature) {
    return (report[feature.word] & feature.bits) == feature.bits;
  });
  return kBest;
}

Target best_target_without(std::string_view missing) {
  return widest_target([missing](const Feature &feature) { return feature.name != missing; });
}

}  // namespace dc
