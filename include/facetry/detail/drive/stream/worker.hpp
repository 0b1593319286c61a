// Does the jobs of a streamed run on one thread.
#pragma once

#include <algorithm>
#include <cfenv>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "../../base/sorting.hpp"
#include "../orbits/separator.hpp"
#include "piece.hpp"
#include "source.hpp"
#include "tree_size.hpp"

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
      } else if (task.kind == Task::Kind::fan) {
        divide_fan(task, outcome.tasks);
        break;  // so that other threads can share the pieces
      } else {
        run_part(task, job.budget, outcome, context);
      }
    } while (!outcome.tasks.empty() && outcome.work < job.budget);
    if (desk_) encode_found(outcome, context);
    return outcome;
  }

  /// For a whole tree that `run` has given.
  TreeSize size_of(const Task& tree, std::uint64_t& draws, Context& context) {
    return survey(tree, draws, context, [](auto&& survey) { return survey.size(); });
  }

 private:
  static constexpr Index rows_per_lift = 256;

  // What the tasks on the essential cone need.
  struct Desk {
    Desk(const symmetry::EssentialCone& essential, Context& context)
        : cone(essential),
          long_walk(cone.rows(), context.simd()),
          found{Table<Integer>(0, cone.rows().width()), {}},
          memory(context.ledger(), long_walk.path().bytes()) {
      if (!context.overrides().wide && std::fegetround() == FE_TONEAREST)
        short_walk.emplace(cone.rows(), context.simd());
    }

    const symmetry::EssentialCone& cone;
    std::optional<Walk<ShortPath>> short_walk;  // until it meets a long number
    Walk<LongPath> long_walk;
    Boundary<Integer> found;  // and not yet encoded
    MemoryClaim memory;
  };

  void try_whole(Outcome& outcome, Context& context) const {
    const Table<Integer>& rows = source_.cone().rows;
    Options limits;
    limits.method = context.options().method;
    limits.max_rows = tuning::rows_of_whole(rows.rows());
    limits.max_bytes = context.options().max_bytes;
    std::optional<Hull<Integer>> hull;
    try {
      if (context.overrides().stream_road == StreamRoad::none)
        within(limits, context, [&](Context& own) { hull = solver_(source_, own); });
    } catch (const OutOfRoom&) {
      hull.reset();
    }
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
    const auto sink = [&](const Integer* plane, Array<int>& on) {
      sort_distinct(on.data(), on.size());
      if (!source_.lists(on.empty() ? std::nullopt : std::optional(desk_->cone.sources()[on.front()])))
        return;
      ++outcome.rows;
      if (!outlet_.wants_rows()) return;
      desk_->found.planes.push_back(plane);
      desk_->found.incidence.push_back(on);
      if (desk_->found.planes.rows() == rows_per_lift) encode_found(outcome, context);
    };
    if (task.kind == Task::Kind::walk) return walk(task, budget, sink, outcome, context);
    if (task.kind == Task::Kind::star) return divide_star(task.on, outcome, context);
    const MemoryClaim memory(context.ledger(), piece_bytes_);
    Options limits;
    limits.max_bytes = piece_bytes_;
    if (context.overrides().rows_of_piece > 0) limits.max_rows = context.overrides().rows_of_piece;
    Piece(desk_->cone.rows(), task, context).solve(limits, desk_->long_walk.path(), sink, outcome);
  }

  // A star that seems simple is the tree of a guard, and the star of one more row. Any other is a piece.
  void divide_star(const Array<int>& on, Outcome& outcome, Context& context) {
    outcome.work += tuning::work_per_stream_job;  // so that other threads can share what it leaves
    const StreamRoad road = context.overrides().stream_road;
    if (road != StreamRoad::pieces && on.size() + 1 < desk_->cone.rows().width()) {
      std::optional<Task> tree = tree_of(on, context);
      if (!tree) return;
      if (road == StreamRoad::walk || is_worth_walking(*tree, context)) {
        outcome.tasks.push_back({Task::Kind::star, {tree->on.begin(), &tree->on[on.size() + 1]}, {}});
        return outcome.tasks.push_back(std::move(*tree));
      }
    }
    outcome.tasks.push_back({Task::Kind::piece, on, {}});
  }

  bool is_worth_walking(const Task& tree, Context& context) {
    std::uint64_t draws = 0;
    const Index n = desk_->cone.rows().rows() - (tree.on.size() - 1 - tree.off.size());
    return survey(tree, draws, context, [&](auto&& survey) { return survey.is_worth_searching(n); });
  }

  template <class Question, class Answer = std::invoke_result_t<Question, TreeSurvey<LongPath>>>
  Answer survey(const Task& tree, std::uint64_t& draws, Context& context, const Question& ask) {
    const Index n = desk_->cone.rows().rows();
    try {
      if (desk_->short_walk) return ask(TreeSurvey(*desk_->short_walk, tree, n, draws, context));
    } catch (const TooLong&) {
      desk_->short_walk.reset();
    }
    return ask(TreeSurvey(desk_->long_walk, tree, n, draws, context));
  }

  void walk(const Task& task, Work budget, Sink sink, Outcome& outcome, Context& context) {
    if (!desk_->short_walk) {
      desk_->long_walk.search(task, budget, sink, outcome, context);
    } else if (!desk_->short_walk->search(task, budget, sink, outcome, context)) {
      desk_->short_walk.reset();
    }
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
