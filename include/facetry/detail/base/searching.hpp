// Linear searches. libstdc++ unrolls its own four times, predicate and all, which is slow to compile.
#pragma once

namespace facetry::detail {

/// As `std::find_if`.
template <class T, class Predicate>
T* first_where(T* first, T* last, const Predicate& holds) {
  while (first != last && !holds(*first)) ++first;
  return first;
}

/// As `std::find`.
template <class T, class Value>
T* first_equal(T* first, T* last, Value value) {
  while (first != last && *first != value) ++first;
  return first;
}

template <class Range, class Value>
bool has_item(const Range& range, Value value) {
  return first_equal(range.begin(), range.end(), value) != range.end();
}

template <class Range, class Predicate>
bool any_item(const Range& range, const Predicate& holds) {
  return first_where(range.begin(), range.end(), holds) != range.end();
}

template <class Range, class Predicate>
bool all_items(const Range& range, const Predicate& holds) {
  auto item = range.begin();
  while (item != range.end() && holds(*item)) ++item;
  return item == range.end();
}

}  // namespace facetry::detail
