// A growing array that is indexed with signed integers, as Eigen's matrices are.
#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include "block.hpp"

namespace facetry::detail {

/// Rows and facets are stored as `int`; `Context` refuses counts that would not fit.
constexpr int to_int(Index i) { return static_cast<int>(i); }

template <class Container>
constexpr Index length(const Container& container) {
  return static_cast<Index>(container.size());
}

/// The members mean what those of `std::vector` do. It differs in its memory: a large block starts at a cache
/// line, as the vector kernels want, asks for huge pages, and goes back to the system when it is freed. No
/// argument may point into the array itself. A debug build checks every index.
template <class T>
class Array {
 public:
  using value_type = T;

  Array() = default;
  explicit Array(Index count) : Array() { extend(count); }
  Array(Index count, const T& value) : Array() { assign(count, value); }
  Array(const T* first, const T* last) : Array() { append(first, last); }
  Array(std::initializer_list<T> values) : Array(values.begin(), values.end()) {}
  Array(const Array& other) : Array(other.begin(), other.end()) {}
  Array(Array&& other) noexcept : block_(other.block_) { other.block_ = {}; }
  ~Array() { release(); }

  Array& operator=(const Array& other) {
    if (this != &other) assign(other.begin(), other.end());
    return *this;
  }
  Array& operator=(Array&& other) noexcept {
    if (this != &other) {
      release();
      block_ = other.block_;
      other.block_ = {};
    }
    return *this;
  }

  void swap(Array& other) noexcept { std::swap(block_, other.block_); }

  Index size() const { return end() - begin(); }
  Index capacity() const { return static_cast<const T*>(block_.limit) - begin(); }
  bool empty() const { return block_.begin == block_.end; }

  T* data() { return static_cast<T*>(block_.begin); }
  T* begin() { return static_cast<T*>(block_.begin); }
  T* end() { return static_cast<T*>(block_.end); }
  T& front() { return (*this)[0]; }
  T& back() { return (*this)[size() - 1]; }
  T& operator[](Index i) {
    FACETRY_DETAIL_ASSERT(0 <= i && i < size());
    return static_cast<T*>(block_.begin)[i];
  }
  const T* data() const { return static_cast<const T*>(block_.begin); }
  const T* begin() const { return static_cast<const T*>(block_.begin); }
  const T* end() const { return static_cast<const T*>(block_.end); }
  const T& front() const { return (*this)[0]; }
  const T& back() const { return (*this)[size() - 1]; }
  const T& operator[](Index i) const {
    FACETRY_DETAIL_ASSERT(0 <= i && i < size());
    return static_cast<const T*>(block_.begin)[i];
  }

  void push_back(T value) {
    if (block_.end == block_.limit) block_.make_room(1, item_bytes, relocation());
    construct_last(std::move(value));
  }

  void append(const T* first, const T* last) {
    FACETRY_DETAIL_ASSERT(first == last || std::less<>()(first, begin()) || !std::less<>()(first, end()));
    if constexpr (std::is_trivially_copyable_v<T>) {
      block_.append(first, last - first, item_bytes);
    } else {
      append_each(first, last);
    }
  }

  void pop_back() { erase_from(end() - 1); }
  void clear() { erase_from(begin()); }
  void erase(T* first, T* last) { erase_from(first == last ? end() : std::move(last, end(), first)); }
  void erase(T* item) { erase(item, item + 1); }

  void reserve(Index count) { block_.reserve(count, item_bytes, relocation()); }
  void resize(Index count) {
    if (count > size()) return extend(count - size());
    erase_from(begin() + count);
  }

  FACETRY_DETAIL_NOINLINE void assign(Index count, const T& value) {
    clear();
    reserve(count);
    if constexpr (std::is_nothrow_copy_constructible_v<T>) {
      block_.set_end(begin() + count);
      std::uninitialized_fill_n(begin(), count, value);
    } else {
      for (; count > 0; --count) construct_last(T(value));
    }
  }
  void assign(const T* first, const T* last) {
    clear();
    append(first, last);
  }

  friend bool operator==(const Array& a, const Array& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }

 private:
  static_assert(alignof(T) <= cache_line);
  using Memory = Block<(alignof(T) > __STDCPP_DEFAULT_NEW_ALIGNMENT__)>;

  static constexpr Index item_bytes = sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer

  static constexpr typename Memory::Relocate relocation() {
    if constexpr (std::is_trivially_copyable_v<T>) {
      return nullptr;
    } else {
      return [](void* first, void* last, void* fresh) noexcept {
        auto* out = static_cast<T*>(fresh);
        for (auto* item = static_cast<T*>(first); item != last; ++item) new (out++) T(std::move(*item));
        destroy(static_cast<T*>(first), static_cast<T*>(last));
      };
    }
  }

  FACETRY_DETAIL_NOINLINE static void destroy(T* first, T* last) noexcept {
    for (; first != last; ++first) first->~T();
  }

  // There is room for it.
  void construct_last(T&& value) noexcept {
    static_assert(std::is_nothrow_move_constructible_v<T>);
    T* const item = end();
    mark_end_of_use(block_.begin, block_.limit, item, item + 1);
    new (item) T(std::move(value));
    block_.end = item + 1;
  }

  void erase_from(T* first) noexcept {
    FACETRY_DETAIL_ASSERT(begin() <= first && first <= end());
    if constexpr (!std::is_trivially_destructible_v<T>) destroy(first, end());
    block_.set_end(first);
  }

  void release() noexcept {
    if constexpr (std::is_trivially_destructible_v<T>) {
      block_.release();
    } else {
      release_each();
    }
  }

  FACETRY_DETAIL_NOINLINE void release_each() noexcept {
    clear();
    block_.release();
  }

  FACETRY_DETAIL_NOINLINE void append_each(const T* first, const T* last) {
    block_.make_room(last - first, item_bytes, relocation());
    for (; first != last; ++first) construct_last(T(*first));
  }

  void extend(Index more) {
    FACETRY_DETAIL_ASSERT(more >= 0);
    if constexpr (std::is_trivial_v<T>) {
      block_.append(nullptr, more, item_bytes);
    } else {
      extend_each(more);
    }
  }

  FACETRY_DETAIL_NOINLINE void extend_each(Index more) {
    block_.make_room(more, item_bytes, relocation());
    if constexpr (std::is_nothrow_default_constructible_v<T>) {
      T* const first = end();
      block_.set_end(first + more);
      std::uninitialized_value_construct_n(first, more);
    } else {
      for (; more > 0; --more) construct_last(T());
    }
  }

  Memory block_;
};

/// 0, 1, ..., count - 1.
FACETRY_DETAIL_NOINLINE inline Array<int> sequence(Index count) {
  Array<int> indices(count);
  for (int i = 0; i < count; ++i) indices[i] = i;
  return indices;
}

}  // namespace facetry::detail
