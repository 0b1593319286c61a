// The schedule: which engine runs when, for exact and for floating rows.
//
// The simplicial engine goes first. It is the fastest in general position, and it soon notices when the input
// is not. Degenerate input with many rows is offered to branch search, which gives up at once unless the
// vertices have few edges. Double description takes the rest, in its local form if the rows are floating,
// many and narrow. If it is slowed by a long list of exact facets, the simplicial engine tries once more, and
// keeps going for as long as its facets come in few pieces. A slow race on exact rows also has their
// symmetries looked for, and a large group lets the search for orbits run beside it.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "../engine/branch/branch_engine.hpp"
#include "../engine/engine.hpp"
#include "orbits/tuning.hpp"
#include "tuning.hpp"

namespace facetry::detail {

inline void note_engine(Engine engine, Context& context) {
  context.report().engine = engine;
  context.report().method = engine == Engine::branch_search ? Method::branch_search : Method::incremental;
}

/// `Lineup` builds the engines for one kind of rows, and is offered what they find:
///
///     Number, Result, has_branch_search, and for exact rows has_orbits
///     const Table<Number>& rows()
///     bool can_tell_coplanar()   whether an engine may decide that a row is on a plane
///     simplicial(Work most_degeneracies), branch(probe), race(), for exact rows second_simplicial()
///     and orbits(budget),
///     and for floating ones local():
///         a `std::unique_ptr` to a new engine
///     std::optional<Result> accept(Engine, what the engine released)   nothing makes the schedule go on
template <class Lineup>
class Schedule {
 public:
  using Outcome = std::optional<typename Lineup::Result>;

  /// The rows have width 2 or more.
  Schedule(Lineup& lineup, Context& context)
      : lineup_(lineup),
        n_(lineup.rows().rows()),
        m_(lineup.rows().width()),
        forced_(context.overrides().engine),
        context_(context) {
    may_probe_ = context.options().method == Method::automatic && forced_ == ForcedEngine::none &&
                 lineup.can_tell_coplanar() && tuning::has_rows_for_probe(n_, m_, exact);
  }

  /// Gives nothing if every engine was unsuitable or refused. That cannot happen to exact rows.
  Outcome run() {
    if (Lineup::has_branch_search && context_.options().method == Method::branch_search)
      return lineup_.can_tell_coplanar() ? search_branches(std::nullopt) : std::nullopt;
    if constexpr (!exact) {
      if (is_local_due()) {
        if (Outcome outcome = triangulate(tuning::degeneracies_before_local(n_, m_))) return outcome;
        if (Outcome outcome = probe()) return outcome;
        if (Outcome outcome = finish(Engine::double_description, lineup_.local())) return outcome;
      }
    }
    if (Outcome outcome = triangulate(tuning::most_degeneracies(n_, m_))) return outcome;
    if (Outcome outcome = probe()) return outcome;
    return lineup_.can_tell_coplanar() ? race_orders() : std::nullopt;
  }

 private:
  static constexpr bool exact = is_exact<typename Lineup::Number>;

  bool is_local_due() const {
    return lineup_.can_tell_coplanar() && m_ > 2 &&
           (forced_ == ForcedEngine::local ||
            (forced_ == ForcedEngine::none && tuning::has_rows_for_local(n_, m_)));
  }

  // A second try is made only if the first gave up at a lower limit.
  Outcome triangulate(Work most_degeneracies) {
    if (forced_ == ForcedEngine::double_description || forced_ == ForcedEngine::local) return std::nullopt;
    if (most_degeneracies <= std::exchange(degeneracies_tried_, most_degeneracies)) return std::nullopt;
    if (!exact && forced_ == ForcedEngine::none && tuning::is_tiny(n_, m_)) return std::nullopt;
    const bool to_the_end = forced_ == ForcedEngine::simplicial || m_ == 2;
    auto engine = lineup_.simplicial(to_the_end ? unlimited : most_degeneracies);
    const auto is_probe_due = [&] {
      return engine->work() > tuning::work_before_probe(n_, m_) && engine->met_degeneracy();
    };
    if (may_probe_ && advance_until(*engine, is_probe_due)) {
      if (Outcome outcome = if_there_is_room([&] { return probe(); })) return outcome;
    }
    if (engine->advance(unlimited) == EngineState::done) degeneracies_tried_ = unlimited;
    return finish(Engine::simplicial, std::move(engine));
  }

  // There is one probe at most.
  Outcome probe() {
    if (!std::exchange(may_probe_, false)) return std::nullopt;
    const branch::ProbeLimits limits{tuning::most_probe_degree(m_), tuning::least_probe_facet_size(n_)};
    return search_branches(limits);
  }

  Outcome search_branches([[maybe_unused]] std::optional<branch::ProbeLimits> limits) {
    if constexpr (Lineup::has_branch_search) return finish(Engine::branch_search, lineup_.branch(limits));
    return std::nullopt;
  }

  Outcome race_orders() {
    auto race = lineup_.race();
    if constexpr (exact) {
      const bool is_early = context_.overrides().early_orbits;
      bool may_triangulate = forced_ == ForcedEngine::none;
      bool may_search = Lineup::has_orbits && context_.options().method == Method::automatic &&
                        (may_triangulate || is_early);
      const auto is_search_due = [&] {
        return may_search && (is_early || race->work() > tuning::work_before_group(n_, m_, race->facets()));
      };
      const auto is_due = [&] { return is_search_due() || (may_triangulate && race->is_slowed_by_facets()); };
      while ((may_search || may_triangulate) && advance_until(*race, is_due)) {
        const bool searches = is_search_due();
        (searches ? may_search : may_triangulate) = false;
        const auto attempt = [&] {
          return searches ? search_orbits(*race) : finish(Engine::simplicial, lineup_.second_simplicial());
        };
        if (Outcome outcome = if_there_is_room(attempt)) return outcome;
      }
    }
    return finish(Engine::double_description, std::move(race));
  }

  // A group can be large and yet save nothing, so the race keeps a share of the work, and may still end
  // first.
  template <class Race>
  Outcome search_orbits([[maybe_unused]] Race& race) {
    if constexpr (Lineup::has_orbits) {
      auto engine = lineup_.orbits(tuning::budget_for_group(n_, m_));
      if (!engine) return std::nullopt;
      while (!context_.overrides().early_orbits &&
             engine->advance(tuning::orbits_per_race * race.work() - engine->work()) == EngineState::paused) {
        try {
          if (race.advance(race.work()) == EngineState::done) return std::nullopt;
        } catch (const OutOfRoom&) {
          break;
        }
      }
      return finish(Engine::orbits, std::move(engine));
    }
    return std::nullopt;
  }

  // Returns whether the engine is paused where the condition holds.
  template <class AnyEngine, class Condition>
  static bool advance_until(AnyEngine& engine, const Condition& holds) {
    while (engine.advance(one_step) == EngineState::paused) {
      if (holds()) return true;
    }
    return false;
  }

  // The engine is gone before its result is looked at, so that the two do not add up in memory.
  template <class AnyEngine>
  Outcome finish(Engine name, std::unique_ptr<AnyEngine> engine) {
    if (engine->advance(unlimited) != EngineState::done) return std::nullopt;
    note_engine(name, context_);
    auto found = engine->release();
    engine.reset();
    return lineup_.accept(name, std::move(found));
  }

  // A try beside a paused engine does not end the call by being too large, since that engine may still fit.
  template <class Try>
  static Outcome if_there_is_room(const Try& attempt) {
    try {
      return attempt();
    } catch (const OutOfRoom&) {
      return std::nullopt;
    }
  }

  Lineup& lineup_;
  Index n_;
  Index m_;
  ForcedEngine forced_;
  bool may_probe_;
  Work degeneracies_tried_ = -1;
  Context& context_;
};

}  // namespace facetry::detail
