// One growing list of indices per point, all in one block of memory.
#pragma once

#include <algorithm>
#include <cstddef>

#include "../../../incidence.hpp"
#include "../../base/array.hpp"
#include "../../base/sorting.hpp"

namespace facetry::detail::branch {

/// A list that outgrows its room moves to the end of the block, so `push_back` ends all views.
class GrowingLists {
 public:
  /// `room` is the length that most lists are expected to reach.
  GrowingLists(Index lists, Index room) : spans_(lists), room_(to_int(std::max<Index>(room, 1))) {
    cells_.reserve(lists * room_);
  }

  Index size() const { return spans_.size(); }
  std::size_t bytes() const { return to_size(cells_.size()) * sizeof(int) + to_size(size()) * sizeof(Span); }

  IndexRange operator[](Index list) const {
    const int* first = cells_.data() + spans_[list].start;
    return {first, first + spans_[list].size};
  }

  void push_back(Index list, int value) {
    Span& span = spans_[list];
    if (span.size == span.room) relocate(span);
    cells_[span.start + span.size++] = value;
  }

  /// The lists, each ascending.
  Incidence sorted() const {
    Incidence lists;
    Array<int> list;
    for (Index i = 0; i < size(); ++i) {
      list.assign((*this)[i].begin(), (*this)[i].end());
      sort_indices(list);
      lists.push_back(list);
    }
    return lists;
  }

 private:
  struct Span {
    Index start = 0;
    int size = 0;
    int room = 0;
  };

  void relocate(Span& span) {
    const Index start = cells_.size();
    span.room = std::max(2 * span.room, room_);
    cells_.resize(start + span.room);
    std::copy_n(cells_.data() + span.start, span.size, cells_.data() + start);
    span.start = start;
  }

  Array<Span> spans_;
  Array<int> cells_;
  int room_;
};

}  // namespace facetry::detail::branch
