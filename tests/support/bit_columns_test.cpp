#include "facetry/detail/base/bit_columns.hpp"

#include <algorithm>
#include <random>
#include <vector>

#include "support/catch.hpp"

namespace bit_columns_test {

using namespace facetry::detail;

// Set `f` has each member with a chance of its own, from none to all.
Table<Word> random_sets(Index count, Index words) {
  std::mt19937 random(1);
  Table<Word> sets(count, words);
  for (Index f = 0; f < count; ++f) {
    const auto chance = random() % 9;
    for (Index bit = 0; bit < 64 * words; ++bit) {
      if (random() % 8 < chance) set_bit(sets[f], bit);
    }
  }
  return sets;
}

std::vector<int> by_counting(const Table<Word>& sets, const Array<int>& members, Index least) {
  std::vector<int> found;
  for (int f = 0; f < sets.rows(); ++f) {
    const auto is_held = [&](int member) { return has_bit(sets[f], member); };
    if (std::count_if(members.begin(), members.end(), is_held) >= least) found.push_back(f);
  }
  return found;
}

TEST_CASE("Every kernel finds the sets that counting finds, at each size of counter", "[property]") {
  const Index words = 20;
  BitColumns columns;
  for (const Index count : {700, 512, 3}) {
    const Table<Word> sets = random_sets(count, words);
    for (const Simd wish : {Simd::portable, Simd::avx2, Simd::avx512}) {
      const Simd simd = std::min(wish, supported_simd());
      columns.reshape(count, words);
      for (Index piece = 0; piece < columns.pieces(); ++piece)
        columns.fill(simd, piece, sets, sequence(count));
      for (const Index misses : {0, 3, 4, 31, 32, 1023, 1024}) {
        for (const Index least : {1, 14, 150}) {
          Array<int> members = sequence(misses + least);
          const std::vector<int> expected = by_counting(sets, members, least);
          Array<int> found;
          columns.find(simd, sequence(columns.blocks()), members, least, found);
          CAPTURE(count, simd, misses, least);
          REQUIRE(std::vector<int>(found.begin(), found.end()) == expected);
        }
      }
    }
  }
}

}  // namespace bit_columns_test
