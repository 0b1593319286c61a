// The vector operations, native or twin as the build has it, against plain loops.
#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "facetry/detail/platform/short_vectors.hpp"
#include "facetry/detail/platform/simd.hpp"
#include "support/catch.hpp"

namespace vectors_test {

namespace detail = facetry::detail;

TEST_CASE("Short lists are searched and sorted at every length", "[platform]") {
  std::mt19937 random(1);
  for (int count = 1; count <= 40; ++count) {
    CAPTURE(count);
    std::vector<int> sorted(static_cast<std::size_t>(count));
    std::iota(sorted.begin(), sorted.end(), -5);
    std::vector<int> list = sorted;
    std::shuffle(list.begin(), list.end(), random);
    int place = 0;
    for (const int entry : list) REQUIRE(detail::position_of(list.data(), count, entry) == place++);
    if (count > detail::most_ranked) continue;
    detail::sort_by_rank(list.data(), count);
    REQUIRE(list == sorted);
  }
}

TEMPLATE_TEST_CASE("Pairs add up products and gaps", "[platform]", double, long double) {
  using Two = detail::Two<TestType>;
  const std::array<TestType, 4> x{2, -3, 5, -7};
  Two total = Two::at(x.data());
  total.add_product(Two::at(x.data()), Two::at(x.data() + 2));
  CHECK(total.sum() == -1 + 10 + 21);
  total.add_gap(Two::at(x.data()), Two::at(x.data() + 2));
  CHECK(total.sum() == 30 + 3 + 4);
}

// Bit i is set if number i of 8 is negative.
struct NegativeLanes {
  template <int Bytes>
  FACETRY_DETAIL_INLINE static std::uint64_t run(const double* x) {
    using Lanes = detail::Lanes<double, Bytes>;
    std::uint64_t mask = 0;
    for (int i = 0; i < 8; i += Lanes::count) {
      mask |= detail::lane_mask<Bytes>(*reinterpret_cast<const typename Lanes::Type*>(x + i) < 0) << i;
    }
    return mask;
  }
};

TEST_CASE("A kernel gives one answer on every instruction set that is here", "[platform]") {
  for (const detail::Simd simd : {detail::Simd::portable, detail::Simd::avx2, detail::Simd::avx512}) {
    if (simd > detail::supported_simd()) continue;
    for (std::uint64_t signs = 0; signs < 256; ++signs) {
      std::array<double, 9> x{};  // The vectors start at the second, off their own alignment.
      for (std::size_t i = 0; i < 8; ++i) x[i + 1] = (signs >> i & 1) != 0 ? -1 : 1;
      REQUIRE(detail::dispatch<NegativeLanes>(simd, x.data() + 1) == signs);
    }
  }
}

}  // namespace vectors_test
