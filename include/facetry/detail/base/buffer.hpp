// A growing array for short calls, which starts on the stack and does not clear its items.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include "../platform/pages.hpp"
#include "array.hpp"

namespace facetry::detail {

/// What is the same for a `Buffer` of any type.
class BufferMemory {
 public:
  BufferMemory(const BufferMemory&) = delete;
  BufferMemory& operator=(const BufferMemory&) = delete;

 protected:
  BufferMemory(void* local, Index capacity) : items_(local), capacity_(capacity) {}
  ~BufferMemory() {
    if (heap_ != nullptr) ::operator delete(heap_);
  }

  FACETRY_DETAIL_NOINLINE void grow(Index least, std::size_t item_bytes) {
    const Index capacity = std::max(least, 2 * capacity_);
    std::size_t bytes = to_size(capacity) * item_bytes + cache_line;
    void* const heap = ::operator new(bytes);
    prefer_huge_pages(heap, bytes);
    void* items = heap;
    std::align(cache_line, bytes - cache_line, items, bytes);
    std::memcpy(items, items_, to_size(size_) * item_bytes);
    ::operator delete(heap_);
    heap_ = heap;
    items_ = items;
    capacity_ = capacity;
  }

  void start_over(void* local, Index capacity) {
    if (heap_ != nullptr) ::operator delete(std::exchange(heap_, nullptr));
    items_ = local;
    size_ = 0;
    capacity_ = capacity;
  }

  void* items_;
  Index size_ = 0;
  Index capacity_;

 private:
  void* heap_ = nullptr;
};

/// The members mean what those of `std::vector` do, but new items have no value. The first `Local` of them
/// need no allocation, and memory that is reserved and never used is never touched.
template <class T, Index Local>
class Buffer : BufferMemory {
  static_assert(std::is_trivial_v<T>);

 public:
  Buffer() : BufferMemory(local_, Local) {}
  explicit Buffer(Index count) : Buffer() { resize(count); }
  Buffer(Index count, const T& value) : Buffer(count) { std::fill_n(data(), count, value); }

  Index size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::size_t bytes() const { return to_size(size_) * sizeof(T); }

  T* data() { return static_cast<T*>(items_); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  T& back() { return (*this)[size_ - 1]; }
  T& operator[](Index i) {
    FACETRY_DETAIL_ASSERT(0 <= i && i < size_);
    return data()[i];
  }
  const T* data() const { return static_cast<const T*>(items_); }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  const T& operator[](Index i) const {
    FACETRY_DETAIL_ASSERT(0 <= i && i < size_);
    return data()[i];
  }

  FACETRY_DETAIL_INLINE void reserve(Index count) {
    if (FACETRY_DETAIL_UNLIKELY(count > capacity_)) grow(count, sizeof(T));
  }
  FACETRY_DETAIL_INLINE void resize(Index count) {
    reserve(count);
    size_ = count;
  }
  FACETRY_DETAIL_INLINE void push_back(T value) {
    reserve(size_ + 1);
    data()[size_++] = value;
  }
  T pop_back() { return data()[--size_]; }
  void clear() { size_ = 0; }

  /// Gives the memory back.
  void release() { start_over(local_, Local); }

 private:
  T local_[to_size(Local)];
};

}  // namespace facetry::detail
