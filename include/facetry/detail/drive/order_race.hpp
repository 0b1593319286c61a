// Runs double description in several orders at once, and puts most of the work into the one that is doing
// best.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <utility>

#include "../engine/double_description/double_description.hpp"
#include "../engine/double_description/insertion_orders.hpp"
#include "tuning.hpp"

namespace facetry::detail {

/// An engine made of engines. The order of insertion can change the work a hundredfold. Sorted orders sweep
/// face by face and do best, but which of them does is not known beforehand. So one order leads, and the
/// others follow on a small share of the work. One that reaches the same row for clearly less takes the lead.
///
/// Only the leader can trip a limit on rows or bytes: the followers drop out first.
template <class Planes>
class OrderRace {
 public:
  using Number = typename Planes::Number;

  /// Gives the initial simplex for rows taken in an order.
  using Start = std::function<InitialSimplex<Number>(const Array<int>& order)>;

  /// Each order gets a copy of `planes`, which is empty.
  OrderRace(Planes planes, Start start, Context& context)
      : planes_(std::move(planes)), start_(std::move(start)), orders_(planes_.rows()), context_(context) {
    if (!context.overrides().no_head_start)
      head_start_ = static_cast<double>(tuning::head_start(planes_.rows().rows(), planes_.width()));
    enter(*leader_);
  }

  OrderRace(const OrderRace&) = delete;
  OrderRace& operator=(const OrderRace&) = delete;

  Work work() const { return work_; }
  /// Of the leader. The race must be paused.
  Index facets() const { return leader_->engine->facets(); }

  /// The rows that the leader has not inserted, in its order. The race must be paused, or out of room.
  Array<int> rows_to_come() const { return leader_->engine->rows_to_come(); }

  /// A step inserts one row in one order. The race is unsuitable if every order is.
  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      if (state() == EngineState::paused) step();
      return state();
    });
  }

  /// Whether most of a long run goes into looking through old facets. The race must be paused.
  bool is_slowed_by_facets() const {
    const DoubleDescription<Planes>& engine = *leader_->engine;
    if (context_.overrides().early_second_try) return engine.rows_done() > planes_.width();
    if (engine.facets() < tuning::long_facet_list) return false;
    return engine.rows_left() > tuning::few_rows_left ||
           engine.work() > tuning::most_signs_per_facet * planes_.cost() * engine.facets_made();
  }

  /// The leader goes on alone.
  void add_rows() {
    drop_followers();
    if (!leader_->is_out) leader_->engine->add_rows();
  }

  void emit(FacetSink<Number> sink) const {
    if (!leader_->is_out) leader_->engine->emit(sink);
  }

  Boundary<Number> release() {
    FACETRY_DETAIL_ASSERT(state() == EngineState::done);
    return leader_->engine->release();
  }

 private:
  struct Checkpoint {
    Work work;
    Index facets;
  };

  struct Entrant {
    std::unique_ptr<DoubleDescription<Planes>> engine;  // null before its first turn, and once it is out
    Array<Checkpoint> history;                          // after each row
    bool is_out = false;

    Index done() const { return history.size(); }
    double work() const { return history.empty() ? 0 : static_cast<double>(history.back().work); }

    void drop_out() {
      is_out = true;
      engine.reset();
    }
  };

  EngineState state() const {
    if (leader_->is_out) return EngineState::unsuitable;
    return leader_->engine->rows_left() == 0 ? EngineState::done : EngineState::paused;
  }

  void step() {
    Entrant& entrant = next_entrant();
    try {
      insert_row(entrant);
    } catch (const OutOfRoom&) {
      if (&entrant != leader_) return entrant.drop_out();
      if (!drop_followers()) throw;
      return;
    }
    if (leader_->is_out) return replace_leader();
    if (entrant.is_out) return;
    const Index left = entrant.engine->rows_left();
    if (left == 0 || (is_telling(entrant) && relative_cost(entrant) < takeover())) leader_ = &entrant;
    if (left == 0) drop_followers();
    if (&entrant == leader_)
      context_.advance(entrant.done(), entrant.done() + left, entrant.engine->facets());
  }

  FACETRY_DETAIL_COLD void enter(Entrant& entrant) {
    Array<int> order = orders_.make(kind_of(entrant), context_);
    entrant.history.reserve(order.size());
    const InitialSimplex<Number> simplex = start_(order);
    entrant.engine =
        std::make_unique<DoubleDescription<Planes>>(planes_, std::move(order), simplex, context_);
  }

  void insert_row(Entrant& entrant) {
    if (!entrant.engine) enter(entrant);
    DoubleDescription<Planes>& engine = *entrant.engine;
    const Work before = engine.work();
    const EngineState outcome = engine.advance(one_step);
    work_ += engine.work() - before;
    entrant.history.push_back({engine.work(), engine.facets()});
    if (outcome == EngineState::unsuitable) entrant.drop_out();
  }

  FACETRY_DETAIL_COLD void replace_leader() {
    const auto next =
        std::find_if(entrants_.begin(), entrants_.end(), [](const Entrant& e) { return !e.is_out; });
    if (next == entrants_.end()) return;
    if (!next->engine) enter(*next);
    leader_ = &*next;
  }

  // Returns whether any of them held storage.
  FACETRY_DETAIL_COLD bool drop_followers() {
    bool freed = false;
    for (Entrant& entrant : entrants_) {
      if (&entrant == leader_) continue;
      freed = freed || entrant.engine != nullptr;
      entrant.drop_out();
    }
    return freed;
  }

  Entrant& next_entrant() {
    if (leader_->work() <= head_start_) return *leader_;
    for (Entrant& entrant : entrants_) {
      if (&entrant == leader_ || entrant.is_out) continue;
      const double cost = std::max(relative_cost(entrant), 1.0);
      const double handicap =
          has_twin(entrant) ? tuning::twin_handicap : tuning::follower_handicap * cost * cost;
      const double delay =
          head_start_ > 0 ? head_start_ + static_cast<double>(orders_.cost(kind_of(entrant))) : 0;
      if (entrant.work() * handicap < leader_->work() - delay) return entrant;
    }
    return *leader_;
  }

  Index kind_of(const Entrant& entrant) const { return &entrant - entrants_.data(); }
  bool is_telling(const Entrant& entrant) const {
    return entrant.work() > tuning::least_telling_share * head_start_;
  }

  double takeover() const {
    return leader_->work() < tuning::late_head_starts * head_start_ ? tuning::early_takeover
                                                                    : tuning::late_takeover;
  }

  // Its work over that of the leader, up to the row that both have reached.
  double relative_cost(const Entrant& entrant) const {
    const Index row = std::min(entrant.done(), leader_->done()) - 1;
    if (row < 0) return 1;
    return (static_cast<double>(entrant.history[row].work) + 1) /
           (static_cast<double>(leader_->history[row].work) + 1);
  }

  // Whether an order that is ahead of it seems to be the same.
  FACETRY_DETAIL_COLD bool has_twin(const Entrant& entrant) const {
    const auto is_twin = [&](const Entrant& other) {
      bool same = !other.is_out &&
                  (other.done() > entrant.done() || (other.done() == entrant.done() && &other < &entrant));
      for (const Index eighths : tuning::twin_eighths) {
        const Index row = (entrant.done() - 1) * eighths / 8;
        same = same && other.history[row].facets == entrant.history[row].facets;
      }
      return same;
    };
    return is_telling(entrant) && std::any_of(entrants_.begin(), entrants_.end(), is_twin);
  }

  Planes planes_;
  Start start_;
  InsertionOrders<Number> orders_;
  std::array<Entrant, InsertionOrders<Number>::count> entrants_;
  Entrant* leader_ = entrants_.data();  // has an engine unless it is out
  double head_start_ = 0;
  Work work_ = 0;
  Context& context_;
};

}  // namespace facetry::detail
