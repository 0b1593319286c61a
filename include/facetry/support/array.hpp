// A std::vector that is indexed with signed integers, as Eigen's matrices are.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <numeric>
#include <type_traits>
#include <utility>
#include <vector>

#include "pages.hpp"

namespace facetry::detail {

using Index = std::ptrdiff_t;

constexpr std::size_t to_size(Index i) { return static_cast<std::size_t>(i); }

/// Rows and facets are stored as `int`; `Context` refuses counts that would not fit.
constexpr int to_int(Index i) { return static_cast<int>(i); }

template <class Container>
constexpr Index length(const Container& container) {
  return static_cast<Index>(container.size());
}

template <class T>
class Array : public std::vector<T> {
  using Base = std::vector<T>;

 public:
  Array() = default;
  explicit Array(Index count) {
    reserve(count);
    resize(count);
  }
  Array(Index count, const T& value) {
    reserve(count);
    assign(count, value);
  }
  Array(const T* first, const T* last) : Base(first, last) {}
  Array(std::initializer_list<T> values) : Base(values) {}

  Index size() const { return static_cast<Index>(Base::size()); }
  T& operator[](Index i) { return Base::operator[](to_size(i)); }
  const T& operator[](Index i) const { return Base::operator[](to_size(i)); }

  // Of the two in std::vector, this is the one that compilers inline.
  __attribute__((always_inline)) void push_back(T value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      Base::push_back(std::as_const(value));
    } else {
      Base::push_back(std::move(value));
    }
  }

  void reserve(Index count) {
    Base::reserve(to_size(count));
    if constexpr (!std::is_same_v<T, bool>) prefer_huge_pages(Base::data(), to_size(count) * sizeof(T));
  }
  void resize(Index count) { Base::resize(to_size(count)); }
  void resize(Index count, const T& value) { Base::resize(to_size(count), value); }
  void assign(Index count, const T& value) { Base::assign(to_size(count), value); }
  void assign(const T* first, const T* last) { Base::assign(first, last); }
};

/// 0, 1, ..., count - 1.
inline Array<int> sequence(Index count) {
  Array<int> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

}  // namespace facetry::detail
