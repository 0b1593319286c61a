// The work of the five stages on the library's own numbers, which FACETRY_SEPARATE_COMPILATION compiles once.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "working_rows.hpp"

namespace facetry::detail {

/// Pairs and lists are of the points of the section, which for a polytope are the caller's rows.
template <class Number>
class StageWork {
 public:
  /// Stage 1. The cone has a row, and `epsilon` is that of the caller's scalar.
  StageWork(Problem<Number> problem, double epsilon, Context& context);

  /// Stage 2. Gives nothing if a floating answer, yes or no, is too close to be confirmed.
  std::optional<EdgeProof> test(int i, int j, Context& context) const;
  ProjectionVerdict project(int i, int j, const Context& context) const;
  bool same_point(int i, int j) const;
  /// The points that take part in the theorems: those off the segment.
  Array<int> off_segment(int i, int j, const Context& context) const;

  /// Stage 3. A repeat of an earlier point has no edges. Gives nothing unless every answer is confirmed.
  std::optional<Incidence> test_all_pairs(Context& context) const;
  bool are_all_pairs_cheap() const;

  /// Stage 4. `D` may be null. Gives nothing if there is nothing to search, or the decisions do not fit.
  std::optional<Boundary<Number>> search(const Incidence* D, Context& context) const;

  /// Stage 5, for generators and for inequalities.
  Hull<Number> facets(std::optional<Boundary<Number>> found, Context& context) const;
  Hull<Number> vertices(std::optional<Boundary<Number>> found, Context& context) const;

 private:
  using Test = branch::EdgeTest<Number>;

  const branch::Chart<Number>* chart() const { return section_ ? section_->chart() : nullptr; }
  std::optional<EdgeProof> test_pair(Test& test, int i, int j, branch::Counts& counts) const;

  std::conditional_t<is_exact<Number>, ExactWorkingRows, FloatingWorkingRows<Number>> working_;
  std::optional<branch::Section<Number>> section_;
  Array<int> all_;
};

template <class Number>
StageWork<Number>::StageWork(Problem<Number> problem, double epsilon, Context& context)
    : working_(std::move(problem), epsilon, context) {
  if (working_.has_faces())
    section_.emplace(working_.rows(), working_.tolerance(), branch::Units::common, context);
  if (chart() != nullptr) all_ = sequence(chart()->size());
}

// A yes needs a plane that clears all other points by far more than their noise, and a no needs a mean of
// them that is on the line of the pair within the allowance.
template <class Number>
std::optional<EdgeProof> StageWork<Number>::test_pair(Test& test, int i, int j,
                                                      branch::Counts& counts) const {
  const EdgeProof proof = test.test(i, j, all_, counts);
  if constexpr (is_floating<Number>) {
    if (!working_.are_points()) return proof;  // nobody but the search sees it
    const auto is_on_line = [&](int k) { return working_.is_on_line(Mixture(1, {k, 1.0}), i, j); };
    bool confirmed = false;
    if (proof != EdgeProof::none) {
      confirmed =
          test.is_clear_edge() && std::all_of(test.on_segment().begin(), test.on_segment().end(), is_on_line);
    } else if (same_point(i, j)) {
      confirmed = working_.is_on_line(Mixture(1, {j, 1.0}), i, i);
    } else {
      confirmed = working_.is_on_line(test.obstacle(), i, j);
    }
    if (!confirmed) return std::nullopt;
  }
  return proof;
}

template <class Number>
std::optional<EdgeProof> StageWork<Number>::test(int i, int j, Context& context) const {
  if (chart() == nullptr) return is_exact<Number> ? std::optional(EdgeProof::none) : std::nullopt;
  if (!working_.can_be_searched()) return std::nullopt;
  Test test(*chart(), context);
  branch::Counts counts;
  return test_pair(test, i, j, counts);
}

template <class Number>
ProjectionVerdict StageWork<Number>::project(int i, int j, const Context& context) const {
  if (chart() == nullptr) return ProjectionVerdict::not_edge;
  Test test(*chart(), context);
  return test.choose(i, j, all_) ? test.project() : ProjectionVerdict::not_edge;
}

template <class Number>
bool StageWork<Number>::same_point(int i, int j) const {
  return chart() == nullptr || chart()->same_point(i, j);
}

template <class Number>
Array<int> StageWork<Number>::off_segment(int i, int j, const Context& context) const {
  if (same_point(i, j)) return {};
  Test test(*chart(), context);
  test.choose(i, j, all_);
  return test.others();
}

template <class Number>
bool StageWork<Number>::are_all_pairs_cheap() const {
  return chart() != nullptr && tuning::are_all_pairs_cheap(chart()->size(), chart()->dimension());
}

template <class Number>
std::optional<Incidence> StageWork<Number>::test_all_pairs(Context& context) const {
  if (chart() == nullptr || !working_.can_be_searched()) return std::nullopt;
  Array<int> distinct;
  for (const int k : all_) {
    if (k % 64 == 0) context.poll();
    const int first = chart()->first_repeat(k);
    if (first == k) distinct.push_back(k);
    // Which of two points that are nearly the same is the vertex is for the certified hull to say.
    if constexpr (is_floating<Number>) {
      if (working_.are_points() && !working_.are_identical(first, k)) return std::nullopt;
    }
  }
  return branch::test_all_pairs(
      *chart(), distinct,
      [&](Test& test, int i, int j, branch::Counts& counts) { return test_pair(test, i, j, counts); },
      context);
}

template <class Number>
std::optional<Boundary<Number>> StageWork<Number>::search(const Incidence* D, Context& context) const {
  if (!section_ || !working_.can_be_searched()) return std::nullopt;
  BranchEngine<Number> engine(*section_, D, context);
  if (engine.advance(unlimited) != EngineState::done) return std::nullopt;
  note_engine(Engine::branch_search, context);
  return engine.release();
}

template <class Number>
Hull<Number> StageWork<Number>::facets(std::optional<Boundary<Number>> found, Context& context) const {
  return working_.template hull<Given::generators>(std::move(found), context);
}

template <class Number>
Hull<Number> StageWork<Number>::vertices(std::optional<Boundary<Number>> found, Context& context) const {
  return working_.template hull<Given::inequalities>(std::move(found), context);
}

#ifdef FACETRY_SEPARATE_COMPILATION
extern template class StageWork<Integer>;
extern template class StageWork<double>;
extern template class StageWork<long double>;
#endif

}  // namespace facetry::detail
