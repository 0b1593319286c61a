// A scale for each ray or inequality that all symmetries keep, and the colours of pairs in that scale.
#pragma once

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "../../../matrix.hpp"
#include "../../group/pair_colours.hpp"
#include "../../number/conversion.hpp"
#include "linear_maps.hpp"

namespace facetry::detail::symmetry {

/// Each step is the one solution of a convex problem that knows nothing of the order, the coordinates or the
/// scale of the rows, so a symmetry keeps it. Doubles solve those problems; the colours only guide a search
/// whose finds are checked exactly.
///
/// *Anchors* come first. Points have their scale already. The inequalities of which 1 >= 0 is a positive sum
/// get that of their analytic centre, at which each has the slack 1. The other rows are then stretched until
/// those of each component have equal leverage, which is Forster's radial isotropic position.
class InvariantScale {
 public:
  /// `rows` have full rank. `kinds` is 0 for an anchor and 1 for the others. `centre` is 1 >= 0, or null if
  /// the anchors are points. Gives nothing if a problem has no solution, or doubles cannot find it.
  static std::optional<group::PairColours> colours(const Table<Integer>& rows, const Array<int>& kinds,
                                                   const Integer* centre, Context& context) {
    Array<int> order = sequence(rows.rows());
    for (int round = 0; round < most_bases; ++round) {
      std::stable_partition(order.begin(), order.end(), [&](int row) { return kinds[row] == 0; });
      InvariantScale scale(rows, kinds, order, context);
      if (centre == nullptr) scale.scale_points();
      const bool is_solved = (centre == nullptr || scale.centre_anchors(centre)) && scale.balance_others();
      if (!scale.scaled().allFinite()) break;
      if (is_solved && scale.is_well_conditioned()) return scale.pair_colours();
      order = scale.longest_first();
    }
    return std::nullopt;
  }

 private:
  using Reals = Matrix<double>;
  using Qr = Eigen::ColPivHouseholderQR<Reals>;

  static constexpr int most_bases = 4;
  static constexpr int most_newton_steps = 300;
  static constexpr int most_balancing_steps = 1000;
  static constexpr double converged = 1e-11;         // the relative change of a scale in one step
  static constexpr double largest_coordinate = 1e3;  // rounding then stays below `converged`
  static constexpr double tolerance = 1e-8;  // slow convergence leaves a hundred steps' worth of change

  // The coordinates are exact before they are rounded, so no map of the input harms them.
  InvariantScale(const Table<Integer>& rows, const Array<int>& kinds, const Array<int>& order,
                 Context& context)
      : rows_(rows),
        kinds_(kinds),
        maps_(rows, order, context),
        coordinates_(rows.rows(), rows.width()),
        scales_(rows.rows()),
        context_(context) {
    for (int row = 0; row < rows.rows(); ++row) {
      if (row % 64 == 0) context.poll();
      coordinates_.row(row) = coordinates_of(rows[row]).transpose();
      (kinds[row] == 0 ? anchors_ : others_).push_back(row);
    }
    for (const int row : basis()) anchor_rank_ += static_cast<Index>(kinds[row] == 0);
    // A start that the scale of the given rows has no part in.
    Vector<double> units = Vector<double>::Ones(rows.width());
    for (const auto& [row, from, to] : maps_.links())
      units(to) = units(from) * std::abs(coordinates_(row, from) / coordinates_(row, to));
    for (int row = 0; row < rows.rows(); ++row)
      scales_(row) = 1 / coordinates_.row(row).transpose().cwiseProduct(units).cwiseAbs().maxCoeff();
  }

  // A factor for a whole component changes no colour, so each keeps the scale that its first point has.
  void scale_points() {
    Vector<double> factors = Vector<double>::Zero(rows_.width());
    for (const int row : anchors_) {
      const auto scale = ratio<double>(1, rows_[row][0]);
      double& factor = factors(maps_.component_of(row));
      if (factor == 0) factor = scales_(row) / scale;
      scales_(row) = factor * scale;
    }
  }

  const Array<int>& basis() const { return maps_.basis().rows; }

  Vector<double> coordinates_of(const Integer* row) const {
    const Index m = rows_.width();
    Vector<double> x(m);
    for (Index j = 0; j < m; ++j) {
      const Integer* const plane = maps_.basis().planes[j];
      x(j) = ratio<double>(dot(plane, row, m), dot(plane, rows_[basis()[j]], m));
    }
    return x;
  }

  // In the coordinates of the scaled basis.
  Reals scaled() const {
    Reals rows = coordinates_;
    for (Index j = 0; j < rows.cols(); ++j)
      rows.col(j) = rows.col(j).cwiseProduct(scales_) / scales_(basis()[j]);
    return rows;
  }

  bool is_well_conditioned() const { return scaled().cwiseAbs().maxCoeff() <= largest_coordinate; }

  Reals orthonormal_columns(const Reals& rows) const {
    context_.poll();
    Reals columns = Reals::Identity(rows.rows(), rows.cols());
    columns.applyOnTheLeft(Qr(rows).householderQ());
    return columns;
  }

  // The greatest sum of logarithms of scales for which the anchors add up to the centre, by Newton's method.
  bool centre_anchors(const Integer* centre) {
    Vector<double> target = coordinates_of(centre);
    Vector<double> weights = Vector<double>::Zero(rows_.rows());  // any, with which they add up to the centre
    for (Index j = 0; j < anchor_rank_; ++j) weights(basis()[j]) = target(j);
    weights /= weights.cwiseQuotient(scales_).cwiseAbs().maxCoeff();
    for (int step = 0; step < most_newton_steps; ++step) {
      const Reals all = scaled();
      Reals anchors(anchors_.size(), anchor_rank_);
      target.resize(anchors_.size());
      for (Index k = 0; k < anchors_.size(); ++k) {
        anchors.row(k) = all.row(anchors_[k]).head(anchor_rank_);
        target(k) = weights(anchors_[k]) / scales_(anchors_[k]) - 2;
      }
      const Reals span = orthonormal_columns(anchors);
      const Vector<double> change = (span * (span.transpose() * target)).array() + 1;
      const double stride =
          std::min(1.0, 0.9 / std::max(-change.minCoeff(), converged));  // scales stay positive
      for (Index k = 0; k < anchors_.size(); ++k) {
        weights(anchors_[k]) = scales_(anchors_[k]) * (1 + change(k));
        scales_(anchors_[k]) *= 1 + stride * change(k);
      }
      if (!(change.cwiseAbs().maxCoeff() > converged)) return change.allFinite();
    }
    return false;
  }

  // The rows that are no anchors have a total leverage between the rank that the anchors lack and their own
  // rank.
  Vector<double> leverages_wanted() const {
    const Index m = rows_.width();
    Vector<double> totals = Vector<double>::Zero(m);
    Vector<double> counts = Vector<double>::Zero(m);
    for (Index j = anchor_rank_; j < m; ++j) totals(maps_.component_of(basis()[j])) += 0.5;
    for (const int row : ExactBasis(m).add(rows_, others_, context_)) totals(maps_.component_of(row)) += 0.5;
    for (const int row : others_) counts(maps_.component_of(row)) += 1;
    Vector<double> wanted(rows_.rows());
    for (const int row : others_)
      wanted(row) = totals(maps_.component_of(row)) / counts(maps_.component_of(row));
    return wanted;
  }

  bool balance_others() {
    if (others_.empty()) return true;
    const Vector<double> wanted = leverages_wanted();
    for (int step = 0; step < most_balancing_steps; ++step) {
      const Reals span = orthonormal_columns(scaled());
      double most = 0;
      for (const int row : others_) {
        const double factor = std::sqrt(wanted(row) / span.row(row).squaredNorm());
        if (!std::isfinite(factor)) return false;
        scales_(row) *= factor;
        most = std::max(most, std::abs(factor - 1));
      }
      if (most <= converged) return true;
      balance_anchors(span, wanted);
    }
    return false;
  }

  // The anchors of a component move together, towards the leverage that is left to them. That changes no
  // solution, but a few anchors among many rows would take a thousand steps to get there.
  void balance_anchors(const Reals& span, const Vector<double>& wanted) {
    Vector<double> have = Vector<double>::Zero(rows_.width());
    Vector<double> left = Vector<double>::Zero(rows_.width());
    for (const int row : basis()) left(maps_.component_of(row)) += 1;
    for (const int row : others_) left(maps_.component_of(row)) -= wanted(row);
    for (const int row : anchors_) have(maps_.component_of(row)) += span.row(row).squaredNorm();
    for (const int row : anchors_)
      scales_(row) *= std::sqrt(left(maps_.component_of(row)) / have(maps_.component_of(row)));
  }

  Array<int> longest_first() const {
    const Qr pivots(Reals(orthonormal_columns(scaled()).transpose()));
    const int* const order = pivots.colsPermutation().indices().data();
    return {order, order + rows_.rows()};
  }

  group::PairColours pair_colours() const {
    const Reals span = orthonormal_columns(scaled());
    Table<double> table(span.rows(), span.cols());
    for (Index i = 0; i < span.rows(); ++i) {
      for (Index c = 0; c < span.cols(); ++c) table[i][c] = span(i, c);
    }
    return {table, table, 0, tolerance, kinds_};
  }

  const Table<Integer>& rows_;
  const Array<int>& kinds_;
  LinearMaps maps_;
  Reals coordinates_;  // in the basis, whose first `anchor_rank_` rows span the anchors
  Vector<double> scales_;
  Array<int> anchors_;
  Array<int> others_;
  Index anchor_rank_ = 0;
  Context& context_;
};

}  // namespace facetry::detail::symmetry
