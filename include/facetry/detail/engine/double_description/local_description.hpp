// Double description for many floating rows in few dimensions, in which a step touches only what it changes.
#pragma once

#include <algorithm>
#include <optional>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../linalg/initial_simplex.hpp"
#include "../engine.hpp"
#include "../planes/tolerant_planes.hpp"

namespace facetry::detail {

/// As in Quickhull, each row waits at one facet that it is below, and the farthest goes first, so that few
/// rows are inserted which are no vertices. Facets keep lists of their vertices, and vertices of their
/// facets, through which a step finds the facets near it. Nothing is triangulated.
template <class Real>
class LocalDescription {
 public:
  /// `input` must outlive this. It is unsuitable once its steps have met more than `most_contacts` facets
  /// each.
  LocalDescription(const RealRows<Real>& input, const InitialSimplex<Real>& simplex, Work most_contacts,
                   Context& context)
      : planes_(input),
        m_(planes_.width()),
        most_contacts_(most_contacts),
        memory_(context.ledger()),
        context_(context) {
    for (const int row : simplex.rows) vertices_.push_back({row, {}});
    for (int k = 0; k < m_; ++k) {
      const int f = new_facet();
      planes_.assign(f, simplex.planes[k]);
      for (int v = 0; v < m_; ++v) {
        if (v != k) join(f, v);
      }
      takers_.push_back(f);
    }
    for (int row = 0; row < input.rows.rows(); ++row) {
      if (row % 4096 == 0) context.poll();
      if (std::find(simplex.rows.begin(), simplex.rows.end(), row) == simplex.rows.end()) place(row);
    }
    queue_ = takers_;
  }

  Work work() const { return work_; }

  /// A step inserts one row.
  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      while (head_ < queue_.size() && facets_[queue_[head_]].waiting.empty()) ++head_;
      if (!is_contradicted_ && head_ < queue_.size()) insert_from(queue_[head_++]);
      if (is_contradicted_ || contacts_ / vertices_.size() > most_contacts_) return EngineState::unsuitable;
      return head_ < queue_.size() ? EngineState::paused : EngineState::done;
    });
  }

  Boundary<Real> release() {
    Boundary<Real> boundary{Table<Real>(0, m_), {}, !made_close_call_};
    boundary.planes.reserve(facets_.size() - free_.size());
    for (int f = 0; f < facets_.size(); ++f) {
      if (facets_[f].vertices.empty()) continue;
      planes_.read(f, boundary.planes.add_row());
      list_rows(f);
      sort_distinct(rows_.data(), rows_.size());
      boundary.incidence.push_back(rows_);
    }
    return boundary;
  }

 private:
  static constexpr int none = -1;

  struct Facet {
    Array<int> vertices;  // ascending; none once the facet is gone
    Array<int> waiting;   // rows
  };

  // What a step has found out about a facet. It is apart from the lists, so that more of it fits the cache.
  struct Note {
    int sided = none;  // the vertex that `side` is for
    int side = 0;
    int shared = 0;    // vertices with the facet in hand
    int ridge = none;  // the new facet that takes those
  };

  struct Vertex {
    int row;
    Array<int> facets;
  };

  int new_facet() {
    if (free_.empty()) {
      free_.push_back(to_int(facets_.size()));
      facets_.push_back({});
      notes_.push_back({});
      planes_.resize(facets_.size());
    }
    const int f = free_.back();
    free_.pop_back();
    return f;
  }

  void join(int f, int v) {
    facets_[f].vertices.push_back(v);
    vertices_[v].facets.push_back(f);
    ++entries_;
  }

  void list_rows(int f) {
    rows_.clear();
    for (const int v : facets_[f].vertices) rows_.push_back(vertices_[v].row);
  }

  int side_by_refit(int f, int row) {
    list_rows(f);
    const std::optional<int> side = planes_.side_by_refit(f, row, rows_, fit_);
    is_contradicted_ = is_contradicted_ || !side;
    made_close_call_ = made_close_call_ || (side != 0 && planes_.is_near(f, row));
    return side.value_or(0);
  }

  // A row that was below a facet that is gone is below one of the `takers_`, or inside.
  void place(int row) {
    bool has_doubts = false;
    for (const int f : takers_) {
      const int side = planes_.measure(f, row);
      if (side < 0) return facets_[f].waiting.push_back(row);
      has_doubts = has_doubts || side == doubtful;
    }
    for (Index k = 0; k < takers_.size() && has_doubts; ++k) {
      const int f = takers_[k];
      if (planes_.measure(f, row) == doubtful && side_by_refit(f, row) < 0)
        return facets_[f].waiting.push_back(row);
    }
  }

  // Facets that the new vertex is below join `below_`, and those that it is on join `takers_`.
  int side_of(int f, int vertex) {
    Note& note = notes_[f];
    if (note.sided == vertex) return note.side;
    note.sided = vertex;
    note.side = planes_.measure(f, vertices_[vertex].row);
    if (note.side == doubtful) note.side = side_by_refit(f, vertices_[vertex].row);
    if (note.side <= 0) (note.side < 0 ? below_ : takers_).push_back(f);
    return note.side;
  }

  void insert_from(int first) {
    const int row = take_farthest(first);
    const int vertex = to_int(vertices_.size());
    vertices_.push_back({row, {}});
    below_.clear();
    takers_.clear();
    fresh_.clear();
    is_contradicted_ = side_of(first, vertex) >= 0 || is_contradicted_;
    for (Index k = 0; k < below_.size() && !is_contradicted_; ++k) cross_ridges(below_[k], vertex);
    if (is_contradicted_) return;

    for (const int f : below_) detach(f);
    for (const int f : fresh_) {
      for (const int v : facets_[f].vertices) vertices_[v].facets.push_back(f);
      entries_ += facets_[f].vertices.size();
    }
    takers_.append(fresh_.begin(), fresh_.end());
    for (const int f : takers_) join(f, vertex);
    for (const int f : below_) {
      for (const int waiting : facets_[f].waiting) place(waiting);
      work_ += facets_[f].waiting.size() * takers_.size() * planes_.cost();
      facets_[f].waiting.clear();
      free_.push_back(f);
    }
    for (const int f : takers_) {
      if (!facets_[f].waiting.empty()) queue_.push_back(f);
    }
    account();
  }

  int take_farthest(int f) {
    Array<int>& waiting = facets_[f].waiting;
    int* farthest = waiting.begin();
    Real least = 0;
    for (int& row : waiting) {
      const Real value = planes_.value(f, row);
      farthest = value < least ? &row : farthest;
      least = std::min(least, value);
    }
    const int row = std::exchange(*farthest, waiting.back());
    waiting.pop_back();
    return row;
  }

  // Makes a facet on each ridge between `f` and a facet that the new vertex is above.
  void cross_ridges(int f, int vertex) {
    touched_.clear();
    for_each_contact(f, [&](int /*v*/, int g) {
      if (notes_[g].shared++ == 0) touched_.push_back(g);
    });
    const Index first = fresh_.size();
    above_.clear();
    Index candidates = 0;
    for (const int g : touched_) {
      if (g == f || notes_[g].shared < m_ - 2) continue;
      ++candidates;
      if (side_of(g, vertex) <= 0) continue;
      fresh_.push_back(new_facet());
      notes_[g].ridge = fresh_.back();
      above_.push_back(g);
    }
    const bool is_simplex = facets_[f].vertices.size() == m_ - 1;
    is_contradicted_ = is_contradicted_ || candidates < m_ - 1 || (is_simplex && candidates > m_ - 1);
    if (!above_.empty()) {
      for_each_contact(f, [&](int v, int g) {
        if (notes_[g].ridge != none) facets_[notes_[g].ridge].vertices.push_back(v);
      });
    }
    fresh_.resize(first);
    for (const int g : above_) {
      const int made = std::exchange(notes_[g].ridge, none);
      if (is_simplex || is_ridge(facets_[made].vertices, f)) {
        planes_.combine(made, g, f, vertices_[vertex].row);
        fresh_.push_back(made);
      } else {
        facets_[made].vertices.clear();
        free_.push_back(made);
      }
    }
    for (const int g : touched_) notes_[g].shared = 0;
    work_ += 4 * touched_.size() * m_;
    contacts_ += touched_.size();
  }

  template <class Visit>
  void for_each_contact(int f, const Visit& visit) {
    for (Index k = 0, count = facets_[f].vertices.size(); k < count; ++k) {
      const int v = facets_[f].vertices[k];
      for (const int g : vertices_[v].facets) visit(v, g);
    }
  }

  // A smaller face of `f` lies in a ridge, and so in a facet that shares more with `f`.
  bool is_ridge(const Array<int>& shared, int f) const {
    for (const int h : vertices_[shared.back()].facets) {
      if (h == f || notes_[h].shared <= shared.size()) continue;
      const Array<int>& own = facets_[h].vertices;
      if (std::all_of(shared.begin(), shared.end(),
                      [&](int v) { return std::binary_search(own.begin(), own.end(), v); }))
        return false;
    }
    return true;
  }

  void detach(int f) {
    for (const int v : facets_[f].vertices) {
      Array<int>& list = vertices_[v].facets;
      *std::find(list.begin(), list.end(), f) = list.back();
      list.pop_back();
    }
    entries_ -= facets_[f].vertices.size();
    facets_[f].vertices.clear();
  }

  void account() {
    const Index facets = facets_.size() - free_.size();
    // By Euler's relation, n rows of width 4 or less have under 2 n facets. False ridges multiply without
    // end.
    is_contradicted_ = is_contradicted_ || (m_ <= 4 && facets >= 2 * vertices_.size());
    context_.report().planes += fresh_.size();
    context_.require(facets);
    memory_.resize(to_size(facets_.size()) * (planes_.plane_bytes() + sizeof(Facet) + sizeof(Note)) +
                   to_size(4 * entries_ + planes_.rows().rows() + queue_.size()) * sizeof(int));
    context_.advance(vertices_.size(), planes_.rows().rows(), facets);
  }

  TolerantPlanes<Real> planes_;
  Index m_;
  Work most_contacts_;
  Work contacts_ = 0;
  Array<Facet> facets_;
  Array<Note> notes_;
  Array<Vertex> vertices_;
  Array<int> free_;   // the facets that are gone
  Array<int> queue_;  // facets that had rows waiting
  Index head_ = 0;
  Index entries_ = 0;  // of the lists of all facets
  Work work_ = 0;
  bool is_contradicted_ = false;
  bool made_close_call_ = false;
  PlaneFit<Real> fit_;
  MemoryClaim memory_;
  Context& context_;

  // The step in hand.
  Array<int> below_;
  Array<int> takers_;  // the facets through the new vertex
  Array<int> fresh_;   // the new ones among those
  Array<int> touched_;
  Array<int> above_;
  Array<int> rows_;
};

}  // namespace facetry::detail
