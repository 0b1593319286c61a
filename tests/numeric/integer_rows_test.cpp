// The row kernels against the same arithmetic done plainly in GMP.
#include <facetry/detail/linalg/integer_rows.hpp>

#include <vector>

#include "support/catch.hpp"
#include "support/gmp_oracle.hpp"

namespace integer_rows_test {

using facetry::Integer;
using facetry::detail::length;
using gmp_oracle::EdgeNumbers;
using gmp_oracle::ours;
using gmp_oracle::same;
using Row = std::vector<mpz_class>;

std::vector<Integer> our_row(const Row& row) {
  std::vector<Integer> result;
  for (const mpz_class& x : row) result.push_back(ours(x));
  return result;
}

Row random_row(EdgeNumbers& numbers, std::size_t m, unsigned bits) {
  const unsigned style = numbers.below(4);
  Row row(m);
  for (mpz_class& x : row) {
    x = numbers.within(style == 0 ? numbers.below(bits + 1) : bits);
    if (style == 1 && numbers.below(2) == 0) x = 0;
  }
  return row;
}

bool is_primitive_form(const std::vector<Integer>& result, const Row& row) {
  mpz_class content = 0;
  for (const mpz_class& x : row) content = gcd(content, x);
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!same(result[i], content == 0 ? row[i] : mpz_class(row[i] / content))) return false;
  }
  return true;
}

TEST_CASE("dot agrees with GMP", "[integer]") {
  EdgeNumbers numbers(8);
  for (int round = 0; round < 4000; ++round) {
    const std::size_t m = numbers.below(26);
    const Row f = random_row(numbers, m, numbers.length());
    const Row g = round % 8 == 0 ? f : random_row(numbers, m, numbers.length());
    mpz_class sum = 0;
    for (std::size_t i = 0; i < m; ++i) sum += f[i] * g[i];
    CAPTURE(f, g);
    REQUIRE(same(facetry::detail::dot(our_row(f).data(), our_row(g).data(), length(f)), sum));
  }
}

TEST_CASE("combine and make_primitive agree with GMP", "[integer]") {
  EdgeNumbers numbers(9);
  for (int round = 0; round < 8000; ++round) {
    const std::size_t m = numbers.below(18);
    const unsigned bits = numbers.length() / (1 + numbers.below(3));
    const mpz_class content = numbers.nonzero_within(numbers.below(bits + 1))
                              << (round % 7 == 0 ? numbers.below(140) : 0);
    const mpz_class a = numbers.within(numbers.length() / 2);
    const mpz_class b =
        round % 5 == 0 ? mpz_class(-a) : mpz_class(a + content * numbers.within(numbers.below(64)));
    // Since b = a and g = -f modulo `content`, the sum has a factor that no operand shows.
    const Row f = random_row(numbers, m, bits);
    Row g = random_row(numbers, m, numbers.below(bits + 1));
    Row sum(m);
    for (std::size_t i = 0; i < m; ++i) {
      g[i] = content * g[i] + (round % 5 == 0 ? f[i] : mpz_class(-f[i]));
      sum[i] = a * f[i] + b * g[i];
    }
    CAPTURE(a, f, b, g);
    std::vector<Integer> left = our_row(f);
    std::vector<Integer> right = our_row(g);
    std::vector<Integer>& out = round % 2 == 0 ? left : right;
    facetry::detail::combine(out.data(), ours(a), left.data(), ours(b), right.data(), length(out));
    REQUIRE(is_primitive_form(out, sum));
    out = our_row(sum);
    facetry::detail::make_primitive(out.data(), length(out));
    REQUIRE(is_primitive_form(out, sum));
  }
}

TEST_CASE("combine finds a content that no few entries show", "[integer]") {
  for (const unsigned bits : {1U, 130U, 200U, 300U, 900U}) {
    const mpz_class product = ((mpz_class(1) << bits) + 1) * 3 * 5 * 7 * 11 * 13;
    Row row;
    for (const int prime : {3, 5, 7, 11, 13}) row.emplace_back(product / prime);
    std::vector<Integer> out = our_row(row);
    facetry::detail::combine(out.data(), out[0], out.data(), out[1], out.data(), length(out));
    CHECK(out == std::vector<Integer>{5005, 3003, 2145, 1365, 1155});
  }
}

TEST_CASE("Exact divisions agree with GMP", "[integer]") {
  EdgeNumbers numbers(10);
  for (int round = 0; round < 8000; ++round) {
    const mpz_class e = numbers.nonzero_within(numbers.length() / 2)
                        << numbers.below(round % 4 == 0 ? 140 : 2);
    const mpz_class a = numbers.within(numbers.length() / 2);
    const mpz_class b = numbers.within(numbers.length() / 2);
    const mpz_class c = b + e * numbers.within(numbers.below(64));
    const mpz_class d = a + e * numbers.within(numbers.below(4));
    CAPTURE(a, b, c, d, e);
    REQUIRE(same(facetry::detail::cross_divide(ours(a), ours(b), ours(c), ours(d), ours(e)),
                 (a * b - c * d) / e));
    REQUIRE(same(facetry::detail::cross_divide(ours(a * e), 1, 0, 0, ours(e)), a));
  }
  CHECK_THROWS_AS(facetry::detail::cross_divide(1, 2, 3, 4, 0), facetry::InvalidInput);
}

TEST_CASE("Products, gcds and exact divisions of long numbers agree with GMP", "[integer][platform]") {
  EdgeNumbers numbers(11);
  const auto number = [&] {
    return numbers.nonzero_within(numbers.below(2) == 0 ? numbers.below(12000) : numbers.below(2500));
  };
  for (int round = 0; round < 150; ++round) {
    const mpz_class a = number();
    const mpz_class b = number();
    const mpz_class d = number() << numbers.below(round % 4 == 0 ? 200 : 2);
    REQUIRE(same(ours(a) * ours(b), a * b));
    REQUIRE(same(gcd(ours(a * d), ours(b * d)), gcd(a * d, b * d)));
    const Row multiples{a * d, b * d * 3, -a * d * 3, 0, (a + b) * d};
    std::vector<Integer> row = our_row(multiples);
    facetry::detail::make_primitive(row.data(), length(row));
    REQUIRE(is_primitive_form(row, multiples));

    // Modulo d, both a and b d + a stand for a, and both x and x + b d for x.
    const Row x{number(), 0, number()};
    const Row y{x[0] + b * d, d, x[2]};
    row = our_row(x);
    facetry::detail::bareiss_step(row.data(), ours(a), ours(b * d + a), our_row(y).data(), ours(d), 3);
    for (std::size_t j = 0; j < 3; ++j) REQUIRE(same(row[j], (a * x[j] - (b * d + a) * y[j]) / d));
  }
}

TEST_CASE("gcd64 ignores signs", "[integer]") {
  CHECK(facetry::detail::gcd64(-12, 18) == 6);
  CHECK(facetry::detail::gcd64(0, -7) == 7);
  CHECK(facetry::detail::gcd64(0, 0) == 0);
}

}  // namespace integer_rows_test
