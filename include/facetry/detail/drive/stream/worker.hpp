// Does the jobs of a streamed run on one thread.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "../orbits/separator.hpp"
#include "piece.hpp"
#include "source.hpp"
#include "walk.hpp"

namespace facetry::detail::stream {

class Worker {
 public:
  /// Gives the hull of the whole cone, as a plain conversion does.
  using Solver = Hull<Integer> (*)(const Source&, Context&);

  /// The first two must outlive this. A piece may take `piece_bytes`.
  Worker(const Source& source, const Outlet& outlet, Solver solver, std::size_t piece_bytes)
      : source_(source), outlet_(outlet), solver_(solver), piece_bytes_(piece_bytes) {}

  Outcome run(const Job& job, Context& context) {
    Outcome outcome;
    outcome.tasks = job.tasks;
    do {
      const Task task = std::move(outcome.tasks.back());
      outcome.tasks.pop_back();
      if (task.kind == Task::Kind::whole) {
        try_whole(outcome, context);
      } else {
        run_part(task, job.budget, outcome, context);
      }
    } while (!outcome.tasks.empty() && outcome.work < job.budget);
    if (desk_) encode_found(outcome, context);
    return outcome;
  }

 private:
  static constexpr Index rows_per_lift = 256;

  // What the tasks on the essential cone need.
  struct Desk {
    Desk(const symmetry::EssentialCone& essential, Context& context)
        : cone(essential),
          dictionary(cone.rows(), context.simd()),
          walk(cone.rows(), dictionary),
          found{Table<Integer>(0, cone.rows().width()), {}},
          memory(context.ledger(), dictionary.bytes()) {}

    const symmetry::EssentialCone& cone;
    Dictionary dictionary;
    Walk walk;
    Boundary<Integer> found;  // and not yet encoded
    MemoryClaim memory;
  };

  void try_whole(Outcome& outcome, Context& context) const {
    const Table<Integer>& rows = source_.cone().rows;
    Options limits;
    limits.method = context.options().method;
    limits.max_rows = tuning::rows_of_whole(rows.rows());
    limits.max_bytes = context.options().max_bytes;
    const std::optional<Hull<Integer>> hull =
        context.overrides().stream_road != StreamRoad::none
            ? std::nullopt
            : within(limits, context, [&](Context& own) { return solver_(source_, own); });
    outcome.work += tuning::work_per_stream_job;
    if (!hull) return outcome.tasks.push_back({Task::Kind::star, {}, {}});
    for (Index f = 0; f < hull->planes.rows(); ++f) {
      if (f % rows_per_lift == 0) context.poll();
      const IndexRange on = hull->incidence[f];
      if (!source_.lists(on.empty() ? std::nullopt : std::optional(on.front()))) continue;
      ++outcome.rows;
      if (outlet_.wants_rows()) outlet_.encode(hull->planes[f], rows.width(), on, outcome.bytes);
    }
  }

  void run_part(const Task& task, Work budget, Outcome& outcome, Context& context) {
    if (!desk_) desk_ = std::make_unique<Desk>(source_.essential(context), context);
    const auto sink = [&](const Integer* plane, const Array<int>& on) {
      if (!source_.lists(on.empty() ? std::nullopt : std::optional(desk_->cone.sources()[on.front()])))
        return;
      ++outcome.rows;
      if (!outlet_.wants_rows()) return;
      desk_->found.planes.push_back(plane);
      desk_->found.incidence.push_back(on);
      if (desk_->found.planes.rows() == rows_per_lift) encode_found(outcome, context);
    };
    if (task.kind == Task::Kind::walk) return desk_->walk.search(task, budget, sink, outcome, context);
    if (task.kind == Task::Kind::star) return divide_star(task.on, outcome, context);
    const MemoryClaim memory(context.ledger(), piece_bytes_);
    Options limits;
    limits.max_bytes = piece_bytes_;
    if (context.overrides().rows_of_piece > 0) limits.max_rows = context.overrides().rows_of_piece;
    Piece(desk_->cone.rows(), task, context).solve(limits, desk_->dictionary, sink, outcome);
  }

  // A star that seems simple is the tree of a guard, and the star of one more row. Any other is a piece.
  void divide_star(const Array<int>& on, Outcome& outcome, Context& context) {
    const StreamRoad road = context.overrides().stream_road;
    if (road != StreamRoad::pieces && on.size() + 1 < desk_->cone.rows().width()) {
      std::optional<Task> tree = tree_of(on, context);
      if (!tree) return;
      if (road == StreamRoad::walk || desk_->walk.seems_simple(*tree, outcome, context)) {
        outcome.tasks.push_back({Task::Kind::star, {tree->on.begin(), &tree->on[on.size() + 1]}, {}});
        return outcome.tasks.push_back(std::move(*tree));
      }
    }
    outcome.tasks.push_back({Task::Kind::piece, on, {}});
  }

  // Nothing if no facet holds all rows `on`. Each is negative at minus the sum of the rows.
  std::optional<Task> tree_of(const Array<int>& on, Context& context) const {
    const Table<Integer>& rows = desk_->cone.rows();
    Array<Integer> outside(rows.width());
    for (Index i = 0; i < rows.rows(); ++i) {
      for (Index c = 0; c < rows.width(); ++c) outside[c] -= rows[i][c];
    }
    const orbits::Rows<Integer> all(rows);
    orbits::Separator<Integer> separator(all, on, context);
    if (separator.separate(outside.data()) == nullptr) return std::nullopt;
    const Array<int> facet = separator.facet();
    int guard = 0;
    while (guard < facet.size() && facet[guard] == guard) ++guard;
    Array<int> order = on;
    order.push_back(guard);
    order.append(facet.begin(), facet.end());
    const Array<int> root = ExactBasis(rows.width()).add(rows, order, context);
    return Task{Task::Kind::walk, root, {root.begin() + on.size() + 1, root.end()}};
  }

  void encode_found(Outcome& outcome, Context& context) {
    Boundary<Integer>& found = desk_->found;
    if (found.planes.rows() == 0) return;
    Boundary<Integer> fresh{Table<Integer>(0, found.planes.width()), {}};
    fresh.planes.reserve(rows_per_lift);
    const Hull<Integer> hull = desk_->cone.restore(std::exchange(found, std::move(fresh)), context);
    for (Index f = 0; f < hull.planes.rows(); ++f)
      outlet_.encode(hull.planes[f], hull.planes.width(), hull.incidence[f], outcome.bytes);
  }

  const Source& source_;
  const Outlet& outlet_;
  Solver solver_;
  std::size_t piece_bytes_;
  std::unique_ptr<Desk> desk_;
};

}  // namespace facetry::detail::stream
