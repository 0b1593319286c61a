// Says on which side of a claimed row each given row lies: exactly, or within its allowance.
#pragma once

#include <cmath>

#include "../../linalg/exact_basis.hpp"
#include "../../linalg/point_tree.hpp"
#include "../../linalg/real_basis.hpp"
#include "../../number/conversion.hpp"
#include "../floating/contacts.hpp"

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
    tree_.find_below(plane_.data(), dot_error<double>(m_, 2) * static_cast<double>(m_), hits_);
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

/// For floating rows, by their allowance.
template <class Real>
class RealGauge {
 public:
  using Number = Real;

  /// A result was rounded to its scalar after it was certified, so it gets this many allowances.
  static constexpr Real slack = 2;

  /// `input` and `allowance` must outlive this.
  RealGauge(const FloatingCone<Real>& input, const Allowance<Real>& allowance, Context& context)
      : allowance_(allowance),

        m_(input.width()),
        contacts_(input.cone.rows, sequence(input.cone.rows.rows()), allowance, context) {}

  void touch(const Real* plane, Contact& contact) {
    contacts_.find(plane, slack, search_);
    Real worst = 0;
    for (const auto& [row, value, allowance] : search_.found) {
      if (std::abs(value) <= slack * allowance) contact.on.push_back(row);
      if (value >= -slack * allowance || value >= worst) continue;
      worst = value;
      contact.beyond = row;
    }
  }

  bool is_on(const Real* plane, const Real* row) const {
    return std::abs(dot(plane, row, m_)) <= slack * allowance_.of(row, plane);
  }

  int first_dependent(const Table<Real>& rows) const {
    return first_near_span(rows, least_tolerance<Real>(m_));
  }

  /// The first row that is within `angle` of the span of those before it, or -1.
  int first_near_span(Table<Real> rows, Real angle) const {
    for (Index i = 0; i < rows.rows(); ++i) {
      rows[i][0] = 0;
      for (Index c = 1; c < m_; ++c) rows[i][c] *= allowance_.unit(c);
      make_unit(rows[i], m_);
    }
    RealBasis<Real> basis(rows, Space::conic);
    for (int i = 0; i < rows.rows(); ++i) {
      basis.span_in_order({i}, angle);
      if (basis.rank() == i) return i;
    }
    return -1;
  }

 private:
  const Allowance<Real>& allowance_;

  Index m_;
  Contacts<Real> contacts_;
  typename Contacts<Real>::Search search_;
};

}  // namespace facetry::detail
