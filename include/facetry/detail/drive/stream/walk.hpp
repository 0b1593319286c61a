// Reverse search, after Avis and Fukuda: it walks a spanning tree of the facets, and so needs no list of
// them.
//
// A *root* is m independent rows: some fixed ones, then a *guard*, and then a basis. The search finds the
// facets that hold the fixed rows and not the guard. Scaled to be 1 at the guard, their planes are the
// vertices of a polyhedron, and the simplex method leads from each to the root's, where the sum of its basis
// rows is least. The paths form the tree. A step leaves the lowest row that improves the sum.
//
// Ties are broken as if each row were moved out by ever less, in ascending order but with the root's basis
// last. A facet with many bases is reported at the one that has the latest rows in that order.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "../../base/hash_index.hpp"
#include "../../linalg/exact_basis.hpp"
#include "dictionary.hpp"
#include "jobs.hpp"
#include "tuning.hpp"

namespace facetry::detail::stream {

class Walk {
 public:
  /// The rows are those of a pointed cone of full rank. Both must outlive this.
  Walk(const Table<Integer>& rows, Dictionary& dictionary) : rows_(rows), dictionary_(dictionary), path_(1) {}

  /// Searches the subtree of `task` until the work of `outcome` reaches `budget`, and adds what is left to
  /// its tasks.
  void search(const Task& task, Work budget, Sink sink, Outcome& outcome, Context& context) {
    move_to(task, context);
    const Index deepest = std::max<Index>(tuning::numbers_on_path / (slots() * rows_.width()), 1);
    for (Index depth = 0;;) {
      context.poll();
      Node& node = path_[depth];
      load(node);
      if (reports(node)) sink(node.planes[0], dictionary_.on());
      find_children(node);
      ++outcome.bases;
      outcome.work += tuning::work_of_basis(rows_.rows(), rows_.width(), slots());
      if (outcome.work >= budget) {
        for (Index k = 0; k <= depth; ++k) leave_children(path_[k], outcome.tasks);
        return;
      }
      if (depth == deepest) leave_children(node, outcome.tasks);
      while (path_[depth].children.empty()) {
        if (--depth < 0) return;
      }
      if (++depth == path_.size()) path_.push_back(path_.front());
      const Step step = path_[depth - 1].children.back();
      path_[depth - 1].children.pop_back();
      exchange(path_[depth - 1], step, path_[depth]);
    }
  }

  /// Whether a random walk from the top of `task` meets few bases to a facet. It is at each basis about as
  /// often.
  bool seems_simple(const Task& task, Outcome& outcome, Context& context) {
    move_to(task, context);
    Node node = path_.front();
    const Index steps = tuning::sampled_bases(slots());
    Index facets = 0;
    for (Index k = 0; k < steps; ++k) {
      context.poll();
      load(node);
      facets += static_cast<Index>(reports(node));
      const Index slot = 1 + static_cast<Index>(hash_of_member(to_int(k)) % to_size(slots() - 1));
      if (const int row = blocker(node, slot); row >= 0) exchange(node, {slot, row}, node);
    }
    outcome.work += steps * tuning::work_of_basis(rows_.rows(), rows_.width(), slots());
    return facets * tuning::most_bases_per_facet(slots()) >= steps;
  }

 private:
  struct Step {
    Index slot;
    int row;  // that enters it
  };

  // Slot 0 has the guard and the facet. The plane of a slot is positive at its row, and zero at the others'
  // and at the fixed ones.
  struct Node {
    Array<int> rows;
    Table<Integer> planes;
    Array<Step> children;
  };

  Index slots() const { return path_.front().rows.size(); }
  Index order_of(int row) const { return is_in_root_[row] != 0 ? row + rows_.rows() : row; }

  void take_root(const Task& task, Context& context) {
    const Index fixed = rows_.width() - 1 - task.off.size();
    const InitialSimplex<Integer> simplex = first_simplex(rows_, task.on, context);
    Node top{{task.on.begin() + fixed, task.on.end()}, Table<Integer>(0, rows_.width()), {}};
    for (Index k = fixed; k < rows_.width(); ++k) top.planes.push_back(simplex.planes[k]);
    Array<Integer> objective(rows_.width());
    is_in_root_.assign(rows_.rows(), 0);
    for (Index k = 1; k < top.rows.size(); ++k) {
      is_in_root_[top.rows[k]] = 1;
      for (Index c = 0; c < objective.size(); ++c) objective[c] += rows_[top.rows[k]][c];
    }
    dictionary_.set_objective(objective);
    path_.resize(1);
    path_.front() = std::move(top);
    root_ = task.on;
  }

  // One task is mostly near the last, so few rows have to be exchanged.
  void move_to(const Task& task, Context& context) {
    if (!(task.on == root_) || task.off.size() + 1 != slots()) take_root(task, context);
    Node& top = path_.front();
    const auto has = [](const Array<int>& rows, int row) {
      return std::count(rows.begin(), rows.end(), row) > 0;
    };
    for (const int row : task.off) {
      if (has(top.rows, row)) continue;
      Index slot = 1;
      while (has(task.off, top.rows[slot]) || dot(top.planes[slot], rows_[row], rows_.width()).is_zero())
        ++slot;
      exchange(top, {slot, row}, top);
    }
  }

  // `to` may be `from`.
  void exchange(const Node& from, Step step, Node& to) const {
    const Index m = rows_.width();
    const Integer* const edge = from.planes[step.slot];
    const Integer pivot = dot(edge, rows_[step.row], m);
    const Integer weight = abs(pivot);
    for (Index k = 0; k < slots(); ++k) {
      if (k == step.slot) continue;
      const Integer value = dot(from.planes[k], rows_[step.row], m);
      if (value.is_zero()) {
        std::copy_n(from.planes[k], m, to.planes[k]);
      } else {
        combine(to.planes[k], weight, from.planes[k], pivot.sign() < 0 ? value : -value, edge, m);
      }
    }
    for (Index c = 0; c < m; ++c) to.planes[step.slot][c] = pivot.sign() < 0 ? -edge[c] : edge[c];
    std::copy(from.rows.begin(), from.rows.end(), to.rows.begin());
    to.rows[step.slot] = step.row;
  }

  void load(const Node& node) {
    known_.assign(root_.begin(), root_.end() - slots());
    known_.append(node.rows.begin() + 1, node.rows.end());
    dictionary_.load(node.planes, known_);
    ordered_.clear();
  }

  // It has the latest rows if no other row of the facet could take the place of an earlier one.
  bool reports(const Node& node) {
    if (dictionary_.on().size() == known_.size()) return true;
    for (const int row : dictionary_.on()) {
      if (std::count(known_.begin(), known_.end(), row) > 0) continue;
      for (Index k = 1; k < slots(); ++k) {
        if (order_of(node.rows[k]) < order_of(row) && dictionary_.sign(k, row) != 0) return false;
      }
    }
    return true;
  }

  void find_children(Node& node) {
    node.children.clear();
    for (Index slot = 1; slot < slots(); ++slot) {
      if (dictionary_.sign(slot, dictionary_.objective()) <= 0) continue;
      const int row = blocker(node, slot);
      if (row >= 0 && leads_back(node, {slot, row})) node.children.push_back({slot, row});
    }
  }

  // After the step, leaving its row improves the sum. No lower row may do so too.
  bool leads_back(const Node& node, Step step) {
    for (Index k = 1; k < slots(); ++k) {
      if (k != step.slot && node.rows[k] < step.row &&
          dictionary_.minor_sign(k, step.slot, dictionary_.objective(), step.row) > 0)
        return false;
    }
    return true;
  }

  // The ratio test: the row that the facet meets as it leaves that of `slot`, or -1 if that is the guard.
  int blocker(const Node& node, Index slot) {
    int first = -1;
    for (const int row : dictionary_.blockers(slot)) {
      if (dictionary_.sign(slot, row) < 0 && (first < 0 || blocks_sooner(node, slot, row, first)))
        first = row;
    }
    return first;
  }

  bool blocks_sooner(const Node& node, Index slot, int row, int other) {
    if (const int lead = dictionary_.minor_sign(0, slot, row, other); lead != 0) return lead > 0;
    if (ordered_.empty()) {
      ordered_ = sequence(slots());
      ordered_.erase(ordered_.begin());
      std::sort(ordered_.begin(), ordered_.end(),
                [&](int a, int b) { return order_of(node.rows[a]) < order_of(node.rows[b]); });
    }
    for (const int k : ordered_) {
      if (order_of(node.rows[k]) > std::min(order_of(row), order_of(other))) break;
      if (const int lead = k == slot ? 0 : dictionary_.minor_sign(k, slot, row, other); lead != 0)
        return lead < 0;
    }
    return order_of(row) > order_of(other);
  }

  void leave_children(Node& node, Array<Task>& tasks) const {
    for (const Step step : node.children) {
      tasks.push_back({Task::Kind::walk, root_, {node.rows.begin() + 1, node.rows.end()}});
      tasks.back().off[step.slot - 1] = step.row;
    }
    node.children.clear();
  }

  const Table<Integer>& rows_;
  Dictionary& dictionary_;
  Array<int> root_;
  Array<char> is_in_root_;  // its basis
  Array<Node> path_;        // from the top of the task
  Array<int> known_;        // the fixed rows and the basis of the loaded node
  Array<int> ordered_;      // its slots, once a tie has asked for their order
};

}  // namespace facetry::detail::stream
