// The instruction sets for which kernels are compiled, and the choice among them at run time.
//
// Highway serves as headers alone. Its own dispatch keeps the choice in a global and needs its
// shared library, so each kernel file exports a table of functions for each target instead.
#pragma once

namespace dc {

// kBaseline is whatever the compiler's flags allow everywhere: NEON on 64-bit Arm.
enum class Target { kBaseline, kAvx2, kAvx512 };

// The widest target that this processor runs. It runs the narrower ones too.
inline Target best_target() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi2");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (avx2) return avx512 ? Target::kAvx512 : Target::kAvx2;
#endif
  return Target::kBaseline;
}

template <class Table>
const Table &choose(Target target, const Table *baseline, const Table *avx2, const Table *avx512) {
  if (target == Target::kAvx512 && avx512 != nullptr) return *avx512;
  if (target != Target::kBaseline && avx2 != nullptr) return *avx2;
  return *baseline;
}

}  // namespace dc

// For kernel files, which include this header before any of Highway's.
#define HWY_IS_DEBUG_BUILD 0  // its assertions would abort, and need its library
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define DC_CHOOSE(target, table)                                                    \
  choose<decltype(HWY_STATIC_DISPATCH(table))>(target, &HWY_STATIC_DISPATCH(table), \
                                               HWY_CHOOSE_AVX2(table), HWY_CHOOSE_AVX3(table))
