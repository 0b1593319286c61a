// The limits on size: how many rows a working result may have, and how many bytes all of them together.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "../../errors.hpp"

namespace facetry::detail {

/// A limit on rows or bytes was passed. Unlike the time, the room comes back when its holder is dropped, so
/// the schedule catches this from an engine that it can do without.
class OutOfRoom : public LimitExceeded {
 public:
  using LimitExceeded::LimitExceeded;
};

/// Rows, facets and faces are numbered in `int`, and twice a number must fit too.
inline constexpr std::int64_t most_numbered = std::numeric_limits<int>::max() / 2;

[[noreturn]] inline void refuse_rows(std::int64_t limit) {
  throw OutOfRoom("the limit of " + std::to_string(limit) + " rows was passed");
}

/// Throws unless `count` things can be numbered.
inline void require_numbered(std::int64_t count) {
  if (count > most_numbered) refuse_rows(most_numbered);
}

/// The bytes that the parts of one call hold at this moment. Any thread may use it.
class Ledger {
 public:
  explicit Ledger(std::optional<std::size_t> limit) : limit_(limit) {}

  /// Without a limit nothing is counted.
  bool has_limit() const { return limit_.has_value(); }
  std::size_t held() const { return held_.load(std::memory_order_relaxed); }

  /// Throws unless `bytes` fit beside those that are held.
  void require(std::size_t bytes) const {
    if (limit_) require_beside(held(), bytes);
  }

 private:
  friend class MemoryClaim;

  void require_beside(std::size_t held, std::size_t bytes) const {
    if (bytes <= *limit_ - held) return;
    throw OutOfRoom("the memory limit of " + std::to_string(*limit_) + " bytes was passed");
  }

  void take(std::size_t bytes) {
    std::size_t before = held();
    do {
      require_beside(before, bytes);
    } while (!held_.compare_exchange_weak(before, before + bytes, std::memory_order_relaxed));
  }

  void give_back(std::size_t bytes) { held_.fetch_sub(bytes, std::memory_order_relaxed); }

  std::optional<std::size_t> limit_;
  std::atomic<std::size_t> held_{0};  // never more than the limit
};

/// One holder's entry in the ledger, which ends with the object.
class MemoryClaim {
 public:
  explicit MemoryClaim(Ledger& ledger, std::size_t bytes = 0) : ledger_(ledger) { resize(bytes); }
  MemoryClaim(const MemoryClaim&) = delete;
  MemoryClaim& operator=(const MemoryClaim&) = delete;
  ~MemoryClaim() {
    if (bytes_ > 0) ledger_.give_back(bytes_);
  }

  /// Call it before allocating. If it throws `OutOfRoom`, the claim stays as it was.
  void resize(std::size_t bytes) {
    if (!ledger_.has_limit()) return;
    if (bytes > bytes_) {
      ledger_.take(bytes - bytes_);
    } else {
      ledger_.give_back(bytes_ - bytes);
    }
    bytes_ = bytes;
  }

 private:
  Ledger& ledger_;
  std::size_t bytes_ = 0;
};

}  // namespace facetry::detail
