// One object on the heap, or none: as much of std::unique_ptr as the engines need, and far quicker to
// compile.
#pragma once

#include <utility>

#include "../platform/compiler.hpp"

namespace facetry::detail {

template <class T>
class Box {
 public:
  Box() = default;
  Box(Box&& other) noexcept : object_(other.object_) { other.object_ = nullptr; }
  Box& operator=(Box&&) = delete;
  ~Box() { reset(); }

  template <class... Arguments>
  FACETRY_DETAIL_NOINLINE void emplace(Arguments&&... arguments) {
    reset();
    object_ = new T(std::forward<Arguments>(arguments)...);
  }

  FACETRY_DETAIL_NOINLINE void reset() noexcept {
    delete object_;
    object_ = nullptr;
  }

  explicit operator bool() const { return object_ != nullptr; }
  T* operator->() const { return object_; }

 private:
  T* object_ = nullptr;
};

}  // namespace facetry::detail
