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
#include <utility>

#include "jobs.hpp"
#include "long_path.hpp"
#include "short_path.hpp"
#include "tuning.hpp"

namespace facetry::detail::stream {

/// `Path` is `ShortPath` or `LongPath`. After it has thrown `TooLong`, the walk is of no more use.
template <class Path>
class Walk {
 public:
  /// The rows are those of a pointed cone of full rank, and must outlive this.
  Walk(const Table<Integer>& rows, Simd simd) : rows_(rows), path_(rows, simd), nodes_(1) {}

  Path& path() { return path_; }

  /// Searches the subtree of `task` until the work of `outcome` reaches `budget`, and adds what is left to
  /// its tasks. Returns false if it stopped because the numbers are too long.
  bool search(const Task& task, Work budget, Sink sink, Outcome& outcome, Context& context) {
    try {
      move_to(task, context);
    } catch (const TooLong&) {
      outcome.tasks.push_back(task);
      return false;
    }
    const Index deepest = tuning::bytes_of_path / path_.bytes_of_basis(slots());
    Index depth = 0;
    bool is_short = true;
    try {
      do {
        if (outcome.bases % 16 == 0) context.poll();
        Node& node = load(depth);
        if (reports(node)) report(node, sink);
        find_children(node);
        ++outcome.bases;
        outcome.work += path_.work_of_basis(slots());
        if (depth >= deepest) leave_children(node, 1, outcome.tasks);
      } while (outcome.work < budget && go_on(depth));
    } catch (const TooLong&) {
      outcome.tasks.push_back(task_of(nodes_[depth]));
      is_short = false;
    }
    for (Index k = 0; k <= depth; ++k) leave_children(nodes_[k], 0, outcome.tasks);
    return is_short;
  }

  /// Goes to the top of `task`. That is mostly near the last one, so few rows have to be exchanged.
  void move_to(const Task& task, Context& context) {
    if (!(task.on == root_) || task.off.size() + 1 != slots()) take_root(task, context);
    const auto has = [](const Array<int>& rows, int row) {
      return std::count(rows.begin(), rows.end(), row) > 0;
    };
    for (const int row : task.off) {
      if (has(top(), row)) continue;
      Index slot = 1;
      while (path_.is_zero_at_top(slot, row) || has(task.off, top()[slot])) ++slot;
      exchange(0, {slot, row}, 0);
    }
  }

  /// The guard and the basis, by their slots. The list is good until the root changes.
  const Array<int>& top() const { return nodes_.front().rows; }

  /// Moves the top along the edge of `slot`, if that ends. Returns whether the old basis reports its facet.
  bool cross(Index slot) {
    const Node& node = load(0);
    const bool is_reporting = reports(node);
    if (const int row = first_blocker(node, slot, path_.blockers(slot)); row >= 0)
      exchange(0, {slot, row}, 0);
    return is_reporting;
  }

 private:
  struct Step {
    Index slot;
    int row;  // that enters it
  };

  struct Node {
    Array<int> rows;  // slot 0 has the guard, and its plane is the facet
    Array<Step> children;
  };

  Index slots() const { return nodes_.front().rows.size(); }
  Index order_of(int row) const { return order_[row]; }
  int objective() const { return to_int(rows_.rows()); }

  void take_root(const Task& task, Context& context) {
    const Index fixed = rows_.width() - 1 - task.off.size();
    order_ = sequence(rows_.rows());
    for (Index k = fixed + 1; k < task.on.size(); ++k) order_[task.on[k]] += to_int(rows_.rows());
    path_.start(task.on, fixed, context);
    nodes_.assign(1, {{task.on.begin() + fixed, task.on.end()}, {}});
    root_ = task.on;
  }

  // Steps to the next basis, if there is one. A last child takes the place of its parent.
  bool go_on(Index& depth) {
    while (nodes_[depth].children.empty()) {
      if (--depth < 0) return false;
    }
    const Index from = depth;
    const Step step = nodes_[from].children.back();
    nodes_[from].children.pop_back();
    depth += nodes_[from].children.empty() ? 0 : 1;
    exchange(from, step, depth);
    return true;
  }

  void exchange(Index from, Step step, Index to) {
    path_.exchange(from, step.slot, nodes_[from].rows[step.slot], step.row, to);
    if (to == nodes_.size()) nodes_.resize(to + 1);
    if (to != from) nodes_[to].rows = nodes_[from].rows;
    nodes_[to].rows[step.slot] = step.row;
  }

  Node& load(Index depth) {
    Node& node = nodes_[depth];
    path_.load(depth, node.rows);
    is_ordered_ = false;
    return node;
  }

  // It has the latest rows if no other row of the facet could take the place of an earlier one.
  bool reports(const Node& node) {
    for (const int row : path_.ties()) {
      for (Index k = 1; k < slots(); ++k) {
        if (order_of(node.rows[k]) < order_of(row) && path_.sign(k, row) != 0) return false;
      }
    }
    return true;
  }

  void report(const Node& node, Sink sink) {
    on_.assign(root_.begin(), root_.end() - slots());
    on_.append(node.rows.begin() + 1, node.rows.end());
    on_.append(path_.ties().begin(), path_.ties().end());
    sink(path_.facet(), on_);
  }

  // Breaking a tie costs more than asking whether any of its rows would give a child.
  void find_children(Node& node) {
    node.children.clear();
    for (Index slot = 1; slot < slots(); ++slot) {
      if (path_.sign(slot, objective()) <= 0) continue;
      const Array<int>& rows = path_.blockers(slot);
      const auto is_child = [&](int row) { return leads_back(node, {slot, row}); };
      const int* const child = std::find_if(rows.begin(), rows.end(), is_child);
      if (child == rows.end()) continue;
      const int row = first_blocker(node, slot, rows);
      if (row >= 0 && (row == *child || is_child(row))) node.children.push_back({slot, row});
    }
  }

  // After the step, leaving its row improves the sum. No lower row may do so too.
  bool leads_back(const Node& node, Step step) {
    for (Index k = 1; k < slots(); ++k) {
      if (k != step.slot && node.rows[k] < step.row &&
          path_.minor_sign(k, step.slot, objective(), step.row) > 0)
        return false;
    }
    return true;
  }

  // The ratio test: the row that the facet meets as it leaves that of `slot`, or -1 if that is the guard.
  int first_blocker(const Node& node, Index slot, const Array<int>& rows) {
    int first = -1;
    for (const int row : rows) {
      if (path_.sign(slot, row) < 0 && (first < 0 || blocks_sooner(node, slot, row, first))) first = row;
    }
    return first;
  }

  bool blocks_sooner(const Node& node, Index slot, int row, int other) {
    if (const int lead = path_.minor_sign(0, slot, row, other); lead != 0) return lead > 0;
    if (!std::exchange(is_ordered_, true)) order_slots(node);
    for (const int k : ordered_) {
      if (order_of(node.rows[k]) > std::min(order_of(row), order_of(other))) break;
      if (const int lead = k == slot ? 0 : path_.minor_sign(k, slot, row, other); lead != 0) return lead < 0;
    }
    return order_of(row) > order_of(other);
  }

  // The last order is nearly right.
  void order_slots(const Node& node) {
    if (ordered_.size() + 1 != slots()) {
      ordered_ = sequence(slots());
      ordered_.erase(ordered_.begin());
    }
    for (Index k = 1; k < ordered_.size(); ++k) {
      for (Index at = k; at > 0 && order_of(node.rows[ordered_[at]]) < order_of(node.rows[ordered_[at - 1]]);
           --at)
        std::swap(ordered_[at], ordered_[at - 1]);
    }
  }

  Task task_of(const Node& node) const {
    return {Task::Kind::walk, root_, {node.rows.begin() + 1, node.rows.end()}};
  }

  void leave_children(Node& node, Index kept, Array<Task>& tasks) const {
    for (Index k = kept; k < node.children.size(); ++k) {
      tasks.push_back(task_of(node));
      tasks.back().off[node.children[k].slot - 1] = node.children[k].row;
    }
    node.children.resize(std::min(kept, node.children.size()));
  }

  const Table<Integer>& rows_;
  Path path_;
  Array<int> root_;
  Array<int> order_;   // of each row, for ties
  Array<Node> nodes_;  // on the path
  Array<int> on_;
  Array<int> ordered_;  // the slots of the loaded node
  bool is_ordered_ = false;
};

}  // namespace facetry::detail::stream
