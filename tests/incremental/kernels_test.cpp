// The inner loops of the engines, each against the plain way of doing its job.
#include <algorithm>
#include <array>
#include <facetry/detail/faces/extreme_rows.hpp>
#include <facetry/detail/faces/ridge_search.hpp>
#include <facetry/detail/faces/sorted_lists.hpp>
#include <facetry/detail/linalg/lowest_plane.hpp>
#include <facetry/detail/linalg/real_rows.hpp>
#include <facetry/detail/linalg/word_combination.hpp>
#include <facetry/integer.hpp>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/shapes.hpp"
#include "support/variants.hpp"

namespace kernels_test {

using namespace facetry::detail;
using facetry::Incidence;
using shapes::Random;

/// Sets that each differ a little from an earlier one, so that many share much.
struct Family {
  Family(Random& random, int count, int members, int least_size)
      : sets(count, padded_words(members)), sizes(count), words(words_for(members)) {
    for (int f = 0; f < count; ++f) {
      if (f > 0) std::copy_n(sets[random.between(0, f - 1)], words, sets[f]);
      for (Index w = 0; w < words; ++w) sets[f][w] &= ~(Word{1} << random.between(0, 63));
      sets[f][0] &= sets[f][0] - static_cast<Word>(random.between(0, 1));
      const int size = least_size + random.between(0, 3);
      while (count_bits(sets[f], words) < size) set_bit(sets[f], random.between(0, members - 1));
      sizes[f] = count_bits(sets[f], words);
    }
  }

  int shared(int f, int g, int h) const {
    int count = 0;
    for (Index w = 0; w < words; ++w) count += count_bits(sets[f][w] & sets[g][w] & sets[h][w]);
    return count;
  }

  std::vector<int> candidates(int f, int least) const {
    std::vector<int> found;
    for (int g = 0; g < sets.rows(); ++g) {
      if (g != f && shared(f, g, g) >= least) found.push_back(g);
    }
    return found;
  }

  Table<Word> sets;
  Array<int> sizes;
  Index words;
};

std::vector<int> sorted(Array<int> list) {
  sort_indices(list);
  return {list.begin(), list.end()};
}

TEST_CASE("A search that passes over sets and blocks finds the candidates that counting finds",
          "[property]") {
  for (int seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int least = random.between(3, 12);
    const Family family(random, seed < 4 ? 40 : 2500, seed % 2 == 0 ? 40 : 200, least + 1);
    facetry::Options options = variants::rare({}, seed % 3);
    options.detail_overrides.bulk_kernels = seed % 4 != 3;
    Context context(options);
    Array<int> queries(random.between(2, 20));
    for (int& f : queries) f = random.between(0, to_int(family.sets.rows()) - 1);
    RidgeSearch search(family.sets, family.sizes, context);
    Array<signed char> sides(family.sets.rows());
    for (signed char& side : sides) side = static_cast<signed char>(random.between(0, 1));
    search.prepare(queries, least, family.words, &context, sides.data(), 1);
    RidgeSearch::Scratch scratch;
    for (const int f : queries) {
      search.find_candidates(f, scratch);
      std::vector<int> expected = family.candidates(f, least);
      const auto drop = [&](const auto& test) {
        expected.erase(std::remove_if(expected.begin(), expected.end(), test), expected.end());
      };
      drop([&](int g) { return sides[g] == 0 && search.is_simplex(g); });
      REQUIRE(scratch.contacts == length(expected));
      drop([&](int g) { return sides[g] == 0 && family.shared(f, g, g) == least; });
      REQUIRE(sorted(scratch.candidates) == expected);
    }
  }
}

TEST_CASE("Clusters spare a search many blocks") {
  Random random(1);
  const Family family(random, 32 * BitColumns::block_sets, 40, 10);
  const facetry::Options options;
  const Context context(options);
  SetClusters clusters(family.sets, family.sizes, context);
  Array<int> listed = sequence(family.sets.rows());
  const Array<int> queries = sequence(50);
  clusters.arrange(listed, queries, 1);
  REQUIRE(sorted(listed) == sorted(sequence(family.sets.rows())));
  Index visited = 0;
  Array<int> blocks;
  for (const int f : queries) {
    clusters.find_blocks(context.simd(), family.sets[f], family.sizes[f] - 1, blocks);
    visited += blocks.size();
  }
  CHECK(visited < 24 * queries.size());
}

TEST_CASE("Signatures find a witness just where there is one", "[property]") {
  Witnesses witnesses;
  for (int seed = 0; seed < 48; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int members = std::array{60, 128, 300, 1100}[to_size(seed % 4)];
    const int size = random.between(6, members / 3);
    const int least = size - random.between(1, 5);
    const Family family(random, 150, members, size);
    const int f = random.between(0, 9);
    Array<int> words;
    for (int w = 0; w < family.words; ++w) {
      if (family.sets[f][w] != 0) words.push_back(w);
    }
    const std::vector<int> near = family.candidates(f, least);
    Array<int> untested;
    std::vector<int> expected;
    for (const int g : near) {
      const auto is_witness = [&](int h) {
        return h != g && family.shared(f, g, h) == family.shared(f, g, g);
      };
      // Among true facets, a witness shares more than the least.
      if (family.shared(f, g, g) == least) continue;
      untested.push_back(g);
      if (std::none_of(near.begin(), near.end(), is_witness)) expected.push_back(g);
    }
    const Array<int> candidates(near.data(), near.data() + near.size());
    Array<int> found;
    witnesses.keep_ridges(std::min(static_cast<Simd>(seed % 3), supported_simd()),
                          {family.sets, family.sizes, f, words, candidates, least}, untested, found);
    REQUIRE(sorted(found) == expected);
  }
}

TEST_CASE("A row is extreme unless another is on more, or an earlier one on the same", "[property]") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const facetry::Options options = variants::rare({}, seed);
    Context context(options);
    constexpr int facets = 7;
    Table<Word> facets_of(random.between(10, 200), 1);
    const int rows = to_int(facets_of.rows());
    for (int row = 0; row < rows; ++row) {
      for (int k = 0; k < 3; ++k) set_bit(facets_of[row], random.between(0, facets - 1));
    }
    const auto for_each_on = [&](Index f, const auto& visit) {
      for (int row = rows - 1; row >= 0; --row) {
        if (has_bit(facets_of[row], f)) visit(row);
      }
    };
    const auto size_of = [&](Index f) {
      Index size = 0;
      for_each_on(f, [&](int /*row*/) { ++size; });
      return size;
    };
    const Incidence incidence = sorted_lists(facets, size_of, context, [&](Index f, int* list) {
      for_each_on(f, [&](int row) { *list++ = row; });
    });
    // No list is as long as a simplex of this width.
    const ExtremeRows extreme(incidence, rows, rows + 2, context);
    for (int row = 0; row < rows; ++row) {
      bool is_covered = false;
      for (int other = 0; other < rows; ++other) {
        is_covered = is_covered || (is_subset(facets_of[row], facets_of[other], 1) &&
                                    (other < row || *facets_of[other] != *facets_of[row]));
      }
      REQUIRE(extreme.contains(row) == !is_covered);
    }
  }
}

TEST_CASE("Different numbers are sorted, whether or not they fit the bits of a word") {
  Random random(1);
  for (const int bound : {20, 64, 65, 1000}) {
    for (Index count = 0; count <= std::min(bound, 40); ++count) {
      Array<int> list = sequence(bound);
      for (int& x : list) std::swap(x, list[random.between(0, bound - 1)]);
      list.resize(count);
      const std::vector<int> expected = sorted(list);
      sort_distinct(list.data(), count);
      REQUIRE(std::vector<int>(list.begin(), list.end()) == expected);
    }
  }
}

TEST_CASE("The lowest plane is the first of the lowest, however many there are") {
  Random random(1);
  for (Index m = 1; m < 12; ++m) {
    CAPTURE(m);
    // Small integers leave nothing to rounding.
    const auto table = [&](Index rows, Index width) {
      Table<double> cells(rows, width);
      std::generate(cells[0], cells[rows], [&] { return random.between(-9, 9); });
      return cells;
    };
    const Table<double> points = table(37, m);
    const Table<double> planes = table(m, m + 1);
    Array<double> columns;
    Array<double> lowest(points.rows());
    Array<int> which(points.rows());
    dispatch<LowestPlane<double, 0>>(std::min(static_cast<Simd>(m % 3), supported_simd()), planes, points,
                                     sequence(points.rows()).data(), points.rows(), columns, lowest.data(),
                                     which.data());
    for (Index i = 0; i < points.rows(); ++i) {
      Array<double> heights;
      for (Index k = 0; k < planes.rows(); ++k)
        heights.push_back(dot(planes[k], points[i], m) - planes[k][m]);
      REQUIRE(which[i] == std::min_element(heights.begin(), heights.end()) - heights.begin());
      REQUIRE(lowest[i] == heights[which[i]]);
    }
  }
}

TEST_CASE("Long numbers are written as they were read, whatever their groups of digits") {
  Random random(1);
  for (int digits = 590; digits < 1600; digits += 7) {
    std::string text(to_size(digits), "09"[digits % 2]);
    text[0] = '1';
    for (int k = digits % 3 * 300; k > 0; --k)
      text[to_size(random.between(1, digits - 1))] = static_cast<char>('0' + random.between(0, 9));
    REQUIRE(to_string(facetry::Integer::parse(text)) == text);
  }
}

TEST_CASE("A combination of words is that of the general method, or is refused", "[property]") {
  using facetry::Integer;
  Random random(1);
  const auto number = [&](int bits) {
    Integer x = random.between(-2, 2);
    for (int k = 0; k < 4; ++k) x = (x << 30) + random.between(0, 1) * random.between(0, 1 << 30);
    return x >> (121 - bits);
  };
  int written = 0;
  constexpr int rounds = 4000;
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    const Index m = random.between(1, 34);
    const Integer common = number(random.between(0, 80));
    const Integer a = common * number(random.between(0, 20));
    const Integer b = common * number(random.between(0, 20));
    const int bits = random.between(0, 63);
    Table<Integer> rows(4, m);
    std::generate(rows[0], rows[2], [&] { return number(bits); });
    const Combination sum{a, rows[0], b, rows[1], m};
    if (!WordCombination::write(rows[2], sum)) continue;
    ++written;
    write_primitive<WideCombination>(rows[3], sum, 200, 0);
    REQUIRE(std::equal(rows[2], rows[3], rows[3]));
  }
  CHECK(written > rounds / 2);
}

}  // namespace kernels_test
