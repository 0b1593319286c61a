// Watches every allocation of a call: each may fail, and together they keep to the memory limit.
// It is a program of its own because it replaces `operator new`.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "facetry/facetry.hpp"
#include "support/shapes.hpp"
#include "support/variants.hpp"

namespace allocations {

std::atomic<long> until_failure{-1};
std::atomic<std::size_t> held{0};
std::atomic<std::size_t> peak{0};

// Each block starts with its size, in a header that keeps any alignment.
constexpr std::size_t header = 64;

void* allocate(std::size_t bytes) {
  if (until_failure-- == 0) throw std::bad_alloc();
  auto* block = static_cast<char*>(std::aligned_alloc(header, (bytes / header + 2) * header));
  if (block == nullptr) throw std::bad_alloc();
  std::memcpy(block, &bytes, sizeof bytes);
  peak = std::max(peak.load(), held += bytes);
  return block + header;
}

void release(void* memory) {
  if (memory == nullptr) return;
  char* block = static_cast<char*>(memory) - header;
  std::size_t bytes = 0;
  std::memcpy(&bytes, block, sizeof bytes);
  held -= bytes;
  std::free(block);
}

// The call must throw `bad_alloc` or give the right answer, and leak nothing.
template <class Scalar>
bool survives_each_failure(facetry::Options options) {
  const facetry::Matrix<Scalar> V = shapes::cube(3).cast<Scalar>();
  options.threads = 3;
  options.detail_overrides.always_share = true;
  for (long failing = 0;; ++failing) {
    const std::size_t before = held;
    bool right = true;
    until_failure = failing;
    try {
      right = facetry::enumerate_facets(V, options).H.rows() == 6;
    } catch (const std::bad_alloc&) {
      right = until_failure < 0;
    }
    const bool has_failed = until_failure.exchange(-1) < 0;
    if (!right || held != before) return false;
    if (!has_failed) return failing > 0;
  }
}

// The ledger counts the bytes in use. A block reserves up to twice those, and is there twice while it moves.
template <class Scalar>
bool keeps_to_the_limit(facetry::Options options) {
  const facetry::Matrix<Scalar> V = shapes::Random(1).grid(60, 14, -2, 2).cast<Scalar>();
  options.max_bytes = std::size_t{1} << 19;
  options.detail_overrides.no_head_start = true;
  const std::size_t before = held;
  peak = before;
  try {
    facetry::enumerate_facets(V, options);
  } catch (const facetry::LimitExceeded&) {
    std::printf("  peak of %zu bytes\n", peak - before);
    return peak - before <= 4 * *options.max_bytes;
  }
  return false;
}

}  // namespace allocations

#ifndef __clang_analyzer__  // the lint step puts each program in a namespace, where these cannot be
void* operator new(std::size_t bytes) { return allocations::allocate(bytes); }
void* operator new(std::size_t bytes, std::align_val_t) { return allocations::allocate(bytes); }
void operator delete(void* memory) noexcept { allocations::release(memory); }
void operator delete(void* memory, std::size_t) noexcept { allocations::release(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { allocations::release(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { allocations::release(memory); }
#endif

int main() {
  using namespace allocations;
  bool passed = true;
  for (const auto& [name, options] : variants::engines()) {
    const bool survives = survives_each_failure<long>(options) && survives_each_failure<double>(options);
    const bool keeps = keeps_to_the_limit<long>(options) && keeps_to_the_limit<double>(options);
    std::printf("%s: failed allocations %s, memory limit %s\n", name.c_str(), survives ? "ok" : "WRONG",
                keeps ? "ok" : "WRONG");
    passed = passed && survives && keeps;
  }
  return passed ? 0 : 1;
}
