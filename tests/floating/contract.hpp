// One seeded case of the floating contract: makes its input, calls the library, and judges each result.
#pragma once

#include <iomanip>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include "disguises.hpp"
#include "facetry/operations.hpp"
#include "facetry/redundancy.hpp"
#include "facetry/verify.hpp"

namespace contract {

using disguises::Disguise;
using disguises::one_in;
using disguises::power;
using disguises::stacked;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::Facets;
using facetry::Generators;
using facetry::Matrix;
using shapes::Points;
using shapes::Random;
using Counts = std::vector<Index>;

struct Outcome {
  std::string fault;
  std::string blemish;  // a result that keeps the contract, but is not the one that was hoped for
  bool is_clear = false;
  bool is_well_conditioned = false;
  bool fell_back = false;
  bool wants_input = false;

  void require(bool condition, const char* otherwise) { note(condition ? "" : otherwise); }
  void note(const std::string& found) { fault = fault.empty() ? found : fault; }

  void expect(bool condition, const char* otherwise) {
    if (!condition) blemish = otherwise;
  }

  void describe(const Disguise& disguise) {
    is_well_conditioned = disguise.is_well_conditioned;
    if (!wants_input) return;
    std::cout << std::setprecision(17) << "tolerance " << disguise.options.tolerance.value_or(-1)
              << ", precision " << disguise.options.precision.value_or(-1) << ", "
              << to_string(disguise.options.method)
              << (disguise.options.detail_overrides.merge ? ", exact road" : "")
              << (disguise.options.detail_overrides.no_low_road ? ", general road" : "")
              << (disguise.options.detail_overrides.engine != facetry::detail::ForcedEngine::none ? ", local"
                                                                                                  : "")
              << (disguise.options.detail_overrides.bulk_kernels ? ", bulk" : "")
              << (is_clear ? ", clear\n" : "\n");
  }

  void show(const char* name, const MatrixXd& rows) const {
    if (wants_input && rows.rows() > 0) std::cout << name << '\n' << rows << '\n';
  }

  void show(const char* name, const judge::Points& set) const {
    show(name, set.V);
    show("with the rays", set.rays);
    show("with the lines", set.lines);
  }

  void show(const char* name, const judge::Inequalities& rows) const {
    show(name, rows.Hb);
    show("with the equations", rows.equations);
  }
};

template <class Scalar>
Counts counts(const Facets<Scalar>& hull) {
  return {hull.dimension, hull.H.rows(), static_cast<Index>(hull.vertices.size()),
          static_cast<Index>(hull.rays.size()), hull.bounded};
}

template <class Scalar>
Counts counts(const Generators<Scalar>& set) {
  return {set.dimension, static_cast<Index>(set.facets.size()), set.V.rows(), set.rays.rows(),
          set.lines.rows()};
}

template <class Scalar>
judge::Terms terms_of(const facetry::Options& options, bool given_are_points) {
  return {std::max<double>(std::numeric_limits<Scalar>::epsilon(), options.precision.value_or(0)),
          options.tolerance.value_or(0), given_are_points};
}

inline std::vector<std::vector<int>> lists_of(const facetry::Incidence& incidence) {
  std::vector<std::vector<int>> lists;
  for (const auto list : incidence) lists.emplace_back(list.begin(), list.end());
  return lists;
}

template <class Scalar>
void judge_pruned_points(const Generators<Scalar>& given, const Facets<long>& truth, const Disguise& disguise,
                         Outcome& outcome) {
  const auto kept = remove_redundant_points(given.V, given.rays, given.lines, disguise.options);
  if (outcome.is_clear) {
    outcome.expect(kept.dimension == truth.dimension && kept.kept.size() == truth.vertices.size() &&
                       kept.kept_rays.size() == truth.rays.size(),
                   "redundancy: other counts than the whole numbers have");
  }
  // Each plane of the exact hull of what is kept holds for all, but for their allowance in every coordinate.
  const judge::Points rest = judge::points_of(kept);
  const auto hull = judge::exact_facets(rest.V, judge::Exact(rest.rays).numbers, rest.lines);
  const judge::Terms terms = terms_of<Scalar>(disguise.options, true);
  const Index d = given.V.cols();
  const auto size = static_cast<double>(given.V.cwiseAbs().maxCoeff());
  for (Index f = 0; f < hull.H.rows() && given.rays.rows() + given.lines.rows() == 0; ++f) {
    VectorXd row(d + 1);
    const facetry::Integer largest = hull.H.row(f).cwiseAbs().maxCoeff();
    for (Index j = 0; j <= d; ++j) row(j) = judge::quotient(j < d ? hull.H(f, j) : hull.b(f), largest);
    const double allowance =
        terms.allowance(row, VectorXd::Constant(d, size), 1) * (kept.dimension < d ? 64 : 2);
    for (const auto x : given.V.rowwise())
      outcome.require(judge::excess(row, x.template cast<double>()) <= allowance,
                      "redundancy: a corner is lost");
  }
}

template <class Scalar>
void from_generators(Random& random, Outcome& outcome) {
  const int d = random.between(1, 4);
  const Generators<long> whole = disguises::some_generators(random, d);
  const Facets<long> truth = enumerate_facets(whole);
  const Disguise disguise(random, d, std::numeric_limits<Scalar>::epsilon(), !truth.bounded);
  Generators<Scalar> given;
  given.V = disguise.points(whole.V, random).template cast<Scalar>();
  given.rays = disguise.directions(whole.rays, random).template cast<Scalar>();
  given.lines = disguise.directions(whole.lines, random).template cast<Scalar>();
  const judge::Points set = judge::points_of(given);
  outcome.is_clear = disguise.is_clear && (truth.dimension > 0 || disguise.noise == 0);
  outcome.describe(disguise);
  outcome.show("points", set);

  const Facets<Scalar> hull = enumerate_facets(given, disguise.options);
  outcome.fell_back = hull.report.fell_back;
  judge::Terms terms = terms_of<Scalar>(disguise.options, true);
  terms.magnitude = set.V.lpNorm<Eigen::Infinity>();
  const judge::Inequalities rows = judge::inequalities_of(hull);
  outcome.show("facets", rows);
  outcome.note(judge::outer_fault(rows, set, terms, hull.report.error));
  outcome.note(judge::inner_fault(rows, set, terms, lists_of(hull.incidence)));
  if (hull.bounded) outcome.note(judge::lattice_fault(hull.incidence, hull.dimension));
  outcome.require(hull.bounded == truth.bounded, "bounded and unbounded are mixed up");
  outcome.expect(!outcome.is_clear || counts(hull) == counts(truth),
                 "other counts than the whole numbers have");
  if (const auto verdict = verify(given, hull); !verdict) outcome.note("verify: " + verdict.message);

  for (const auto x : given.V.rowwise())
    outcome.require(contains(hull, x), "contains: a given point is outside");

  // A point again is redundant, whatever the noise.
  Generators<Scalar> more = given;
  more.V =
      stacked<Matrix<Scalar>>(given.V, given.V.row(random.between(0, static_cast<int>(given.V.rows()) - 1)));
  outcome.expect(counts(enumerate_facets(more, disguise.options)) == counts(hull),
                 "a redundant row changes the result");
  judge_pruned_points(given, truth, disguise, outcome);
}

/// Copies of some rows, moved out so far, or made so faint, that they stand for no bound.
template <class Scalar>
Matrix<Scalar> far_and_faint_rows(const Matrix<Scalar>& Hb, const Disguise& disguise, Random& random) {
  const Index d = Hb.cols() - 1;
  const double most = std::is_same_v<Scalar, float> ? 6 : 20;
  const double size = 16 * (disguise.map.norm() + disguise.shift.norm());
  Matrix<Scalar> rows(random.between(1, 2 * static_cast<int>(Hb.rows())), d + 1);
  for (auto row : rows.rowwise()) {
    VectorXd copy = Hb.row(random.between(0, static_cast<int>(Hb.rows()) - 1)).template cast<double>();
    copy(d) = std::abs(copy(d)) + copy.head(d).stableNorm() * size * power(random, 0, most);
    if (copy(d) > 0 && one_in(random, 2)) copy = std::ldexp(1.0, -std::ilogb(copy(d))) * copy;
    row = copy.cast<Scalar>();
    if (!row.allFinite() ||
        (row.head(d).array() != 0 && row.head(d).array().abs() < std::numeric_limits<Scalar>::min()).any())
      row.setZero();
  }
  return rows;
}

template <class Scalar>
void judge_pruned_rows(const Matrix<Scalar>& Hb, const Generators<long>& truth, const Disguise& disguise,
                       Outcome& outcome) {
  const Index d = Hb.cols() - 1;
  const auto kept = remove_redundant_inequalities(Matrix<Scalar>(Hb.leftCols(d)),
                                                  Matrix<Scalar>(Hb.rightCols(1)), disguise.options);
  if (outcome.is_clear) {
    outcome.require(truth.dimension < d || kept.dimension == d || !outcome.is_well_conditioned,
                    "redundancy: a solid is flat");
    outcome.expect(kept.dimension == truth.dimension && kept.kept.size() >= truth.facets.size(),
                   "redundancy: other counts than the whole numbers have");

    outcome.expect(kept.kept.size() <= truth.facets.size(), "redundancy: a row that only touches is kept");
  }
  const judge::Inequalities given{Hb.template cast<double>(), MatrixXd(0, d + 1)};
  const judge::Inequalities rest = judge::inequalities_of(kept);
  outcome.show("rows kept", rest);
  const auto reading = judge::exact_vertices(given);
  const bool is_bounded = reading.rays.rows() + reading.lines.rows() == 0;
  if (kept.dimension < 0) {
    outcome.require(reading.dimension < 0 || !disguise.keeps_bounds || truth.dimension < d,
                    "redundancy: the set is lost");
    return;
  }
  if (!is_bounded || !disguise.keeps_bounds || truth.rays.rows() + truth.lines.rows() > 0) return;
  const auto corners = judge::exact_vertices(rest);
  outcome.require(corners.dimension >= 0 && corners.rays.rows() + corners.lines.rows() == 0,
                  "redundancy: a bound is lost");
  judge::Terms terms = terms_of<Scalar>(disguise.options, false);
  // A dropped row may be off by the rounding of the rows that imply it, zeros or not.
  terms.precision *= 16;
  terms.zeros_are_exact = false;
  terms.tolerance *= 4;
  if (kept.dimension < d && corners.dimension >= 0)
    terms.flat_extent = judge::rounded_vertices(corners).lpNorm<Eigen::Infinity>();
  const auto holds = [&](const MatrixXd& sides, const MatrixXd& V) {
    return judge::outer_fault({sides, MatrixXd(0, d + 1)}, {V, MatrixXd(0, d), MatrixXd(0, d)}, terms,
                              std::numeric_limits<double>::max())
        .empty();
  };
  MatrixXd sides = given.Hb;
  MatrixXd V = judge::rounded_vertices(corners);
  if (holds(sides, V)) return;
  // That rounding does not depend on the units, so it is also measured where each coordinate reaches about 1.
  for (Index c = 0; c < d; ++c) {
    const double extent = V.col(c).lpNorm<Eigen::Infinity>();
    const double unit = extent > 0 ? std::ldexp(1, std::ilogb(extent)) : 1;
    V.col(c) /= unit;
    sides.col(c) *= unit;
  }
  terms.tolerance = terms.flat_extent = 0;
  outcome.require(holds(sides, V), "redundancy: a side is lost");
}

template <class Scalar>
void from_inequalities(Random& random, Outcome& outcome) {
  const int d = random.between(1, 4);
  const Points whole = disguises::some_inequalities(random, d);
  const Generators<long> truth =
      facetry::enumerate_vertices(Points(whole.leftCols(d)), Points(whole.rightCols(1)));
  // An empty set of rows that all but meet along a direction has noise without end there too.
  const auto recession =
      facetry::enumerate_vertices(Points(whole.leftCols(d)), Points(Points::Zero(whole.rows(), 1)));
  const bool bounded = recession.dimension == 0;
  const Disguise disguise(random, d, std::numeric_limits<Scalar>::epsilon(), !bounded);
  const Matrix<Scalar> Hb =
      disguise.inequalities(whole, random, std::is_same_v<Scalar, float> ? 3 : 30).template cast<Scalar>();
  const judge::Inequalities rows{Hb.template cast<double>(), MatrixXd(0, d + 1)};
  outcome.is_clear = disguise.is_clear;
  outcome.describe(disguise);
  outcome.show("inequalities", rows);

  const auto solve = [&](const Matrix<Scalar>& all) {
    return facetry::enumerate_vertices(Matrix<Scalar>(all.leftCols(d)), Matrix<Scalar>(all.rightCols(1)),
                                       disguise.options);
  };
  const Generators<Scalar> result = solve(Hb);
  outcome.fell_back = result.report.fell_back;
  judge::Terms terms = terms_of<Scalar>(disguise.options, false);
  const judge::Points set = judge::points_of(result);
  outcome.show("vertices", set);
  if (result.dimension >= 0 && result.dimension < d) terms.flat_extent = set.V.lpNorm<Eigen::Infinity>();
  const bool is_bounded = result.rays.rows() + result.lines.rows() == 0;
  if (result.dimension >= 0) {
    outcome.note(judge::outer_fault(rows, set, terms, result.report.error));
    const facetry::Incidence on = result.incidence.transposed(static_cast<std::size_t>(Hb.rows()));
    auto lists = lists_of(on);
    // Of a flat set, the rows that are equations are not listed. They touch every point.
    for (std::size_t f = 0; f < lists.size() && result.dimension < d; ++f) {
      const VectorXd row = rows.Hb.row(static_cast<Index>(f));
      for (int i = 0; i < set.V.rows(); ++i) {
        if (std::abs(judge::excess(row, set.V.row(i))) <= terms.allowance(row, set.V.row(i), 1))
          lists[f].push_back(i);
      }
    }
    outcome.note(judge::inner_fault(rows, set, terms, lists));
    if (is_bounded) outcome.note(judge::lattice_fault(result.incidence, result.dimension));
  } else if (disguise.keeps_bounds && truth.dimension == d) {
    outcome.require(judge::exact_vertices(rows).dimension < 0, "the set is lost");
  }
  outcome.require(is_bounded || !bounded || !disguise.keeps_bounds || result.report.opened_by_tolerance,
                  "a bound is lost");
  outcome.require(
      truth.dimension < d || result.dimension == d || !outcome.is_clear || !outcome.is_well_conditioned,
      "a solid is flat");
  outcome.expect(!outcome.is_clear || counts(result) == counts(truth),
                 "other counts than the whole numbers have");
  if (const auto verdict = verify(Matrix<Scalar>(Hb.leftCols(d)), Matrix<Scalar>(Hb.rightCols(1)), result);
      !verdict)
    outcome.note("verify: " + verdict.message);

  const auto more = stacked<Matrix<Scalar>>(Hb, far_and_faint_rows(Hb, disguise, random));
  outcome.show("far and faint rows", more.bottomRows(more.rows() - Hb.rows()).template cast<double>());
  outcome.expect(counts(solve(more)) == counts(result), "a redundant row changes the result");
  judge_pruned_rows(one_in(random, 2) ? Hb : more, truth, disguise, outcome);
}

/// `W + A W + A^2 W + ...` for a stable map, each term and each sum as a `Facets`, against the sum of the
/// supports of the terms.
template <class Scalar>
void from_a_chain(Random& random, Outcome& outcome) {
  const int d = random.between(2, 3);
  MatrixXd triangle = random.noise(d, d).triangularView<Eigen::Upper>();
  triangle.diagonal() *= 0.95;
  const MatrixXd turn = random.rotation(d);
  const Matrix<Scalar> A = (turn * triangle * turn.transpose()).cast<Scalar>();
  const Matrix<Scalar> W =
      ((2 * shapes::cube(d).array() - 1).cast<double>() * power(random, -6, 6)).matrix().cast<Scalar>();
  outcome.show("A and W", stacked(A, W).template cast<double>());

  const MatrixXd directions = random.sphere(4, d);
  // Whole numbers over powers of two: each direction, pulled back through the maps so far.
  const judge::Exact exact_directions(directions);
  const judge::Exact entries(A.template cast<double>().reshaped().transpose());
  const judge::Whole exact_map = entries.numbers.reshaped(d, d);
  judge::Whole pulled = exact_directions.numbers;
  facetry::Vector<facetry::Integer> supports(4);
  Facets<Scalar> term = facetry::enumerate_facets(W);
  Facets<Scalar> sum = term;
  const int steps = d == 2 ? random.between(2, 24) : random.between(2, 4);
  for (int step = 0; step <= steps; ++step, pulled = pulled * exact_map) {
    if (step > 0) {
      term = affine_image(term, A);
      sum = minkowski_sum(sum, term);
    }
    outcome.fell_back = outcome.fell_back || sum.report.fell_back;
    outcome.require(term.bounded && sum.bounded && sum.dimension == d, "a chain loses a bound");
    for (Index k = 0; k < 4; ++k)
      supports(k) = (supports(k) << -entries.exponents(0)) + pulled.row(k).cwiseAbs().sum();
  }
  const judge::Inequalities rows = judge::inequalities_of(sum);
  const MatrixXd corners = judge::rounded_vertices(judge::exact_vertices(rows));
  for (Index k = 0; k < 4; ++k) {
    const double support = -W(0, 0) * supports(k).template to_real<double>(exact_directions.exponents(k) +
                                                                           steps * entries.exponents(0));
    const double drift = std::abs((corners * directions.row(k).transpose()).maxCoeff() - support);
    outcome.require(drift <= sum.report.error, "a chain drifts beyond its error");
  }
  const double size = corners.lpNorm<Eigen::Infinity>();
  outcome.require(sum.report.error <= (std::is_same_v<Scalar, float> ? 0.05 : 1e-9) * size,
                  "a chain reports a useless error");
}

/// Runs the case of `seed`, and gives the name of its family.
inline const char* run_case(int seed, Outcome& outcome) {
  using Family = std::pair<const char*, void (*)(Random&, Outcome&)>;
  const std::vector<Family> conversions{{"double generators", from_generators<double>},
                                        {"double inequalities", from_inequalities<double>},
                                        {"float generators", from_generators<float>},
                                        {"float inequalities", from_inequalities<float>}};
  const std::vector<Family> chains{{"double chains", from_a_chain<double>},
                                   {"float chains", from_a_chain<float>}};
  const auto& [name, run] = seed % 25 == 0 ? chains[static_cast<std::size_t>(seed % 2)]
                                           : conversions[static_cast<std::size_t>(seed % 4)];
  Random random(seed);
  if (outcome.wants_input) std::cout << name << ": ";
  try {
    run(random, outcome);
  } catch (const facetry::Error& error) {
    outcome.fault = error.what();
  }
  return name;
}

}  // namespace contract
