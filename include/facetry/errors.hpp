// The exceptions that the library throws.
#pragma once

#include <stdexcept>

namespace facetry {

/// The base of every exception of the library. The message names the row, the line or the limit.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// NaN, infinity, mismatched shapes, an option out of range or a malformed file.
class InvalidInput : public Error {
 public:
  using Error::Error;
};

/// The right answer does not fit the caller's scalar type.
class Overflow : public Error {
 public:
  using Error::Error;
};

/// The floating guarantee could not be met.
class PrecisionLoss : public Error {
 public:
  using Error::Error;
};

/// A limit on time, rows, memory or the size of the input was passed.
class LimitExceeded : public Error {
 public:
  using Error::Error;
};

/// The flag in `Options::cancel` was set.
class Cancelled : public Error {
 public:
  using Error::Error;
};

}  // namespace facetry
