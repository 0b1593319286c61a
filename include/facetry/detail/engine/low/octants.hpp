// Finishes a large hull in the eight parts of space, each on its own, and then along the seams between them.
#pragma once

#include <array>
#include <memory>

#include "../../base/sorting.hpp"
#include "agenda.hpp"
#include "inserter.hpp"

namespace facetry::detail::low {

/// A triangle belongs to the octant that has its three corners, and is frozen if there is none. Each octant
/// has places of its own for what it makes, so the result does not depend on the threads.
class Octants {
 public:
  /// `coarse` has all the points that wait, and is left with those of the seams.
  Octants(const Cloud<3>& cloud, const Surface& surface, Inserter& coarse, Context& context)
      : cloud_(cloud),
        surface_(surface),
        coarse_(coarse),
        cells_(cloud),
        frozen_(surface.triangles.size()),
        context_(context) {}

  FACETRY_DETAIL_NOINLINE void run() {
    divide();
    constexpr Work cost = 10'000'000;
    context_.for_each(count, cost, [&](Index begin, Index end, int /*worker*/) {
      for (Index k = begin; k < end; ++k) finish(to_int(k));
    });
    gather();
  }

  /// Empties the queue of `inserter`, one cell of space at a time, since that fits the cache. The triangles
  /// that `take` is given may be in any cell.
  static void drain_by_cells(const Cloud<3>& cloud, const Surface& surface, Inserter& inserter,
                             FunctionRef<void(int)> take) {
    const Cells cells(cloud);
    Agenda agenda;
    for (int cell = 0; cell < Cells::count; ++cell) {
      agenda.for_each_in(cell, [&](int t) { inserter.queue.push_back(t); });
      inserter.drain([&](int t) {
        const int own = cells.of(surface.corner(surface.triangles[t], 1));
        own > cell ? agenda.add(own, t) : take(t);
      });
    }
  }

 private:
  static constexpr int count = 8;

  struct Part {
    Array<int> waiting;  // its triangles that have points: at first all, and at the end those that it left
    Index points = 0;
    int first_triangle = 0;
    int first_vertex = 0;

    // What it hands back.
    OutsideSets sets;
    Array<int> spare_triangles;
    int next_triangle = 0;
    int next_vertex = 0;
    Tally tally;
  };

  int octant_of(const Point<3>& point) const { return cells_.of(point) / (Cells::count / count); }

  void divide() {
    Triangles& triangles = surface_.triangles;
    for (int t = 0; t < triangles.size(); ++t) {
      if (triangles[t].is_dead()) continue;
      const auto octant = [&](std::size_t k) { return octant_of(surface_.corner(triangles[t], k)); };
      frozen_[t] = static_cast<char>(octant(0) != octant(1) || octant(0) != octant(2));
      if (triangles[t].outside == none) continue;
      Part& part = parts_[frozen_[t] != 0 ? count : octant(0)];
      part.waiting.push_back(t);
      part.points += coarse_.sets.points_in(triangles[t].outside);
    }
    // A new vertex adds at most two triangles.
    for (int k = 0; k < count; ++k) {
      parts_[k].first_triangle =
          std::exchange(coarse_.next_triangle, to_int(coarse_.next_triangle + 2 * parts_[k].points));
      parts_[k].first_vertex =
          std::exchange(coarse_.next_vertex, to_int(coarse_.next_vertex + parts_[k].points));
    }
    context_.require(0, to_size(coarse_.next_triangle) * sizeof(Triangle));
    triangles.resize(coarse_.next_triangle);
    surface_.vertices.resize(coarse_.next_vertex);
  }

  void finish(int octant) {
    Part& part = parts_[octant];
    Inserter inserter(surface_, context_.simd());
    inserter.frozen = &frozen_;
    inserter.next_triangle = part.first_triangle;
    inserter.next_vertex = part.first_vertex;
    inserter.sets.make_room(part.points / 4);
    for (const int t : part.waiting) {
      inserter.sets.adopt(coarse_.sets, surface_.triangles[t]);
      inserter.queue.push_back(t);
    }
    part.waiting.clear();
    Index steps = 0;
    drain_by_cells(cloud_, surface_, inserter, [&](int t) {
      if (++steps % 1024 == 0) context_.check();
      if (octant_of(inserter.sets.at(surface_.triangles[t].eye).at) != octant || !inserter.insert_from(t))
        part.waiting.push_back(t);
    });
    sort_indices(part.waiting);
    part.waiting.erase(std::unique(part.waiting.begin(), part.waiting.end()), part.waiting.end());
    for (const int t : part.waiting) part.sets.adopt(inserter.sets, surface_.triangles[t]);
    part.spare_triangles.assign(inserter.spare_triangles.begin(), inserter.spare_triangles.end());
    part.next_triangle = inserter.next_triangle;
    part.next_vertex = inserter.next_vertex;
    part.tally = inserter.tally;
  }

  void gather() {
    for (const int t : parts_[count].waiting) parts_[count].sets.adopt(coarse_.sets, surface_.triangles[t]);
    coarse_.sets.release();
    for (int k = 0; k <= count; ++k) {
      const Part& part = parts_[k];
      for (const int t : part.waiting) {
        coarse_.sets.adopt(part.sets, surface_.triangles[t]);
        coarse_.queue.push_back(t);
      }
      for (const int t : part.spare_triangles) coarse_.spare_triangles.push_back(t);
      for (int t = part.next_triangle; t < part.first_triangle + 2 * part.points && k < count; ++t) {
        surface_.triangles[t] = {{}, 0, {}, {}, none, none};
        surface_.triangles[t].toggle_death();
        coarse_.spare_triangles.push_back(t);
      }
      for (int v = part.next_vertex; v < part.first_vertex + part.points && k < count; ++v) {
        surface_.vertices[v] = surface_.vertices[0];
        coarse_.spare_vertices.push_back(v);
      }
      coarse_.tally.add(part.tally);
    }
  }

  const Cloud<3>& cloud_;
  const Surface& surface_;
  Inserter& coarse_;
  Cells cells_;
  Array<char> frozen_;
  std::unique_ptr<Part[]> storage_ =
      std::make_unique<Part[]>(count + 1);  // the last is for the frozen triangles
  Part* parts_ = storage_.get();
  Context& context_;
};

}  // namespace facetry::detail::low
