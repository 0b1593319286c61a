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

#include "compiler.hpp"
#include "words.hpp"

namespace facetry::detail {

/// The instruction sets that the vector kernels are built for, weakest first.
enum class Simd { portable, avx2, avx512 };

#if FACETRY_DETAIL_GNU
inline constexpr int portable_bytes = 16;

/// A vector of `Bytes / sizeof(T)` numbers with the usual operators. It may sit at any address of a `T`.
/// Pass it by pointer: Clang takes a reference parameter to be aligned to the whole vector.
template <class T, int Bytes>
struct Lanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attributes from a dependent alias
  typedef T Type __attribute__((vector_size(Bytes), aligned(alignof(T)), may_alias));
  static constexpr int count = Bytes / static_cast<int>(sizeof(T));
};

#else
inline constexpr int portable_bytes = 8;

/// In standard C++ a vector has one lane, and is the number itself.
template <class T, int Bytes>
struct Lanes {
  static_assert(sizeof(T) == Bytes);
  using Type = T;
  static constexpr int count = 1;
};
#endif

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
  } else if (m == Low) {
    body(std::integral_constant<int, Low>());
  } else {
    with_width<Low + 1, High>(m, body);
  }
}

/// The bitwise or of all lanes.
template <class T, int Bytes>
FACETRY_DETAIL_INLINE T fold_or(const typename Lanes<T, Bytes>::Type* lanes) {
  if constexpr (Lanes<T, Bytes>::count == 1) {
    T only;
    std::memcpy(&only, lanes, sizeof only);
    return only;
  } else {
    typename Lanes<T, Bytes / 2>::Type halves[2];
    std::memcpy(halves, lanes, Bytes);
    halves[0] |= halves[1];
    return fold_or<T, Bytes / 2>(halves);
  }
}

/// The largest of all lanes.
template <int Bytes>
FACETRY_DETAIL_INLINE double fold_max(const typename Lanes<double, Bytes>::Type* lanes) {
  if constexpr (Lanes<double, Bytes>::count == 1) {
    double only;
    std::memcpy(&only, lanes, sizeof only);
    return only;
  } else {
    typename Lanes<double, Bytes / 2>::Type halves[2];
    std::memcpy(halves, lanes, Bytes);
    halves[0] = halves[1] > halves[0] ? halves[1] : halves[0];
    return fold_max<Bytes / 2>(halves);
  }
}

/// Entry `i` has bit `i` alone. Read as a vector, it gives each lane a bit of its own.
inline constexpr std::uint64_t lane_bits[8] = {1, 2, 4, 8, 16, 32, 64, 128};

/// Bit `i` is set if lane `i` of a comparison of 64-bit numbers is true.
template <int Bytes, class Comparison>
FACETRY_DETAIL_INLINE std::uint64_t lane_mask(const Comparison& comparison) {
  if constexpr (std::is_same_v<Comparison, bool>) {
    return comparison ? 1 : 0;
  } else {
    using Bits = typename Lanes<std::uint64_t, Bytes>::Type;
    const Bits bits = comparison ? *reinterpret_cast<const Bits*>(lane_bits) : Bits{};
    return fold_or<std::uint64_t, Bytes>(&bits);
  }
}

#if FACETRY_DETAIL_X86_64

inline Simd supported_simd() {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return Simd::portable;
  }
  const bool wide = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512bw");
  return wide ? Simd::avx512 : Simd::avx2;
}

// Code for 16-byte vectors stalls on some processors while the upper halves of the registers are in use. GCC
// clears those at the end of a function only from -O2 on, and not at -Os.
struct WideRegisters {
  __attribute__((target("avx"), always_inline)) ~WideRegisters() { __builtin_ia32_vzeroupper(); }
};

template <class Kernel, class... Arguments>
__attribute__((target("avx2,fma,bmi,bmi2,popcnt"))) auto run_avx2(Arguments&&... arguments) {
  const WideRegisters in_use;
  return Kernel::template run<32>(std::forward<Arguments>(arguments)...);
}

template <class Kernel, class... Arguments>
__attribute__((target("avx512f,avx512vl,avx512dq,avx512bw,fma,bmi,bmi2,popcnt"))) auto run_avx512(
    Arguments&&... arguments) {
  const WideRegisters in_use;
  return Kernel::template run<64>(std::forward<Arguments>(arguments)...);
}

#else

inline Simd supported_simd() { return Simd::portable; }

#endif

template <class Kernel, class... Arguments>
FACETRY_DETAIL_NOINLINE auto run_portable(Arguments&&... arguments) {
  return Kernel::template run<portable_bytes>(std::forward<Arguments>(arguments)...);
}

template <class Kernel, class... Arguments>
auto dispatch([[maybe_unused]] Simd simd, Arguments&&... arguments) {
#if FACETRY_DETAIL_X86_64
  if (simd == Simd::avx512) return run_avx512<Kernel>(std::forward<Arguments>(arguments)...);
  if (simd == Simd::avx2) return run_avx2<Kernel>(std::forward<Arguments>(arguments)...);
#endif
  return run_portable<Kernel>(std::forward<Arguments>(arguments)...);
}

/// For a scalar kernel that calls `std::fma`, which is then one instruction wherever the processor has it.
template <class Kernel, class... Arguments>
auto dispatch_for_fma(Arguments&&... arguments) {
#if FACETRY_DETAIL_X86_64
  if (__builtin_cpu_supports("bmi2") && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return run_avx2<Kernel>(std::forward<Arguments>(arguments)...);
#endif
  return run_portable<Kernel>(std::forward<Arguments>(arguments)...);
}

}  // namespace facetry::detail
