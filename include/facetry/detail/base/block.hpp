// The memory under an `Array`. It knows no type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <new>

#include "../platform/checks.hpp"
#include "../platform/pages.hpp"
#include "../platform/words.hpp"

namespace facetry::detail {

using Index = std::ptrdiff_t;

constexpr std::size_t to_size(Index i) { return static_cast<std::size_t>(i); }

inline constexpr std::size_t cache_line = 64;

/// Bytes from `begin` to `end` are in use, and those up to `limit` are reserved. The owner calls `release`.
/// A large block starts at a cache line, and with `Aligned` so does every block.
template <bool Aligned>
struct Block {
  /// Moves the items from `first` to `last` into fresh memory. Null stands for a copy of their bytes.
  using Relocate = void (*)(void* first, void* last, void* fresh) noexcept;

  void* begin = nullptr;
  void* end = nullptr;
  void* limit = nullptr;

  /// Moves `end` within the block. Items come to life after this, and die before it.
  void set_end(void* new_end) noexcept {
    mark_end_of_use(begin, limit, end, new_end);
    end = new_end;
  }

  /// Makes room for `count` items of `size` bytes in all.
  FACETRY_DETAIL_NOINLINE void reserve(Index count, Index size, Relocate relocate) {
    Index bytes = 0;
    if (multiply_overflows(count, size, &bytes)) throw std::bad_alloc();
    if (bytes <= distance(begin, limit)) return;
    char* const fresh = allocate(to_size(bytes));
    const Index used = distance(begin, end);
    if (relocate != nullptr) {
      relocate(begin, end, fresh);
    } else if (used > 0) {
      std::memcpy(fresh, begin, to_size(used));
    }
    release();
    *this = {fresh, fresh + bytes, fresh + bytes};
    set_end(fresh + used);
  }

  /// Makes room for `count` more items, and at least doubles if it has to grow.
  FACETRY_DETAIL_NOINLINE void make_room(Index count, Index size, Relocate relocate) {
    Index bytes = 0;
    if (multiply_overflows(count, size, &bytes)) throw std::bad_alloc();
    if (bytes <= distance(end, limit)) return;
    const Index used = distance(begin, end);
    if (add_overflows(used, std::max(used, bytes), &bytes)) throw std::bad_alloc();
    reserve(bytes, 1, relocate);
  }

  /// Appends a copy of the bytes of `count` items, or zeros if `items` is null.
  FACETRY_DETAIL_NOINLINE void append(const void* items, Index count, Index size) {
    if (count == 0) return;
    make_room(count, size, nullptr);
    const std::size_t bytes = to_size(count * size);
    void* const place = end;
    set_end(static_cast<char*>(end) + bytes);
    if (items != nullptr) {
      std::memcpy(place, items, bytes);
    } else {
      std::memset(place, 0, bytes);
    }
  }

  /// A very large block goes back to the system even if the allocator would hoard it.
  FACETRY_DETAIL_NOINLINE void release() noexcept {
    if (begin == nullptr) return;
    set_end(limit);
    const std::size_t bytes = to_size(distance(begin, limit));
    if (bytes >= 16 * huge_page) discard_pages(begin, bytes);
    // Not a conditional expression: of two deletes in one, Clang 14 runs both.
    if (starts_at_line(bytes)) {
      operator delete (begin, std::align_val_t{cache_line});
    } else {
      operator delete(begin);
    }
    *this = {};
  }

 private:
  // Below this, an aligned allocation costs more than rows that straddle cache lines do.
  static constexpr std::size_t large_block = 16384;

  static Index distance(void* first, void* last) {
    return static_cast<char*>(last) - static_cast<char*>(first);
  }

  static constexpr bool starts_at_line(std::size_t bytes) { return Aligned || bytes >= large_block; }

  static char* allocate(std::size_t bytes) {
    if (!starts_at_line(bytes)) return static_cast<char*>(operator new(bytes));
    void* fresh = operator new (bytes, std::align_val_t{cache_line});
    prefer_huge_pages(fresh, bytes);
    return static_cast<char*>(fresh);
  }
};

}  // namespace facetry::detail
