// The oracle engine: a hull inside the set, grown until the oracle has confirmed each of its facets.
#pragma once

#include <algorithm>
#include <cmath>

#include <limits>
#include <optional>
#include <utility>

#include "../engine.hpp"
#include "../growth/exact_growth_planes.hpp"
#include "oracle.hpp"
#include "span_search.hpp"

namespace facetry::detail {

/// A question yields a vertex or confirms a facet, so their number follows the size of the answer, whatever
/// lies behind the oracle. The hull is exact, in the coordinates that span the set. A floating point is taken
/// only if it stands out by more than the noise of its answer.
class OracleEngine {
 public:
  /// The set is not empty, and has the `lines`.
  OracleEngine(Oracle& oracle, Table<Integer> lines, Growth<ExactGrowthPlanes>::Solver solve,
               Context& context)
      : oracle_(oracle),
        span_(oracle, lines, context),
        m_(span_.columns().size()),
        growth_({Table<Integer>(0, m_), Table<Integer>(0, m_)}, {}, std::move(solve)),
        found_{Table<Integer>(0, oracle.width()), std::move(lines)},
        extents_(oracle.width()),
        memory_(context.ledger()),
        context_(context) {
    for (Index l = 0; l < found_.lines.rows(); ++l)
      growth_.append_line(spanning_part(found_.lines[l]).data());
    for (const Answer& answer : span_.generators()) append(answer);
    found_.error = span_.error();
    open_all_facets();
  }

  /// In questions.
  Work work() const { return questions_; }
  Index generators() const { return found_.rows.rows(); }
  Index facets() const { return growth_.graph() != nullptr ? growth_.graph()->facets() : few_planes_.rows(); }

  /// The given lines, and the one that has made the engine unsuitable.
  const Table<Integer>& lines() const { return found_.lines; }

  /// A step deals with one facet. Floating rays that make a line but for noise would span far too much, so
  /// the engine stops as unsuitable, and another has to start with that line.
  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      if (!open_.empty() && !has_new_line_) step();
      if (has_new_line_) return EngineState::unsuitable;
      return open_.empty() ? EngineState::done : EngineState::paused;
    });
  }

  OracleFindings release() {
    for (Index i = 0; i < found_.rows.rows(); ++i) span_.flatten(found_.rows[i]);
    for (Index l = 0; l < found_.lines.rows(); ++l) span_.flatten(found_.lines[l]);
    list_patches();
    return std::move(found_);
  }

 private:
  // A plane that the oracle has confirmed.
  struct Proof {
    Array<long double> plane;
    long double noise;
  };

  void list_patches() {
    const FacetGraph* graph = growth_.graph();
    if (graph == nullptr) return;
    Array<Array<int>> proved(proofs_.size());
    for (int slot = 0; slot < graph->slots(); ++slot) {
      if (!graph->is_live(slot)) continue;
      const Array<int>& rows = graph->rows(slot);
      if (proof_of_[slot] < 0) {
        found_.patches.push_back(rows);
      } else {
        proved[proof_of_[slot]].append(rows.begin(), rows.end());
      }
    }
    for (Array<int>& rows : proved) {
      sort_indices(rows);
      rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
      if (!rows.empty()) found_.patches.push_back(rows);
    }
  }

  void open_all_facets() {
    growth_.prepare_graph(context_);
    if (growth_.graph() == nullptr) few_planes_ = growth_.hull(context_).planes;
    open_.clear();
    is_open_.clear();
    for (int slot = 0; slot < facets(); ++slot) open(slot);
  }

  void open(int slot) {
    if (slot >= is_open_.size()) {
      is_open_.resize(slot + 1);
      proof_of_.resize(slot + 1);
    }
    proof_of_[slot] = -1;
    is_open_[slot] = true;
    open_.push_back(slot);
  }

  Array<Integer> spanning_part(const Integer* row) const {
    Array<Integer> part(m_);
    for (Index c = 0; c < m_; ++c) part[c] = row[span_.columns()[c]];
    make_primitive(part.data(), m_);
    return part;
  }

  Query query_for(int slot) const {
    const Integer* plane = growth_.graph() != nullptr ? growth_.planes()[slot] : few_planes_[slot];
    Array<Integer> lifted(oracle_.width());
    for (Index c = 0; c < m_; ++c) lifted[span_.columns()[c]] = plane[c];
    return Query(std::move(lifted));
  }

  // Whether the opposite of a floating ray is in the hull but for noise.
  bool is_line(const Answer& ray) {
    constexpr long double tilts = 256;  // the planes are made of rays that have their noise too
    if (oracle_.tilt() == 0) return false;
    Array<long double> back(ray.row.size());
    approximate_row(ray.row.data(), back.size(), back.data());
    scale(back.data(), -1.0L, back.size());
    const FacetGraph* graph = growth_.graph();
    for (int slot = 0; slot < (graph != nullptr ? graph->slots() : few_planes_.rows()); ++slot) {
      if (graph != nullptr && !graph->is_live(slot)) continue;
      if (oracle_.falls_clearly(query_for(slot).rounded.data(), back.data(), tilts)) return false;
    }
    return true;
  }

  void append(const Answer& answer) {
    found_.rows.push_back(answer.row.data());
    growth_.append(spanning_part(answer.row.data()).data());
    points_.push_back(answer.is_ray() ? Array<long double>() : answer.point());
    proofs_at_.push_back({});
    for (Index c = 1; c < points_.back().size(); ++c)
      extents_[c] = std::max(extents_[c], std::abs(points_.back()[c]));
  }

  void step() {
    const int slot = open_.back();  // the newest facet is near the last answer, where a program starts
    open_.pop_back();
    const FacetGraph* graph = growth_.graph();
    if (!std::exchange(is_open_[slot], false)) return;
    if (graph != nullptr && (!graph->is_live(slot) || (proof_of_[slot] = proof_for(graph->rows(slot))) >= 0))
      return;

    const Query query = query_for(slot);
    if (lp::bit_length(query.exact.data() + 1, oracle_.width() - 1) == 0) return;  // the facet at infinity
    const Answer answer = oracle_.lowest(query);
    ++questions_;
    context_.advance(static_cast<Index>(questions_), static_cast<Index>(questions_) + open_.size(), facets());
    if (!is_below(answer, query)) return confirm(query, answer.noise, graph, slot);
    if (answer.is_ray() && is_line(answer)) {
      has_new_line_ = true;
      return found_.lines.push_back(answer.row.data());
    }

    memory_.resize(to_size((facets() + generators()) * m_) * bytes_per_entry);
    append(answer);
    const std::optional<Array<int>> slots = growth_.insert_below(slot, context_);
    if (!slots) return open_all_facets();
    for (const int made : *slots) open(made);
  }

  static bool is_below(const Answer& answer, const Query& query) {
    const Index m = answer.row.size();
    if (!answer.is_ray() && answer.noise > 0 &&
        dot(query.rounded.data(), answer.point().data(), m) >= -answer.noise)
      return false;
    return dot(query.exact.data(), answer.row.data(), m).sign() < 0;
  }

  void confirm(const Query& query, long double noise, const FacetGraph* graph, int slot) {
    if (noise == 0) return;
    const long double* normal = query.rounded.data() + 1;
    long double size = 0;
    for (Index c = 1; c < extents_.size(); ++c) size += std::abs(query.rounded[c]) * extents_[c];
    found_.error = std::max(found_.error, noise / std::sqrt(dot(normal, normal, extents_.size() - 1)));
    if (size > 0) found_.relative = std::max(found_.relative, noise / size);
    if (graph == nullptr) return;
    proof_of_[slot] = to_int(proofs_.size());
    for (const int row : graph->rows(slot)) proofs_at_[row].push_back(proof_of_[slot]);
    proofs_.push_back({query.rounded, noise});
  }

  // Rounding cuts a facet into pieces. A piece whose points are all on a confirmed plane needs no question.
  // But all of a thin set is near one plane.
  int proof_for(const Array<int>& rows) {
    if (!span_.is_thick()) return -1;
    for (const int row : rows) {
      for (const int number : proofs_at_[row]) {
        const Proof& proof = proofs_[number];
        const auto is_on = [&](int other) {
          const Array<long double>& x = points_[other];
          return !x.empty() && std::abs(dot(proof.plane.data(), x.data(), x.size())) <= proof.noise;
        };
        if (!std::all_of(rows.begin(), rows.end(), is_on)) continue;
        for (const int other : rows) {
          Array<int>& known = proofs_at_[other];
          if (std::count(known.begin(), known.end(), number) == 0) known.push_back(number);
        }
        return number;
      }
    }
    return -1;
  }

  static constexpr std::size_t bytes_per_entry = 96;  // of a plane: its digits, rounded copy and lists

  Oracle& oracle_;
  SpanSearch span_;
  Index m_;
  Growth<ExactGrowthPlanes> growth_;
  Table<Integer> few_planes_;  // of a hull that is too small for a graph
  OracleFindings found_;
  Array<Array<long double>> points_;  // the generators rounded; empty for a ray
  Array<long double> extents_;        // their largest entry in each column
  Array<int> open_;                   // slots, some of which are no longer open
  Array<bool> is_open_;
  Array<int> proof_of_;  // of each slot; -1 if it has none, as an exact facet has not
  Array<Proof> proofs_;
  Array<Array<int>> proofs_at_;  // for each generator, the proofs that it lies on
  Work questions_ = 0;
  bool has_new_line_ = false;
  MemoryClaim memory_;
  Context& context_;
};

}  // namespace facetry::detail
