// Gradual underflow for the length of a call.
#pragma once

#include <cfenv>
#include <limits>

namespace facetry::detail {

/// A program that is linked with -ffast-math flushes subnormal numbers to zero everywhere, and the error
/// bounds do not allow for that. While this object lives, the thread computes as IEEE 754 says.
class GradualUnderflow {
 public:
  GradualUnderflow() {
    const volatile double least = std::numeric_limits<double>::denorm_min();
    const volatile double twice = least + least;
    replaced_ = twice == 0 && std::fegetenv(&callers_) == 0;
    if (replaced_) std::fesetenv(FE_DFL_ENV);
  }
  GradualUnderflow(const GradualUnderflow&) = delete;
  GradualUnderflow& operator=(const GradualUnderflow&) = delete;
  ~GradualUnderflow() {
    if (replaced_) std::fesetenv(&callers_);
  }

 private:
  std::fenv_t callers_{};
  bool replaced_;
};

}  // namespace facetry::detail
