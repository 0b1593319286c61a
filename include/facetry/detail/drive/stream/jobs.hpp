// The jobs of a streamed run. A task is two lists of essential rows, and every facet belongs to just one
// task.
//
// Checkpoints store tasks, so what each stands for is part of their format.
#pragma once

#include <cstdint>
#include <string>

#include "../../../incidence.hpp"
#include "../../../integer.hpp"
#include "../../base/function_ref.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::stream {

struct Task {
  enum class Kind {
    whole,  // all facets
    star,   // the facets through the independent rows `on`
    piece,  // those of them that hold no row of `off`
    fan,    // for each of the last `blades` rows of `off`: the piece through it and off those before it
    walk,   // a subtree of the reverse search from the root `on`, as walk.hpp says; `off` is its top basis
  };

  Kind kind = Kind::whole;
  Array<int> on;
  Array<int> off;
  int blades = 0;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.kind, self.on, self.off, self.blades);
  }
};

/// It does its last task first, and goes on until the budget is spent.
struct Job {
  Array<Task> tasks;
  Work budget = 0;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.tasks, self.budget);
  }
};

struct Outcome {
  std::string bytes;  // the rows, as the outlet has encoded them
  std::int64_t rows = 0;
  Array<Task> tasks;  // that are left
  Work work = 0;
  std::int64_t bases = 0;
  std::int64_t pieces = 0;

  template <class Self, class Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.bytes, self.rows, self.tasks, self.work, self.bases, self.pieces);
  }
};

/// Takes a primitive plane of the essential cone, and all its rows, which it may sort.
using Sink = FunctionRef<void(const Integer* plane, Array<int>& rows)>;

}  // namespace facetry::detail::stream
