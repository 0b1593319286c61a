// Samples a tree of tasks. At each depth it goes on with a random few, and gives them the weight of all. That
// is Knuth's estimate on several paths at once: the mean of a weighted sum is the sum over the whole tree.
#pragma once

#include <cstdint>
#include <numeric>
#include <utility>

#include "../../base/hash_index.hpp"
#include "jobs.hpp"

namespace facetry::detail::stream {

class Sampler {
 public:
  /// Takes a task and its weight, and gives its children.
  using Visit = FunctionRef<Array<Task>(const Task&, double weight)>;

  /// It follows this many tasks at a time.
  explicit Sampler(Index width) : width_(width) {}

  /// Whether any sample so far has passed over a task.
  bool has_left_out() const { return has_left_out_; }

  void sample(const Task& root, Visit visit) {
    for (Array<Weighted> next{{root, 1}}; !next.empty();) {
      for (const auto& [task, weight] : thinned(std::exchange(next, {}))) {
        for (Task& child : visit(task, weight)) next.push_back({std::move(child), weight});
      }
    }
  }

 private:
  struct Weighted {
    Task task;
    double weight;
  };

  // Marks at equal steps of weight, from a random start, pick the tasks. So the weights stay even, and the
  // picks are spread over all parts of the level.
  Array<Weighted> thinned(Array<Weighted> all) {
    if (all.size() <= width_) return all;
    has_left_out_ = true;
    const auto add = [](double sum, const Weighted& one) { return sum + one.weight; };
    const double step = std::accumulate(all.begin(), all.end(), 0.0, add) / static_cast<double>(width_);
    double passed = step * static_cast<double>(scatter(++draws_) >> 11) * 0x1p-53;
    Array<Weighted> few;
    for (auto& [task, weight] : all) {
      if (weight >= step) {
        few.push_back({std::move(task), weight});
      } else if ((passed += weight) >= step) {
        passed -= step;
        few.push_back({std::move(task), step});
      }
    }
    return few;
  }

  Index width_;
  std::uint64_t draws_ = 0;
  bool has_left_out_ = false;
};

}  // namespace facetry::detail::stream
