// A value that is computed by the first thread to ask for it.
#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <thread>

#include "../run/context.hpp"

namespace facetry::detail {

template <class Value>
class Once {
 public:
  /// The value, or null if it is not there yet.
  const Value* peek() const { return is_set_.load(std::memory_order_acquire) ? &*value_ : nullptr; }

  /// If `compute` throws, the next call tries again. A thread that waits for another still hears its limits.
  template <class Compute>
  const Value& get(const Compute& compute, Context& context) const {
    std::unique_lock<std::mutex> lock(mutex_, std::defer_lock);
    while (peek() == nullptr && !lock.try_lock()) {
      context.poll();
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
    if (peek() == nullptr) {
      value_.emplace(compute());
      is_set_.store(true, std::memory_order_release);
    }
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Value> value_;
  mutable std::atomic<bool> is_set_{false};
};

}  // namespace facetry::detail
