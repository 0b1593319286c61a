// What travels from stage to stage with the matrices: the options, the frame and the noise level of the
// points.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "../../faces/neighbours.hpp"
#include "../../frame/homogenise.hpp"
#include "../rounded_road.hpp"
#include "stage_work.hpp"

namespace facetry::detail {

/// Builds the stages as steps of a conversion. See core/algorithm_2_1.hpp.
struct Algorithm21;

/// For each of `points` rows, its neighbours on `hull`.
template <class Number>
Incidence edges_of(const Hull<Number>& hull, Index points, Context& context) {
  const Incidence through = hull.incidence.transposed(to_size(points));
  Incidence corners;
  for (const int vertex : hull.extreme) corners.push_back(through[vertex]);
  const Incidence beside =
      hull.extreme.size() < 2
          ? Incidence()
          : renumbered(neighbours_of(corners, hull.planes.rows(), pointed_rank(hull), context), hull.extreme);
  Incidence lists;
  for (Index k = 0, next = 0; k < points; ++k) {
    const bool is_vertex = next < hull.extreme.size() && hull.extreme[next] == k;
    lists.push_back(is_vertex ? beside[next++] : IndexRange(nullptr, nullptr));
  }
  return lists;
}

/// The result of a search: the certified hull of the points, and its graph.
template <class Number>
struct Skeleton {
  Hull<Number> hull;
  Incidence edges;
  Report report;
};

template <class Scalar>
class StageInput {
 public:
  using Number = NumberFor<Scalar>;

  StageInput(Problem<Number> problem, Context& context)
      : options_(context.options()), size_(problem.cone.rows.rows()), width_(problem.cone.rows.width()) {
    if constexpr (is_rounded<Scalar>) numbers_ = problem.cone;
    double rounding = 0;
    if constexpr (is_floating<Scalar>) rounding = static_cast<double>(epsilon<Scalar>);
    if (size_ > 0) work_.emplace(std::move(problem), rounding, context);
  }

  /// For the rows of `points`, which errors call `name`.
  static std::shared_ptr<const StageInput> of(const Matrix<Scalar>& points, const char* name,
                                              Options options) {
    options.method = Method::branch_search;
    Context context(options);
    Cone<Number> cone{{0, points.cols() + 1}, {0, points.cols() + 1}};
    append_rows(
        cone.rows, points, name, [](Index /*row*/) { return Scalar(1); }, &context);
    return std::make_shared<const StageInput>(
        Problem<Number>{std::move(cone), Given::generators, points.rows(), false}, context);
  }

  const Options& options() const { return options_; }
  Index size() const { return size_; }
  /// There must be a point.
  const StageWork<Number>& work() const { return *work_; }

  /// Whether the theorems can speak for the scalar's rounding level. For a wide floating scalar they see the
  /// numbers exactly as given, and only the merged hull can.
  bool has_own_tests() const { return size_ > 0 && !is_rounded<Scalar>; }

  /// Stages 4 and 5 on points. `D` may be null.
  Skeleton<Number> skeleton(const Incidence* D) const {
    Context context(options_);
    context.report().method = Method::branch_search;
    Hull<Number> hull{{0, width_}, {0, width_}, {}, {}};
    if (size_ == 0) return {std::move(hull), {}, context.report()};
    if constexpr (is_rounded<Scalar>) {
      hull = RoundedRoad<Scalar>::hull(numbers_, Given::generators, false, context);
    } else {
      hull = work_->facets(work_->search(D, context), context);
    }
    if (pointed_rank(hull) < 2) {  // the one plane of a single point is at infinity
      hull.planes.resize(0);
      hull.incidence = {};
    }
    Incidence edges = edges_of(hull, size_, context);
    return {std::move(hull), std::move(edges), context.report()};
  }

  /// Whether the certified hull has an edge between two points, or between vertices that they repeat. It is
  /// found by the first call.
  bool is_certified_edge(int i, int j) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!edges_) edges_ = skeleton(nullptr).edges;
    const auto vertex_at = [&](int k) {
      for (int v = 0; v < size_ && (*edges_)[k].empty(); ++v) {
        if (!(*edges_)[v].empty() && work_->same_point(v, k)) return v;
      }
      return k;
    };
    const IndexRange row = (*edges_)[vertex_at(i)];
    return std::binary_search(row.begin(), row.end(), vertex_at(j));
  }

 private:
  Options options_;
  Index size_;
  Index width_;
  Cone<Number> numbers_;  // only of a wide floating scalar
  std::optional<StageWork<Number>> work_;
  mutable std::mutex mutex_;
  mutable std::optional<Incidence> edges_;
};

inline void require_row(Index row, Index rows) {
  if (row >= 0 && row < rows) return;
  throw InvalidInput("there is no point " + std::to_string(row) + " among " + std::to_string(rows) +
                     " points");
}

}  // namespace facetry::detail
