// Comparisons of results.
#pragma once

#include <set>
#include <vector>

#include "facetry/results.hpp"

namespace results {

template <class A, class B>
bool equal(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b) {
  return a.rows() == b.rows() && a.cols() == b.cols() && a == b;
}

template <class A, class B>
bool near(const Eigen::MatrixBase<A>& a, const Eigen::MatrixBase<B>& b, double margin) {
  return a.rows() == b.rows() && a.cols() == b.cols() && ((a - b).array().abs() <= margin).all();
}

/// Whether every row of `a` is near a row of `b`, and they are equally many.
inline bool same_rows(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b, double margin) {
  if (a.rows() != b.rows()) return false;
  for (Eigen::Index i = 0; i < a.rows(); ++i) {
    if ((b.rowwise() - a.row(i)).rowwise().norm().minCoeff() > margin) return false;
  }
  return true;
}

template <class Scalar>
bool same_numbers(const facetry::Facets<Scalar>& a, const facetry::Facets<Scalar>& b) {
  return equal(a.H, b.H) && equal(a.b, b.b) && equal(a.Heq, b.Heq) && equal(a.beq, b.beq) &&
         a.dimension == b.dimension;
}

template <class Scalar>
bool identical(const facetry::Facets<Scalar>& a, const facetry::Facets<Scalar>& b) {
  return same_numbers(a, b) && a.vertices == b.vertices && a.incidence == b.incidence && a.rays == b.rays &&
         a.ray_incidence == b.ray_incidence && a.bounded == b.bounded;
}

inline std::vector<int> list(facetry::IndexRange range) { return {range.begin(), range.end()}; }

/// The lists, in no order.
inline std::set<std::vector<int>> as_set(const facetry::Incidence& incidence) {
  std::set<std::vector<int>> lists;
  for (const auto one : incidence) lists.insert(list(one));
  return lists;
}

}  // namespace results
