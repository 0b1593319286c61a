// A growing array that is indexed with signed integers, as Eigen's matrices are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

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

/// The members mean what those of `std::vector` do. That class is inlined at every use, growth and all, and
/// each user of a header-only library would pay for it in compile time. Here, whatever loops or allocates is
/// compiled once for each type. Moving a `T` must not throw, and no argument may point into the array itself.
template <class T>
class Array {
 public:
  using value_type = T;

  Array() = default;
  explicit Array(Index count) : Array() { resize(count); }
  Array(Index count, const T& value) : Array() { assign(count, value); }
  Array(const T* first, const T* last) : Array() { append(first, last); }
  Array(std::initializer_list<T> values) : Array(values.begin(), values.end()) {}
  Array(const Array& other) : Array(other.begin_, other.end_) {}
  Array(Array&& other) noexcept { swap(other); }
  ~Array() { release(); }

  Array& operator=(const Array& other) {
    if (this != &other) assign(other.begin_, other.end_);
    return *this;
  }
  Array& operator=(Array&& other) noexcept {
    Array(std::move(other)).swap(*this);
    return *this;
  }

  void swap(Array& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
  }

  Index size() const { return end_ - begin_; }
  Index capacity() const { return limit_ - begin_; }
  bool empty() const { return begin_ == end_; }

  T* data() { return begin_; }
  T* begin() { return begin_; }
  T* end() { return end_; }
  T& front() { return *begin_; }
  T& back() { return end_[-1]; }
  T& operator[](Index i) { return begin_[i]; }
  const T* data() const { return begin_; }
  const T* begin() const { return begin_; }
  const T* end() const { return end_; }
  const T& front() const { return *begin_; }
  const T& back() const { return end_[-1]; }
  const T& operator[](Index i) const { return begin_[i]; }

  void push_back(T value) {
    if (end_ == limit_) make_room(1);
    new (end_++) T(std::move(value));
  }

  [[gnu::noinline]] void append(const T* first, const T* last) {
    if (last - first > limit_ - end_) make_room(last - first);
    end_ = std::uninitialized_copy(first, last, end_);
  }

  void pop_back() { erase_from(end_ - 1); }
  void clear() { erase_from(begin_); }
  void erase(T* first, T* last) { erase_from(first == last ? end_ : std::move(last, end_, first)); }
  void erase(T* item) { erase(item, item + 1); }

  void resize(Index count) { count > size() ? extend(count - size()) : erase_from(begin_ + count); }

  [[gnu::noinline]] void assign(Index count, const T& value) {
    clear();
    reserve(count);
    end_ = std::uninitialized_fill_n(begin_, count, value);
  }
  void assign(const T* first, const T* last) {
    clear();
    append(first, last);
  }

  [[gnu::noinline]] void reserve(Index count) {
    if (count <= capacity()) return;
    if (to_size(count) > std::numeric_limits<Index>::max() / item_bytes) throw std::bad_alloc();
    auto* const block = static_cast<T*>(allocate_block(to_size(count) * item_bytes, alignof(T)));
    T* const end = std::uninitialized_move(begin_, end_, block);
    release();
    begin_ = block;
    end_ = end;
    limit_ = block + count;
  }

  friend bool operator==(const Array& a, const Array& b) {
    return std::equal(a.begin_, a.end_, b.begin_, b.end_);
  }

 private:
  static constexpr std::size_t item_bytes =
      sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer

  void release() noexcept {
    destroy(begin_, end_);
    free_block<alignof(T)>(begin_, limit_);
  }

  static void destroy([[maybe_unused]] T* first, [[maybe_unused]] T* last) noexcept {
    if constexpr (!std::is_trivially_destructible_v<T>) destroy_each(first, last);
  }
  [[gnu::noinline]] static void destroy_each(T* first, T* last) noexcept { std::destroy(first, last); }

  void erase_from(T* first) { destroy(first, std::exchange(end_, first)); }

  [[gnu::noinline]] void make_room(Index more) { reserve(size() + std::max(size(), more)); }

  [[gnu::noinline]] void extend(Index more) {
    if (more > limit_ - end_) make_room(more);
    end_ = std::uninitialized_value_construct_n(end_, more);
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

/// 0, 1, ..., count - 1.
[[gnu::noinline]] inline Array<int> sequence(Index count) {
  Array<int> indices(count);
  for (int i = 0; i < count; ++i) indices[i] = i;
  return indices;
}

}  // namespace facetry::detail
