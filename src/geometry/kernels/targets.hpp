// The instruction sets for which kernels are compiled, and the choice among them at run time.
//
// Highway serves as headers alone. Its own dispatch keeps the choice in a global and needs its
// shared library, so each kernel file exports a table of functions for each target instead.
#pragma once

#include <string_view>

// GCC does not align the stack for 256-bit vectors on Windows (its bug 54412), so there they need
// the assembler's help, which the build asks for if it can.
#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC) && \
    (!defined(__MINGW32__) || defined(__clang__) || defined(DC_UNALIGNED_VECTOR_MOVES))
#define DC_HAS_WIDE_TARGETS 1
#else
#define DC_HAS_WIDE_TARGETS 0
#endif

namespace dc {

// kBaseline is whatever the compiler's flags allow everywhere: NEON on 64-bit Arm.
enum class Target { kBaseline, kAvx2, kAvx512 };

// The widest target that this processor runs. It runs the narrower ones too.
Target best_target();
// The same for an x86 processor that has every feature but this one, which goes by GCC's name.
Target best_target_without(std::string_view missing);

template <class Table>
const Table &choose(Target target, const Table *baseline, const Table *avx2, const Table *avx512) {
  if (target == Target::kAvx512 && avx512 != nullptr) return *avx512;
  if (target != Target::kBaseline && avx2 != nullptr) return *avx2;
  return *baseline;
}

}  // namespace dc

// For kernel files, which include this header before any of Highway's.
#define HWY_IS_DEBUG_BUILD 0  // its assertions would abort, and need its library

// The kernels need vectors of doubles with a size known when compiling, which SVE, RVV and 32-bit
// NEON lack. Each release of Highway adds targets, so this says which to keep: a lower bit is a
// newer target.
#if DC_HAS_WIDE_TARGETS
#define HWY_DISABLED_TARGETS ((HWY_AVX3 - 1) | HWY_SSE4 | HWY_SSSE3)
#elif defined(__aarch64__) || defined(_M_ARM64)
#define HWY_DISABLED_TARGETS (HWY_NEON - 1)
#define HWY_COMPILE_ONLY_STATIC
#else
#define HWY_COMPILE_ONLY_EMU128  // plain C++
#endif

#define DC_CHOOSE(target, table)                                                    \
  choose<decltype(HWY_STATIC_DISPATCH(table))>(target, &HWY_STATIC_DISPATCH(table), \
                                               HWY_CHOOSE_AVX2(table), HWY_CHOOSE_AVX3(table))
