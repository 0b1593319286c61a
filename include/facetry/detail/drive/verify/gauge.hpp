// Says on which side of a claimed row each given row lies: exactly, or within the tolerance of a result.
#pragma once

#include <cmath>

#include "../../linalg/exact_basis.hpp"
#include "../../linalg/point_tree.hpp"
#include "../../linalg/real_basis.hpp"
#include "../../number/conversion.hpp"

namespace facetry::detail {

/// The given rows on a plane, and one that is beyond it.
struct Contact {
  Array<int> on;
  int beyond = -1;
};

/// For integer rows. Floating point only picks the few rows that are worth an exact product.
class ExactGauge {
 public:
  using Number = Integer;

  ExactGauge(const Table<Integer>& given, Context& context)
      : given_(given),
        m_(given.width()),
        tree_(rounded(given), sequence(given.rows()), context),
        plane_(m_) {}

  void touch(const Integer* plane, Contact& contact) {
    approximate_row(plane, m_, plane_.data());
    tree_.find_below(plane_.data(), static_cast<double>(m_ * (m_ + 4)) * epsilon<double>, hits_);
    for (const auto& hit : hits_) {
      const int side = dot(plane, given_[hit.row], m_).sign();
      if (side == 0) contact.on.push_back(hit.row);
      if (side < 0 && contact.beyond < 0) contact.beyond = hit.row;
    }
  }

  bool is_on(const Integer* plane, const Integer* row) const { return dot(plane, row, m_).is_zero(); }

  /// The first row that depends on those before it, or -1.
  int first_dependent(const Table<Integer>& rows) const {
    ExactBasis basis(m_);
    for (int i = 0; i < rows.rows(); ++i) {
      if (!basis.add(rows[i])) return i;
    }
    return -1;
  }

 private:
  static Table<double> rounded(const Table<Integer>& rows) {
    Table<double> table(rows.rows(), rows.width());
    for (Index i = 0; i < rows.rows(); ++i) approximate_row(rows[i], rows.width(), table[i]);
    return table;
  }

  const Table<Integer>& given_;
  Index m_;
  PointTree<double> tree_;
  Array<double> plane_;
  Array<PointTree<double>::Hit> hits_;
};

/// For floating rows in coordinates where a value of at most `slack` counts as zero.
template <class Real>
class RealGauge {
 public:
  using Number = Real;

  RealGauge(const Table<Real>& given, Real slack, Real scalar_epsilon, Context& context)
      : m_(given.width()),
        slack_(slack),
        epsilon_(scalar_epsilon),
        tree_(given, sequence(given.rows()), context) {}

  void touch(const Real* plane, Contact& contact) {
    tree_.find_below(plane, slack_, hits_);
    Real worst = -slack_;
    for (const auto& [row, value] : hits_) {
      if (value >= -slack_) contact.on.push_back(row);
      if (value >= worst) continue;
      worst = value;
      contact.beyond = row;
    }
  }

  bool is_on(const Real* plane, const Real* row) const { return std::abs(dot(plane, row, m_)) <= slack_; }

  int first_dependent(const Table<Real>& rows) const {
    RealBasis<Real> basis(rows, Space::conic);
    for (int i = 0; i < rows.rows(); ++i) {
      basis.span_in_order({i}, static_cast<Real>(4 * m_) * epsilon_);
      if (basis.rank() == i) return i;
    }
    return -1;
  }

 private:
  Index m_;
  Real slack_;
  Real epsilon_;
  PointTree<Real> tree_;
  Array<typename PointTree<Real>::Hit> hits_;
};

}  // namespace facetry::detail
