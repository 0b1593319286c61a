// Runs double description in several orders at once, and puts most of the work into the one that is doing
// best.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <utility>

#include "double_description.hpp"
#include "insertion_orders.hpp"

namespace facetry::detail {

/// The order of insertion can change the work a hundredfold. Sorted orders sweep face by face and do best,
/// but which of them does is not known beforehand. So one run leads, and the others follow on a small share
/// of the work. One that reaches the same row for clearly less takes the lead. Work is counted, not timed, so
/// the outcome is the same on every machine and thread count.
///
/// `start(order)` gives the first simplex for rows taken in that order.
template <class Planes>
class OrderRace {
 public:
  using Number = typename Planes::Number;
  using Start = FunctionRef<InitialSimplex<Number>(const Array<int>& order)>;

  OrderRace(const Planes& planes, Start start, Context& context)
      : planes_(planes), start_(start), orders_(planes.rows()), context_(context) {}

  /// Gives nothing if decisions by tolerance contradicted each other in every order. With `may_pause` it also
  /// stops, ready to go on, once most of a long run goes into looking through old facets.
  std::optional<Boundary<Number>> finish(bool may_pause = false) {
    while (!leader_->failed && !(may_pause && is_bogged_down())) {
      Run& run = next_run();
      step(run);
      if (!run.failed && run.done() == run.order.size()) {
        const std::unique_ptr<DoubleDescription<Planes>> winner = std::move(run.engine);
        for (Run& other : runs_) other.engine.reset();
        return winner->release();
      }
      if (leader_->failed) {
        leader_ = &*std::min_element(runs_.begin(), runs_.end(),
                                     [](const Run& a, const Run& b) { return !a.failed && b.failed; });
      } else if (!run.failed && run.work() > head_start() / 8 && relative_cost(run) < takeover()) {
        leader_ = &run;
      }
      if (&run == leader_ && !run.failed && run.engine)
        context_.advance(run.done(), run.order.size(), run.engine->facets());
    }
    return std::nullopt;
  }

 private:
  struct Mark {
    Index work;
    Index facets;
  };

  struct Run {
    Array<int> order;
    std::unique_ptr<DoubleDescription<Planes>> engine;
    Array<Mark> marks;  // after each row
    bool failed = false;

    Index done() const { return marks.size(); }
    double work() const { return marks.empty() ? 0 : static_cast<double>(marks.back().work); }
  };

  Index kind_of(const Run& run) const { return &run - runs_.data(); }

  // In about nanoseconds: what the first run does before any other is set up.
  double head_start() const {
    const Index m = planes_.width();
    return context_.overrides().no_head_start
               ? 0
               : static_cast<double>(2'000'000 + 200 * m * (planes_.rows().rows() + m * m));
  }

  // A new leader has to catch up, so late in the race it must be far cheaper.
  double takeover() const { return leader_->work() < 10 * head_start() ? 0.8 : 0.55; }

  bool is_bogged_down() const {
    if (context_.overrides().early_second_try) return leader_->done() > planes_.width();
    if (!leader_->engine || leader_->engine->facets() < 20000) return false;
    return leader_->order.size() - leader_->done() > 64 ||
           leader_->work() > static_cast<double>(300 * planes_.cost() * leader_->engine->facets_made());
  }

  // The work of a run over that of the leader, up to the row that both have reached.
  double relative_cost(const Run& run) const {
    const Index row = std::min(run.done(), leader_->done()) - 1;
    if (row < 0) return 1;
    return (static_cast<double>(run.marks[row].work) + 1) /
           (static_cast<double>(leader_->marks[row].work) + 1);
  }

  // A symmetry of the input can make two orders the same.
  FACETRY_DETAIL_NOINLINE bool has_twin(const Run& run) const {
    const Index last = run.done() - 1;
    return run.work() > head_start() / 8 && std::any_of(runs_.begin(), runs_.end(), [&](const Run& other) {
             const auto agree = [&](Index row) { return other.marks[row].facets == run.marks[row].facets; };
             const bool ahead = other.done() > run.done() || (other.done() == run.done() && &other < &run);
             return ahead && !other.failed && agree(last) && agree(last * 7 / 8) && agree(last * 3 / 4);
           });
  }

  Run& next_run() {
    if (leader_->work() <= head_start()) return *leader_;
    for (Run& run : runs_) {
      if (&run == leader_ || run.failed) continue;
      const double cost = std::max(relative_cost(run), 1.0);
      const double handicap = has_twin(run) ? 100 : 16 * cost * cost;
      const auto setup =
          static_cast<double>(context_.overrides().no_head_start ? 0 : orders_.cost(kind_of(run)));
      if (run.work() * handicap < leader_->work() - head_start() - setup) return run;
    }
    return *leader_;
  }

  void step(Run& run) {
    if (!run.engine) {
      run.order = orders_.make(kind_of(run), context_);
      run.marks.reserve(run.order.size());
      run.engine = std::make_unique<DoubleDescription<Planes>>(planes_, start_(run.order), context_);
    }
    run.failed = !run.engine->insert(run.order[run.done()]);
    run.marks.push_back({run.engine->work(), run.engine->facets()});
    if (run.failed) run.engine.reset();
  }

  const Planes& planes_;
  Start start_;
  InsertionOrders<Number> orders_;
  std::array<Run, InsertionOrders<Number>::count> runs_;
  Run* leader_ = runs_.data();
  Context& context_;
};

}  // namespace facetry::detail
