// The kernels of exact elimination, on rows of `Integer`.
#pragma once

#include "../integer.hpp"

namespace facetry::detail {

inline Integer dot(const Integer* a, const Integer* b, Index m) {
  Integer sum;
  for (Index i = 0; i < m; ++i) sum += a[i] * b[i];
  return sum;
}

inline Integer divide_exactly(const Integer& a, const Integer& b) { return a / b; }

inline Integer cross_divide(const Integer& a, const Integer& b, const Integer& c, const Integer& d,
                            const Integer& e) {
  return (a * b - c * d) / e;
}

inline void make_primitive(Integer* row, Index m) {
  Integer content;
  for (Index i = 0; i < m && content != 1; ++i) content = gcd(content, row[i]);
  for (Index i = 0; i < m && content > 1; ++i) row[i] /= content;
}

inline void combine(Integer* out, const Integer& a, const Integer* f, const Integer& b, const Integer* g,
                    Index m) {
  const Integer factors[] = {a, b};
  for (Index i = 0; i < m; ++i) out[i] = factors[0] * f[i] + factors[1] * g[i];
  make_primitive(out, m);
}

}  // namespace facetry::detail
