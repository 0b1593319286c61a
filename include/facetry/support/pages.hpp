// Blocks of memory, and advice to the system about the large ones. The advice changes no result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace facetry::detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21;

#if defined(MADV_HUGEPAGE)

inline void advise_whole_pages(void* block, std::size_t bytes, int advice) {
  if (bytes < 2 * huge_page) return;
  const std::size_t skipped = (huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page) % huge_page;
  madvise(static_cast<char*>(block) + skipped, (bytes - skipped) / huge_page * huge_page, advice);
}

/// The first touch of a block of several megabytes costs far less in huge pages.
inline void prefer_huge_pages(void* block, std::size_t bytes) {
  advise_whole_pages(block, bytes, MADV_HUGEPAGE);
}

/// The contents are lost, and no longer take up memory.
inline void discard_pages(void* block, std::size_t bytes) { advise_whole_pages(block, bytes, MADV_DONTNEED); }

#else

inline void prefer_huge_pages(void* /*block*/, std::size_t /*bytes*/) {}
inline void discard_pages(void* /*block*/, std::size_t /*bytes*/) {}

#endif

inline constexpr std::size_t cache_line = 64;

/// Large blocks start at a cache line, as those for types that ask for it do.
constexpr bool starts_at_line(std::size_t bytes, std::size_t alignment) {
  return bytes >= 16384 || alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__;
}

[[gnu::noinline]] inline void* allocate_block(std::size_t bytes, std::size_t alignment) {
  if (!starts_at_line(bytes, alignment)) return operator new(bytes);
  void* block = operator new (bytes, std::align_val_t{cache_line});
  prefer_huge_pages(block, bytes);
  return block;
}

/// The block ends at `limit`. A very large one goes back to the system even if the allocator would hoard it.
template <std::size_t Alignment>
[[gnu::noinline]] void free_block(void* block, void* limit) noexcept {
  static_assert(Alignment <= cache_line);
  if (block == nullptr) return;
  const auto bytes = static_cast<std::size_t>(static_cast<char*>(limit) - static_cast<char*>(block));
  if (bytes >= 16 * huge_page) discard_pages(block, bytes);
  // Not a conditional expression: of two deletes in one, Clang 14 runs both.
  if (starts_at_line(bytes, Alignment)) {
    operator delete (block, std::align_val_t{cache_line});
  } else {
    operator delete(block);
  }
}

}  // namespace facetry::detail
