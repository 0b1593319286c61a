// The oracle engine on rounded points, with a hull that takes points within their noise of a facet to be on
// it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>

#include "../../faces/facet_graph.hpp"
#include "../engine.hpp"
#include "../planes/tolerant_planes.hpp"
#include "span_search.hpp"

namespace facetry::detail {

/// The exact hull of rounded points cuts each facet into simplices, of which there are hundreds in six
/// dimensions. This hull does not, but its decisions may contradict each other. So its facets count only once
/// a certificate has found them to close up. It is unsuitable for a set that is thin or has a ray.
class TolerantOracleEngine {
 public:
  TolerantOracleEngine(Oracle& oracle, Context& context)
      : oracle_(oracle),
        span_(oracle, Table<Integer>(0, oracle.width()), context),
        m_(span_.columns().size()),
        working_{Table<double>(0, m_), Space::affine, least_tolerance},
        planes_(working_),
        found_{Table<Integer>(0, oracle.width())},
        memory_(context.ledger()),
        context_(context) {
    const Array<Answer>& corners = span_.generators();
    is_suitable_ =
        m_ > 2 && span_.is_thick() &&
        std::none_of(corners.begin(), corners.end(), [](const Answer& answer) { return answer.is_ray(); });
    if (is_suitable_) start();
  }

  /// In questions.
  Work work() const { return questions_; }

  /// A step deals with one facet.
  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      is_suitable_ = is_suitable_ && (open_.empty() || step());
      if (!is_suitable_) return EngineState::unsuitable;
      return open_.empty() ? EngineState::done : EngineState::paused;
    });
  }

  /// The points in the coordinates that span the set, centred and scaled, with the tolerance of the run.
  const RealRows<double>& working() const { return working_; }

  OracleFindings release() {
    for (Index slot = 0; slot < graph_->slots(); ++slot) {
      if (graph_->is_live(slot)) found_.patches.push_back(graph_->rows(slot));
    }
    for (Index i = 0; i < found_.rows.rows(); ++i) span_.flatten(found_.rows[i]);
    found_.error = std::max(found_.error, span_.error());
    return std::move(found_);
  }

 private:
  static constexpr double least_tolerance = 64 * epsilon<double>;
  static constexpr int most_repeats = 8;  // of one point, which only a broken hull asks for

  void start() {
    centre_.assign(m_, 0);
    radii_.assign(m_, 0);
    for (const bool is_second_pass : {false, true}) {
      for (const Answer& corner : span_.generators()) {
        const Array<long double> x = corner.point();
        for (Index c = 1; c < m_; ++c) {
          const long double entry = x[span_.columns()[c]];
          if (is_second_pass) radii_[c] = std::max(radii_[c], 2 * std::abs(entry - centre_[c]));
          if (!is_second_pass) centre_[c] += entry / static_cast<long double>(m_);
        }
      }
    }
    Incidence lists;
    for (int corner = 0; corner < m_; ++corner) {
      append(span_.generators()[corner]);
      Array<int> others = sequence(m_);
      others.erase(others.begin() + corner);
      lists.push_back(others);
    }
    graph_.emplace(lists, m_, m_, context_);
    planes_.resize(m_);
    for (int slot = 0; slot < m_; ++slot) {
      refit(slot);
      open(slot);
    }
  }

  void append(const Answer& answer) {
    found_.rows.push_back(answer.row.data());
    const Array<long double> x = answer.point();
    double* row = working_.rows.add_row();
    row[0] = 1;
    for (Index c = 1; c < m_; ++c)
      row[c] = static_cast<double>((x[span_.columns()[c]] - centre_[c]) / radii_[c]);
  }

  void open(int slot) {
    if (slot >= is_open_.size()) is_open_.resize(slot + 1);
    is_open_[slot] = true;
    open_.push_back(slot);
  }

  // The centre is inside, so a plane is positive there.
  Array<double> refit(int slot) {
    fit_.fit(working_.rows, Space::affine, graph_->rows(slot));
    Array<double> plane(fit_.plane(), fit_.plane() + m_);
    if (plane[0] < 0) scale(plane.data(), -1.0, m_);
    planes_.assign(slot, plane.data());
    return plane;
  }

  Query query_for(const Array<double>& plane) const {
    Array<long double> lifted(oracle_.width());
    lifted[0] = plane[0];
    for (Index c = 1; c < m_; ++c)
      lifted[0] -= centre_[c] * (lifted[span_.columns()[c]] = plane[c] / radii_[c]);
    Array<Integer> exact(lifted.size());
    to_integers(lifted.data(), lifted.size(), exact.data());
    return Query(std::move(exact));
  }

  void note_noise(const Query& query, long double noise) {
    long double square = 0;
    long double size = 0;
    for (Index c = 1; c < m_; ++c) {
      const long double entry = query.rounded[span_.columns()[c]];
      square += entry * radii_[c] * entry * radii_[c];
      size += std::abs(entry) * (std::abs(centre_[c]) + radii_[c] / 2);
    }
    working_.tolerance = std::max(working_.tolerance, static_cast<double>(noise / std::sqrt(square) / 4));
    const long double* normal = query.rounded.data() + 1;
    found_.error = std::max(found_.error, noise / std::sqrt(dot(normal, normal, oracle_.width() - 1)));
    found_.relative = std::max(found_.relative, noise / size);
  }

  int side(int slot, int row) {
    const int sign = planes_.measure(slot, row);
    if (sign != doubtful) return sign;
    list_ = graph_->rows(slot);
    return planes_.side_by_refit(slot, row, list_, fit_).value_or(0);
  }

  // Returns false if the run cannot go on.
  bool step() {
    const int slot = open_.back();
    open_.pop_back();
    if (!std::exchange(is_open_[slot], false) || !graph_->is_live(slot)) return true;
    const Query query = query_for(refit(slot));
    const Answer answer = oracle_.lowest(query);
    context_.advance(working_.rows.rows(), working_.rows.rows() + open_.size(), graph_->facets());
    ++questions_;
    if (answer.is_ray()) return false;
    note_noise(query, answer.noise);
    if (working_.tolerance > most_tolerance) return false;
    if (dot(query.rounded.data(), answer.point().data(), oracle_.width()) >= -answer.noise) return true;

    // A point that the facet can be turned to reach may still be beyond one of its neighbours.
    const int row = to_int(working_.rows.rows());
    append(answer);
    int start = slot;
    if (side(slot, row) >= 0) {
      const Array<int>& beside = graph_->neighbours(slot);
      const int* below =
          std::find_if(beside.begin(), beside.end(), [&](int other) { return side(other, row) < 0; });
      if (below == beside.end()) {
        working_.rows.resize(row);
        found_.rows.resize(row);
        return true;
      }
      start = *below;
      open(slot);
    }
    return ++repeats_[cell_of(row)] <= most_repeats && insert(row, start);
  }

  std::uint64_t cell_of(int row) const {
    std::uint64_t hash = 0;
    for (Index c = 1; c < m_; ++c)
      hash = scatter(hash ^ static_cast<std::uint64_t>(std::llround(working_.rows[row][c] / most_tolerance)));
    return hash;
  }

  bool insert(int row, int start) {
    const auto change = graph_->plan(
        start, [&](int slot) { return std::optional(side(slot, row)); }, context_);
    if (!change) return false;
    for (const IndexRange rows : change->rows) {
      if (length(rows) < m_ - 2) return false;
    }
    memory_.resize(to_size((graph_->facets() + row) * m_) * bytes_per_entry);
    const Array<int> slots = graph_->apply(*change, row);
    planes_.resize(graph_->slots());
    for (Index k = 0; k < slots.size(); ++k) {
      planes_.combine(slots[k], change->horizon[k].above, change->horizon[k].below, row);
      open(slots[k]);
    }
    context_.report().planes += slots.size();
    return true;
  }

  static constexpr double most_tolerance = 1e-9;  // past this, it would blur what other answers tell apart
  static constexpr std::size_t bytes_per_entry = 48;  // of a plane or a point, with its lists

  Oracle& oracle_;
  SpanSearch span_;
  Index m_;
  Array<long double> centre_;
  Array<long double> radii_;
  RealRows<double> working_;
  TolerantPlanes<double> planes_;
  std::optional<FacetGraph> graph_;
  OracleFindings found_;
  Array<int> open_;  // slots, some of which are no longer open
  Array<bool> is_open_;
  std::unordered_map<std::uint64_t, int> repeats_;
  PlaneFit<double> fit_;
  Array<int> list_;
  Work questions_ = 0;
  bool is_suitable_ = false;
  MemoryClaim memory_;
  Context& context_;
};

}  // namespace facetry::detail
