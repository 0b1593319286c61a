// Offers a conversion to the short road for two and three dimensions.
#pragma once

#include <algorithm>
#include <cfloat>
#include <type_traits>

#include "../../results.hpp"
#include "../frame/homogenise.hpp"
#include "core/low.hpp"

namespace facetry::detail {

/// Its exact signs need every operation to be rounded to a double.
template <class Scalar>
inline constexpr bool has_low_road = FLT_EVAL_METHOD == 0 &&
                                     (std::is_same_v<Scalar, double> || std::is_same_v<Scalar, float>);

/// `matrix` is `readable`. A vector is seen as a column.
template <class Derived>
MatrixView view_of(const Derived& matrix) {
  constexpr bool is_float = std::is_same_v<typename Derived::Scalar, float>;
  if (matrix.rows() == 1) return {matrix.data(), is_float, matrix.cols(), matrix.colStride(), 0};
  return {matrix.data(), is_float, matrix.rows(), matrix.rowStride(), matrix.colStride()};
}

/// For a scalar that has no short road, the answer does not matter.
template <class Scalar>
bool are_ones([[maybe_unused]] const Vector<Scalar>& denominators) {
  if constexpr (has_low_road<Scalar>)
    return std::all_of(denominators.data(), denominators.data() + denominators.size(),
                       [](Scalar x) { return x == 1; });
  return false;
}

inline bool may_take_low_road(Index rows, Index d, const Options& options) {
  constexpr Index most_rows = Index{1} << 27;  // so that the edges of the triangles can be numbered
  const Overrides& overrides = options.detail_overrides;
  return (d == 2 || d == 3) && rows > d && rows <= most_rows && options.method != Method::branch_search &&
         options.tolerance != 0.0 && !overrides.no_low_road && !overrides.merge && !overrides.early_oracle &&
         overrides.engine == ForcedEngine::none;
}

/// Runs `find(accuracy, output)` for a result that has `matrix` with `d` columns, and `column` beside it.
template <class Scalar, class Find>
bool take_low_road(Index d, Matrix<Scalar>& matrix, Vector<Scalar>& column, std::vector<int>& extreme,
                   Incidence& incidence, Context& context, const Find& find) {
  const auto make_room = [&](Index rows) {
    matrix.resize(rows, d);
    column.resize(rows);
    return low::Output::Room{matrix.data(), column.data(), matrix.rowStride(), matrix.colStride()};
  };
  if (find(accuracy_of<Scalar>(context.options()),
           {std::is_same_v<Scalar, float>, make_room, extreme, incidence}))
    return true;
  context.report().planes = context.report().exact_signs = 0;
  return false;
}

/// Fills in an empty `hull` and returns true, or leaves it as it is. `V` is `readable`.
template <class Derived, class Scalar>
bool low_facets(const Derived& V, Facets<Scalar>& hull, Context& context) {
  if constexpr (has_low_road<Scalar>) {
    const Index d = V.cols();
    const auto find = [&](const Accuracy<double>& accuracy, const low::Output& output) {
      return (d == 2 ? low::find_facets<2> : low::find_facets<3>)(view_of(V), accuracy, output, context);
    };
    if (may_take_low_road(V.rows(), d, context.options()) &&
        take_low_road(d, hull.H, hull.b, hull.vertices, hull.incidence, context, find)) {
      hull.Heq.resize(0, d);
      hull.dimension = to_int(d);
      hull.report = context.report();
      return true;
    }
  }
  return false;
}

/// The same for `H x <= b`.
template <class DerivedH, class DerivedB, class Scalar>
bool low_vertices(const DerivedH& H, const DerivedB& b, Generators<Scalar>& result, Context& context) {
  if constexpr (has_low_road<Scalar>) {
    const Index d = H.cols();
    const auto find = [&](const Accuracy<double>& accuracy, const low::Output& output) {
      return (d == 2 ? low::find_vertices<2> : low::find_vertices<3>)(view_of(H), view_of(b), accuracy,
                                                                      output, context);
    };
    if (may_take_low_road(H.rows(), d, context.options()) && b.size() == H.rows() &&
        std::min(b.rows(), b.cols()) == 1 &&
        take_low_road(d, result.V, result.denominators, result.facets, result.incidence, context, find)) {
      result.rays.resize(0, d);
      result.lines.resize(0, d);
      result.dimension = to_int(d);
      result.report = context.report();
      return true;
    }
  }
  return false;
}

}  // namespace facetry::detail
