// The affine image of floating inequalities, as an oracle.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "../../frame/allowance.hpp"
#include "certified_simplex.hpp"
#include "exact_program.hpp"

namespace facetry::detail {

/// Floating inequalities of any scalar, in the widest one.
struct FloatingRows {
  /// The rows once the lines and equations that hold but for noise are exact: the set is `cone` plus the span
  /// of `lines`.
  struct Structured {
    Cone<long double> cone;
    Table<long double> lines;
  };

  Cone<long double> cone;
  Allowance<long double> allowance;
  long double typical_distance;
  std::function<std::optional<Structured>()> structured;  // gives nothing if that shows the set to be empty
};

/// A certified program answers. Where it cannot, an exact one on the structured rows does, and so only that
/// calls a set empty. Both work in coordinates that are scaled by powers of two.
class FloatingProgram final : public Oracle {
 public:
  using Real = long double;

  /// Row `k` of `map` is the offset and the coefficients of coordinate `k` of the image.
  FloatingProgram(FloatingRows given, Table<Real> map, Context& context)
      : m_(given.cone.rows.width()),
        relative_(given.allowance.relative()),
        units_(m_, 1),
        map_(std::move(map)),
        map_units_(map_.rows()),
        extents_(map_.rows()),
        structured_(std::move(given.structured)),
        context_(context) {
    for (Index c = 1; c < m_; ++c) units_[c] = given.typical_distance / given.allowance.sizes()[c];
    Array<Real> weights(map_.rows());
    for (Index k = 0; k < map_.rows(); ++k) {
      map_units_[k] = to_working(map_[k]);
      weights[k] = tie_weight(k) / Real{8192};
    }
    second_cost_ = cost_of(weights);

    Table<Real> rows = rows_then_lines(given.cone);
    Table<Real> uncertainty(rows.rows(), m_);
    for (Index i = 0; i < rows.rows(); ++i) {
      if (i % 1024 == 0) context.poll();
      given.allowance.write_rounding(rows[i], uncertainty[i]);
      const Real unit = to_working(rows[i]);
      for (Index c = 0; c < m_; ++c) uncertainty[i][c] *= unit * units_[c];
    }
    quick_.emplace(std::move(rows), std::move(uncertainty), given.cone.rows.rows(), relative_, context);
    is_quick_ = !context.overrides().merge && quick_->start();
    if (!is_quick_) start_exact();
  }

  Index width() const override { return map_.rows() + 1; }
  bool is_empty() const override { return !is_quick_ && !exact_; }
  long double tilt() const override { return relative_; }
  long double unit(Index column) const override { return 1 / map_units_[column - 1]; }
  long double magnification() const override { return magnification_; }

  Answer lowest(const Query& query) override {
    ++context_.report().linear_programs;
    Array<Real> normal(map_.rows());
    for (Index k = 0; k < normal.size(); ++k) {
      const bool is_constant = largest_magnitude(map_[k] + 1, m_ - 1) == 0;
      normal[k] = is_constant ? 0 : query.rounded[k + 1] / map_units_[k];
    }
    const Real unit = unit_for(largest_magnitude(normal.data(), normal.size()));
    scale(normal.data(), unit, normal.size());
    const Array<Real> cost = cost_of(normal);
    const Real least_fall = 4 * relative_ * lp::sum_of_magnitudes(normal.data(), normal.size());

    std::optional<CertifiedSimplex::Optimum> optimum;
    if (is_quick_) optimum = quick_->minimise(cost, leeway_of(normal), least_fall);
    if (optimum && optimum->generator[0] != 0) {
      const Array<Real> image = image_of(optimum->generator);
      if (unit * dot(query.rounded.data(), image.data(), image.size()) < -optimum->noise / 2)
        quick_->break_ties(cost, second_cost_, *optimum);
    }
    if (!optimum) optimum = solve_exactly(cost, least_fall);

    Answer answer{Array<Integer>(width())};
    const Array<Real> image = image_of(optimum->generator);
    to_integers(image.data(), width(), answer.row.data());
    for (Index k = 0; k < map_.rows(); ++k)
      extents_[k] = std::max(extents_[k], image[0] * std::abs(image[k + 1]) * map_units_[k]);
    if (!answer.is_ray()) answer.noise = noise_of(*optimum, cost, query, unit);
    return answer;
  }

 private:
  // Scales a row to the working columns, and then by the factor that it returns.
  Real to_working(Real* row) const {
    for (Index c = 1; c < m_; ++c) row[c] *= units_[c];
    const Real unit = unit_for(largest_magnitude(row + 1, m_ - 1));
    scale(row, unit, m_);
    return unit;
  }

  Array<Real> cost_of(const Array<Real>& normal) const {
    Array<Real> cost(m_);
    for (Index k = 0; k < map_.rows(); ++k) add_multiple(cost.data() + 1, normal[k], map_[k] + 1, m_ - 1);
    return cost;
  }

  // A normal is computed from earlier answers, so each term of it may be off by the rounding of the largest.
  Array<Real> leeway_of(const Array<Real>& normal) const {
    Real largest = 0;
    for (Index k = 0; k < map_.rows(); ++k) largest = std::max(largest, std::abs(normal[k]) * extents_[k]);
    Array<Real> leeway(m_);
    for (Index k = 0; k < map_.rows(); ++k) {
      const Real size =
          std::max(std::abs(normal[k]), extents_[k] > 0 ? std::min(largest / extents_[k], Real{1}) : 0);
      for (Index c = 1; c < m_ && normal[k] != 0; ++c) leeway[c] += relative_ * size * std::abs(map_[k][c]);
    }
    return leeway;
  }

  Real terms_of(Index k, const Array<Real>& x) const {
    Real terms = 0;
    for (Index c = 0; c < m_; ++c) terms += std::abs(map_[k][c] * x[c]);
    return terms;
  }

  // An entry that is within its rounding becomes zero.
  Array<Real> image_of(const Array<Real>& x) const {
    Array<Real> image(width(), x[0]);
    for (Index k = 0; k < map_.rows(); ++k) {
      const Real value = dot(map_[k], x.data(), m_);
      const Real size = x[0] != 0 ? terms_of(k, x) / 16 : largest_magnitude(x.data(), m_);
      image[k + 1] = std::abs(value) <= relative_ * size ? 0 : value / map_units_[k];
      if (!std::isfinite(image[k + 1]))
        throw Overflow("a point of the image is beyond the range of the scalar type");
    }
    return image;
  }

  // Large multipliers magnify the allowances. They may cost a third of the digits, as cancellation may.
  Real noise_of(const CertifiedSimplex::Optimum& optimum, const Array<Real>& cost, const Query& query,
                Real unit) {
    const Real size = largest_magnitude(cost.data(), m_);
    const Real gain = size > 0 ? optimum.weight / size : 0;
    magnification_ = std::max(magnification_, gain);
    Real noise = optimum.noise / unit / 2;
    if (gain > cancellation_for(relative_)) noise *= cancellation_for(relative_) / gain;
    for (Index k = 0; k < map_.rows(); ++k)
      noise +=
          relative_ / 2 * std::abs(query.rounded[k + 1]) * terms_of(k, optimum.generator) / map_units_[k];
    return noise;
  }

  void start_exact() {
    const std::optional<FloatingRows::Structured> structured = structured_();
    if (!structured) return;
    Table<Real> rows = rows_then_lines(structured->cone);
    Table<Integer> exact(rows.rows(), m_);
    for (Index i = 0; i < rows.rows(); ++i) {
      if (i % 1024 == 0) context_.poll();
      to_working(rows[i]);
      to_integers(rows[i], m_, exact[i]);
      make_primitive(exact[i], m_);
    }
    lines_ = structured->lines;
    for (Index l = 0; l < lines_.rows(); ++l) {
      for (Index c = 1; c < m_; ++c) lines_[l][c] /= units_[c];
    }
    exact_.emplace(exact, structured->cone.rows.rows(), context_);
    if (!exact_->is_feasible()) exact_.reset();
  }

  // Whether the rounding at `point` is as large as a typical offset, but for a third of the digits.
  bool is_far(const Integer* point) const {
    const int orders = lp::bit_length(point + 1, m_ - 1) - point[0].bit_length();
    return orders > -std::ilogb(relative_ * cancellation_for(relative_));
  }

  CertifiedSimplex::Optimum solve_exactly(const Array<Real>& cost, Real least_fall) {
    if (!exact_) start_exact();
    if (!exact_)
      throw PrecisionLoss(
          "the set is within its rounding of being empty; a tolerance or a precision settles it");
    context_.report().fell_back = !context_.overrides().merge;
    Array<Real> x(m_);
    const auto falls = [&] {
      return -dot(cost.data(), x.data(), m_) > least_fall * largest_magnitude(x.data(), m_);
    };
    for (Index side = 0; side < 2 * lines_.rows(); ++side) {
      for (Index c = 0; c < m_; ++c) x[c] = side % 2 == 0 ? lines_[side / 2][c] : -lines_[side / 2][c];
      if (falls()) return {x};
    }
    // A vertex where the rows meet only by noise stands for a ray. If the objective is level along that, a
    // slight pull brings the optimum back.
    Array<Real> pulled = cost;
    Array<Integer> exact_cost(m_);
    for (Index pulls = 0;; ++pulls) {
      to_integers(pulled.data(), m_, exact_cost.data());
      const Integer* found = exact_->minimise(exact_cost.data(), [&](const Integer* ray) {
        approximate_row(ray, m_, x.data());
        return falls();
      });
      if (found[0].is_zero()) return {x};
      lp::approximate_normal(found, m_, x.data());
      x[0] = 0;
      for (long double& entry : x) entry = std::abs(entry) <= relative_ ? 0 : entry;
      if (pulls < 2 * m_ && is_far(found) && quick_->is_ray(x)) {
        if (falls()) return {x};
        add_multiple(pulled.data(), 2 * std::max(least_fall, relative_), x.data(), m_);
        continue;
      }
      for (Index c = 0; c < m_; ++c) x[c] = ratio<Real>(found[c], found[0]);
      // The multipliers are not at hand, so the noise is that of the objective as a row, or of the tight
      // rows.
      Real terms = 0;
      for (Index c = 1; c < m_; ++c) terms += std::abs(cost[c] * x[c]);
      return {x, std::max(2 * relative_ * terms, quick_->noise_at(cost, x)),
              largest_magnitude(cost.data(), m_)};
    }
  }

  Index m_;
  Real relative_;
  Array<Real> units_;  // a working coordinate of 1, in the caller's units
  Table<Real> map_;
  Array<Real> map_units_;  // what each row of the map was multiplied by
  Array<Real> extents_;    // of the points so far, in the scale of those rows
  Array<Real> second_cost_;
  std::optional<CertifiedSimplex> quick_;
  bool is_quick_ = false;  // it has found a point
  std::function<std::optional<FloatingRows::Structured>()> structured_;
  std::optional<lp::GuidedSimplex> exact_;
  Table<Real> lines_;  // of the structured rows
  Real magnification_ = 1;
  Context& context_;
};

}  // namespace facetry::detail
