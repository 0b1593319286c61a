// Run-time choice of the instruction set for vector kernels.
//
// A kernel is written once, as a struct with `template <int Bytes> FACETRY_DETAIL_INLINE static R run(...)`
// on vectors of `Bytes` bytes. `dispatch` compiles it for each instruction set, so users need no -march flag.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "../base/overrides.hpp"

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(__ASSOCIATIVE_MATH__)
#error \
    "facetry needs IEEE arithmetic for its error bounds and NaN checks: compile this file without -ffast-math"
#endif
#if !defined(__GNUC__) && !defined(__clang__)
#error "facetry needs GCC or Clang, for their vector extensions"
#endif

#define FACETRY_DETAIL_INLINE __attribute__((always_inline)) inline
// Enough to unroll a loop over the corners or the coordinates of a triangle in space completely.
#define FACETRY_DETAIL_UNROLL _Pragma("GCC unroll 4")

namespace facetry::detail {

/// A vector of `Bytes / sizeof(T)` numbers with the usual operators. It may sit at any address of a `T`.
/// Pass it by pointer: Clang takes a reference parameter to be aligned to the whole vector.
template <class T, int Bytes>
struct Lanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attributes from a dependent alias
  typedef T Type __attribute__((vector_size(Bytes), aligned(alignof(T)), may_alias));
  static constexpr int count = Bytes / static_cast<int>(sizeof(T));
};

/// The same for floating kernels, which take `long double` one at a time.
template <class Real, int Bytes>
struct RealLanes : Lanes<Real, Bytes> {};

template <int Bytes>
struct RealLanes<long double, Bytes> {
  using Type = long double;
  static constexpr int count = 1;
};

/// Calls `body` with `m` as a compile-time constant if it is between `Low` and `High`, and otherwise with the
/// constant 0. Loops over a few numbers run twice as fast when they are unrolled.
template <int Low, int High, class Body>
FACETRY_DETAIL_INLINE void with_width(std::ptrdiff_t m, const Body& body) {
  if constexpr (Low > High) {
    body(std::integral_constant<int, 0>());
  } else {
    m == Low ? body(std::integral_constant<int, Low>()) : with_width<Low + 1, High>(m, body);
  }
}

/// The bitwise or of all lanes.
template <class T, int Bytes>
FACETRY_DETAIL_INLINE T fold_or(const typename Lanes<T, Bytes>::Type* lanes) {
  if constexpr (Lanes<T, Bytes>::count == 1) {
    return (*lanes)[0];
  } else {
    typename Lanes<T, Bytes / 2>::Type halves[2];
    std::memcpy(halves, lanes, Bytes);
    halves[0] |= halves[1];
    return fold_or<T, Bytes / 2>(halves);
  }
}

/// Bit `i` is set if lane `i` of a comparison of 64-bit numbers is true.
template <int Bytes, class Comparison>
FACETRY_DETAIL_INLINE std::uint64_t lane_mask(const Comparison& comparison) {
  if constexpr (std::is_same_v<Comparison, bool>) {
    return comparison ? 1 : 0;
  } else {
    using Bits = typename Lanes<std::uint64_t, Bytes>::Type;
    constexpr std::uint64_t places[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    const Bits bits = comparison ? *reinterpret_cast<const Bits*>(places) : Bits{};
    return fold_or<std::uint64_t, Bytes>(&bits);
  }
}

#if defined(__x86_64__)

inline Simd supported_simd() {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return Simd::portable;
  }
  const bool wide = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512bw");
  return wide ? Simd::avx512 : Simd::avx2;
}

template <class Kernel, class... Arguments>
__attribute__((target("avx2,fma,bmi,bmi2,popcnt"))) auto run_avx2(Arguments&&... arguments) {
  return Kernel::template run<32>(std::forward<Arguments>(arguments)...);
}

template <class Kernel, class... Arguments>
__attribute__((target("avx512f,avx512vl,avx512dq,avx512bw,fma,bmi,bmi2,popcnt"))) auto run_avx512(
    Arguments&&... arguments) {
  return Kernel::template run<64>(std::forward<Arguments>(arguments)...);
}

#else

inline Simd supported_simd() { return Simd::portable; }

#endif

template <class Kernel, class... Arguments>
[[gnu::noinline]] auto run_portable(Arguments&&... arguments) {
  return Kernel::template run<16>(std::forward<Arguments>(arguments)...);
}

template <class Kernel, class... Arguments>
auto dispatch([[maybe_unused]] Simd simd, Arguments&&... arguments) {
#if defined(__x86_64__)
  if (simd == Simd::avx512) return run_avx512<Kernel>(std::forward<Arguments>(arguments)...);
  if (simd == Simd::avx2) return run_avx2<Kernel>(std::forward<Arguments>(arguments)...);
#endif
  return run_portable<Kernel>(std::forward<Arguments>(arguments)...);
}

}  // namespace facetry::detail
