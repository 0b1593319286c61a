// Between a streamed run and the caller's callback.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "../drive/assemble/facets.hpp"
#include "../drive/assemble/generators.hpp"
#include "../drive/core/stream.hpp"
#include "../run/ranks.hpp"
#include "exact_rows.hpp"

namespace facetry::detail {

/// A batch has, for each row, its plane and its list.
template <class Row>
class RowOutlet final : public stream::Outlet {
 public:
  RowOutlet(const GivenCone& given, FunctionRef<bool(const Row&)> visit)
      : layout_(given.layout), plane_(given.cone.rows.width()), visit_(visit) {}

  std::string content() const override { return "rows for a callback"; }

  void encode(const Integer* plane, Index width, IndexRange rows, std::string& bytes) const override {
    ByteWriter writer(bytes);
    for (Index c = 0; c < width; ++c) put_integer(writer, plane[c]);
    writer(rows);
  }

  /// A row at which the callback throws counts as not delivered.
  void deliver(stream::Batch& batch) override {
    for (ByteReader reader(batch.bytes); batch.rows > 0;) {
      for (Integer& x : plane_) x = take_integer(reader);
      reader(on_);
      set_row(row_, plane_.data(), plane_.size(), range_of(on_), layout_);
      const bool goes_on = visit_(row_);
      batch = {reader.rest(), batch.rows - 1};
      if (!goes_on) throw stream::Stopped();
    }
  }

 private:
  RowLayout layout_;
  Array<Integer> plane_;
  Array<int> on_;
  Row row_{};
  FunctionRef<bool(const Row&)> visit_;
};

/// The result without its rows.
template <class Scalar>
Facets<Scalar> facets_of_head(stream::Head head, const RowLayout& layout, Context& context) {
  if (head.is_empty) return empty_facets<Scalar>(head.hull.planes.width() - 1);
  return assemble_facets<Scalar>(std::move(head.hull), layout.rows, *layout.generators, context);
}

template <class Scalar>
Generators<Scalar> generators_of_head(stream::Head head, const RowLayout& layout, Context& context) {
  return assemble_generators<Scalar>(std::move(head.hull), layout.rows, context, !head.is_empty);
}

/// Gives `finish(summary, layout, context)` once the rows have gone to `visit`.
template <class Row, class Description, class Visit, class Finish>
auto stream_to(const Description& polyhedron, Visit& visit, const JobOptions& options, const Finish& finish) {
  return Ranks::together(options.ranks.get(), [&] {
    Context context(options);
    GivenCone given = given_cone(polyhedron, context);
    const RowLayout layout = given.layout;
    const auto deliver = [&](const Row& row) { return goes_on_after(visit, row); };
    RowOutlet<Row> outlet(given, deliver);
    stream::Summary summary = stream_rows(std::move(given), outlet, options, context);
    // The rows are out, so no limit should cost the caller the rest.
    const Options no_limits;
    Context rest(no_limits);
    auto result = finish(std::move(summary.head), layout, rest);
    result.rows = summary.rows;
    result.is_complete = summary.is_complete;
    result.report = context.report();
    return result;
  });
}

template <class Row, class Description>
RunEstimate estimate_for(const Description& polyhedron, const Options& options) {
  Context context(options);
  GivenCone given = given_cone(polyhedron, context);
  const auto ignore = [](const Row& /*row*/) { return true; };
  RowOutlet<Row> outlet(given, ignore);
  return estimate_rows(std::move(given), outlet, context);
}

}  // namespace facetry::detail
