// A hull that takes more points, or more half-spaces, at the cost of what they change.
#pragma once

#include <string>
#include <type_traits>

#include "detail/polyhedron/growing.hpp"
#include "detail/polyhedron/sources.hpp"
#include "options.hpp"
#include "results.hpp"

namespace facetry {

/// `add` grows the set and `cut` shrinks it, in any order. It may be empty, flat or unbounded on the way.
///
/// The tolerance and the precision are those given at the start, and so is each limit that a call does not
/// give. If a limit stops a call, its rows stay, and the next call goes on with them. One thread uses it at a
/// time.
template <class Scalar>
class GrowingHull {
 public:
  static_assert(!detail::is_rounded<Scalar>,
                "facetry: GrowingHull needs an exact scalar, or float, double or long double");

  /// The empty set, with `d` coordinates.
  explicit GrowingHull(Eigen::Index d, const Options& options = {})
      : GrowingHull(d, detail::Given::generators, options) {}

  /// All of space, ready to be cut.
  static GrowingHull whole_space(Eigen::Index d, const Options& options = {}) {
    return GrowingHull(d, detail::Given::inequalities, options);
  }

  Eigen::Index coordinates() const { return state_.coordinates(); }

  /// Takes the hull with the rows of `points` (n x d), or with one point as a column. Throws `InvalidInput`,
  /// and changes nothing, on NaN, infinity or mismatched shapes.
  template <class Derived>
  void add(const Eigen::MatrixBase<Derived>& points, const Options& options = {}) {
    add(points, Matrix<Scalar>(), options);
  }

  /// The same with further rays.
  template <class DerivedV, class DerivedR>
  void add(const Eigen::MatrixBase<DerivedV>& points, const Eigen::MatrixBase<DerivedR>& rays,
           const Options& options = {}) {
    const Options own = state_.options_of(options);
    detail::Context context(own);
    Cone more = no_rows();
    detail::append_points(
        more.rows, as_rows(points, "points"), [](Eigen::Index /*row*/) { return Scalar(1); }, &context);
    detail::append_directions(more.rows, as_rows(rays, "rays"), "rays", &context);
    state_.add(more, detail::Given::generators, context);
  }

  /// Keeps the part where `H x <= b`.
  template <class DerivedH, class DerivedB>
  void cut(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
           const Options& options = {}) {
    const Options own = state_.options_of(options);
    detail::Context context(own);
    Cone more = no_rows();
    detail::append_constraints(more.rows, as_rows(H, "H"), "H", b, "b", &context);
    state_.add(more, detail::Given::inequalities, context);
  }

  /// Keeps the part where `h . x <= b`.
  template <class Derived>
  void cut(const Eigen::MatrixBase<Derived>& h, const Scalar& b, const Options& options = {}) {
    cut(h, Matrix<Scalar>::Constant(1, 1, b), options);
  }

  /// The index lists name the points and rays in the order that they were added. A cut makes new vertices, so
  /// from then on they name the rows that `generators()` had after the last cut, and then those added since.
  Facets<Scalar> facets(const Options& options = {}) {
    const Options own = state_.options_of(options);
    detail::Context context(own);
    return detail::in_scalar<Scalar>(state_.facets(context));
  }

  /// The index lists name the rows that `facets()` had after the last `add`, and then the cuts since.
  Generators<Scalar> generators(const Options& options = {}) {
    const Options own = state_.options_of(options);
    detail::Context context(own);
    return detail::in_scalar<Scalar>(state_.generators(context));
  }

 private:
  using Cone = detail::Cone<detail::NumberFor<Scalar>>;

  GrowingHull(Eigen::Index d, detail::Given given, const Options& options)
      : state_(detail::checked_coordinates(d), given, detail::checked(options)) {}

  Cone no_rows() const { return {{0, coordinates() + 1}, {0, coordinates() + 1}}; }

  template <class Derived>
  Matrix<Scalar> as_rows(const Eigen::MatrixBase<Derived>& given, const char* name) const {
    static_assert(std::is_same_v<Scalar, typename Derived::Scalar>,
                  "the rows must have the scalar type of the hull");
    Matrix<Scalar> rows = given;
    if (rows.cols() == 1 && rows.rows() == coordinates()) rows.resize(1, coordinates());
    detail::require_columns(rows, name, coordinates(), "the hull");
    return rows;
  }

  detail::Growing<detail::HeldScalar<Scalar>> state_;
};

}  // namespace facetry
