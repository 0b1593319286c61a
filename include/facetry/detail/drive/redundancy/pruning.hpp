// Redundancy among floating rows: the exact answer, less the rows that stand out by no more than their
// allowance.
#pragma once

#include <algorithm>
#include <iterator>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "../../frame/working_frame.hpp"
#include "../../linalg/real_basis.hpp"
#include "../floating/bounding_rows.hpp"
#include "../floating/structure.hpp"
#include "irredundant.hpp"

namespace facetry::detail::redundancy {

/// To keep an extreme row is always right, so a program in doubles may decide that. A row is dropped only
/// once an exact program has shown that the rows which stay in the end cover it, so errors do not add up
/// along a finely sampled curve.
template <class Real>
class Pruning {
 public:
  /// `extreme` are the extreme rows of `cone`, which has no line but the given ones.
  Pruning(const FloatingCone<Real>& input, const Cone<Real>& cone, const Array<int>& extreme,
          const BoundingBox<Real>& box, Context& context)
      : input_(input),
        cone_(cone),
        extreme_(extreme),
        m_(input.width()),
        allowance_(input.allowance),
        cover_(cone, allowance_, size_of(box), is_cone_at_origin()),
        context_(context) {
    if (input.given() == Given::inequalities) allowance_.set_tilt(allowance_.tilt_at(0));
    const WorkingFrame<Real> frame(input, box);
    RealRows<Real> working{frame.to_working(cone.rows), frame.space(), frame.tolerance()};
    remove_lines(working, frame.to_working(cone.lines));
    working_ = std::move(working);
  }

  /// Ascending.
  Array<int> kept_rows() {
    const Array<char> is_clear = find_clear_rows();
    for (Index k = 0; k < extreme_.size(); ++k) (is_clear[k] != 0 ? kept_ : doubtful_).push_back(extreme_[k]);
    const Index clear = kept_.size();
    cover_doubtful_rows();
    drop_covered_rows(clear);
    // An inequality that a dropped one implied may be allowed less than that was.
    if (input_.given() == Given::inequalities &&
        !std::all_of(doubtful_.begin(), doubtful_.end(), [&](int row) { return is_kept(row); })) {
      const Array<int> all = sequence(cone_.rows.rows());
      std::set_difference(all.begin() + 1, all.end(), extreme_.begin(), extreme_.end(),
                          std::back_inserter(doubtful_));
      const Index before = kept_.size();
      cover_doubtful_rows();
      if (kept_.size() > before) drop_covered_rows(clear);
    }

    std::sort(kept_.begin(), kept_.end());
    return kept_;
  }

 private:
  // In the units of the allowance.
  Real size_of(const BoundingBox<Real>& box) const {
    Real size = 0;
    for (Index c = 1; c < m_; ++c)
      size =
          std::max(size, box.magnitude(c) * (input_.given() == Given::inequalities ? allowance_.unit(c) : 1));
    return size;
  }

  bool is_cone_at_origin() const {
    if (input_.given() == Given::generators) return false;
    const auto is_near = [&](const Real* row) { return input_.distance_of(row) <= allowance_.tolerance(); };
    for (Index l = 0; l < cone_.lines.rows(); ++l) {
      if (!is_near(cone_.lines[l])) return false;
    }
    return std::all_of(extreme_.begin(), extreme_.end(), [&](int row) { return is_near(cone_.rows[row]); });
  }

  // Leaves of each row its part across the lines, at unit length.
  void remove_lines(RealRows<Real>& working, const Table<Real>& lines) {
    RealBasis<Real> basis(lines, Space::conic);
    basis.span_in_order(sequence(lines.rows()), 0);
    for (Index i = 0; i < working.rows.rows(); ++i) {
      if (i % 1024 == 0) context_.poll();
      for (Index k = 0; k < basis.rank(); ++k)
        add_multiple(working.rows[i], -dot(working.rows[i], basis.plane(k), m_), basis.plane(k), m_);
      lengths_.push_back(std::sqrt(dot(working.rows[i], working.rows[i], m_)));
      make_unit(working.rows[i], m_);
    }
  }

  // The first row that seems to be the same as `row`.
  int first_equivalent(int row) const {
    const Real* own = working_.rows[row];
    const auto is_same = [&](int other) {
      const Real length = std::min({lengths_[row], lengths_[other], Real{1}});
      const Real limit = std::min(4 * working_.tolerance / length, std::sqrt(working_.tolerance));
      return std::equal(own, own + m_, working_.rows[other],
                        [&](Real a, Real b) { return std::abs(a - b) <= limit; });
    };
    int first = 0;
    while (first < row && !is_same(first)) ++first;
    return first;
  }

  // Whether `plane` cuts off `row` far more than any other extreme row, as it should not do at all.
  bool separates(const double* plane, int row) const {
    const auto value = [&](int i) {
      return std::inner_product(plane, plane + m_, working_.rows[i], Real{0});
    };
    const Real least = value(row) / 1024;
    return std::all_of(extreme_.begin(), extreme_.end(),
                       [&](int i) { return i == row || value(i) >= least; });
  }

  // Marks the extreme rows that stand far out of the others, and have no equivalent before them.
  Array<char> find_clear_rows() const {
    struct Worker {
      lp::DoubleSimplex program;
      Array<lp::Unknown<double>> unknowns;
      Array<Real> row;
    };
    // Below this, the simplex method in doubles cannot be told from its rounding.
    constexpr double least_margin = 1e-10;

    Array<char> is_clear(extreme_.size());
    Array<Worker> workers;
    context_.for_each(
        extreme_.size(), 2000 + m_ * m_ * extreme_.size(), workers,
        [&](Index begin, Index end, Worker& worker) {
          for (Index k = begin; k < end; ++k) {
            const Real noise = 16 * working_.tolerance / std::min(lengths_[extreme_[k]], Real{1});
            if (!(noise < 1) || first_equivalent(extreme_[k]) != extreme_[k]) continue;
            const double margin = std::max(least_margin, static_cast<double>(noise));
            worker.unknowns.resize(m_);
            for (Index c = 0; c < m_; ++c)
              worker.unknowns[c] = {static_cast<double>(working_.rows[extreme_[k]][c]), -1, 1};
            worker.program.reset(worker.unknowns, extreme_.size());
            worker.row.assign(m_ + 1, 0);
            for (const int other : with_implied(extreme_)) {
              std::copy_n(working_.rows[other], m_, &worker.row[1]);
              if (other != extreme_[k]) worker.program.add_row(worker.row.data());
            }
            is_clear[k] = static_cast<char>(worker.program.solve(context_, margin) == lp::Status::optimal &&
                                            separates(worker.program.tableau().point() + 1, extreme_[k]));
          }
        });
    context_.report().linear_programs += extreme_.size();
    return is_clear;
  }

  bool is_kept(int row) const { return std::find(kept_.begin(), kept_.end(), row) != kept_.end(); }

  // The row 1 >= 0 holds whether it is listed or not.
  Array<int> with_implied(Array<int> rows) const {
    if (input_.given() == Given::inequalities) rows.push_back(0);
    return rows;
  }

  std::optional<Array<Real>> witness(int row) { return cover_.witness(row, with_implied(kept_), context_); }

  bool is_needed(int row) { return witness(row).has_value(); }

  // Noise can make a row the deepest that its neighbours, found later, cover. The first `clear` rows stay.
  void drop_covered_rows(Index clear) {
    std::sort(kept_.begin() + clear, kept_.end());
    const Index before = kept_.size();
    for (Index k = before - 1; k >= clear; --k) {
      if (!is_needed(kept_[k])) kept_.erase(kept_.begin() + k);
    }
    if (kept_.size() < before) cover_doubtful_rows();
  }

  // While a row is not covered, the one that is deepest beyond the witness is kept.
  void cover_doubtful_rows() {
    for (const int row : doubtful_) {
      while (!is_kept(row)) {
        const std::optional<Array<Real>> plane = witness(row);
        if (!plane) break;
        const auto depth = [&](int other) {
          const Real* numbers = cone_.rows[other];
          const Real size =
              input_.given() == Given::generators && numbers[0] != 0 ? 1 : allowance_.norm(numbers);
          return size > 0 ? -dot(numbers, plane->data(), m_) / size : 0;
        };
        int deepest = row;
        for (const int other : doubtful_) {
          if (depth(other) > depth(deepest) && !is_kept(other)) deepest = other;
        }
        const int first = first_equivalent(deepest);
        kept_.push_back(is_kept(first) ? deepest : first);
        context_.poll();
      }
    }
  }

  const FloatingCone<Real>& input_;
  const Cone<Real>& cone_;
  const Array<int>& extreme_;
  Index m_;
  Allowance<Real> allowance_;
  Cover<Real> cover_;
  RealRows<Real> working_;
  Array<Real> lengths_;  // of those rows before they were made 1, which magnifies their noise
  Array<int> kept_;
  Array<int> doubtful_;
  Context& context_;
};

/// Rows are numbered with the lines last.
template <class Real>
Irredundant reduce_floating(const FloatingCone<Real>& input, Context& context) {
  const auto exactly = [&](const Cone<Real>& cone) {
    return reduce_exactly(exact_cone(cone, context), context);
  };
  if (input.accuracy.asks_for_exact_reading()) return exactly(input.cone);

  Structure<Real> structure(input, input.allowance, context);
  if (structure.is_empty) return {{}, sequence(input.cone.rows.rows()), {}, 0};
  Irredundant result = exactly(structure.cone);
  const Index first_line = input.cone.rows.rows();
  for (int& row : result.spanning) {
    if (row < first_line) {
      structure.cone.lines.push_back(structure.cone.rows[row]);
    } else {
      row = structure.line_sources[row - first_line];
    }
  }
  std::sort(result.spanning.begin(), result.spanning.end());
  if (input.given() == Given::inequalities && result.is_empty_set()) return result;

  const BoundingBox<Real> box = structure.box ? *structure.box : first_box(input);
  const std::optional<FloatingCone<Real>> flat = structure.reread(input);
  result.extreme =
      Pruning<Real>(flat ? *flat : input, structure.cone, result.extreme, box, context).kept_rows();
  Report& report = context.report();
  report.arithmetic = Arithmetic::tolerant;
  const Real size = box.largest(&BoundingBox<Real>::magnitude);
  report.tolerance = std::max(report.tolerance, static_cast<double>(input.allowance.relative() * size));
  return result;
}

}  // namespace facetry::detail::redundancy
