// A number type that the library has never heard of, made a scalar by its traits.
#include <facetry/custom_scalar.hpp>
#include <facetry/facetry.hpp>
#include <iostream>

namespace {

struct Count {
  Count(long whole = 0) : value(whole) {}
  friend bool operator>(Count a, Count b) { return a.value > b.value; }
  long value;
};

}  // namespace

template <>
struct facetry::CustomScalar<Count> {
  static constexpr bool is_integer = true;
  static Rational to_rational(Count x) { return x.value; }
  static Count from_rational(const Rational& x) { return static_cast<long>(x.numerator().to_int64()); }
};

int main() {
  const auto hull = facetry::enumerate_facets(facetry::Matrix<Count>{{0, 0}, {3, 0}, {0, 2}});
  for (Eigen::Index f = 0; f < hull.H.rows(); ++f)
    std::cout << hull.H(f, 0).value << " x + " << hull.H(f, 1).value << " y <= " << hull.b(f).value << '\n';
  return hull.H.rows() == 3 && hull.b(2).value == 6 ? 0 : 1;
}
