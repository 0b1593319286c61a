// A polyhedron as a value, which computes a description only when it is asked for one.
#pragma once

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "../detail/polyhedron/measures.hpp"
#include "../detail/polyhedron/sources.hpp"
#include "../options.hpp"
#include "../quotient.hpp"
#include "../results.hpp"

namespace facetry {
namespace detail {
struct PolyhedronAccess;
}  // namespace detail

/// The points with `lower <= x <= upper`.
template <class Scalar>
struct Box {
  Vector<Quotient<Scalar>> lower;
  Vector<Quotient<Scalar>> upper;
};

template <class Scalar>
struct Ball {
  Vector<Quotient<Scalar>> centre;
  Quotient<Scalar> radius;
};

/// A convex polyhedron, which may be empty, flat or unbounded. It never changes, copies are cheap and share
/// what has been computed, and any number of threads may use it at once.
///
/// The tolerance and the precision are properties of its numbers: it takes them when it is made, and hands
/// them on to the sets that are made from it. So it does with the method, the threads and the limits, which a
/// later call may replace. Every function throws `InvalidInput` on NaN, infinity or mismatched shapes.
template <class Scalar>
class Polyhedron {
 public:
  static_assert(!detail::is_rounded<Scalar>,
                "facetry: Polyhedron needs an exact scalar, or float, double or long double");

  /// The empty set with no coordinates.
  Polyhedron() : Polyhedron(empty(0)) {}

  /// From a result, with the error that it reports.
  explicit Polyhedron(const Facets<Scalar>& facets, const Options& options = {})
      : Polyhedron(detail::form_of_facets(facets, options)) {}
  explicit Polyhedron(const Generators<Scalar>& generators, const Options& options = {})
      : Polyhedron(detail::form_of_generators(generators, options)) {}

  // A move would leave a polyhedron that is no set, and would save next to nothing.
  Polyhedron(const Polyhedron&) = default;
  Polyhedron& operator=(const Polyhedron&) = default;

  /// The hull of the rows of `V` (n x d).
  static Polyhedron from_points(const Matrix<Scalar>& V, const Options& options = {}) {
    return from_points(V, Matrix<Scalar>(), Matrix<Scalar>(), options);
  }

  /// `conv(V) + cone(rays) + span(lines)`. Directions without any point are a cone at the origin.
  static Polyhedron from_points(const Matrix<Scalar>& V, const Matrix<Scalar>& rays,
                                const Matrix<Scalar>& lines = {}, const Options& options = {}) {
    return Polyhedron(Generators<Scalar>{V, {}, rays, lines, -1, {}, {}, {}, {}}, options);
  }

  /// `{x : H x <= b}`. A row whose `b` is infinity is left out.
  static Polyhedron from_inequalities(const Matrix<Scalar>& H, const Matrix<Scalar>& b,
                                      const Options& options = {}) {
    return from_inequalities(H, b, Matrix<Scalar>(), Matrix<Scalar>(), options);
  }

  /// `{x : H x <= b, Heq x = beq}`.
  static Polyhedron from_inequalities(const Matrix<Scalar>& H, const Matrix<Scalar>& b,
                                      const Matrix<Scalar>& Heq, const Matrix<Scalar>& beq,
                                      const Options& options = {}) {
    return Polyhedron(detail::form_of_rows(H, b, Heq, beq, options));
  }

  /// `{x : lower <= x <= upper}`, for two vectors. A floating bound may be infinite.
  static Polyhedron box(const Matrix<Scalar>& lower, const Matrix<Scalar>& upper,
                        const Options& options = {}) {
    return Polyhedron(detail::form_of_box(lower, upper, options));
  }

  /// `centre` plus the sum of the segments from `-g` to `g`, for the rows `g` of `generators` (n x d).
  static Polyhedron zonotope(const Matrix<Scalar>& centre, const Matrix<Scalar>& generators,
                             const Options& options = {}) {
    return Polyhedron(
        detail::form_of_zonotope<Held>(detail::vector_in_field<Held>(centre, "the centre", centre.size()),
                                       detail::held(generators, "G"), options));
  }

  static Polyhedron empty(Eigen::Index d) {
    return from_points(Matrix<Scalar>(0, detail::checked_coordinates(d)));
  }
  static Polyhedron whole_space(Eigen::Index d) {
    return from_inequalities(Matrix<Scalar>(0, detail::checked_coordinates(d)), Matrix<Scalar>());
  }

  /// The dimension of the space.
  Eigen::Index coordinates() const { return set().form().d; }

  /// Its inequalities and equations, with none to spare. The reference is good while any copy lives. Where
  /// the index lists are not empty, they name rows of `generators()`.
  const Facets<Scalar>& facets(const Options& options = {}) const {
    return call(options, [&](detail::Context& context) -> const Facets<Scalar>& {
      return in_scalar(set().facets(context), shared_->facets, context);
    });
  }

  /// Its vertices, rays and lines, likewise.
  const Generators<Scalar>& generators(const Options& options = {}) const {
    return call(options, [&](detail::Context& context) -> const Generators<Scalar>& {
      return in_scalar(set().described(context).generators, shared_->generators, context);
    });
  }

  /// Whether that description has been computed.
  bool has_facets() const { return set().known_facets() != nullptr; }
  bool has_generators() const { return set().known_generators() != nullptr; }

  bool is_empty(const Options& options = {}) const {
    return call(options, [&](detail::Context& context) { return set().is_empty(context); });
  }

  /// The empty set is bounded.
  bool is_bounded(const Options& options = {}) const {
    return call(options, [&](detail::Context& context) { return set().is_bounded(context); });
  }

  /// Of the set; -1 when it is empty.
  int dimension(const Options& options = {}) const {
    return call(options, [&](detail::Context& context) { return set().dimension(context); });
  }

  /// The largest `u . x` over the set. For floating scalars that is infinity if there is no largest, and
  /// minus infinity if the set is empty; exact scalars throw `InvalidInput` then.
  template <class Derived>
  Quotient<Scalar> support(const Eigen::MatrixBase<Derived>& u, const Options& options = {}) const {
    const auto direction = detail::vector_in_field<Held>(u, "u", coordinates());
    return with_support(options, [&](Support& function) {
      return detail::bound_in<Scalar>(
          detail::reach_or_infinity(function, [&](Support& f) { return f.farthest(direction); }));
    });
  }

  /// A point where `u . x` is largest, or nothing if the set is empty or has no largest.
  template <class Derived>
  std::optional<Vector<Quotient<Scalar>>> support_point(const Eigen::MatrixBase<Derived>& u,
                                                        const Options& options = {}) const {
    const auto direction = detail::vector_in_field<Held>(u, "u", coordinates());
    return with_support(options, [&](Support& function) -> std::optional<Vector<Quotient<Scalar>>> {
      const auto reach = function.is_empty() ? std::nullopt : function.farthest(direction);
      if (!reach) return std::nullopt;
      return detail::point_in<Scalar>(reach->point.data(), coordinates());
    });
  }

  /// The least box that holds it. Where it is empty or unbounded, the bounds are as for `support`.
  Box<Scalar> bounding_box(const Options& options = {}) const {
    return with_support(options, [&](Support& function) {
      Box<Scalar> bounds{Vector<Quotient<Scalar>>(coordinates()), Vector<Quotient<Scalar>>(coordinates())};
      for (Eigen::Index j = 0; j < coordinates(); ++j) {
        const auto reach = [&](int sign) {
          return detail::reach_or_infinity(function, [&](Support& f) { return f.farthest(j, sign); });
        };
        bounds.lower(j) = detail::bound_in<Scalar>(0 - reach(-1));
        bounds.upper(j) = detail::bound_in<Scalar>(reach(1));
      }
      return bounds;
    });
  }

  /// A largest ball inside it, whose radius is 0 for a flat set. For exact scalars the ball is inside, and
  /// the radius is exact or short by a share of 2^-64. Throws `InvalidInput` if the set is empty or has no
  /// largest.
  Ball<Scalar> chebyshev_ball(const Options& options = {}) const {
    const auto ball =
        call(options, [&](detail::Context& context) { return detail::largest_ball(set(), context); });
    return {detail::point_in<Scalar>(ball.data(), coordinates()),
            detail::from_field<Scalar>(ball.back(), "the radius")};
  }

 private:
  friend struct detail::PolyhedronAccess;
  using Held = detail::HeldScalar<Scalar>;
  using Support = detail::SupportFunction<Held>;

  struct Shared {
    explicit Shared(detail::Form<Held> form) : set(std::move(form)) {}

    detail::Set<Held> set;
    detail::Once<Facets<Scalar>> facets;  // these two serve a scalar that the set is not held in
    detail::Once<Generators<Scalar>> generators;
  };

  explicit Polyhedron(detail::Form<Held> form) : shared_(std::make_shared<const Shared>(std::move(form))) {}

  const detail::Set<Held>& set() const { return shared_->set; }

  template <class Body>
  decltype(auto) call(const Options& options, const Body& body) const {
    const Options own = detail::options_for(set().form().options, options);
    detail::Context context(own);
    return body(context);
  }

  template <class Body>
  auto with_support(const Options& options, const Body& body) const {
    return call(options, [&](detail::Context& context) {
      Support function(set().form(), context);
      return body(function);
    });
  }

  template <template <class> class Result>
  static const Result<Scalar>& in_scalar(const Result<Held>& result,
                                         [[maybe_unused]] const detail::Once<Result<Scalar>>& copy,
                                         [[maybe_unused]] detail::Context& context) {
    if constexpr (std::is_same_v<Scalar, Held>) {
      return result;
    } else {
      return copy.get([&] { return detail::in_scalar<Scalar>(result); }, context);
    }
  }

  std::shared_ptr<const Shared> shared_;
};

namespace detail {

/// How the operations reach into a `Polyhedron`.
struct PolyhedronAccess {
  template <class Scalar>
  static const Set<HeldScalar<Scalar>>& set(const Polyhedron<Scalar>& P) {
    return P.set();
  }

  /// `body(set, context)`, as a call on `P`.
  template <class Scalar, class Body>
  static auto ask(const Polyhedron<Scalar>& P, const Options& options, const Body& body) {
    return P.call(options, [&](Context& context) { return body(P.set(), context); });
  }

  /// The same for a `body` that gives a form.
  template <class Scalar, class Body>
  static Polyhedron<Scalar> make(const Polyhedron<Scalar>& P, const Options& options, const Body& body) {
    return Polyhedron<Scalar>(ask(P, options, body));
  }

  template <class Scalar, class Operation>
  static Polyhedron<Scalar> join(const Polyhedron<Scalar>& P, const Polyhedron<Scalar>& Q,
                                 const Options& options, const Operation& operation) {
    return make(P, options,
                [&](const auto& first, Context& context) { return operation(first, Q.set(), context); });
  }
};

}  // namespace detail
}  // namespace facetry
