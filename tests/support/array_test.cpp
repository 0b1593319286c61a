#include "facetry/detail/base/array.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <new>
#include <random>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "facetry/detail/base/hash_index.hpp"
#include "facetry/detail/base/sorting.hpp"
#include "facetry/detail/base/table.hpp"
#include "support/catch.hpp"

namespace array_test {

using facetry::detail::Array;
using facetry::detail::Index;

// Strings own memory, which the sanitizers watch. Numbers are moved as bytes.
template <class Item>
Item item_from(std::size_t seed) {
  if constexpr (std::is_same_v<Item, std::string>) {
    return std::string(seed % 40, static_cast<char>('a' + seed % 26));
  } else {
    return static_cast<Item>(seed % 1000);
  }
}

TEMPLATE_TEST_CASE("An array does what a std::vector does", "[property]", std::string, short, double) {
  std::mt19937 random(1);
  const auto below = [&](Index limit) { return static_cast<Index>(random() % static_cast<unsigned>(limit)); };
  Array<TestType> array;
  std::vector<TestType> truth;
  for (int turn = 0; turn < 3000; ++turn) {
    const auto item = item_from<TestType>(random());
    const Index count = below(50);
    const Index first = below(array.size() + 1);
    const Index last = first + below(array.size() - first + 1);
    switch (below(7)) {
      case 0:
        array.resize(count);
        truth.resize(static_cast<std::size_t>(count));
        break;
      case 1:
        array.assign(count, item);
        truth.assign(static_cast<std::size_t>(count), item);
        break;
      case 2:
        array.erase(array.begin() + first, array.begin() + last);
        truth.erase(truth.begin() + first, truth.begin() + last);
        break;
      case 3: {
        const Array<TestType> part(array.begin() + first, array.begin() + last);
        array.append(part.begin(), part.end());
        truth.insert(truth.end(), part.begin(), part.end());
        break;
      }
      case 4:
        array = Array<TestType>(array);
        break;
      default:
        array.push_back(item);
        truth.push_back(item);
    }
    REQUIRE(std::equal(array.begin(), array.end(), truth.begin(), truth.end()));
  }
}

TEST_CASE("Blocks of every size are aligned, and keep their contents as they grow") {
  struct alignas(64) Line {
    Index value;
  };
  Array<Line> lines;
  for (Index i = 0; i < 600'000; ++i) {
    lines.resize(i + 1);
    lines.back().value = i;
    if ((i & (i - 1)) == 0) REQUIRE(reinterpret_cast<std::uintptr_t>(lines.data()) % 64 == 0);
  }
  lines.reserve(2 * lines.capacity());
  CHECK(std::all_of(lines.begin(), lines.end(), [&](const Line& x) { return x.value == &x - lines.data(); }));
  CHECK_THROWS_AS(lines.reserve(std::numeric_limits<Index>::max() / 8), std::bad_alloc);
  CHECK_THROWS_AS(lines.resize(std::numeric_limits<Index>::max() / 8), std::bad_alloc);
  CHECK_THROWS_AS(lines.resize(std::numeric_limits<Index>::max() / 64 + 2),
                  std::bad_alloc);  // only the sum of the bytes overflows
  CHECK(lines.size() == 600'000);
}

TEST_CASE("Short lists of every length are sorted") {
  std::mt19937 random(2);
  for (int turn = 0; turn < 400; ++turn) {
    const Array<int> sorted = facetry::detail::sequence(turn % 40);
    Array<int> list = sorted;
    std::shuffle(list.begin(), list.end(), random);
    facetry::detail::sort_distinct(list.data(), list.size());
    REQUIRE(std::equal(list.begin(), list.end(), sorted.begin(), sorted.end()));
  }
}

TEST_CASE("A table that was moved from is empty, and can be used again") {
  using facetry::detail::Table;
  Table<int> first(3, 2);
  Table<int> second = std::move(first);
  CHECK(first.rows() == 0);  // NOLINT(bugprone-use-after-move)
  first.add_row()[1] = 7;
  second = std::move(first);
  CHECK(first.rows() == 0);  // NOLINT(bugprone-use-after-move)
  CHECK((second.rows() == 1 && second[0][1] == 7));
}

TEST_CASE("A hash index tells keys apart that have the same hash") {
  facetry::detail::HashIndex index;
  for (int key = 0; key < 500; ++key) {
    const auto hash = static_cast<std::uint64_t>(key % 7);
    REQUIRE(index.find(hash, [&](int number) { return number == key; }) == -1);
    REQUIRE(index.add(hash) == key);
  }
  for (int key = 0; key < 500; ++key)
    REQUIRE(index.find(static_cast<std::uint64_t>(key % 7), [&](int number) { return number == key; }) ==
            key);
}

}  // namespace array_test
