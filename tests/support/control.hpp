// Sets as model predictive control makes them.
#pragma once

#include <Eigen/Core>

namespace control {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct Inequalities {
  MatrixXd H;
  VectorXd b;
};

/// The first state and the inputs of `horizon` steps of a row of masses, which springs join and a force on
/// the first one drives. Positions stay within 4, speeds within 2 and the force within 1. The states are
/// eliminated.
inline Inequalities condensed_masses(Index masses, Index horizon) {
  constexpr double step = 0.1;
  const Index n = 2 * masses;
  MatrixXd rates = MatrixXd::Zero(n + 1, n + 1);  // of the positions, the speeds and the force
  for (Index i = 0; i < masses; ++i) {
    rates(i, masses + i) = 1;
    for (const Index other : {i - 1, i + 1}) {
      if (other < 0 || other == masses) continue;
      rates(masses + i, i) -= 1;
      rates(masses + i, other) += 1;
    }
  }
  rates(masses, n) = 1;
  const MatrixXd advance =
      MatrixXd::Identity(n + 1, n + 1) + step * rates + step * step / 2 * rates.lazyProduct(rates);

  Inequalities set{MatrixXd::Zero(2 * (n * (horizon + 1) + horizon), n + horizon), {}};
  set.b.resize(set.H.rows());
  Index next = 0;
  const auto limit = [&](const MatrixXd& row, double bound) {
    for (const double sign : {1, -1}) {
      set.H.row(next) = sign * row;
      set.b(next++) = bound;
    }
  };
  MatrixXd state = MatrixXd::Identity(n + 1, n + horizon);
  for (Index k = 0; k <= horizon; ++k) {
    for (Index i = 0; i < n; ++i) limit(state.row(i), i < masses ? 4 : 2);
    if (k == horizon) break;
    state.row(n).setZero();
    state(n, n + k) = 1;
    limit(state.row(n), 1);
    state = advance.lazyProduct(state).eval();
  }
  return set;
}

}  // namespace control
